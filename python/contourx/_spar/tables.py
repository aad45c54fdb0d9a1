"""Tables for judging a SPAR fit. Each has a plot of the same name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from .._base.arguments import Array, number, series, whole
from .._base.errors import InputError
from .._base.types import Numbers
from .._contour.bands import Bands
from .._data.argument_columns import on_columns
from .._data.variables import Column
from .._distributions.extremes import fit_gp
from .._joint.base import JointModel
from .law import AngularRadial

_EVERY_FIFTH_DEGREE = range(0, 360, 5)
# NumPy's rule for quantiles of the replicates. By "weibull" the i-th of n stands at i / (n + 1),
# so a band is not narrower for having few replicates. Older saved bootstraps have "linear".
Positions = Literal["weibull", "linear"]


def polar_states(fit: AngularRadial) -> tuple[Array, Array]:
    """The states' angles in degrees, ascending, and their radii."""
    radians, radii = fit.model.fit.frame.polar(fit.record.values)
    order = np.argsort(radians % (2 * np.pi))
    return np.degrees(radians[order] % (2 * np.pi)), radii[order]


@dataclass(frozen=True)
class SPARTables:
    _fit: AngularRadial
    _model: JointModel
    _replicates: Sequence[AngularRadial] = ()
    _bands: Bands | None = None
    _positions: Positions = "weibull"

    @cached_property
    def _polar(self) -> tuple[Array, Array]:
        return polar_states(self._fit)

    def _with_band(
        self, table: pd.DataFrame, fitted: Callable[[AngularRadial], Array]
    ) -> pd.DataFrame:
        table["fitted"] = fitted(self._fit)
        if self._replicates:
            values = [fitted(fit) for fit in self._replicates]
            table["lower"], table["upper"] = np.quantile(
                values, [0.025, 0.975], axis=0, method=self._positions
            )
        return table

    def local_fits(
        self, angles: Numbers = _EVERY_FIFTH_DEGREE, *, nearest: int | None = None
    ) -> pd.DataFrame:
        """Stationary fits to the `nearest` states in angle, by default 1%, beside the splines.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.
            nearest: How many sea states each local fit takes.

        Returns:
            A row for each angle.
        """
        fit, (own_angles, radii) = self._fit, self._polar
        n = len(radii)
        nearest = whole(nearest or min(max(n // 100, 500), n), "nearest", 30, n)
        angles, rows = series(angles, "angles"), []
        for angle in angles:
            around = (np.searchsorted(own_angles, angle % 360) + np.arange(-nearest, nearest)) % n
            around = np.unique(around)
            apart = np.abs((own_angles[around] - angle + 180) % 360 - 180)
            near = radii[around[np.argpartition(apart, nearest - 1)[:nearest]]]
            threshold = np.quantile(near, 1 - fit.model.modelled_share)
            excesses = near[near > threshold] - threshold
            gp = fit_gp(excesses, (-1, None)) if len(excesses) > 1 else None
            rows.append((threshold, gp.scale, gp.shape) if gp else (threshold, np.nan, np.nan))
        names = ("threshold", "scale", "shape")
        local = {
            f"local {name}": values for name, values in zip(names, np.transpose(rows), strict=True)
        }
        return pd.DataFrame({"angle": angles, **fit.tails(angles), **local})

    def tail(self, angle: float, *, half_width: float = 2) -> pd.DataFrame:
        """The radii beyond the threshold near an angle, beside the model's at their probability.

        Args:
            angle: In degrees, anticlockwise from the first variable's axis in the normalised space.
            half_width: Sea states within so many degrees of the angle count.

        Returns:
            The observed and fitted radius at each exceedance probability.
        """
        angles, radii = self._polar
        near = radii[np.abs((angles - number(angle, "angle") + 180) % 360 - 180) <= half_width]
        probability = np.arange(1, len(near) + 1) / (len(near) + 1)
        kept = probability < self._fit.model.modelled_share
        if not kept.any():
            raise InputError(f"too few states lie within {half_width:g}° of {angle:g}°. Widen it.")
        table = pd.DataFrame(
            {"probability": probability[kept], "observed": np.sort(near)[::-1][kept]}
        )
        return self._with_band(table, lambda fit: fit.radius(angle, probability[kept]))

    def marginal(self, variable: Column | Callable[..., Any]) -> pd.DataFrame:
        """The quantiles of a variable, or of a function of both, beside the record's.

        They start at the highest value along the threshold, below which the body takes part.

        Args:
            variable: A variable's name or position, or a function of both variables.

        Returns:
            The observed and fitted value at each exceedance probability.
        """
        fit = self._fit
        column = None if callable(variable) else fit.variables.index(variable)

        function, taken = on_columns(variable, fit.variables) if callable(variable) else (None, [])

        def value(states: Array) -> Array:
            return function(*states.T[taken]) if function else states[:, column]

        observed = np.sort(value(fit.record.values))[::-1]
        count = int(
            (observed > np.nanmax(value(fit.model.inner_edge(fit.model.modelled_share)))).sum()
        )
        ranks = np.unique(np.geomspace(1, max(count, 1), 80).astype(int))
        probability = ranks / (len(observed) + 1)

        def quantiles(model: AngularRadial) -> Array:
            states, weights = model.core.weighted_states(0.003 / len(observed), 20_000)
            values = np.nan_to_num(value(states), nan=-np.inf)
            order = np.argsort(-values)
            return np.interp(probability, np.cumsum(weights[order]), values[order])

        table = pd.DataFrame({"probability": probability, "observed": observed[ranks - 1]})
        table.attrs["label"] = (
            getattr(variable, "__name__", "response")
            if column is None
            else fit.variables.labels[column]
        )
        return self._with_band(table, quantiles)
