"""The compendium reads its own files alone, and any other just as the forgiving reader does."""

import csv
import warnings
from unittest.mock import patch

import pytest
from helpers import ROOT

import relialib as rl
from relialib_compendium.plain_tables import read_variables
from relialib_compendium.verdicts.records import read_claims, read_verdicts

DATA = ROOT / "data"


def outcome(reader, path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = [(name, x, getattr(x, "unit", "")) for name, x in reader(path).items()]
        except ValueError as error:
            found = str(error)
    return found, [str(each.message) for each in caught]


def test_the_files_in_data_need_no_extras():
    with patch.dict(
        "sys.modules", dict.fromkeys(["relialib_extras", "relialib_extras.tables.records"])
    ):
        assert read_variables(DATA / "cantilever.csv")["L"] == rl.LogNormal(2500, 300)
        assert list(read_variables(DATA / "beam_stand_in.csv")) == list("qRlbh")
        assert (
            read_claims(DATA / "claims.csv").keys() == read_verdicts(DATA / "verdicts.csv").keys()
        )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        (",", ";"),
        ("h,normal", "b,normal"),
        ("h,normal", "# h,normal"),
        ("h,normal", "h [cm],normal"),
        ("h,normal", "h,gumbel"),
        ("200,20", "200,0"),
        ("200,20", "200,-20"),
        ("200,20", "2,020"),
        ("200,20", "nan,20"),
        ("200,20,,", "200,20,150,250"),
        ("2500,300", "-2500,300"),
        ("47000,53000", "53000,47000"),
        ("47000,53000", "47000,47000"),
        ("27000,N", "27000,1000 N"),
        ("27000,N", "27000,N\nAll loads are in percent"),
        ("std", "cov"),
    ],
)
def test_both_readers_give_the_same_variables_warnings_and_errors(old, new, tmp_path):
    path = tmp_path / "table.csv"
    path.write_text((DATA / "cantilever.csv").read_text().replace(old, new))
    assert outcome(read_variables, path) == outcome(rl.read_variables, path)


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16")])
def test_claims_that_a_spreadsheet_saved_open_whole(delimiter, encoding, tmp_path):
    with (DATA / "claims.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    with (tmp_path / "claims.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([map(str.title, header), *rows, []])
    assert read_claims(tmp_path / "claims.csv") == read_claims(DATA / "claims.csv")


@pytest.mark.parametrize("delimiter", [",", ";"])
@pytest.mark.parametrize(
    ("row", "cause"), [("a,p,,,1,differs", "duplicate id 'a'"), ("b,p,,,1,wrong", "not 'wrong'")]
)
def test_a_bad_claim_is_refused_with_its_row(delimiter, row, cause, tmp_path):
    text = f"id,paper,location,quantity,printed,expected\na,p,,,1,differs\n{row}\n"
    (tmp_path / "claims.csv").write_text(text.replace(",", delimiter))
    with pytest.raises(ValueError, match=rf"claims.csv, row 3: .*{cause}"):
        read_claims(tmp_path / "claims.csv")


@pytest.mark.parametrize(("row", "limit"), [("x" * 200, "5 MB"), ("x", "50,000 rows")])
def test_a_plain_table_keeps_to_the_limits(row, limit, tmp_path):
    rows = "".join(f"{i},p,{row},,1,differs\n" for i in range(50_000))
    (tmp_path / "claims.csv").write_text(f"id,paper,location,quantity,printed,expected\n{rows}")
    with pytest.raises(ValueError, match=limit):
        read_claims(tmp_path / "claims.csv")
