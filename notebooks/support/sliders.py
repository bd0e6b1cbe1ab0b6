"""Sliders that redraw a picture. The picture is an ordinary output, so a saved notebook keeps it."""

from collections.abc import Callable, Iterable
from inspect import signature

import ipywidgets as widgets
from IPython.display import Image, display
from matplotlib.figure import Figure

from relialib_compendium.display import plots

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def sliders(draw: Callable[..., Figure], **choices: Iterable[float]) -> None:
    """Show `draw()`, with a slider over the `choices` for each named argument of it.

    A slider starts at its argument's default. The one named `iteration` can also be played.
    The title gets their values, as a saved picture may not be the one that the text describes.
    """
    defaults = signature(draw).parameters
    error = widgets.Label()
    controls = {name: _slider(name, each, defaults[name].default) for name, each in choices.items()}

    def picture() -> Image:
        figure = draw(**{name: control.value for name, control in controls.items()})
        values = ", ".join(f"{x.description} = {x.options[x.index][0]}" for x in controls.values())
        figure.texts[0].set_text(f"{figure.get_suptitle()} ({values})")
        return Image(plots.png(figure), metadata={"alt": figure.get_suptitle()})

    def redraw(change: object) -> None:
        try:
            shown.update(picture())
            error.value = ""
        except Exception as cause:  # a widget's errors would otherwise go unseen, to the log
            error.value = f"The picture is out of date: drawing it raised {cause!r}"

    rows = dict(controls)
    for control in controls.values():
        control.observe(redraw, "value")
    if iteration := controls.get("iteration"):
        play = widgets.Play(value=iteration.index, max=len(iteration.options) - 1, interval=500)
        widgets.jslink((play, "value"), (iteration, "index"))
        rows["iteration"] = widgets.HBox([iteration, play])
    text = "Run this cell in a live notebook, and sliders appear here for the values in the title."
    view = widgets.VBox([*rows.values(), error]).get_view_spec()
    display({WIDGET_VIEW: view, "text/plain": text}, raw=True)
    shown = display(picture(), display_id=True)


def _slider(name: str, choices: Iterable[float], start: float) -> widgets.SelectionSlider:
    options = [(f"{x:,}".removesuffix(".0"), x) for x in sorted({*choices, start})]
    looks = {"description": name.replace("lam", "λ"), "layout": {"width": "32em"}}
    return widgets.SelectionSlider(options=options, value=start, continuous_update=False, **looks)
