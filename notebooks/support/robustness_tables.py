"""The tables of robustness: how often each verdict comes out under the other readings."""

import numpy as np
import pandas as pd

from relialib_compendium.display.sheet import Sheet
from relialib_compendium.verdicts import wording
from relialib_compendium.verdicts.rules import SEARCH_TOLERANCE

from .readings import CLAIMS, Study


def _name(claim: str) -> str:
    row = CLAIMS[claim]
    if wording.is_statement(row):
        return f'"{row["printed"]}"'
    return f"{wording.label(row)}: {row['printed']}"


def _said(claim: str, verdict: str) -> str:
    return wording.verdict(CLAIMS[claim] | {"verdict": verdict})


def _deciding(study: Study, outcome: pd.Series) -> str:
    """The choice whose options differ most in how often there is some outcome."""
    shares = {choice: study.by_option(outcome, choice) for choice in study.choices}
    choice = max(shares, key=lambda name: round(np.ptp(shares[name]), 9))
    if not np.ptp(shares[choice]):
        return "none"
    least, most = shares[choice].idxmin(), shares[choice].idxmax()
    return f"{choice}: from {shares[choice][most]:.0%} ({most}) to {shares[choice][least]:.0%} ({least})"


def _row(study: Study, claim: str) -> dict[str, str]:
    verdicts = study.verdicts(claim)
    counts = verdicts.value_counts().sort_index(ascending=False)  # the most favourable first
    shares = (f"{_said(claim, name)} in {n / len(verdicts):.0%}" for name, n in counts.items())
    deciding = _deciding(study, verdicts == counts.index[0])
    return {
        "printed result": _name(claim),
        "our verdict": _said(claim, CLAIMS[claim]["expected"]),
        f"under the {len(verdicts)} readings": ", ".join(shares),
        "the first share depends most on": deciding,
    }


def shares(study: Study) -> Sheet:
    return Sheet(_row(study, claim) for claim in study.judgements)


def fragile(*studies: Study) -> Sheet:
    """Every favourable verdict that over a tenth of the readings make worse."""
    rows = []
    for study in studies:
        for claim in study.judgements:
            ours = CLAIMS[claim]["expected"]
            verdicts = study.verdicts(claim)
            worse = (~verdicts.isin([ours, "reproduced", "undetermined"])).mean()
            if ours in ("reproduced", "plausible") and worse > 0.1:
                row = {"paper": CLAIMS[claim]["paper"], "printed result": _name(claim)}
                row["our verdict"] = _said(claim, ours)
                row["fails in"] = f"{worse:.0%} of {len(verdicts)}"
                row["turns against the paper in"] = f"{(verdicts == 'differs').mean():.0%}"
                rows.append(row)
    return Sheet(rows)


def ranges(exact: list[float], found: list[np.ndarray]) -> dict[str, str]:
    """The exact range of β and the bats'. For each corner, `found` holds the β of every repeat."""
    row = {}
    for name, end in {"lower": np.min, "upper": np.max}.items():
        ours = end(found, axis=0)
        row[f"{name} end, exact"] = f"{end(exact):.3f}"
        too_high = np.mean(ours > (1 + SEARCH_TOLERANCE) * end(exact))
        row[f"{name} end, by the bats"] = f"{np.median(ours):.3f}, too high in {too_high:.0%}"
    return row
