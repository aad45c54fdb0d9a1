"""`contourx.validate`: whether contours hold in years that their fits never saw."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, choice, periods_of, whole
from .._base.errors import (
    ExtrapolationWarning,
    FitError,
    FitWarning,
    InputError,
    OptionWarning,
    collected_warnings,
    warn,
)
from .._base.files import PathLike, write_csv
from .._base.notebook import notebook_html
from .._base.progress import progress
from .._base.types import Labels, Periods, TableLike
from .._contour.contour import Contour
from .._data.doubts import warn_of_doubts, without_doubts
from .._data.record import Record, as_record
from .analysis import Analysis
from .anchored import Anchored, tail_of
from .held_out import Trial, halves, interval, probes_of, trial
from .methods import chosen_methods
from .plots import draw_validation
from .settings import Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BASE = "direct-iform"
_TOO_SHORT = "too short to tell"
# A record tells nothing if it cannot rule out a contour that is exceeded this many times too often.
_FAR_TOO_OFTEN = 3
_SIMULATED_PERIODS = 100


@dataclass(frozen=True, eq=False, repr=False)
class Validation:
    """How often each method's contours were exceeded in years that their fits never saw.

    Args:
        table: A row for each method and return period. docs/trust.md explains its main columns.
            `paper_loss` is the loss of the paper's Direct-IFORM on the same halves, and
            `relative_loss` the ratio to it. For a method that counts sea states and not storms,
            `states_observed` and `states_promised` test its own promise: states beyond each probe,
            or outside the contour. `failure` says how many halves could not be fitted, and why. The
            figures are then from the other halves.
        years: The record's observed years.
        splits: How often the years were split into halves.
    """

    table: pd.DataFrame
    years: float
    splits: int

    def _repr_html_(self) -> str:
        return notebook_html("Validation", {"Storms in years that the fits never saw": self.table})

    def __repr__(self) -> str:
        shown = self.table.loc[:, self.table.ne("").any()].dropna(axis=1, how="all")
        return shown.to_string(index=False, float_format=lambda value: f"{value:.3g}", na_rep="-")

    def plot(self, *, ax: "Axes | None" = None) -> "Figure":
        """Observed over expected, with its interval, for each method and return period.

        Args:
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        return draw_validation(self.table, self.years, ax)

    def save(self, path: PathLike) -> None:
        """Write the table as .csv.

        Args:
            path: The file to write.
        """
        choice(Path(path).suffix.lower(), "the file's ending", (".csv",))
        write_csv(self.table, path)


def validate(
    data: TableLike,
    *,
    methods: Iterable[str] | None = None,
    return_periods: Periods = (1, 20, 50),
    splits: int = 4,
    seed: int = 0,
    time_step: Duration | None = None,
    populations: Labels | None = None,
    **settings: Any,
) -> Validation:
    """Fit half of the years, and count the storms of the other half that exceed each contour.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        methods: Names, as for `compare`. By default, all that suit the data.
        return_periods: One or more return periods, in years.
        splits: How often the years are split at random. Each half is fitted in turn.
        seed: For the random numbers. The same seed gives the same result.
        time_step: Such as "1h". It is needed where the data has no time index.
        populations: A label for each row, as for `DirectIFORM.fit`. Each Direct-IFORM method then
            has a second set of rows, in which the populations are fitted apart.
        settings: Options of the methods, named as those of `contourx contour`.

    Returns:
        The counts, as a table with a verdict for each method and return period.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
        FitError: If the fit does not converge.
    """
    record, given = (
        as_record(data, time_step, populations=populations),
        Settings.of({"seed": seed, **settings}),
    )
    if populations is not None and methods is None:
        methods = ["direct-iform", "direct-iform-predictive"]
    names = chosen_methods(methods, len(record.variables))
    periods = list(dict.fromkeys(periods_of(return_periods)))
    given.warn_of_unused(names)
    if populations is not None and not any(tail_of(name, given) for name in names):
        raise InputError(
            "populations are for direct-iform and direct-iform-predictive. Add one to methods."
        )
    if "years" in given.given:
        warn("years has no effect on a validation: each half has its own length.", OptionWarning)
    warn_of_doubts(record)
    found = validated(record, names, periods, whole(splits, "splits", most=100), given)
    if 4 * record.years < max(periods):
        warn(
            f"a record of {record.years:.3g} years is {_TOO_SHORT} whether a {max(periods):g}-year"
            " contour holds. Read the shorter return periods, or use a longer record.",
            ExtrapolationWarning,
        )
    for method, reason in found.table.groupby("method", sort=False)["failure"].max().items():
        if reason:
            warn(f"{method} {reason}", FitWarning)
    return found


