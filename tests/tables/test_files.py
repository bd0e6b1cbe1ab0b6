"""Encodings, delimiters, workbooks and DataFrames."""

import zipfile

import openpyxl
import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

import relialib as rl

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "name,distribution,mean,std,unit\nq,normal,210.5,7.25,N/mm\nR,lognormal,2500,23,N/mm²\n"
ROWS = [["name", "type", "mean", "std"], ["q", "N", 210.5, 7.25], ["R", "LN", 2500, 23]]
WANTED = {"q": rl.Normal(210.5, 7.25), "R": rl.LogNormal(2500, 23)}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "table.csv").write_bytes(content)
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN.replace("2500", '"2,500"'), "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16-be"),
        ("sep=:\n" + CLEAN.replace(",", ":"), "utf-32"),
        (
            "Größen;;;\r\n;;;\r\nName;Type;Mean;SD\r\n q ;N;210,5;7,25\r\n\r\nR;LN;2.500;23",
            "cp1252",
        ),
        ("变量,分布,均值,σ\nq,正态,210.5,7.25\nR,对数正态,2500,23", "gbk"),
    ],
)
def test_a_table_as_people_save_it_equals_the_clean_one(saved, text, encoding):
    assert rl.read_variables(saved(text.encode(encoding))) == WANTED


def test_the_caller_can_settle_what_the_file_cannot(saved):
    path = saved("name;distribution;mean;std\nдлина;normal;2,500;1".encode("cp1251"))
    assert rl.read_variables(path, encoding="cp1251", decimal=",") == {"длина": rl.Normal(2.5, 1)}


@pytest.mark.parametrize("unit", ["kN·m⁻¹", "μm", "φ", "kN·m−1", "℃", "毫米"])
def test_utf8_with_a_lone_symbol_is_not_taken_for_another_encoding(file, unit):
    assert rl.read_variables(file(f"name,type,mean,std,unit\nq,N,5,1,{unit}"))["q"].unit == unit


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"x" * 5_000_001, "size limit of 5 MB"),
        (CLEAN.encode() + b"\n" * 60_000 + b"x", "size limit of 50,000 rows"),
        (b"PK\x03\x04 damaged", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0 old", "an .xls file"),
    ],
    ids=["bytes", "rows", "damaged", "xls"],
)
def test_an_unreadable_file_is_refused(saved, content, cause):
    with pytest.raises(ValueError, match=cause):
        rl.read_variables(saved(content))


def test_a_dataframe_either_way_round():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).assign(lower=float("nan"))
    named = frame.set_index("name")
    for each in (frame, named, named.rename_axis(None), named.T):
        assert rl.read_variables(each) == WANTED


def test_a_workbook_with_other_sheets_far_formats_and_a_comment(book):
    path = book(["Culvert"], [], *([None, *row] for row in ROWS))
    workbook = openpyxl.load_workbook(path)
    workbook.create_sheet().append(range(500))
    for far in ("XFD2", "A900000"):
        workbook.active[far].font = Font(bold=True)
    workbook.active["E4"].comment = Comment("from the mill", "Wu")
    workbook.save(path)
    assert rl.read_variables(path) == WANTED
    workbook.active["E4"].comment = Comment("in percent", "Wu")
    workbook.save(path)
    with pytest.raises(ValueError, match="row 4: 'in percent' holds a percentage"):
        rl.read_variables(path)


def with_sheet(path, title, rows, state="visible"):
    workbook = openpyxl.load_workbook(path)
    sheet = workbook.create_sheet(title, 0)
    for row in rows:
        sheet.append(row)
    sheet.sheet_state = state
    workbook.active = 1
    workbook.save(path)
    return path


def test_a_hidden_sheet_is_never_read(book):
    old = [ROWS[0], ["q", "N", 1, 1]]
    assert rl.read_variables(with_sheet(book(*ROWS), "Old", old, "hidden")) == WANTED
    with pytest.raises(ValueError, match="no visible row is a header"):
        rl.read_variables(with_sheet(book(["Culvert"]), "Old", old, "hidden"))
    with pytest.raises(ValueError, match=r"the sheets \['Old', 'Sheet'\] each hold"):
        rl.read_variables(with_sheet(book(*ROWS), "Old", old))


def test_a_hidden_row_is_refused(book):
    path = book(["t", "a"], [1, 5], [2, 99], [3, 7])
    workbook = openpyxl.load_workbook(path)
    workbook.active.row_dimensions[3].hidden = True
    workbook.save(path)
    with pytest.raises(ValueError, match="row 3: it is hidden"):
        rl.read_runs(path, ["t"])


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Correlation", []),
        ("More", [[None, "q", "R"], ["q", 1, -0.5], ["R", -0.5, 1]]),
        ("More", [["q", "R", 0.5]]),
    ],
)
def test_correlations_on_another_sheet_are_refused_by_its_name(book, title, rows):
    with pytest.raises(ValueError, match=f"the sheet '{title}' has correlations"):
        rl.read_variables(with_sheet(book(*ROWS), title, rows))


def test_results_on_another_sheet_pass(book):
    rows = [["variable", "alpha"], ["q", 0.6], ["R", -0.8]]
    assert rl.read_variables(with_sheet(book(*ROWS), "Results", rows)) == WANTED


def test_a_workbooks_numbers_need_no_decimal_mark(book):
    path = book(ROWS[0], ["q", "N", 1.234, "0,5"])
    assert rl.read_variables(path) == {"q": rl.Normal(1.234, 0.5)}


def test_a_raised_exponent_in_a_workbook(book):
    mean = CellRichText("25×10", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    assert rl.read_variables(book(*ROWS[:2], ["R", "LN", mean, 23])) == WANTED


@pytest.mark.parametrize(("value", "shown"), [(0.1, "0.0%"), (10, "General"), (10, '0"%"')])
def test_a_percentage_in_a_workbook_is_divided_once(book, value, shown):
    path = book(["name", "type", "mean", "CoV (%)"], ["q", "N", -50, value], D2=shown)
    assert rl.read_variables(path) == {"q": rl.Normal(-50, 5)}


def test_a_format_with_a_factor_is_read_as_it_is_shown(book):
    assert rl.read_variables(book(*ROWS, C3='0.0000,,"×10⁶"')) == WANTED
    assert rl.read_variables(book(*ROWS, C3='0"×10⁶"'))["R"].mean == 2500e6


def test_a_format_may_hold_the_unit(book):
    assert rl.read_variables(book(*ROWS, C2='0" m"', D2='0" m"'))["q"].unit == "m"
    with pytest.raises(ValueError, match=r"row 2: .*unlike units"):
        rl.read_variables(book(*ROWS, C2='0" m"', D2='0" mm"'))


def with_result(path, stored):
    """The workbook with this result for each formula, as a spreadsheet would store it."""
    copy = path.with_name("stored.xlsx")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"<v />", b"<v></v>")
            new.writestr(name, part.replace(b"<v></v>", b"<v>%b</v>" % stored))
    return copy


def test_a_formula_is_read_as_its_stored_result(book):
    path = with_result(book(*ROWS, ["h", "N", 5, "=C4/10"]), b"0.5")
    assert rl.read_variables(path)["h"] == rl.Normal(5, 0.5)


@pytest.mark.parametrize(
    ("row", "stored"), [(["=A2", "=B2", "=C2"], b""), (["h", "N", 5, "=C4/10"], b"0")]
)
def test_a_formula_that_was_never_calculated_is_refused(book, row, stored):
    with pytest.raises(ValueError, match=r"row 4: .*never calculated"):
        rl.read_variables(with_result(book(*ROWS, row), stored))
