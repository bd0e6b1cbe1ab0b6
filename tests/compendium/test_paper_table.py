import io

import nbformat
import pandas as pd
import pytest
from helpers import ROOT
from IPython.core.formatters import DisplayFormatter

from relialib_compendium.display import shown
from relialib_compendium.display.html import table_as_html
from relialib_compendium.display.paper_table import Cell, in_paper_shape, listed
from relialib_compendium.verdicts.records import read_verdicts

VERDICTS = read_verdicts(ROOT / "data/verdicts.csv")
BETA, RANGE = "beetle.cubic.search.beta", "bat.side_impact.std_2.range"


def test_a_table_is_a_dataframe_in_the_shape_given_and_exports():
    rows = [["search", Cell(BETA), "—"], ["2%", Cell(RANGE, "[{0}, {1}]"), Cell(RANGE, "{1}")]]
    table = in_paper_shape("Table 9: a test", ["Method", "β", "Share"], rows, VERDICTS)
    assert isinstance(table, pd.DataFrame) and table.shape == (2, 3)
    assert table.loc[1, "Share"] == "10.537 · reference 9.549 · ≠ inconsistent [2]"
    assert table.loc[0, "β"].split(" · ")[::3] == ["2.4479", "✗ differs [1]"]
    assert len(table.attrs["reasons"]) == 2 and "nearer to the origin" in table.attrs["reasons"][0]
    assert pd.read_csv(io.StringIO(table.to_csv(index=False))).to_dict() == table.to_dict()
    assert "2.4479" in repr(table.T) and "2.4479" in table[["β"]]._repr_html_()


def test_no_number_is_hidden_from_nbval_however_long_the_table():
    table = listed("All", list(VERDICTS.values()))
    assert len(table) > pd.get_option("display.max_rows")
    for text in (repr(table), table._repr_html_()):
        assert "..." not in text
        for row in VERDICTS.values():
            ours = row["range" if row["verdict"] == "plausible" else "computed"]
            numbers = f"{row['printed']} {ours} {row['reference']}".split()
            assert row["quantity"] == "statement" or all(number in text for number in numbers)


def test_text_is_escaped_and_a_claim_without_a_verdict_is_named():
    table = listed("<i>", [VERDICTS[BETA] | {"note": "<script>", "printed": "<u>"}])
    assert not any(tag in table._repr_html_() for tag in ("<i>", "<script>", "<u>"))
    with pytest.raises(ValueError, match="Table 1: the claim 'a' has no verdict"):
        in_paper_shape("Table 1", ["β"], [[Cell("a")]], {})


def test_a_claim_in_words_holds_and_a_plausible_count_shows_the_range_that_makes_it_so():
    count, claim = "immune.quadratic_0.015.search.iterations", "bat.cubic.search.stable"
    text = repr(listed("Both", [VERDICTS[count], VERDICTS[claim]]))
    assert "ours 1 to 10" in text and "✓ holds" in text and "reproduced" not in text


def as_stored(table):
    """What is read back from a table's output in a saved notebook."""
    data, metadata = DisplayFormatter().format(table)
    output = nbformat.v4.new_output("display_data", data, metadata=metadata)
    cells = [nbformat.v4.new_code_cell(outputs=[output])]
    saved = nbformat.reads(nbformat.writes(nbformat.v4.new_notebook(cells=cells)), 4)
    return shown.in_output(saved.cells[0].outputs[0])


def test_a_saved_notebook_gives_back_the_table_and_its_verdicts():
    table = listed("<All> & $", list(VERDICTS.values()))
    stored = as_stored(table)
    assert table_as_html(stored.table.in_brief()) == table._repr_html_()
    assert stored.verdicts.keys() == VERDICTS.keys()
    assert all(row.items() <= VERDICTS[id].items() for id, row in stored.verdicts.items())


def test_a_verdict_moves_with_its_cell():
    table = listed("T", [VERDICTS[BETA], VERDICTS[RANGE]])
    table.insert(0, "Mine", ["a", "b"])
    table.drop(index=0, inplace=True)
    stored = as_stored(table)
    assert list(stored.verdicts) == [RANGE] and stored.table.rows[0][-1].claim == RANGE


def test_text_that_looks_like_a_verdict_is_none():
    table = in_paper_shape("T", ["β", "Note"], [[Cell(BETA), "✓ reproduced [1]"]], VERDICTS)
    assert table._repr_html_().count("<sup>") == 1
    table.iloc[0, 0] = "2.4479 · ✓ reproduced [1]"
    assert "<sup>" not in table._repr_html_() and not as_stored(table).verdicts
