"""Noticing that a notebook no longer runs the paper's inputs, in whatever order its cells run."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from . import inputs
from .inputs import Change, Groups
from .runs import Runs


class Watch:
    """Compares a notebook's variables with `inputs.toml`, each time that it is asked.

    A result outlives the inputs that it was computed from. So the watch also remembers what was
    changed when each step last ran, until that step runs again.
    """

    def __init__(self, groups: Groups, variables: Mapping[str, Any]) -> None:
        self._groups, self._variables = groups, variables
        self._at_start = self._now()  # stands in for the steps, in a notebook that names none
        self.steps: dict[str, list[Change]] = {}

    @contextmanager
    def running(self, step: str, claims: Sequence[str]) -> Iterator[None]:
        """Remember what is changed for the claims that this step computes results for."""

        def changes() -> list[Change]:
            # Runs are results, and their fingerprints keep them marked for as long as they exist.
            given = {k: x for k, x in self._variables.items() if not isinstance(x, Runs)}
            now = inputs.changes(self._groups, given)
            return [c._replace(claims=name) for name in claims for c in now if c.bears_on(name)]

        # A step that is interrupted leaves old results beside new ones.
        self.steps[step] = self.steps.get(step, []) + changes()
        yield
        self.steps[step] = changes()

    def changes(self, claim: str | None = None) -> str:
        """What is changed, as text: all of it, or what bears on one claim."""
        found = self._now() + (self._at_start if not self.steps else [])
        still_changed = {change.what for change in found}
        for step, then in self.steps.items():
            found += [
                change._replace(what=f"{change.what} when {step} last ran")
                for change in then
                if change.what not in still_changed
            ]
        relevant = [change for change in found if claim is None or change.bears_on(claim)]
        # A changed parameter changes what is made from it too, and is the better explanation.
        reasons = [change for change in relevant if change.of_a_parameter] or relevant
        return ", ".join(dict.fromkeys(change.what for change in reasons))

    def _now(self) -> list[Change]:
        return inputs.changes(self._groups, self._variables)
