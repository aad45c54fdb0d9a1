"""Whether a design basis holds: in years that it never saw, and where the truth is known.

Run as `python -m benchmarks.design_basis`. It rewrites tables in docs/design-basis.md and
docs/load-cases.md.
"""

import warnings

import contourx as cx
import numpy as np
import pandas as pd
from contourx._data.record import as_record
from contourx._studies.held_out import halves

from .calibration import PERIODS, RECORDS
from .coverage import MARGINS, STEP, in_margins, series, true_values
from .jobs import DATA
from .pages import markdown, rewrite

WINDY = {
    "NORA10": ("nora10.txt.gz", ["W10", "Hs"]),
    "Dataset D": ("benchmark/D.txt.gz", ["V", "Hs"]),
    "Celtic Sea": ("Data_Celtic_Sea.mat", ["U10", "Hs"]),
    "Buoy 44014": ("ndbc-44014", ["WSPD", "WVHT"]),
    "Buoy 42040": ("ndbc-42040", ["WSPD", "WVHT"]),
}
SIMULATED, YEARS = 200, 25


def held_out() -> str:
    rows = []
    for name, prepare in {"The design basis": True, "Without its preparation": False}.items():
        tables = []
        for files, columns in RECORDS.values():
            table = cx.read([DATA / file for file in files], columns)
            basis = cx.design_basis(table, return_periods=PERIODS, bootstrap=0, prepare=prepare)
            tables.append(basis.tables["validation"])
        sums = pd.concat(tables).groupby("return period (years)").sum(numeric_only=True)
        ratios = (sums.observed / sums.expected).items()
        rows.append(
            {
                "Observed ÷ expected": name,
                **{f"{period:g} y": f"{ratio:.2f}" for period, ratio in ratios},
            }
        )
    return markdown(rows)


def coverage() -> str:
    """Of the 50-year value of a variable that has a second one beside it."""
    random = np.random.default_rng(27)
    truth, ends = true_values(random), []
    for seed in range(SIMULATED):
        normal = series(YEARS, random)
        other = 0.7 * normal + 0.7 * series(YEARS, random)
        for values in in_margins(normal).T:
            options = {"time_step": STEP, "tail": "predictive"}
            alone = cx.DirectIFORM.fit(values, directions=[[1.0]], **options)
            again = alone.bootstrap(100, seed=seed)
            ends.append(
                [
                    (alone.center + alone.spread * again.return_values(50, quantile=q))[0]
                    for q in (0.05, 0.95)
                ]
            )
            band = (
                cx.DirectIFORM.fit(np.c_[values, other], **options)
                .bootstrap(100, seed=seed)
                .band(50)
            )
            ends.append([edge.extent().x0["max"] for edge in band])
    found = np.reshape(ends, (SIMULATED, len(MARGINS), 2, 2))
    rows = []
    for k, name in enumerate(("The variable alone", "The peak of a contour's confidence band")):
        under, over = (truth < found[:, :, k, 0]).mean(), (truth > found[:, :, k, 1]).mean()
        rows.append(
            {
                "90% interval of": name,
                "Holds the truth": f"{1 - under - over:.0%}",
                "Truth above it": f"{over:.0%}",
            }
        )
    return markdown(rows)


def storms_above(table: pd.DataFrame, period: float) -> float:
    """Held-out storms above the severe sea state at any wind, in one pass through the record."""
    record, storms = as_record(table), 0
    states, (wind, hs) = record.variables.frame(record.values, record.times()), record.values.T
    splits = halves(record, 4, 0)
    for fitted in splits:
        fit = cx.DirectIFORM.fit(states[fitted], space="wind-curve", tail="predictive")
        winds, heights = fit.contour(period).severe_sea_state().to_numpy().T
        above = np.flatnonzero(~fitted & (hs > np.interp(wind, winds, heights, np.nan, np.nan)))
        storms += len(record.storm_starts(above, record.steps_in(48)))
    return 2 * storms / len(splits)


def severe_sea() -> str:
    rows = []
    for name, (file, columns) in WINDY.items():
        table = cx.read(DATA / file, columns)
        found = cx.validate(
            table, methods=["direct-iform-predictive"], space="wind-curve", return_periods=[1, 50]
        )
        row = {"Record": name, "Years": f"{found.years:.0f}"}
        for counts in found.table.itertuples():
            observed = counts.severe_ratio * counts.expected
            row[f"{counts.return_period:g} y"] = f"{observed:.1f} of {counts.expected:.1f}"
        rows.append(row | {"Above the 50-year table at any wind": f"{storms_above(table, 50):.1f}"})
    return markdown(rows)


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    for page, name, table in (
        ("design-basis", "held-out", held_out),
        ("load-cases", "held-out", severe_sea),
        ("design-basis", "coverage", coverage),
    ):
        print(text := table(), flush=True)
        rewrite(page, name, text)


if __name__ == "__main__":
    main()
