"""Every method on one record, side by side (after Haselsteiner et al., 2021)."""

import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import HOURS_PER_YEAR, Duration, choice, number, periods_of, whole
from .._base.errors import FitError, FitWarning, InputError, collected_warnings, warn
from .._base.files import PathLike, file_stem, staged, write_csv
from .._base.notebook import notebook_html
from .._base.types import Periods, ResponseLike, TableLike
from .._contour.contour import Contour, view_of
from .._contour.exchange import read_contour
from .._data.record import Record, as_frame, as_record
from .._method.declaration import STATES_BEYOND_EACH_PLANE, STATES_OUTSIDE
from .._responses.long_term import contour_estimate, long_term_response
from .._responses.worst_heading import WorstHeading
from .analysis import Analysis
from .findings import Findings
from .methods import METHODS, chosen_methods
from .report import write_report
from .settings import Settings
from .validation import Validation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """`table` has a row for each method, and `contours` holds those that succeeded, by name."""

    _findings: Findings

    @property
    def table(self) -> pd.DataFrame:
        return self._findings.table

    @property
    def contours(self) -> dict[str, Contour]:
        return self._findings.contours

    @property
    def return_period(self) -> float:
        return self._findings.return_period

    @property
    def response_based(self) -> float | None:
        return self._findings.response_based

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._findings.warnings

    def _repr_html_(self) -> str:
        return notebook_html(
            "Comparison", {f"The {self.return_period:g}-year contours": self.table}
        )

    def __repr__(self) -> str:
        return self.table.to_string(float_format=lambda value: f"{value:.4g}")

    @property
    def bands(self) -> dict[str, tuple[Contour, Contour]]:
        """Each method's 90% confidence contours. Computed on first use."""
        return self._findings.bands

    @property
    def validation(self) -> Validation | None:
        """The methods on held-out halves of the years, if there are enough. Computed on first use."""
        return self._findings.validation

    def plot(self, *, ax: "Axes | None" = None) -> "Figure":
        """Draw every method's contour over the record.

        Args:
            ax: The matplotlib Axes to draw on. By default, a new figure is made.

        Returns:
            The matplotlib Figure.
        """
        return self._findings.plot(ax=ax)

    def save(self, path: PathLike) -> None:
        """Write the self-contained report as .html, a workbook as .xlsx, or the table as .csv.

        Args:
            path: The file to write.
        """
        suffix = choice(
            Path(path).suffix.lower(), "the file's ending", (".html", ".htm", ".csv", ".xlsx")
        )
        if suffix == ".csv":
            write_csv(self.table.reset_index(), path)
        elif suffix == ".xlsx":
            self._findings.write_workbook(path)
        else:
            write_report(self._findings, path)

    def save_contours(self, folder: PathLike, *, layout: str = "csv") -> None:
        """Write each contour's points, as "csv" or in the "benchmark" exercise's layout.

        Args:
            folder: Where the files are written.
            layout: "csv" or "benchmark".
        """
        suffix = ".csv" if choice(layout, "layout", ("csv", "benchmark")) == "csv" else ".txt"
        with staged(folder) as stage:
            for period, contours in self._findings.by_period.items():
                for place, (name, contour) in enumerate(contours.items()):
                    stem = name if name in METHODS else f"added_{place}_{file_stem(name)}"
                    contour.save(stage / f"{stem}_{period:g}y{suffix}", layout=layout)


