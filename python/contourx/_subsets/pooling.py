"""One subset's contours, with what it must borrow from its neighbours to have any."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from .._base.arguments import Array
from .._base.errors import ContourxWarning, FitError, InputError, collected_warnings
from .._contour.contour import Contour, view_of
from .._contour.review import cut_at
from .._data.peaks import STORM_HOURS, peak_rows
from .._data.record import Record
from .._geometry.convex import ConvexRegion
from .._method.declaration import STORMS_BEYOND_EACH_PLANE
from .._studies.analysis import Analysis
from .._studies.methods import METHODS
from .._studies.settings import Settings

# A subset stands alone with so many storms, in all and in each year.
_ENOUGH_STORMS, _ENOUGH_IN_A_YEAR = 80, 3
# A subset has few storms, so a larger share of them makes its tail.
_EXCEEDANCES, _EXCEEDANCES_IN_A_YEAR, _MOST_SHARE = 40, 2.0, 0.6
# A thin subset's own storms set its level, against so many that are like its neighbours'.
_BORROWED_STORMS = 4


Result = TypeVar("Result")
# From a pool's analysis, its own return period, and the subset's that this stands for.
Rate = Callable[[Analysis, float, float], Result]


@dataclass(frozen=True, eq=False)
class Division:
    kind: str  # "sector" or "month".
    names: Sequence[str]
    record: Record
    labels: Array  # Each row's subset.
    seen: Array  # For how many years each subset could have been observed.
    whole_name: str
    whole: Record  # Which may have rows that lack a direction.
    convention: str = ""


@dataclass(frozen=True, eq=False)
class Rated(Generic[Result]):
    result: Result
    period: float  # At which it was rated, which may be longer than was asked.
    doubts: list[ContourxWarning]


def _mildest(
    analysis: Analysis, share: float, rate: Rate[Result], asked: float, rated: float
) -> Rated[Result]:
    """A subset that is met less than once in a return period has no such level. It then gets the
    mildest that the fit can give, which errs on the safe side.

    `share` is the subset's rate of storms or states, over that of the analysis.
    """
    while True:
        try:
            with collected_warnings() as doubts:
                return Rated(rate(analysis, rated * share, asked), rated, doubts)
        except InputError:
            if rated * share > analysis.record.years / 10:
                raise
            rated *= 1.25


def storm_rows(record: Record, chosen: Array) -> Array:
    """The rows at which the main variable peaks among those that are chosen."""
    rows = np.flatnonzero(chosen)
    if not len(rows):
        return rows
    own = record.select(rows)
    return rows[peak_rows(own, own.values[:, record.variables.main], STORM_HOURS)]


def _levelled(record: Record, labels: Array, label: int, pooled: Array) -> Record:
    """The neighbours' states, scaled so that their storms are as large as the subset's own."""
    values, own = np.array(record.values, order="F"), storm_rows(record, labels == label)
    scaled = [j for j, x in enumerate(values.T) if j not in record.variables.turns and x.min() >= 0]
    trust = len(own) / (len(own) + _BORROWED_STORMS)
    usual = record.values[storm_rows(record, pooled)].mean(axis=0)
    level = trust * values[own].mean(axis=0) + (1 - trust) * np.maximum(
        usual, values[own].mean(axis=0)
    )
    for other in np.unique(labels[pooled & (labels != label)]):
        rows = np.flatnonzero(labels == other)
        theirs = record.values[storm_rows(record, labels == other)].mean(axis=0)
        values[rows[:, None], scaled] *= level[scaled] / np.maximum(
            theirs[scaled], level[scaled] / 2
        )
    return record.with_values(values)


def _tries(part: Record, storms: int, method: str, settings: Settings) -> list[Settings]:
    if METHODS[method].exceedance != STORMS_BEYOND_EACH_PLANE:
        return [settings]
    wanted = max(_EXCEEDANCES, _EXCEEDANCES_IN_A_YEAR * part.years) / storms
    least = settings.given.get("exceedance", 0.1)
    # Ties among stepped values can leave a direction with fewer exceedances than the rest.
    shares = (max(least, min(more * wanted, _MOST_SHARE)) for more in (1, 2, 4))
    return [Settings({**settings.given, "exceedance": share}) for share in dict.fromkeys(shares)]


def pooled(
    division: Division,
    label: int,
    method: str,
    settings: Settings,
    periods: Sequence[float],
    rate: Rate[Result],
) -> tuple[int, dict[float, Rated[Result]]]:
    """Widens the subset by a neighbour on each side, until it has enough storms and can be fitted.

    Gives how many that took, and the result for each of the rising return periods.
    """
    record, labels, count = division.record, division.labels, len(division.names)
    apart = np.abs((labels - label + count // 2) % count - count // 2)
    enough = max(_ENOUGH_STORMS, _ENOUGH_IN_A_YEAR * record.years)
    counts_storms = METHODS[method].exceedance == STORMS_BEYOND_EACH_PLANE
    own = len(storm_rows(record, apart == 0))

    def attempt(reach: int) -> dict[float, Rated[Result]]:
        rows = apart <= reach
        storms = len(storm_rows(record, rows))
        if storms < enough and reach < count // 2:
            raise InputError("too few storms")
        part = (_levelled(record, labels, label, rows) if reach else record).subset(rows)
        share = own / storms if counts_storms else np.count_nonzero(apart == 0) / len(part)
        share = min(share, 1) * record.years / division.seen[label]
        for tried in _tries(part, storms, method, settings):
            analysis, found, rated = Analysis(part, tried), {}, 0.0
            for period in periods:
                # Never below the last, or a value could fall as the return period rises.
                found[period] = _mildest(analysis, share, rate, period, max(period, rated))
                rated = found[period].period
            if all(result.period == period for period, result in found.items()):
                break
        return found

    for reach in range(count // 2):
        with suppress(InputError, FitError):
            return reach, attempt(reach)
    return count // 2, attempt(count // 2)


def capped(contour: Contour, whole: Contour) -> Contour:
    """The contour within that of the whole record."""
    view, outer = view_of(contour), view_of(whole)
    region, other = view.region, outer.region
    if (
        isinstance(region, ConvexRegion)
        and isinstance(other, ConvexRegion)
        and not region.space.follows_wind
    ):
        return replace(contour, _view=replace(view, region=region.within(other)))
    columns = [j for j in range(len(view.kept)) if j not in view.variables.turns]
    return cut_at(contour, {j: float(outer.extent(j)[1]) for j in columns})
