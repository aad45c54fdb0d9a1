"""Tables for judging a Direct-IFORM fit. Each has a plot of the same name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, Duration, hours, number, series, thread_count
from .._base.errors import InputError
from .._base.types import Numbers, Periods
from .._data.variables import Column
from .axes import Direction, axis_of, in_plane, peaks_along, projected
from .fitted import Fitted


@dataclass(frozen=True)
class DirectIFORMTables:
    """A direction is a vector in normalised space, or a variable's name."""

    _fit: Fitted

    def _need_peaks(self) -> None:
        if self._fit.core.fit.block_years:
            raise InputError(
                "block maxima have no threshold or separation to judge. See diagnostics.tail."
            )

    def peaks(self, direction: Direction) -> pd.DataFrame:
        """Each peak's time, its level along the direction, and the state at that time.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.

        Returns:
            A row for each peak.
        """
        axis, record = axis_of(self._fit, direction), self._fit.record
        rows, levels = peaks_along(self._fit, axis.direction)
        table = record.variables.frame(record.values[rows], record.times(rows))
        table.insert(0, "level", axis.show(levels), allow_duplicates=True)
        return table

    def by_angle(
        self, x: Column = 0, y: Column = 1, *, return_periods: Periods = (1, 5, 50), n: int = 72
    ) -> pd.DataFrame:
        """Peaks, threshold, tail and normalised return values against the angle from x towards y.

        Args:
            x: The variable at 0°.
            y: The variable at 90°.
            return_periods: One or more return periods, in years.
            n: How many angles there are.

        Returns:
            A row for each angle.
        """
        angles, directions = in_plane(self._fit, x, y, n)
        fit = self._fit.refit(directions)
        periods = series(return_periods, "return_periods")
        levels = {
            f"{period:g}y": fit.return_values(self._fit.checked(period)) for period in periods
        }
        return pd.DataFrame({"angle": angles, **_tail_columns(fit), **levels})

    def tail(self, direction: Direction, *, level: float = 0.95) -> pd.DataFrame:
        """Each exceedance's empirical probability with its band, beside the fitted probability.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            level: The confidence level, such as 0.9.

        Returns:
            A row for each exceedance, with the highest first.
        """
        from scipy.special import betaincinv

        axis = axis_of(self._fit, direction)
        fit = self._fit.refit(axis.direction[None])
        count, edge = fit.n_exceedances[0], (1 - number(level, "level", 0, 1)) / 2
        if fit.block_years:
            maxima = self._fit.core.block_maxima(fit).ravel()
        else:
            maxima = peaks_along(self._fit, fit.directions[0])[1]
        if fit.others:
            count = np.count_nonzero(maxima > fit.threshold[0])
        top = np.sort(maxima)[::-1][:count]
        rank = np.arange(1, count + 1)
        table = pd.DataFrame(
            {
                "level": axis.show(top),
                "empirical": rank / (count + 1),
                # The exceedance probability of an order statistic has a beta distribution.
                "lower": betaincinv(rank, count + 1 - rank, edge),
                "upper": betaincinv(rank, count + 1 - rank, 1 - edge),
                "fitted": fit.share_beyond(0, top),
            }
        )
        table.attrs["label"] = axis.label
        return table

    def extremogram(
        self,
        direction: Direction,
        *,
        exceedances: Numbers = (0.1, 0.01, 0.001),
        max_lag: Duration = "10d",
    ) -> pd.DataFrame:
        """P(high at t + lag | high at t) - P(high), against the lag in hours.

        "High" is the top share of all states, with a column for each share. Choose a separation
        at which the columns have levelled off; the seasons keep them a little above zero.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            exceedances: The top shares of all sea states that count as high.
            max_lag: The longest lag.

        Returns:
            A row for each lag.
        """
        axis, record = axis_of(self._fit, direction), self._fit.record
        longest = record.steps_in(hours(max_lag, "max_lag"))
        lags = np.unique(np.linspace(0, longest, 241).astype(int))
        levels, places = projected(self._fit, axis.direction), record.places(longest)
        in_time = np.full(places[-1] + longest + 1, np.nan)
        in_time[places] = levels
        table = pd.DataFrame({"lag": lags * record.step})
        for share in series(exceedances, "exceedances"):
            threshold = np.quantile(levels, 1 - number(share, "exceedance", 0, 1))
            high = places[levels > threshold]
            later = (in_time[high + lag] for lag in lags)
            given = [(v > threshold).sum() / max(np.isfinite(v).sum(), 1) for v in later]
            table[f"{share:g}"] = np.array(given) - len(high) / len(record)
        table.attrs["label"] = axis.label
        return table

    def stability(
        self,
        direction: Direction,
        return_period: float = 50,
        *,
        exceedances: Numbers = (0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5),
        separations: Sequence[Duration] = (12, 24, 48, 72, 96, 120, 168),
    ) -> pd.DataFrame:
        """The tail and its return value as each setting is varied in turn.

        Settings that leave too few exceedances have NaN.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            return_period: In years.
            exceedances: The shares of the peaks above the threshold that are tried.
            separations: Those that are tried, in hours or as durations.

        Returns:
            A row for each setting that is tried.
        """
        self._need_peaks()
        axis = axis_of(self._fit, direction)
        period = self._fit.checked(return_period)
        trials = [("exceedance", number(e, "exceedance", 0, 1)) for e in np.ravel(exceedances)]
        trials += [("separation", hours(s, "separation", allow_zero=True)) for s in separations]
        rows = []
        for setting, value in trials:
            row: dict[str, Any] = {"setting": setting, "value": value, "return_value": np.nan}
            try:
                changed: dict[str, Any] = {setting: value}
                fit = self._fit.refit(axis.direction[None], **changed)
                level = axis.show(fit.return_values(period))[0]
                row |= {"n_exceedances": fit.n_exceedances[0], "shape": fit.shape[0]}
                row |= {"threshold": axis.show(fit.threshold)[0], "return_value": level}
            except InputError:
                pass
            rows.append(row)
        table = pd.DataFrame(rows)
        table.attrs["label"] = axis.label
        return table

    def declustering(
        self, direction: Direction, *, return_periods: Periods | None = None
    ) -> pd.DataFrame:
        """Return values from the peaks, and from every state as if independent, at one threshold.

        The columns "observed ..." lie between the record's ranked values, as far as it reaches.

        Args:
            direction: A variable's name, or a vector with a weight for each variable of the
                normalised space.
            return_periods: One or more return periods, in years.

        Returns:
            A row for each return period.
        """
        self._need_peaks()
        axis, years = axis_of(self._fit, direction), self._fit.core.fit.years
        peaks = self._fit.refit(axis.direction[None])
        states = projected(self._fit, peaks.directions[0])
        share = (states > peaks.threshold[0]).mean()
        independent = self._fit.refit(peaks.directions, separation=0.0, exceedance=share)
        if return_periods is None:
            return_periods = np.geomspace(1.01 * years / peaks.n_exceedances[0], 3 * years, 60)
        periods = series(return_periods, "return_periods")
        table = pd.DataFrame({"return_period": periods})
        cases = {"declustered": peaks, "independent": independent}
        for name, fit in cases.items():
            table[name] = axis.show(
                [fit.return_values(self._fit.checked(period))[0] for period in periods]
            )
        for name, separation in zip(cases, (None, 0), strict=True):
            ranked = np.sort(peaks_along(self._fit, peaks.directions[0], separation)[1])[::-1]
            ranks = np.arange(1, len(ranked) + 1)
            observed = np.interp(years / periods, ranks, ranked, left=np.nan)
            table[f"observed {name}"] = axis.show(observed)
        table.attrs["label"] = axis.label
        return table

    def directions(self, return_period: float = 50) -> pd.DataFrame:
        """Each direction's tail, and the doubts about it.

        `on_bound` marks a shape on a bound. `p_value` is that of the Cramér–von Mises distance
        `misfit` of the likelihood fit, and `fits_badly` marks the worst 1% under the model. `shortfall` is how far, in
        standard deviations, the contour stops short of the plane; `touches` is where it does not.

        Args:
            return_period: In years.

        Returns:
            A row for each direction.
        """
        fit = self._fit.core.fit
        best = self._fit.refit(tail="likelihood", measure_misfit=True, label="directions")
        levels = fit.return_values(self._fit.checked(return_period))
        body = fit.contour(return_period)
        reached = (
            body.farthest(fit.directions / fit.spread, thread_count()) - fit.center
        ) / fit.spread
        shortfall = np.maximum(levels - np.einsum("ij,ij->i", reached, fit.directions), 0)
        p_value = _misfit_p_values(best, self._fit.core.options.shape_bounds)
        columns = {
            **_tail_columns(fit),
            "return_value": levels,
            "on_bound": fit.bound != 0,
            "misfit": best.misfit,
            "p_value": p_value,
            "fits_badly": p_value < 0.01,
            "shortfall": shortfall,
            "touches": shortfall < 1e-9,
        }
        weights = pd.DataFrame(fit.directions, columns=list(self._fit.working_variables.names))
        return pd.concat([weights, pd.DataFrame(columns)], axis=1)


def _tail_columns(fit: _core.DirectIform) -> dict[str, Array]:
    names = ("n_peaks", "n_exceedances", "threshold", "scale", "shape")
    return {name: getattr(fit, name) for name in names}


def _misfit_p_values(fit: _core.DirectIform, bounds: tuple[float, float]) -> Array:
    """From the misfits of refitted samples of the model itself, at the nearest of a few shapes."""
    random, trials = np.random.default_rng(0), 1000
    size = int(min(np.median(fit.n_exceedances), 500))
    shapes = np.clip(np.round(fit.shape * 8) / 8, *bounds)
    p_values = np.empty(len(shapes))
    for shape in np.unique(shapes):
        samples = _core.gp_level(1, shape, 1 / random.random((trials, size)))
        null = np.sort([_core.gp_misfit(y, *_core.fit_gp(y, *bounds)[:2]) for y in samples])
        below = np.searchsorted(null, fit.misfit[shapes == shape])
        p_values[shapes == shape] = (trials + 1 - below) / (trials + 1)
    return p_values
