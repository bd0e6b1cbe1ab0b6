import numpy as np
import openpyxl
import pytest

import relialib as rl

CLEAN = "name,distribution,mean,std,unit\nq,normal,210.5,7.25,N/mm\nR,lognormal,2500,23,N/mm²\n"
WANTED = {"q": rl.Normal(210.5, 7.25), "R": rl.LogNormal(2500, 23)}
GERMAN = (
    "Tabelle 1: Größen;;;\r\n;;;\r\nName;Distribution;Mean;Standard deviation\r\n"
    " q ;GAUSSIAN;210,5;7,25\r\n\r\nR;Log-normal;2.500;23\r\n;;;\r\n"
)
CHINESE = (
    "表1 随机变量\n变量,分布类型,均值,σ,单位\nq,正态分布,210.5,7.25,牛\nR,对数正态,2500,23,兆帕\n"
)


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        (GERMAN, "cp1252"),
        (CHINESE, "gbk"),
        ("name,type,μ,σ\nq,normal,210.5,7.25\nR,lognormal,2500,23", "gbk"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        ("sep=:\n" + CLEAN.replace(",", ":"), "utf-8"),
        (CLEAN.replace("\n", "\r").replace(",", " , "), "utf-8"),
        (CLEAN.replace("2500", '"2,500"'), "utf-8"),
        (CLEAN.replace("2500", "2 500").replace("210.5", "２１０．５"), "utf-8"),
        (CLEAN.replace("2500", "2.5E+03").replace("unit", "Notes"), "utf-8"),
    ],
)
def test_a_table_as_people_save_it_equals_the_clean_one(saved, text, encoding):
    assert rl.read_variables(saved(text, encoding)) == WANTED


