"""Our figures and the user's matplotlib settings leave each other alone."""

import subprocess
import sys

import matplotlib as mpl
import pytest
from helpers import ROOT, standard

from relialib_compendium.display import plots

THEIRS = {
    "axes.grid": True,
    "axes.titlesize": 20,
    "font.family": "serif",
    "font.size": 17,
    "legend.frameon": True,
    "lines.linewidth": 6,
    "savefig.bbox": "tight",
    "xtick.direction": "in",
}


@plots.our_style()
def picture():
    figure, (left, right) = plots.panels("A title", 2)
    plots.limit_state(left, standard(lambda u: 3 - u[0], 2))
    right.plot([1, 10, 100], label="a line")
    right.set(title="a panel", xlabel="x", xticks=[0, 1, 2])
    right.annotate("a note", (1, 50))
    right.legend()
    return plots.png(plots.legend_below(figure), "a stamp")


def test_importing_changes_no_setting():
    code = f"""
import matplotlib as mpl
mpl.rcParams.update({THEIRS | {"backend": "svg"}})
before = dict(mpl.rcParams)
import relialib_compendium.verdicts.ledger, relialib_compendium.display.plots
assert dict(mpl.rcParams) == before
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_drawing_changes_no_setting_and_no_setting_changes_the_picture():
    ours = picture()
    with mpl.rc_context(THEIRS | {"backend": "agg"}):
        before = dict(mpl.rcParams)
        assert picture() == ours
        with pytest.raises(ValueError, match="same first dimension"):
            plots.panels("A mistake")[1].plot([1], [1, 2])
        assert dict(mpl.rcParams) == before


def test_axes_keep_our_colours_and_frame_after_panels_has_returned():
    _, ax = plots.panels("A title")
    (line,) = ax.plot([0, 1])
    assert line.get_color() == plots.BLUE and not ax.spines["top"].get_visible()


def test_titles_and_legends_that_are_added_later_have_our_style():
    _, ax = plots.panels("A title")
    ax.plot([0, 1], label="a line")
    ax.set(title="a panel")
    assert ax.title.get_size() == 10 and not ax.legend().get_frame_on()
    assert plots.panels("Round", subplot_kw={"polar": True})[1].name == "polar"
