"""Tables as people save them and papers print them. Cells are only ever read as text or numbers."""

from .records import read_rows
from .runs import read_runs
from .variables import read_variables

__all__ = ["read_rows", "read_runs", "read_variables"]