def compare(
    data: TableLike,
    *,
    return_period: float = 50,
    return_periods: Periods | None = None,
    holdout: TableLike | None = None,
    response: ResponseLike | None = None,
    methods: Iterable[str] | None = None,
    contours: Mapping[str, Any] | Iterable[PathLike] = (),
    bootstrap: int = 200,
    splits: int = 2,
    time_step: Duration | None = None,
    **settings: Any,
) -> Comparison:
    """Run every method that suits the data. One that fails leaves a row with the reason.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        return_period: In years.
        return_periods: Several, in place of one. `table` and `contours` are then for the longest.
        holdout: A record of the same variables that no method is fitted to.
        response: One of `contourx.responses`, or a function of the variables. Each contour's median
            estimate is set against that from the peaks of the response's own series.
        methods: Names of methods, such as "direct-iform-predictive" or "iform". By default, all
            that suit the data.
        contours: More contours, or files of their points: a list, or a dict by name.
        bootstrap: Replicates for the bands of the report. They are run only if it is saved.
        splits: Of the years, for the report's validation, which is also run only then. 0 for none.
        time_step: Such as "1h". It is needed where the data has no time index.
        settings: Options of the methods, named as those of `contourx contour`.

    Returns:
        The comparison, whose `table` has a row for each method.
    """
    *shorter, period = sorted(
        set(
            periods_of(
                number(return_period, "return_period", 0)
                if return_periods is None
                else return_periods
            )
        )
    )
    by_period: dict[float, dict[str, Contour]] = {own: {} for own in shorter}
    contours = [contours] if isinstance(contours, str | Path) else contours
    with collected_warnings() as general:
        table = as_frame(data)
        analysis = Analysis(as_record(table, time_step), Settings.of(settings))
        record = analysis.record
        held = None if holdout is None else as_record(holdout, record.step, like=record.variables)
        if isinstance(response, WorstHeading):
            with collected_warnings():  # They belong to the method's own row.
                contour = _first_contour(analysis, methods, period)
            response = response.on(contour)
        based = (
            None
            if response is None
            else long_term_response(record, response, period, stochastic=False)
        )
    if len(record.variables) < 2:
        raise InputError("a comparison needs at least two variables.")
    chosen = chosen_methods(methods, len(record.variables))
    added = _added(contours, record, period)
    with collected_warnings() as unused:
        analysis.settings.warn_of_unused(chosen)

    rows, found, doubts = {}, {}, general + unused
    for name in [*chosen, *added]:
        row: dict[str, Any] = {
            "exceedance": "not stated" if name in added else METHODS[name].exceedance
        }
        with collected_warnings() as own:
            try:
                if name in added:
                    contour = added[name]
                else:
                    contour, row["seconds"] = _timed(analysis, name, period)
                found[name] = contour
                row |= _measures(contour, analysis, None if name in added else name, held)
                if based is not None and response is not None:
                    estimate = contour_estimate(contour, response)["response"]
                    row |= {"response": estimate, "response ratio": estimate / based}
            except (InputError, FitError) as error:
                row["failure"] = str(error)
            for other in shorter if name in found and name not in added else ():
                try:
                    (by_period[other][name],) = analysis.contours(name, [other])
                except (InputError, FitError) as error:
                    warn(f"there is no {other:g}-year contour: {error}", FitWarning)
        rows[name] = row
        doubts += [
            type(w)(f"{name}: {w}") for w in own if all(str(w) not in str(seen) for seen in doubts)
        ]
    for doubt in doubts:
        warn(str(doubt), type(doubt))
    result = pd.DataFrame.from_dict(rows, orient="index").rename_axis("method")
    last = ["seconds", "failure"]
    result = result.reindex(columns=[c for c in result if c not in last] + last)
    result["failure"] = result["failure"].astype(object).where(result["failure"].notna(), "")
    replicates = whole(bootstrap, "bootstrap", 0)
    findings = Findings(
        result,
        found,
        period,
        based,
        tuple(map(str, doubts)),
        analysis,
        table,
        held,
        replicates,
        whole(splits, "splits", 0, 100),
        response,
        {**by_period, period: found},
    )
    return Comparison(findings)


def _first_contour(analysis: Analysis, methods: Iterable[str] | None, period: float) -> Contour:
    *others, last = chosen_methods(methods, len(analysis.record.variables))
    fresh = Analysis(analysis.record, analysis.settings)
    for name in others:
        with suppress(InputError, FitError):
            return fresh.contours(name, [period])[0]
    return fresh.contours(last, [period])[0]


def _added(
    contours: Mapping[str, Any] | Iterable[PathLike], record: Record, period: float
) -> dict[str, Contour]:
    names = list(record.variables.names)
    given = (
        contours.items() if isinstance(contours, Mapping) else ((Path(p).stem, p) for p in contours)
    )
    added: dict[str, Contour] = {}
    for name, own in given:
        while name in METHODS or name in added:
            name += " (added)"
        contour = (
            own.project(names)
            if isinstance(own, Contour)
            else read_contour(own, names, return_period=period)
        )
        if (record.variables.factors_from(view_of(contour).own) != 1).any():
            theirs, ours = (", ".join(v.labels) for v in (view_of(contour).own, record.variables))
            raise InputError(
                f"the contour {name!r} is in {theirs}, but the record in {ours}. Convert it."
            )
        added[name] = replace(contour, method=name)
    return added


def _timed(analysis: Analysis, method: str, period: float) -> tuple[Contour, float]:
    """Each method's time includes that of its model's fit, shared or not."""
    analysis.model(method)
    started = time.perf_counter()
    (contour,) = analysis.contours(method, [period])
    return contour, time.perf_counter() - started + analysis.seconds[METHODS[method].fitting]


def _measures(
    contour: Contour, analysis: Analysis, method: str | None, held: Record | None
) -> dict[str, Any]:
    largest = contour.extent().loc["max"]
    row: dict[str, Any] = {f"largest {name}": value for name, value in largest.items()}
    if len(contour.names) == 2:
        row["area"] = contour.area
    for prefix, record in (("", analysis.record), ("held-out ", held)):
        if record is not None:
            storms = contour.outside(record)
            years = record.sampled_years, record.years
            hours, count = _expected(contour, analysis, method) * years
            own = {
                "hours outside": storms["hours"].sum(),
                "hours expected": hours,
                "storms outside": len(storms),
                "storms expected": count,
            }
            row |= {prefix + name: value for name, value in own.items()}
    return row


def _expected(contour: Contour, analysis: Analysis, method: str | None) -> np.ndarray:
    """Hours and storms outside in a year, where the kind of exceedance says.

    A contour with a probability beyond each plane leaves more outside it in all. The factor is
    that of a sphere in normal space: exact for IFORM, and a guide for the other such contours.
    """
    from scipy.special import chdtrc, ndtri

    def in_all(probability: float) -> float:
        return float(chdtrc(len(contour.names), ndtri(probability) ** 2))

    kind = METHODS[method].exceedance if method else ""
    if method and (storms := METHODS[method].fitting.storms_per_year) and contour.return_period:
        rate = storms(analysis.model(method))
        return np.array([np.nan, rate * in_all(1 / (rate * contour.return_period))])
    probability = contour.details.get("probability", np.nan)
    share = {STATES_OUTSIDE: probability, STATES_BEYOND_EACH_PLANE: in_all(probability)}.get(
        kind, np.nan
    )
    return np.array([share * HOURS_PER_YEAR, np.nan])
