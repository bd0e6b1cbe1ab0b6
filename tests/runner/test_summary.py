"""What the terminal shows of the committed verdicts."""

import io
import re

import pytest
from helpers import ROOT

from relialib_compendium.runner.summary import summary
from relialib_compendium.verdicts import tally
from relialib_compendium.verdicts.records import read_verdicts

VERDICTS = read_verdicts(ROOT / "data/verdicts.csv")
BETA = "beetle.cubic.search.beta"
ROUND_IT = 6  # lines of `make reproduce`: four of progress, and two at the end


def results(text):
    return [" ".join(line.split()) for line in re.findall(r"(?m)^(?:Table|Sec\.) .*", text)]


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_it_fits_one_screen_and_shows_every_result(monkeypatch, encoding):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    text = summary(VERDICTS.values())
    lines = text.encode(encoding).decode().splitlines()
    assert len(lines) + ROUND_IT <= 45 and max(map(len, lines)) <= 100
    assert len(results(text)) == 16 + 3
    assert "Table 1 cubic, search 2.4479 2.3308 2.3302 0.0072 0.00988 0.0099 differs" in results(
        text
    )
    assert re.search(r"cantilever.*\n.*no sign", text) and text.count("no sign") == 1
    assert "Sec. 5 beam, search 5.9172 - - 1.6e-9 - - undetermined" in results(text)


def test_it_gives_no_other_count_than_the_report_under_the_same_label():
    text = " ".join(summary(VERDICTS.values()).split())
    assert "Numbers not shown: 4 of 27" in text
    assert tally.OTHER_NUMBERS not in text

    points = [row for row in VERDICTS.values() if row["quantity"] == "design_point"]
    assert f"{tally.OTHER_NUMBERS}: {tally.counts(points)}." in summary(points)  # with no table


def test_the_headline_gives_its_scope_and_follows_the_papers():
    answer = tally.answer(VERDICTS.values())
    assert "that compare methods, 30 of the 32" in answer and "16 results" in answer
    assert "(immune 22 of 22, bat 6 of 6, beetle 2 of 4)" in answer and "Φ(−β)" in answer
    assert "the bat paper's range of β (8 inconsistent)" in answer

    lone_pf = VERDICTS["bat.cubic.mcs.pf"] | {"id": "rope.mcs.pf", "paper": "rope"}
    answer = tally.answer([*VERDICTS.values(), lone_pf])
    assert "In the tables, 31 of the 33" in answer and "rope 1 of 1" in answer
    assert "Each Pf" not in answer and "17 results" in answer
    assert not any(word in tally.answer([lone_pf]) for word in ("Counting", "search", "bat"))


def test_a_withdrawn_verdict_stays_in_the_count_and_parts_from_its_pf():
    withdrawn = VERDICTS[BETA] | {"verdict": "undetermined", "inputs": "changed"}
    text = summary((VERDICTS | {BETA: withdrawn}).values())
    assert "include results with changed inputs: 1 undetermined." in " ".join(text.split())
    assert "Table 1 cubic, search 2.4479 2.3308 2.3302 - - - undetermined!" in results(text)
    assert "Table 1 cubic, search - - - 0.0072 0.00988 0.0099 differs" in results(text)


def test_a_long_name_leaves_the_numbers_within_the_screen():
    name = "beetle.a_frame_of_three_storeys_and_two_bays.search.beta"
    text = summary([*VERDICTS.values(), VERDICTS[BETA] | {"id": name}])
    assert "Table 1 a frame of three storeys and two bays, search" in results(text)
    assert max(map(len, text.splitlines())) <= 100
