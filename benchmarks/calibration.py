"""How often contours are passed in years that they never saw, over ten real records.

Run as `python -m benchmarks.calibration [METHOD ...]`. It rewrites the table in docs/choosing.md.
"""

import sys
import warnings

import contourx as cx
import pandas as pd
from contourx._studies.methods import METHODS

from .jobs import DATA
from .pages import markdown, rewrite

PERIODS = (1, 20, 50)
# Open curves, and contours that equal another, have no row.
LEFT_OUT = ("and", "or", "one-sided-density", "inverse-directional-simulation")
SITES = ("coffs", "ndbc44013", "ndbc46035", "ndbc51002", "porto", "sydney")
RECORDS = {
    **{site: ([f"sites/{site}.csv.gz"], ["Hs", "T"]) for site in SITES},
    "A": (["benchmark/A.txt.gz", "benchmark/Ar.txt.gz"], ["Hs", "Tz"]),
    "ndbc44014": (["ndbc-44014"], ["WVHT", "APD"]),
    "Celtic Sea": (["Data_Celtic_Sea.mat"], ["Hs", "Tm"]),
    "NORA10": (["nora10.txt.gz"], ["Hs", "Tm"]),
}


def waves(name: str) -> pd.DataFrame:
    """Hs and a mean period, without the rows in which a buoy reported zero."""
    files, columns = RECORDS[name]
    table = cx.read([DATA / file for file in files], columns)
    return table[(table > 0).all(axis=1)].rename(columns={"T": "Tz"})


def held_out(methods: list[str] | None, seed: int = 0) -> pd.DataFrame:
    """Sums over the records, by method and return period."""
    own = (
        cx.validate(waves(name), methods=methods, return_periods=PERIODS, seed=seed)
        for name in RECORDS
    )
    table = pd.concat(found.table for found in own)
    table["severe"] = table.severe_ratio * table.expected
    table["incomplete"] = table.failure != ""
    sums = table.groupby(["method", "return_period"], sort=False).sum(numeric_only=True)
    return pd.DataFrame(
        {
            "ratio": sums.observed / sums.expected,
            "severe": sums.severe / sums.expected,
            "loss": sums.loss / sums.paper_loss,
            "states": sums.states_observed / sums.states_promised,
            "incomplete": sums.incomplete,
        }
    )


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    found, rows = held_out(sys.argv[1:] or [name for name in METHODS if name not in LEFT_OUT]), []
    for method in found.index.unique("method"):
        own = found.loc[method]
        rows.append(
            {
                "Method": f"`{method}`",
                **{f"{t} y": f"{own.ratio[t]:.2f} ({own.severe[t]:.2f})" for t in PERIODS},
                "Loss, 50 y": f"{own.loss[50]:.2f}",
                "States, 50 y": f"{own.states[50]:.1f}".replace("nan", ""),
                "Records with a failed fit": str(own.incomplete.max()),
            }
        )
    print(text := markdown(rows))
    if not sys.argv[1:]:
        rewrite("choosing", "calibration", text)


if __name__ == "__main__":
    main()
