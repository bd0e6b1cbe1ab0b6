"""A user's text stays text in every output, and the report shows each kind of output and link."""

import csv
import io
from html.parser import HTMLParser

import nbformat
import pandas as pd
import pytest
from helpers import ROOT
from IPython.core.formatters import DisplayFormatter
from markdown_it import MarkdownIt
from openpyxl import load_workbook

import relialib as rl
from relialib_compendium.display import plots
from relialib_compendium.display.paper_table import BREAK, Cell, in_paper_shape, listed
from relialib_compendium.display.verdict_map import verdict_map
from relialib_compendium.report import notebook_page, pages, results_page
from relialib_compendium.verdicts.records import read_verdicts

CLAIM = read_verdicts(ROOT / "data/verdicts.csv")["bat.cubic.search.stable"]
GITHUB = MarkdownIt("commonmark").enable(["table", "strikethrough"])
MARKUP = [
    "|rho| < 1",
    "a*b*c and _d_ and __e__ and f_g",
    "<b>bold</b> <br> <!-- gone --> </td>",
    "$5 or $6",
    "`code` ~~gone~~",
    "[1](link) ![a](b.png) [open",
    "[1]: link",
    "a\\|b \\* c\\",
    "&amp; &#42; R&D",
    "# one #",
    "1. one",
    "- one",
    "> one",
    "---",
    "two\n\nlines",
]
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-1+1", "-1 +A1", " =1", "\t=1"]
HARMLESS = ["-0.746", "-1e-3", "-5%", "-", "-1.5 · ours -1.5", "-1 to 10", "a=b"]


class Page(HTMLParser):
    """The text of each element, by its tag."""

    def __init__(self, html):
        super().__init__()
        self.elements, self.open = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if tag != "br":
            self.elements.append((tag, pieces := []))
            self.open.append(pieces)

    def handle_endtag(self, tag):
        self.open.pop()

    def handle_data(self, data):
        for pieces in self.open:
            pieces.append(data)

    def texts(self, tag):
        return [" ".join("".join(text).split()) for name, text in self.elements if name == tag]


def papers(table):
    data, metadata = DisplayFormatter().format(table)
    output = nbformat.v4.new_output("display_data", data, metadata=metadata)
    cell = nbformat.v4.new_code_cell(outputs=[output])
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# A paper"), cell])
    return results_page.gather({"my paper": notebook}, [CLAIM])


def as_each_reader_sees(table):
    """docs/results.md by two renderers, and the report's page."""
    markdown = results_page.as_markdown(papers(table), [CLAIM])
    report = results_page.as_html(pages.Page(), papers(table), [CLAIM])
    return [GITHUB.render(markdown), pages.Page().markdown(markdown), report]


@pytest.mark.parametrize("text", MARKUP)
def test_markup_is_shown_as_text_in_every_part_of_a_table(text):
    verdicts = {"c": CLAIM | {"printed": text, "note": text}}
    table = in_paper_shape(text, [text, "Claim"], [[text, Cell("c")]], verdicts, remark=text)
    text = " ".join(text.split())
    for html in as_each_reader_sees(table):
        page = Page(html)
        assert page.texts("h3") == [text]
        assert page.texts("th")[-2:] == [text, "Claim"]
        assert page.texts("td")[-2] == text and page.texts("td")[-1].startswith(text)
        assert text in page.texts("p") and page.texts("li")[-1] == text
    contents = as_each_reader_sees(table)[0]
    assert text in Page(contents).texts("a") and f'href="#{pages.slug(text)}"' in contents
    assert f'<h3 id="{pages.slug(text)}"' in html


def test_a_dot_in_a_claim_is_no_line_break_but_a_notebook_can_still_ask_for_one():
    text = "5 kN · m"
    table = listed(text, [CLAIM | {"printed": text, "note": text}])
    github, _, report = map(Page, as_each_reader_sees(table))
    for page in (github, report):
        assert text in page.texts("td") and page.texts("li")[-1] == text
    assert "a<br>b" in in_paper_shape("T", ["A"], [[f"a{BREAK}b"]], {})._repr_html_()


def test_jupyter_is_told_that_dollars_are_no_formula():
    html = listed("T", [CLAIM | {"printed": "$5 or $6"}])._repr_html_()
    assert 'mathjax_ignore">$5 or $6<' in html


@pytest.fixture
def exported():
    return in_paper_shape("T", ["=head"], [[text] for text in FORMULAS + HARMLESS], {})


def test_a_csv_file_has_no_formula_and_keeps_negative_numbers(exported):
    expected = ["'=head", *(f"'{text}" for text in FORMULAS), *HARMLESS]
    for table in (exported, exported["=head"], exported.copy(), pd.concat([exported])):
        assert [row[1] for row in csv.reader(io.StringIO(table.to_csv()))] == expected
    assert list(csv.reader(io.StringIO(exported.T.to_csv())))[1] == expected
    assert exported.set_index("=head").to_csv().splitlines() == expected
    assert exported.iloc[0, 0] == "=1+1"


