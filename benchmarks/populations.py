"""What fitting cyclones apart gains and costs: in held-out years, and where the truth is known.

Run as `python -m benchmarks.populations`. It rewrites the tables in docs/cyclones.md.
"""

import warnings

import contourx as cx
import numpy as np
import pandas as pd

from .jobs import DATA
from .pages import markdown, rewrite

BUOYS = {
    "42040, Gulf of Mexico": ("ndbc-42040", (29.2, -88.2)),
    "44014, off Virginia": ("ndbc-44014", (36.6, -74.8)),
}
RECORDS, YEARS, PERIOD = 200, 30, 100
# A hurricane's peak Hs is exponential above the least, in metres.
RATE, LEAST, MEAN_EXCESS = 0.6, 4.0, 2.5
SHAPE = np.exp(-((np.arange(-8, 9) / 4) ** 2))  # Of its two days, in 3-hourly steps.


def held_out() -> str:
    rows = []
    for name, (folder, point) in BUOYS.items():
        hs = cx.read(DATA / folder, "Hs")
        near = cx.near_cyclones(hs.index, DATA / "cyclones-atlantic.csv.gz", point=point)
        table = cx.validate(
            hs, methods=["direct-iform-predictive"], return_periods=[50], populations=near
        ).table.set_index("populations")
        for count, labels in ((1, None), (2, near)):
            value = cx.return_value(hs, PERIOD, tail="predictive", populations=labels)
            rows.append(
                {
                    "Buoy": name,
                    "Populations": str(count),
                    "Observed ÷ expected, 50 y": f"{table.severe_ratio[count]:.1f}",
                    "Loss": f"{table.loss[count] / table.loss[1]:.2f}",
                    f"{PERIOD}-year Hs": f"{value:.1f} m",
                }
            )
    return markdown(rows)


def ordinary_sea(seed: int) -> pd.Series:
    return cx.synthetic_record(YEARS, seed=seed).Hs[::3]


def with_hurricanes(sea: pd.Series, random: np.random.Generator) -> tuple[pd.Series, np.ndarray]:
    hs, near = sea.to_numpy(copy=True), np.zeros(len(sea), bool)
    for start in random.integers(len(hs) - len(SHAPE), size=random.poisson(RATE * YEARS)):
        rows = slice(start, start + len(SHAPE))
        hs[rows], near[rows] = (LEAST + random.exponential(MEAN_EXCESS)) * SHAPE, True
    return pd.Series(hs, sea.index, name="Hs"), near


def known_truth() -> str:
    random = np.random.default_rng(0)
    levels, ordinary_peaks = [], []
    for seed in range(RECORDS):
        sea = ordinary_sea(seed)
        ordinary_peaks.append(sea.to_numpy()[cx.decluster(sea.to_numpy(), 16)])
        hs, near = with_hurricanes(sea, random)
        try:
            levels.append(
                [
                    cx.return_value(hs, PERIOD, tail="predictive", populations=p)
                    for p in (None, near)
                ]
            )
        except cx.InputError:  # The record has too few hurricanes.
            continue
    peaks = np.sort(np.concatenate(ordinary_peaks))

    def rate_above(level: np.ndarray) -> np.ndarray:
        ordinary = (len(peaks) - np.searchsorted(peaks, level)) / (RECORDS * YEARS)
        return ordinary + RATE * np.exp(-(level - LEAST) / MEAN_EXCESS)

    trials = np.linspace(LEAST, 30, 2000)
    truth = trials[np.argmax(rate_above(trials) < 1 / PERIOD)]
    return markdown(
        [
            {
                "Populations": str(count),
                "True ÷ promised exceedances": f"{PERIOD * rate_above(found).mean():.1f}",
                "Median value ÷ the true one": f"{np.median(found) / truth:.2f}",
            }
            for count, found in enumerate(np.transpose(levels), 1)
        ]
    )


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    for name, table in (("held-out", held_out), ("simulated", known_truth)):
        print(text := table(), flush=True)
        rewrite("cyclones", name, text)


if __name__ == "__main__":
    main()
