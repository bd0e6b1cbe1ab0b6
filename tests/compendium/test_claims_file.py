"""`claims.csv` as people save it."""

import csv

import pytest
from helpers import ROOT

from relialib_compendium.verdicts.records import read_claims

DATA = ROOT / "data"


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
def test_the_claims_keep_to_the_limits(row, limit, tmp_path):
    rows = "".join(f"{i},p,{row},,1,differs\n" for i in range(50_000))
    (tmp_path / "claims.csv").write_text(f"id,paper,location,quantity,printed,expected\n{rows}")
    with pytest.raises(ValueError, match=limit):
        read_claims(tmp_path / "claims.csv")
