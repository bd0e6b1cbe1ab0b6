"""Printed labels, such as "fy [MPa]", as second names of the variables that a table gives."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any


class _ByLabel:
    """A g(**x) that gets printed labels for keys, once it has asked for one."""

    def __init__(self, g: Callable[..., Any], labels: Mapping[str, str]) -> None:
        self.g = g
        self.label_of = {name: label for label, name in labels.items()}
        self.asks_for_labels = False
        self.__wrapped__ = g  # gives it the signature of g

    def __call__(self, /, **x: Any) -> Any:
        if not self.asks_for_labels:
            try:
                return self.g(**x)
            except KeyError as error:
                if not any(key in self.label_of.values() for key in error.args):
                    raise
                self.asks_for_labels = True
        return self.g(**{self.label_of.get(name, name): value for name, value in x.items()})


def accept_labels(g: Any, correlation: Any, labels: Mapping[str, str]) -> tuple[Any, Any]:
    """Let g and its correlations refer to variables by the labels that are the keys of `labels`."""
    if not callable(g):
        return g, correlation
    if any(p.kind is p.VAR_KEYWORD for p in inspect.signature(g).parameters.values()):
        g = _ByLabel(g, labels)
    if isinstance(correlation, Mapping):
        correlation = {
            tuple(labels.get(name, name) for name in pair): rho for pair, rho in correlation.items()
        }
    return g, correlation
