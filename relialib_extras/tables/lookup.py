"""The dict of variables that a table gives."""

import copy
from collections.abc import Mapping, MutableMapping
from typing import Any


class Variables(dict[str, Any]):
    """A dict by name, in which a label as the table printed it, "fy [MPa]", stands for "fy" too."""

    labels: Mapping[str, str] = {}  # the name for each label

    def _name(self, key: Any) -> Any:
        return self.labels.get(key, key)

    def __getitem__(self, key: str) -> Any:
        return super().__getitem__(self._name(key))

    def __setitem__(self, key: str, value: Any) -> None:
        super().__setitem__(self._name(key), value)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(self._name(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(self._name(key))

    def pop(self, key: str, *default: Any) -> Any:
        return super().pop(self._name(key), *default)

    # Unlike dict's own, these go through the methods above.
    get: Any = Mapping.get
    setdefault: Any = MutableMapping.setdefault
    update: Any = MutableMapping.update
    copy: Any = copy.copy

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other)
