"""Whether a record's years drift. Every method assumes that they do not."""

import numpy as np
import pandas as pd

from .._base.arguments import HOURS_PER_YEAR
from .record import Record

_WHOLE_YEAR, _FEWEST_YEARS = 0.8, 8
DRIFT_LEVEL = 0.01


def drift_table(record: Record) -> pd.DataFrame:
    """Sen's slope and the Mann–Kendall test, over the calendar years that are nearly whole."""
    from scipy import stats

    if record.start is None:
        years = (record.slots * record.step // HOURS_PER_YEAR).astype(int)
    else:
        years = record.times().year.to_numpy()
    groups = pd.DataFrame(record.values).groupby(years)
    seen = pd.Series(record.steps_seen(np.arange(len(record)))).groupby(years).sum()
    whole = seen * record.step >= _WHOLE_YEAR * HOURS_PER_YEAR
    rows = []
    for j, name in enumerate(record.variables.labels):
        if whole.sum() < _FEWEST_YEARS or j in record.variables.turns:
            continue
        for statistic, values in (
            ("mean", groups[j].mean()[whole]),
            ("maximum", groups[j].max()[whole]),
        ):
            slope = 10 * stats.theilslopes(values, values.index)[0]
            chance = float(stats.kendalltau(values.index, values)[1])
            rows.append(
                (
                    name,
                    statistic,
                    len(values),
                    slope,
                    100 * slope / values.mean(),
                    chance,
                    "drifts" if chance < DRIFT_LEVEL else "no clear drift",
                )
            )
    return pd.DataFrame(
        rows,
        columns=[
            "variable",
            "yearly",
            "years",
            "change in a decade",
            "change in a decade (%)",
            "p-value",
            "verdict",
        ],
    )


def drift_doubts(table: pd.DataFrame) -> list[str]:
    return [
        f"the yearly {statistic} of {name} drifts by {share:+.1f}% in a decade (p = {chance:.1g}), but"
        " the methods assume a steady climate. Look for a change of instrument or model, or use the later years."
        for name, statistic, _, _, share, chance, verdict in table.itertuples(index=False)
        if verdict == "drifts"
    ]
