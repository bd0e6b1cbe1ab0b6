"""The dict of variables that a table gives."""

from typing import Any


class Variables(dict[str, Any]):
    """A dict by name, in which a name also answers to its label as the table printed it.

    If the table says "fy [MPa]", the key is "fy", and "fy [MPa]" finds, sets or removes the same
    entry. It takes the `args` and `kwargs` of `dict`.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.labels: dict[str, str] = {}

    def _name(self, key: Any) -> Any:
        return key if super().__contains__(key) else self.labels.get(key, key)

    def __getitem__(self, key: str) -> Any:
        return super().__getitem__(self._name(key))

    def __setitem__(self, key: str, value: Any) -> None:
        super().__setitem__(self._name(key), value)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(self._name(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(self._name(key))

    def __or__(self, other: Any) -> Any:
        merged = self.copy()
        merged.update(other)
        return merged

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # By default, pickle would set the entries before `labels` exists.
        return type(self), (dict(self),), vars(self)

    def get(self, key: str, default: Any = None) -> Any:
        """Return the entry for `key`, a name or a label, or `default` if there is none."""
        return super().get(self._name(key), default)

    def pop(self, key: str, *default: Any) -> Any:
        """Remove and return the entry for `key`, a name or a label, or else return `default`."""
        return super().pop(self._name(key), *default)

    def setdefault(self, key: str, default: Any = None) -> Any:
        """Return the entry for `key`, a name or a label, after setting a new one to `default`."""
        return super().setdefault(self._name(key), default)

    def update(self, *args: Any, **kwargs: Any) -> None:
        """Set entries by name or by label, from the `args` and `kwargs` of `dict.update`."""
        for key, value in dict(*args, **kwargs).items():
            self[key] = value

    def copy(self) -> "Variables":
        """As `dict.copy`, with the labels."""
        twin = Variables(self)
        twin.labels = dict(self.labels)
        return twin
