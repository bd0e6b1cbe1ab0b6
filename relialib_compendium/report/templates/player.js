// Plays `run`, which player.html defines, in the figure that holds this script.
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
