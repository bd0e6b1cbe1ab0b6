"""Noticing that a notebook no longer runs the paper's inputs, in whatever order its cells run."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from relialib.as_printed import Runs

from . import inputs
from .inputs import Change, Groups


class Watch:
    """Compares a notebook's variables with `inputs.toml`, each time that it is asked.

    A result may have been computed from an input that has since been put back. So the watch also
    remembers what was changed when each step last ran, until that step runs again.
    """

    def __init__(self, groups: Groups, variables: Mapping[str, Any]) -> None:
        self._groups, self._variables = groups, variables
        self._at_start = self._now()  # used if the notebook never calls `running`
        self.steps: dict[str, list[Change]] = {}

    @contextmanager
    def running(self, step: str, claims: Sequence[str]) -> Iterator[None]:
        """Remember, in a `with` block, which of the inputs of these claims a step finds changed."""

        def changes() -> list[Change]:
            # Leave out `Runs`: their own fingerprints show if they came from changed inputs.
            given = {k: x for k, x in self._variables.items() if not isinstance(x, Runs)}
            now = inputs.changes(self._groups, given)
            return [c._replace(claims=name) for name in claims for c in now if c.bears_on(name)]

        # Keep the earlier changes until the step ends: if it is interrupted, old results remain.
        self.steps[step] = self.steps.get(step, []) + changes()
        yield
        self.steps[step] = changes()

    def changes(self) -> list[Change]:
        """Find what is changed now, or was when a step last ran."""
        found = self._now()
        if not self.steps:
            found += self._at_start
        still_changed = {change.what for change in found}
        for step, then in self.steps.items():
            found += [
                change._replace(what=f"{change.what} when {step} last ran")
                for change in then
                if change.what not in still_changed
            ]
        return list(dict.fromkeys(found))

    def _now(self) -> list[Change]:
        return inputs.changes(self._groups, self._variables)


def in_words(changes: Sequence[Change]) -> str:
    """The changes, with commas between them."""
    # A changed parameter changes what is made from it too, and is the better explanation.
    reasons = [change for change in changes if change.parameter] or changes
    return ", ".join(dict.fromkeys(change.what for change in reasons))