def test_a_workbook_has_the_text_itself_and_keeps_the_users_own_formulas(exported, tmp_path):
    exported.to_excel(tmp_path / "alone.xlsx", index=False)
    with pd.ExcelWriter(tmp_path / "shared.xlsx") as writer:
        pd.DataFrame({"mine": ["=2+2"]}).to_excel(writer, startcol=3, index=False)
        exported["=head"].to_excel(writer, index=False)
    for name in ("alone.xlsx", "shared.xlsx"):
        sheet = load_workbook(tmp_path / name).active
        assert [cell.value for cell in sheet["A"]] == ["=head", *FORMULAS, *HARMLESS]
        assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert sheet["D2"].data_type == "f"


def test_dollars_in_names_places_and_titles_are_drawn():
    name = r"$\nonsense_$"
    problem = rl.Problem(
        lambda **x: 3 - sum(x.values()), dict.fromkeys([name, "b"], rl.Normal(0, 1))
    )
    figure, ax = plots.panels(name)
    plots.limit_state(ax, problem)
    assert plots.png(figure) and figure.get_suptitle() == name
    assert plots.png(verdict_map([CLAIM | {"paper": name, "location": name, "quantity": "beta"}]))


@pytest.mark.parametrize(
    ("data", "shown"),
    [
        ({"text/markdown": "**β** is <i>"}, "<strong>β</strong> is &lt;i&gt;"),
        ({"text/markdown": "$x^$"}, "<code>$x^$</code>"),
        ({"text/latex": r"$\displaystyle \beta$"}, "<math"),
        ({"text/latex": r"\begin{matrix}1\end{matrix}"}, "<math"),
        ({"image/svg+xml": "<svg/>"}, "data:image/svg+xml;base64,PHN2Zy8+"),
        ({"image/jpeg": "c3RpbGw="}, "data:image/jpeg;base64,c3RpbGw="),
        ({"application/json": {"β": 2}}, "β&quot;: 2"),
    ],
)
def test_an_output_is_shown_and_not_its_objects_name(data, shown, tmp_path):
    output = nbformat.v4.new_output("display_data", data | {"text/plain": "<An object>"})
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=[output])])
    html = notebook_page.body(pages.Page(), notebook, tmp_path)
    assert shown in html and "An object" not in html


def as_page(folder, text, **cell):
    """The HTML and the warnings for a notebook whose second cell is this Markdown."""
    cells = [nbformat.v4.new_markdown_cell("# Mine"), nbformat.v4.new_markdown_cell(text, **cell)]
    page = pages.Page(folder / "mine.ipynb")
    return notebook_page.body(page, nbformat.v4.new_notebook(cells=cells), folder), page.warnings


@pytest.mark.parametrize(
    ("text", "seen", "rows"),
    [
        ("\\begin{align}\na &= 1 \\label{a} \\\\\nb &= 2\n\\end{align}", "a=1b=2", 2),
        ("So\n$$\\begin{aligned} a &= 1 \\\\\n- b &= 2 \\end{aligned}$$", "a=1−b=2", 2),
        (r"\begin{gather*} a \\ b \end{gather*}", "ab", 2),
        (r"It is $ \beta $.", "β", 0),
        (r"$\mathbb R$", "ℝ", 0),
        ("- $a*b*c +\n  d$", "a*b*c+d", 0),
        ("| x |\n|---|\n| $|u|$ |", "|u|", 0),
        (r"\\(a < b\\) but not `$c$`, \$d\$, $5 or $6", "a<b", 0),
        (r"$\text{<b>}$", "<b>", 0),
    ],
)
def test_a_formula_is_set_as_jupyterlab_sets_it(text, seen, rows, tmp_path):
    html, warnings = as_page(tmp_path, text)
    assert Page(html).texts("math") == [seen] and len(Page(html).texts("mtr")) == rows
    assert not warnings


def test_a_fold_needs_no_empty_lines_and_ends_with_its_cell(tmp_path):
    html, warnings = as_page(tmp_path, "<details><summary>Hint</summary>\nIt is *easy*.")
    assert Page(html).texts("em") == ["easy"] and html.endswith("</details>") and not warnings


def test_dollars_in_code_stay(tmp_path):
    html, _ = as_page(tmp_path, "```sh\necho $a $b\n```\n\n    echo $c $d")
    assert Page(html).texts("code") == ["echo $a $b", "echo $c $d"]


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("![A beam](<my beam.svg>)", "image/svg+xml;base64,PHN2Zy8+"),
        ('It is <img width=90 src="my%20beam.svg">.', "image/svg+xml;base64,PHN2Zy8+"),
        ("![A beam](attachment:image.png)", "image/png;base64,c3RpbGw="),
    ],
)
def test_a_picture_is_embedded(text, source, tmp_path):
    (tmp_path / "my beam.svg").write_text("<svg/>")
    html, warnings = as_page(tmp_path, text, attachments={"image.png": {"image/png": "c3RpbGw="}})
    assert f'src="data:{source}"' in html and not warnings


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (r"$\nonsense x$", r"\nonsense"),
        ("$x^$", "$x^$"),
        (r"$$a & b$$", "&"),
        (r"\begin{CD} a \end{CD}", "CD"),
        ("![](absent.png)", "absent.png"),
        ("![](attachment:lost.png)", "lost.png"),
        ("![](https://example.org/beam.png)", "beam.png"),
        ("<svg><circle r='1'/></svg>", "<svg>"),
    ],
)
def test_what_cannot_be_shown_is_reported_with_its_cell(text, named, tmp_path):
    _, warnings = as_page(tmp_path, text)
    assert warnings[0].startswith('mine.ipynb, cell 2, under "Mine": ') and named in warnings[0]
