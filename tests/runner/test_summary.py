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


def test_the_other_verdicts_are_counted_in_sentences():
    text = " ".join(summary(VERDICTS.values()).split())
    assert (
        "Of the 27 remaining printed numbers, 4 are reproduced, 9 are plausible, 2 differ," in text
    )
    assert "tabulates the range of β, and 8 such values are inconsistent." in text
    assert "tabulates the calls, and the value 27 is inconsistent." in text

    count = VERDICTS["beetle.cubic.search.iterations"]
    assert "The one remaining printed number is plausible." in summary([VERDICTS[BETA], count])
    assert "results in your own run: 1 plausible" in summary([count | {"inputs": "own"}])


def test_the_headline_has_its_scope_and_follows_the_papers():
    answer = tally.answer(VERDICTS.values())
    assert "that compare methods, 30 of the 32" in answer and "Φ(−β)" in answer
    assert "3 engineering results, none is reproduced: 1 differs and 2 are undetermined." in answer
    assert "The searches give 14 of the 32 values." in answer

    beam = VERDICTS["beetle.beam.search.beta"]
    settled = tally.answer((VERDICTS | {beam["id"]: beam | {"verdict": "reproduced"}}).values())
    assert "3 engineering results, 1 is reproduced, 1 differs and 1 is undetermined." in settled
    assert "The one engineering result is undetermined." in tally.answer([VERDICTS[BETA], beam])

    lone_pf = VERDICTS["bat.cubic.mcs.pf"] | {"id": "rope.mcs.pf", "paper": "rope"}
    assert "In the tables, 31 of the 33" in tally.answer([*VERDICTS.values(), lone_pf])
    assert not re.search("search|engineering", tally.answer([lone_pf]))


def test_only_a_searchs_beta_is_said_to_have_no_sign():
    near_zero = VERDICTS["bat.cubic.mcs.beta"] | {"computed": "0.001", "reference": "-0.001"}
    assert "no sign" not in summary([near_zero])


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
