"""How often the Hs of a month or a sector is exceeded in years that the fit never saw.

Run as `python -m benchmarks.subsets`. It rewrites the table in docs/sectors-and-months.md.
"""

import warnings

import contourx as cx
import numpy as np
import pandas as pd
from contourx._data.peaks import peak_rows
from contourx._data.record import as_record

from .jobs import DATA
from .pages import markdown, rewrite

PERIODS, SPLITS = (1, 10, 100), 4
RECORDS = {
    "NORA10": ("nora10.txt.gz", "DIRM"),
    "Sydney": ("sites/sydney.csv.gz", "dir"),
    "Porto": ("sites/porto.csv.gz", "dir"),
}


def counts(fitted: pd.DataFrame, held: pd.DataFrame, by_month: bool) -> np.ndarray:
    """Observed and expected storms, for each return period."""
    found = (
        cx.by_month(fitted[["Hs"]], return_periods=PERIODS)
        if by_month
        else cx.by_sector(fitted, "direction", return_periods=PERIODS)
    )
    labels = held.index.month - 1 if by_month else np.floor(held.direction / 30 + 0.5) % 12
    totals, years = np.zeros((2, len(PERIODS))), as_record(held).years
    for label, levels in enumerate(found.table.Hs.to_numpy().reshape(13, -1)[:12]):
        if np.isfinite(levels).all():
            totals[1] += years / np.array(PERIODS)
        if (chosen := np.asarray(labels == label)).any():
            own = as_record(held[["Hs"]], where=chosen)
            totals[0] += (own.values[peak_rows(own, own.values[:, 0], 48)] > levels).sum(axis=0)
    return totals


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    random, rows = np.random.default_rng(0), []
    for name, (file, direction) in RECORDS.items():
        table = (
            cx.read(DATA / file, ["Hs", direction]).set_axis(["Hs", "direction"], axis=1).dropna()
        )
        winters = table.index.year + (table.index.month > 6)
        halves = [winters.isin(random.permutation(winters.unique())[::2]) for _ in range(SPLITS)]
        for kind in ("months", "sectors"):
            observed, expected = (
                sum(
                    counts(table[own], table[~own], kind == "months")
                    for half in halves
                    for own in (half, ~half)
                )
                / SPLITS
            )
            cells = {
                f"{period} y": f"{a:.1f} of {b:.1f}"
                for period, a, b in zip(PERIODS, observed, expected, strict=True)
            }
            rows.append({"Record": f"{name}, {kind}", **cells})
    print(text := markdown(rows))
    rewrite("sectors-and-months", "held-out", text)


if __name__ == "__main__":
    main()
