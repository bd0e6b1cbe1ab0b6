"""Sliders that rerun a notebook's own search. Without a kernel, a still picture takes their place."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import ipywidgets as widgets
import numpy as np
from IPython.display import display

from relialib import Problem
from relialib_compendium.display import plots
from relialib_compendium.verdicts.ledger import Ledger

from .teaching import Objective, Step, WrittenOutSearch
from .teaching_figures import whole_run

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def _slider(name: str, options: Iterable[float], start: float) -> widgets.SelectionSlider:
    return widgets.SelectionSlider(
        options=[(f"{x:,}".removesuffix(".0"), x) for x in sorted({*options, start})],
        value=start,
        description=name,
        continuous_update=False,
        style={"description_width": "10em"},
        layout={"width": "32em"},
    )


class Sliders:
    """Play one run's iterations, and change its penalty, its population and one more setting.

    `objective(r)` gives the function that `search` minimises. `setting` holds that setting's name,
    its first value and the others to offer.
    """

    def __init__(
        self,
        ledger: Ledger,
        problem: Problem,
        search: WrittenOutSearch,
        objective: Callable[[float], Objective],
        true_beta: float,
        *,
        seed: int,
        penalty: float,
        population: int,
        setting: tuple[str, float, Iterable[float]],
    ) -> None:
        name, value, others = setting
        self.penalty = _slider("penalty r", [0.1, 1, 10, 100, 1000, 10**4, 10**5, 10**6], penalty)
        self.population = _slider("population", [2, 5, 10, 20, 50, 100, 200], population)
        self.setting = _slider(name, others, value)
        self.seed = _slider("seed", range(10), seed)
        self._settings = [self.penalty, self.population, self.setting, self.seed]
        self._ledger, self._problem, self._true_beta = ledger, problem, true_beta

        @lru_cache(maxsize=1)  # playing the iterations needs no new run
        def run(r: float, members: int, value: float, seed: int) -> list[Step]:
            return list(search(objective(r), np.random.default_rng(seed), members, value))

        self._run, last = run, len(run(penalty, population, value, seed))
        self.iteration = widgets.IntSlider(
            last, 1, last, description="iteration", continuous_update=False
        )
        self.iteration.style.description_width, self.iteration.layout.width = "10em", "32em"
        self.play = widgets.Play(last, min=1, max=last, interval=500, show_repeat=False)
        widgets.jslink((self.play, "value"), (self.iteration, "value"))
        self.picture = widgets.Image(value=self._draw(), layout={"max_width": "950px"})
        self.error = widgets.Label()
        for control in (self.iteration, *self._settings):
            control.observe(self._redraw, "value")

    def _draw(self) -> bytes:
        steps = self._run(*(control.value for control in self._settings))
        iteration = min(self.iteration.value, len(steps))
        figure = whole_run(self._problem, steps, iteration, self._true_beta)
        return plots.png(figure, self._ledger.stamp)

    def _redraw(self, change: object) -> None:
        try:
            self.picture.value, self.error.value = self._draw(), ""
        except Exception as error:  # a widget's errors would otherwise go unseen, to the log
            self.error.value = f"The picture is out of date: the search raised {error!r}"

    def _ipython_display_(self) -> None:
        """One output holds both the widgets and the picture, and each viewer shows what it can."""
        controls = [widgets.HBox([self.iteration, self.play]), *self._settings]
        box = widgets.VBox([*controls, self.error, self.picture])
        text = "One run of the search. In a live notebook, sliders change its settings."
        bundle = {
            WIDGET_VIEW: box.get_view_spec(),
            "text/plain": text,
            "image/png": bytes(self.picture.value),
        }
        display(bundle, raw=True, metadata={"image/png": {"alt": text}})
