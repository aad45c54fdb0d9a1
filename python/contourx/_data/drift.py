"""Whether a record's years drift. Every method assumes that they do not."""

import math

import pandas as pd

from .. import _core
from .doubts import Doubt
from .record import Record

DRIFT_LEVEL = 0.01


def drift_table(record: Record) -> pd.DataFrame:
    """Sen's slope and the Mann–Kendall test, over the calendar years that are nearly whole."""
    drifts = _core.drifts_of(record.core)
    return pd.DataFrame(
        {
            "variable": [record.variables.labels[d.column] for d in drifts],
            "yearly": ["maximum" if d.of_maxima else "mean" for d in drifts],
            "years": [d.years for d in drifts],
            "change in a decade": [d.per_decade for d in drifts],
            "change in a decade (%)": [100 * d.per_decade / (d.mean or math.nan) for d in drifts],
            "p-value": [d.p_value for d in drifts],
            "verdict": ["drifts" if d.p_value < DRIFT_LEVEL else "no clear drift" for d in drifts],
        }
    )


def drift_doubts(table: pd.DataFrame) -> list[Doubt]:
    doubts = []
    for row in table[table["verdict"] == "drifts"].to_dict("records"):
        share = row["change in a decade (%)"]
        finding = f"the yearly {row['yearly']} of {row['variable']} drifts by {share:+.1f}% in a decade (p = {row['p-value']:.1g})."
        doubts.append(Doubt("drift", 0, share, finding, finding))
    return doubts