def validated(
    record: Record,
    methods: Sequence[str],
    periods: Sequence[float],
    splits: int,
    settings: Settings,
    anchored: bool = False,
) -> Validation:
    """`anchored` tests the contours of a design basis."""
    fitted_rows = halves(record, splits, settings.given["seed"])
    probes = probes_of(record, settings.given.get("space"))
    # A count needs a far shorter simulation than a design value does.
    simulated = max(1000, math.ceil(_SIMULATED_PERIODS * max(periods)))
    own = {"simulated_years": simulated, **settings.given, "years": None}
    paper = {**own, "tail": None, "shape_bounds": None}
    cases = {name: name for name in methods}  # Each row's method, by the row's name.
    if (count := len(record.population_names)) > 1:
        cases |= {
            f"{name}, {count} populations": name for name in methods if tail_of(name, settings)
        }
    trials: dict[tuple[str | None, float], dict[int, Trial]] = defaultdict(dict)
    failures: dict[tuple[str | None, float], str] = {}
    with progress("halves") as report, collected_warnings(), without_doubts():
        for number, rows in enumerate(fitted_rows):
            half = record.select(rows)
            apart, half = Analysis(half, Settings.of(own)), half.as_one_population()
            analysis, base = Analysis(half, Settings.of(own)), Analysis(half, Settings.of(paper))
            base = analysis if base.settings == analysis.settings else base
            for name, method in [*cases.items(), (None, _BASE)]:
                fitted = base if name is None else analysis if name == method else apart
                drawn = _contours(fitted, method, periods, anchored and bool(name))
                for period, contour in zip(periods, drawn, strict=True):
                    if isinstance(contour, Contour):
                        trials[name, period][number] = trial(
                            contour, method, probes, record, ~rows, period
                        )
                    else:
                        failures[name, period] = contour
            report(number + 1, len(fitted_rows))

    severe = probes.directions[:, record.variables.main] > 0
    table = []
    for name, period in itertools.product(cases, periods):
        done = trials[name, period]
        row = (
            _figures(record, done, trials[None, period], severe) if done else {"verdict": "failed"}
        )
        lost = f"failed on {2 * splits - len(done)} of {2 * splits} halves"
        reason = f"{lost}: {failures[name, period]}" if (name, period) in failures else ""
        table.append({"method": name, "return_period": period, **row, "failure": reason})
        table[-1]["populations"] = 1 if name in methods else count
    columns = [*_COLUMNS, "populations"] if count > 1 else _COLUMNS
    return Validation(pd.DataFrame(table, columns=columns), record.years, splits)


def _contours(
    analysis: Analysis, method: str, periods: Sequence[float], anchored: bool
) -> list[Contour | str]:
    """Each contour, or why there is none. One return period may be out of reach alone."""
    try:
        analysis.model(method)
        ends = Anchored.to_own_rows(analysis, method) if anchored else None
    except (InputError, FitError) as error:
        return [str(error)] * len(periods)
    try:
        return list(map(ends.contour, periods) if ends else analysis.contours(method, periods))
    except (InputError, FitError) as error:
        if len(periods) == 1:
            return [str(error)]
    return [_contours(analysis, method, [period], anchored)[0] for period in periods]


_COLUMNS = [
    "method", "return_period", "observed", "expected", "ratio", "lower", "upper", "severe_ratio",
    "loss", "paper_loss", "relative_loss", "states_observed", "states_promised", "verdict", "failure",
]  # fmt: skip


def _figures(
    record: Record, trials: dict[int, Trial], paper: dict[int, Trial], severe: Array
) -> dict[str, Any]:
    """Counts are for one probe and one pass through the record."""
    passes, own = len(trials) / 2, trials.values()
    rows, probes = (np.concatenate([getattr(t, name) for t in own]) for name in ("rows", "probes"))
    weight, expected = 1 / (passes * len(severe)), sum(t.expected for t in own) / passes
    lower, upper = (end / expected for end in interval(record, rows, weight))
    shared = [number for number in trials if number in paper]
    loss, paper_loss = (sum(of[k].loss for k in shared) * weight for of in (trials, paper))
    return {
        "observed": len(rows) * weight,
        "expected": expected,
        "ratio": len(rows) * weight / expected,
        "lower": lower,
        "upper": upper,
        "severe_ratio": severe[probes].sum() / max(severe.sum(), 1) / passes / expected,
        "loss": loss if shared else np.nan,
        "paper_loss": paper_loss if shared else np.nan,
        "relative_loss": loss / paper_loss if shared else np.nan,
        "states_observed": sum(t.states for t in own) / passes,
        "states_promised": sum(t.states_promised for t in own) / passes,
        "verdict": _verdict(lower, upper),
    }


def _verdict(lower: float, upper: float) -> str:
    if lower > 1 or upper < 1:
        return "passed too often" if lower > 1 else "passed less often"
    return _TOO_SHORT if upper > _FAR_TOO_OFTEN else "holds"