def test_every_kind_of_variable_and_a_coefficient_of_variation(saved):
    text = (
        "Variable,Dist,Mean,CoV,Min,Max\na,gumbel,-10,0.2,,\nb,weibull,4,25%,,\n"
        "c,uniform,,,1.125,2\nd,interval,-,-,3,4\ne,constant,5,,,\n"
    )
    assert list(rl.read_variables(saved(text)).values()) == [
        rl.Gumbel(-10, 2), rl.Weibull(4, 1), rl.Uniform(1.125, 2), rl.Interval(3, 4), 5,
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("L;normal;2,500;300", r"row 2: 'mean' is '2,500', which is ambiguous"),
        ("L;normal;2.500;300", "row 2: .*ambiguous"),
        ("L;normal;2,500;0.5\nM;normal;1,5;1", "row 2: .*ambiguous"),
        ("L;normal;1;1\n\nL;normal;2;1", "row 4: duplicate name 'L', also in row 2"),
        ("L;normal;1;", "row 2: missing value: 'L' needs std"),
        (";normal;1;1", "row 2: the name is missing"),
        ("L;cauchy;1;1", "row 2: unknown distribution 'cauchy'"),
        ("L;Gumbel (min);1;1", "row 2: unknown distribution"),
        ("L;normal;1;-1", "row 2: variable 'L'.*must be positive"),
        ("L;normal;=1+1;1", "row 2: .*not a number"),
        ("L;normal;nan;1", "row 2: .*not a number"),
        ("L;normal;10²;1", "row 2: .*not a number"),
        ("L;constant;1;2", "row 2: .*no use for std"),
        ("L;normal;1;1;7", "row 2: more cells"),
        ('L;normal;1;"1\nM;normal;1;1', "row 2: a quotation mark"),
        ("", "row 1: no rows"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(saved, rows, message):
    with pytest.raises(ValueError, match=rf"table\.csv, {message}"):
        rl.read_variables(saved(f"name;distribution;mean;std\n{rows}\n"))


def test_the_caller_can_settle_what_the_file_cannot(saved):
    path = saved("name;distribution;mean;std\nдлина;normal;2,500;1", "cp1251")
    assert rl.read_variables(path, encoding="cp1251", decimal=",") == {"длина": rl.Normal(2.5, 1)}
    with pytest.warns(UserWarning, match="guessing"):
        rl.read_variables(path, decimal=".")


def test_nothing_is_dropped_silently(saved):
    with pytest.warns(UserWarning, match="'skew' is not used"):
        rl.read_variables(saved(CLEAN.replace("unit", "skew")))
    with pytest.raises(ValueError, match="row 1: this looks like data"):
        rl.read_variables(saved("p,normal,1,2,mm\n" + CLEAN))
    with pytest.raises(ValueError, match="unquoted comma"):
        rl.read_variables(saved("name,distribution,mean,std,unit\nL,normal,2,500,300"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"x" * 5_000_001, "size limit of 5 MB"),
        (CLEAN.encode() + b"\n" * 60_000, "size limit of 50,000 rows"),
        (b"PK\x03\x04 damaged", "not a readable xlsx"),
        (b"", "is a header with"),
    ],
    ids=["bytes", "rows", "damaged", "empty"],
)
def test_unreadable_files_are_refused(saved, content, message):
    with pytest.raises(ValueError, match=message):
        rl.read_variables(saved(content))


def test_a_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "table.xlsx"
    book.active.append(["Read me"])
    sheet = book.create_sheet()
    for row in (["Title"], [], [None, "Name", "Type", "Mean", "σ"]):
        sheet.append(row)
    sheet.append([None, "q", "normal", 210.5, "7,25"])
    sheet.append([None, "R", "lognormal", 2500, 23])
    book.save(path)
    assert rl.read_variables(path) == WANTED
    sheet["D5"] = "=2000+500"
    book.save(path)
    with pytest.raises(ValueError, match="row 5: missing value"):
        rl.read_variables(path)


@pytest.mark.parametrize(("value", "shown"), [(0.1, "0.0%"), (10, "General"), (10, '0"%"')])
def test_a_percentage_in_a_workbook_is_divided_once(tmp_path, value, shown):
    book = openpyxl.Workbook()
    book.active.append(["name", "distribution", "mean", "CoV (%)"])
    book.active.append(["q", "normal", -50, value])
    book.active["D2"].number_format = shown
    book.save(tmp_path / "table.xlsx")
    assert rl.read_variables(tmp_path / "table.xlsx") == {"q": rl.Normal(-50, 5)}


@pytest.mark.parametrize("titles", ["mean,std (%)", "mu (ln),sigma (ln)", "mean,sd [log10]"])
def test_a_title_that_changes_the_meaning_is_not_taken_for_a_unit(saved, titles):
    with pytest.raises(ValueError, match="row 1: column"):
        rl.read_variables(saved(CLEAN.replace("mean,std", titles)))


def test_a_ratio_is_not_taken_for_its_numerator(saved):
    with pytest.raises(ValueError, match="header with"):
        rl.read_runs(saved("b/t,y\n1,2\n"), ["b"])


def test_a_run_table(saved):
    path = saved("Crash runs\nRun;T2 / mm;t1 (mm);a [g]\n1;2,125;0,9;40\n2;2;1;41,5\n", "utf-16")
    runs, response = rl.read_runs(path, ["t1", "t2"])
    assert np.array_equal([runs["t1"], runs["t2"], response], [[0.9, 1], [2.125, 2], [40, 41.5]])


def test_a_run_table_needs_one_response_and_every_value(saved):
    path = saved("t1,a,b\n1,2,3\n4,,6\n")
    with pytest.raises(ValueError, match=r"one response column, but found \['a', 'b'\]"):
        rl.read_runs(path, ["t1"])
    with pytest.raises(ValueError, match="row 3: the value of 'a' is missing"):
        rl.read_runs(path, ["t1"], "a")
    with pytest.warns(UserWarning, match="'a' is not used"):
        assert list(rl.read_runs(path, ["t1"], "b")[1]) == [3, 6]
