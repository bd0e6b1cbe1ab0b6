"""The fingerprints in an earlier release's `inputs.toml`, and its notebooks' `running` blocks."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from relialib.as_printed import Runs
from relialib_compendium.verdicts import inputs
from relialib_compendium.verdicts.inputs import FINGERPRINT, Change, Groups

from .fingerprint import matches


class Watch:
    """Finds changed parameters and fingerprints, and remembers those that each step last ran with."""

    def __init__(self, groups: Groups, variables: Mapping[str, Any]) -> None:
        self._groups, self._variables = groups, variables
        self._steps: dict[str, list[Change]] = {}

    @contextmanager
    def running(self, step: str, claims: Sequence[str]) -> Iterator[None]:
        """Remember, in a `with` block, which of the inputs of these claims a step finds changed."""

        def changes() -> list[Change]:
            # Leave out `Runs`: their own fingerprints show if they came from changed inputs.
            now = self._in({k: x for k, x in self._variables.items() if not isinstance(x, Runs)})
            return [c._replace(claims=name) for name in claims for c in now if c.bears_on(name)]

        # Keep the earlier changes until the step ends: if it is interrupted, old results remain.
        self._steps[step] = self._steps.get(step, []) + changes()
        yield
        self._steps[step] = changes()

    def changes(self) -> list[Change]:
        """Find what is changed now, or was when a step last ran."""
        now = self._in(self._variables)
        still_changed = {change.what for change in now}
        return now + [
            change._replace(what=f"{change.what} when {step} last ran")
            for step, then in self._steps.items()
            for change in then
            if change.what not in still_changed
        ]

    def _in(self, variables: Mapping[str, Any]) -> list[Change]:
        found = inputs.changes(self._groups, variables)
        for pattern, group in self._groups.items():
            for key, stored in group.items():
                name = key.removesuffix(FINGERPRINT)
                if name != key and name in variables and not matches(variables[name], stored):
                    found.append(Change(pattern, f"an edit to {name}"))
        return found
