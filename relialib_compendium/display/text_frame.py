"""A DataFrame whose text is still text, and no formula, in the files that it exports."""

from typing import Any

import pandas as pd

from .literal import in_csv

WRITER_OPTIONS = ("engine", "engine_kwargs", "storage_options")


class _TextExports:
    """The exports that a frame and its columns share. They take the arguments that pandas' do."""

    def to_csv(self, *arguments: Any, **options: Any) -> Any:
        """Export as pandas does, but put an apostrophe before text that looks like a formula."""
        return _with_apostrophes(self).to_csv(*arguments, **options)

    def to_excel(self, excel_writer: Any, sheet_name: str = "Sheet1", **options: Any) -> None:
        """Export as pandas does, but store text that looks like a formula as text."""
        if not isinstance(excel_writer, pd.ExcelWriter):
            opening = {name: options.pop(name) for name in WRITER_OPTIONS if name in options}
            with pd.ExcelWriter(excel_writer, **opening) as writer:
                self.to_excel(writer, sheet_name, **options)
        elif excel_writer.engine == "openpyxl":
            earlier = _formulas(excel_writer, sheet_name)
            pd.DataFrame(self).to_excel(excel_writer, sheet_name=sheet_name, **options)
            for cell, text in _formulas(excel_writer, sheet_name).items():
                if earlier.get(cell) != text:
                    cell.data_type, cell.quotePrefix = "s", True
        else:  # other engines cannot change a cell once it is written
            _with_apostrophes(self).to_excel(excel_writer, sheet_name=sheet_name, **options)


class TextFrame(_TextExports, pd.DataFrame):
    """A DataFrame that exports no formulas, and nor does a column or any other part of it."""

    @property
    def _constructor(self) -> type:
        return TextFrame

    @property
    def _constructor_sliced(self) -> type:
        return TextSeries


class TextSeries(_TextExports, pd.Series):
    """A row or a column of a `TextFrame`."""

    @property
    def _constructor(self) -> type:
        return TextSeries

    @property
    def _constructor_expanddim(self) -> type:
        return TextFrame


def _with_apostrophes(table: Any) -> pd.DataFrame:
    """A plain DataFrame, in which no cell or label is a formula."""

    def inert(value: Any) -> Any:
        return in_csv(value) if isinstance(value, str) else value

    frame = pd.DataFrame(table).map(inert).rename(index=inert, columns=inert)
    return frame.rename_axis(index=inert, columns=inert)


def _formulas(writer: Any, sheet_name: str) -> dict[Any, str]:
    """The cells that openpyxl takes for a formula, or for an error such as #N/A, and their text."""
    rows = writer.sheets[sheet_name].iter_rows() if sheet_name in writer.sheets else []
    return {cell: cell.value for row in rows for cell in row if cell.data_type in ("f", "e")}
