"""A slider that plays one run's population over its iterations, with no network."""

import json
from html import escape
from pathlib import Path

STYLE = """
.player { margin: 1rem 0; max-width: 30rem } .player svg { width: 100%; font-size: 34px }
.player div { display: flex; gap: .6rem } .player input { flex: 1 } .player button { width: 4rem }
.player figcaption { font-size: 14px }
"""

SCRIPT = """
const figure = document.currentScript.parentElement, find = name => figure.querySelector(name);
const slider = find("input"), button = find("button"), last = run.populations.length;
const dots = u => u.map((x, i) => i % 2 ? ` ${x}h0` : `M${x}`).join("");
let timer = null;
function draw() {
  const i = slider.value - 1;
  find(".population").setAttribute("d", dots(run.populations[i]));
  figure.querySelectorAll(".best").forEach(mark => mark.setAttribute("d", dots(run.best[i])));
  find("output").value = `Iteration ${i + 1} of ${last}: β = ${run.beta[i]}, after ${run.calls[i]} calls of g.`;
}
function stop() { clearInterval(timer); timer = null; button.textContent = "Play"; }
function advance() { slider.stepUp(); draw(); if (+slider.value === last) stop(); }
button.onclick = () => {
  if (timer) return stop();
  if (+slider.value === last) { slider.value = 1; draw(); }
  button.textContent = "Pause";
  timer = setInterval(advance, Math.max(80, 5000 / last));
};
slider.oninput = () => { stop(); draw(); };
draw();
"""


def player(file: Path) -> str:
    """The page's part for a file that `plots.show` wrote. Its coordinates are u in hundredths.

    Without `autocomplete="off"`, Back would restore the slider and not the picture.
    """
    run = json.loads(file.read_text("utf-8"))
    failure = "".join(f"M{' '.join(str(int(x)) for x in ring)}Z" for ring in run.pop("failure"))
    across, up = map(escape, run.pop("axes"))
    ticks = "".join(
        f'<text x="{100 * u}" y="545">{u}</text><text x="-530" y="{10 - 100 * u}">{u}</text>'
        for u in range(-4, 5, 2)
    )
    data = json.dumps(run, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<figure class="player">
<svg viewBox="-610 -515 1125 1120" role="img" aria-label="The population of one run" text-anchor="middle">
{ticks}<text y="592">{across}</text><text transform="rotate(-90)" y="-572">{up}</text>
<g transform="scale(1 -1)" stroke="black" stroke-width="2" stroke-linecap="round" fill="none">
<path d="{failure}" fill="#F6DCCB" fill-rule="evenodd"/><path d="M-500 -500h1000v1000h-1000ZM-12 0h24M0 -12v24"/>
<path class="population" stroke="#0072B2" stroke-width="13"/>
<path class="best" stroke-width="30"/><path class="best" stroke="#E69F00" stroke-width="24"/></g></svg>
<div><button>Play</button>
<input type="range" min="1" max="{len(run["populations"])}" value="1" autocomplete="off" aria-label="iteration"></div>
<figcaption><output></output><br>The same run. Blue: the population. Orange: the best point so far.
Shaded: failure.</figcaption><script>{{const run = {data};{SCRIPT}}}</script></figure>"""
