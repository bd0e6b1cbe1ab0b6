"""Tables as papers print them: LaTeX, Markdown, columns set apart by spaces, and turned."""

import pytest
from helpers import ROOT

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
$f_y$ (\si{MPa}) & LN & 300 & 30 \\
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
MARKDOWN = r"""**Table 1.** The variables

| Variable | Distribution | Mean, $\mu$ | SD |
|:---|---|--:|:-:|
| *fy*&nbsp;(MPa) | **LN** | 3×10<sup>2</sup> | 30 |
| $T$ | N | $-2 \times 10^{-3}$ | 0.0005 |
"""
TABLE_5 = """Table 5 The relationship between random variables

Parameter\tMean $\\mu_x$\tStandard deviation $\\sigma_x$\tDistribution type
b/mm\t100\t15\tNormal
h / mm\t200\t20\tNormal
L/mm\t2500\t300\tLognormal
parameter\tlower limit\tlower limit\tDistribution type
$P_x / N$\t47000\t53000\tInterval
$P_{y} / N$\t23000\t27000\tInterval
"""


@pytest.mark.parametrize(
    "text", [BOOKTABS, BARE_ROWS, BOXED, ALIGNED, SINGLE_SPACES, ACROSS, MARKDOWN]
)
def test_it_is_read(file, text):
    assert rl.read_variables(file(text)) == WANTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Variable  Distribution  Mean  Std  COV\nR  Normal  5  0.1", "row 2: .*which column"),
        ("Variable Distribution Mean Std COV\nR Normal 5 0.1", "row 2: .*which column"),
        (SINGLE_SPACES + "Annual wind speed Frechet 25 m/s 5 m/s", "row 4: .*which column"),
        (BOOKTABS.replace("Lognormal", "Frechet"), "row 8: .*unknown distribution"),
    ],
)
def test_it_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(file(text))


@pytest.mark.parametrize("text", [ALIGNED, SINGLE_SPACES, MARKDOWN])
def test_the_prose_of_a_long_page_is_passed_over(file, text):
    prose = (
        "Each variable has a normal distribution, with a mean as in Section 3 of the report.\n\n"
    )
    assert rl.read_variables(file(prose * 200 + text + prose)) == WANTED
    with pytest.raises(ValueError, match="no visible row is a header"):
        rl.read_variables(file(prose * 200))


def test_markdown_with_an_untitled_last_column(file):
    text = MARKDOWN.replace("SD |", "SD | |").replace("| 30 |", "| 30 | mill tests |")
    assert rl.read_variables(file(text)) == WANTED


def test_a_note_under_a_turned_table_is_heeded(file):
    with pytest.raises(ValueError, match=r"row 5: .*holds a factor"):
        rl.read_variables(file(ACROSS.replace("  ", ",") + "Note: fy ×1000, as printed"))


def test_a_constant_with_empty_cells_is_a_row_and_not_a_note(file):
    text = (
        "No.  Name  Meaning  Type      Mean  Std  Unit\nA    L     Span     Constant  5          m"
    )
    assert rl.read_variables(file(text)) == {"L": 5}


def test_the_immune_papers_table_5_as_it_stands(file):
    variables = rl.read_variables(file(TABLE_5))
    assert variables == rl.read_variables(ROOT / "data/cantilever.csv")
    assert [v.unit for v in variables.values()] == ["mm"] * 3 + ["N"] * 2
    with pytest.raises(ValueError, match=r"row 8: .*lower must be less than upper"):
        rl.read_variables(file(TABLE_5.replace("47000\t53000", "53000\t47000")))


def test_no_variable_across_the_top_is_lost(file, book):
    names = [f"x{i}" for i in range(1200)]
    rows = [
        ["name", *names],
        ["type", *["N"] * 1200],
        ["mean", *["5"] * 1200],
        ["sd", *["1"] * 1200],
    ]
    for path in (file("\n".join(map(",".join, rows))), book(*rows)):
        assert list(rl.read_variables(path)) == names
