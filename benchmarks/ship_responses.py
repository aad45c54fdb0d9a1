"""Each method's 20-year ship response, against the response's own return value.

Run as `python -m benchmarks.ship_responses`. It rewrites the table in docs/responses.md.
"""

import warnings
from collections.abc import Iterator

import contourx as cx
import numpy as np
from contourx._data.record import as_record
from contourx._studies.analysis import Analysis
from contourx._studies.methods import chosen_methods
from contourx._studies.settings import Settings

from .calibration import RECORDS, waves
from .jobs import DATA
from .pages import markdown, rewrite

YEARS = 20
OPERATORS = {"B22_roll": 90, "B22_my_10": 180, "C03_roll": 90, "C03_my_10": 180}


def errors() -> Iterator[tuple[str, float]]:
    """For each record, half of its years, method and operator."""
    ships = [
        cx.responses.RAO.read(
            DATA / f"raos/{name}.rao", heading=heading, gamma=1.5, statistic="significant"
        )
        for name, heading in OPERATORS.items()
    ]
    for name in RECORDS:
        table = waves(name).set_axis(["Hs", "Tz"], axis=1)
        series = (
            table[[]].assign(response=ship.significant(table.Hs, tz=table.Tz)) for ship in ships
        )
        truths = [cx.return_value(own, YEARS, shape_bounds=(-1, 1)) for own in series]
        winters = table.index.year + (table.index.month > 6)
        for half in (0, 1):
            analysis = Analysis(as_record(table[winters % 2 == half]), Settings.of({}))
            for method in chosen_methods(None, 2):
                contour = analysis.contours(method, [YEARS])[0]
                for ship, truth in zip(ships, truths, strict=True):
                    yield (
                        method,
                        cx.responses.contour_estimate(contour, ship)["response"] / truth - 1,
                    )


def main() -> None:
    warnings.simplefilter("ignore", cx.ContourxWarning)
    found: dict[str, list[float]] = {}
    for method, error in errors():
        found.setdefault(method, []).append(error)
    rows = [
        {
            "Method": f"`{method}`",
            "Median error": f"{np.median(own):+.0%}",
            "Median size of the error": f"{np.median(np.abs(own)):.0%}",
            "10% to 90% of the cases": "{:+.0%} to {:+.0%}".format(*np.quantile(own, [0.1, 0.9])),
            "Over 10% too low": f"{np.mean(np.array(own) < -0.1):.0%}",
        }
        for method, own in found.items()
    ]
    print(text := markdown(rows))
    rewrite("responses", "ships", text)


if __name__ == "__main__":
    main()
