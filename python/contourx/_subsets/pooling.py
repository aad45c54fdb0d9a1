"""One subset's contours, with what it must borrow from its neighbours to have any."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import ContourxWarning, FitError, InputError, collected_warnings
from .._contour.contour import Contour, view_of
from .._data.peaks import STORM_HOURS, peak_rows
from .._data.record import Record
from .._geometry.convex import ConvexRegion
from .._geometry.limits import Limit
from .._geometry.shape import Region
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


@dataclass(frozen=True, eq=False)
class Rated:
    contour: Contour
    period: float  # At which it was rated, which may be longer than was asked.
    doubts: list[ContourxWarning]


@dataclass(frozen=True, eq=False)
class Pool:
    """A fit that stands for a subset."""

    analysis: Analysis
    method: str

    share: float  # The subset's part of the pool's storms or states.

    def contour(self, return_period: float) -> Rated:
        """A subset that is met less than once in a return period has no such level. It then gets the
        mildest that the fit can give, which errs on the safe side.
        """
        rated = return_period
        while True:
            try:
                with collected_warnings() as doubts:
                    (found,) = self.analysis.contours(self.method, [rated * self.share])
                return Rated(found, rated, doubts)
            except InputError:
                if rated * self.share > self.analysis.record.years / 10:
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


def _rated(
    part: Record,
    storms: int,
    share: float,
    method: str,
    settings: Settings,
    periods: Sequence[float],
) -> list[Rated]:
    tries: list[dict[str, Any]] = [{}]
    if METHODS[method].exceedance == STORMS_BEYOND_EACH_PLANE:
        wanted = max(_EXCEEDANCES, _EXCEEDANCES_IN_A_YEAR * part.years) / storms
        least = settings.given.get("exceedance", 0.1)
        # Ties among stepped values can leave a direction with fewer exceedances than the rest.
        shares = (max(least, min(more * wanted, _MOST_SHARE)) for more in (1, 2, 4))
        tries = [{"exceedance": own} for own in dict.fromkeys(shares)]
    for own in tries:
        pool = Pool(Analysis(part, Settings({**settings.given, **own})), method, share)
        with collected_warnings() as doubts:
            pool.analysis.model(method)
        found = [pool.contour(period) for period in periods]
        if all(rated.period == period for rated, period in zip(found, periods, strict=True)):
            break
    return [replace(rated, doubts=[*rated.doubts, *doubts]) for rated in found]


def pooled_contours(
    record: Record,
    labels: Array,
    label: int,
    count: int,
    method: str,
    settings: Settings,
    periods: Sequence[float],
) -> tuple[int, list[Rated]]:
    """Widens the subset by a neighbour on each side, until it has enough storms and can be fitted.

    Gives how many that took, and the contours.
    """
    apart = np.abs((labels - label + count // 2) % count - count // 2)
    enough = max(_ENOUGH_STORMS, _ENOUGH_IN_A_YEAR * record.years)
    counts_storms = METHODS[method].exceedance == STORMS_BEYOND_EACH_PLANE
    own = len(storm_rows(record, apart == 0))

    def attempt(reach: int) -> list[Rated]:
        pooled = apart <= reach
        storms = len(storm_rows(record, pooled))
        if storms < enough and reach < count // 2:
            raise InputError("too few storms")
        part = (_levelled(record, labels, label, pooled) if reach else record).subset(pooled)
        share = own / storms if counts_storms else np.count_nonzero(apart == 0) / len(part)
        return _rated(part, storms, min(share, 1), method, settings, periods)

    for reach in range(count // 2):
        with suppress(InputError, FitError):
            return reach, attempt(reach)
    return count // 2, attempt(count // 2)


def capped(contour: Contour, whole: Contour) -> tuple[Contour, bool]:
    """The contour within that of the whole record, and whether that lowered its peak."""
    view, outer = view_of(contour), view_of(whole)
    columns = [j for j in range(len(view.kept)) if j not in view.variables.turns]
    tops = {j: outer.extent(j)[1] for j in columns}
    over = [j for j in columns if view.extent(j)[1] > tops[j]]
    if isinstance(view.region, ConvexRegion) and isinstance(outer.region, ConvexRegion):
        region: Region = view.region.within(outer.region)
    else:
        region = view.region.limited([Limit((j,), -math.inf, float(tops[j])) for j in over])
    cut, main = replace(view, region=region), view.own.main
    return replace(contour, _view=cut), bool(
        cut.extent(main)[1] < view.extent(main)[1] * (1 - 1e-9)
    )
