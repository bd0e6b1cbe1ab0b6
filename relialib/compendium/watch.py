"""Noticing that a notebook no longer runs the paper's inputs, in whatever order its cells run."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fnmatch import fnmatchcase
from typing import Any

from . import inputs
from .inputs import Change, Groups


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
    def running(self, step: str) -> Iterator[None]:
        # A step that is interrupted leaves old results beside new ones.
        self.steps[step] = self.steps.get(step, []) + self._now()
        yield
        self.steps[step] = self._now()

    def changes(self, claim: str | None = None) -> str:
        """What is changed, as text: all of it, or what bears on one claim."""
        now = self._now()
        found = now + (self._at_start if not self.steps else [])
        for step, then in self.steps.items():
            found += [
                Change(change.claims, f"{change.what} when {step} last ran")
                for change in then
                if change not in now
            ]
        relevant = (c.what for c in found if claim is None or fnmatchcase(claim, c.claims))
        return ", ".join(dict.fromkeys(relevant))

    def _now(self) -> list[Change]:
        return inputs.changes(self._groups, self._variables)
