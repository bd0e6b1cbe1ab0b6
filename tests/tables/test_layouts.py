"""LaTeX, columns set apart by spaces, and tables that are very wide."""

import time

import openpyxl
import pytest
from openpyxl.styles import Font

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

WANTED = {"fy": rl.LogNormal(300, 30), "T": rl.Normal(-0.002, 0.0005)}
BOOKTABS = r"""\begin{table}[htbp]
\centering
\caption{Random variables of the beam}\label{tab:beam}
\begin{tabular}{@{}lp{3cm}rr@{}}
\toprule
\textbf{Variable} & \textbf{Distribution} & \multicolumn{1}{c}{Mean $\mu$} & COV (\%) \\
\midrule
$f_{y}$ (N/mm$^2$) & Lognormal & \num{300} & 10 \\[2pt] % from the mill
% $Q$ & Normal & 1 & 1 \\
\(T\) & Normal &
  $-2.0\times10^{-3}$ & 25\,\% \\
\bottomrule
\end{tabular}
\end{table}
"""
BARE_ROWS = r"""Variable & Distribution & Mean & Std \\ \hline
fy & LN & 300 & 30 \\ T & N & -0.002 & 0.0005 \\
"""
BOXED = r"""\resizebox{\textwidth}{!}{%
\begin{tabular}{llrr}
Variable & Distribution & Mean & Std \\ % was: Mean & COV
$f_y$ (\si{\mega\pascal}) & LN & \SI{300}{\newton\per\milli\metre\squared} & 30 \\
T & N & --0.002 & 0.0005 \\
\end{tabular}}
"""
ALIGNED = """Table 2  Random variables

Random variable   Distribution   Mean value    Standard deviation   COV
---------------   ------------   ----------    ------------------   ---
fy (MPa)          Log normal     300           30
T                 Normal         −2.0 × 10−3                        0.25
Source: Wu 2020
"""
SINGLE_SPACES = """Random variable Distribution Mean value Standard deviation
fy (MPa) Lognormal 300 30
T Normal −2.0 × 10−3 5 × 10−4
"""
ACROSS = "Variable  fy  T\nDistribution  LN  N\nMean  300  -0.002\nStd  30  0.0005\n"


@pytest.mark.parametrize("text", [BOOKTABS, BARE_ROWS, BOXED, ALIGNED, SINGLE_SPACES, ACROSS])
def test_it_is_read(file, text):
    assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Variable  Distribution  Mean  Std  COV\nR  Normal  5  0.1", "row 2: .*which column"),
        ("Variable Distribution Mean Std COV\nR Normal 5 0.1", "row 2: .*which column"),
        (SINGLE_SPACES + "Annual wind speed Frechet 25 m/s 5 m/s", "row 4: .*which column"),
        (BOOKTABS.replace("beam}\\", "beam ($\\times 10^3$)}\\"), "row 3: the note"),
        (BOOKTABS.replace("Lognormal", "Frechet"), "row 8: unknown distribution"),
    ],
)
def test_it_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))


def saved(book, tmp_path):
    book.save(tmp_path / "table.xlsx")
    return tmp_path / "table.xlsx"


def test_no_variable_across_the_top_is_lost(file, tmp_path):
    names = [f"x{i}" for i in range(1200)]
    rows = [
        ["name", *names],
        ["type", *["N"] * 1200],
        ["mean", *["5"] * 1200],
        ["sd", *["1"] * 1200],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for path in (file("\n".join(map(",".join, rows))), saved(book, tmp_path)):
        assert list(rl.read_variables(path)) == names


def test_formatted_empty_cells_in_the_last_column_cost_little(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "type", "mean", "sd"])
    book.active.append(["R", "N", 5, 1])
    bold = Font(bold=True)
    for row in range(1, 20_000):
        book.active.cell(row, 16_384).font = bold
    path = saved(book, tmp_path)
    start = time.process_time()
    assert rl.read_variables(path) == {"R": rl.Normal(5, 1)}
    assert time.process_time() - start < 2
