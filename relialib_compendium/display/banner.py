"""A line at the top of a live notebook, which is rewritten whenever a cell makes it untrue."""

from collections.abc import Callable


class Banner:
    """Display the line that `text` gives, and bring it up to date after each cell."""

    _latest: "Banner | None" = None  # running the cell again replaces its banner

    def __init__(self, text: Callable[[], str]) -> None:
        from IPython import get_ipython
        from IPython.display import display

        self._text, self._shown = text, text()
        self._handle = display({"text/plain": self._shown}, raw=True, display_id=True)
        shell = get_ipython()
        if shell is not None:
            if Banner._latest is not None:
                shell.events.unregister("post_run_cell", Banner._latest._update)
            shell.events.register("post_run_cell", self._update)
            Banner._latest = self

    def _update(self, result: object) -> None:
        text = self._text()
        if text != self._shown:
            self._shown = text
            self._handle.update({"text/plain": text}, raw=True)
