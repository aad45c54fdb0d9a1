"""The principal-component model of wave energy, after Eckert-Gallup and others."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from .. import _core
from .._base.arguments import Array, Duration, whole
from .._base.errors import FitWarning, InputError, warn
from .._base.types import Marks, TableLike
from .._contour.checks import Advice
from .._data.roles import ROLE_KINDS, roles_of
from .._distributions.base import Distribution, density, from_normal, to_normal
from .._distributions.derived import Mixture
from .._distributions.family import unchecked
from .._distributions.fitting import minimise
from .._distributions.inverse_gaussian import InverseGaussian
from .._distributions.normal import Normal
from .base import PairLaw, PairModel, description_of, pair_record

_ADVICE = Advice(
    "The second component is normal, so it has no heavy tail. Use Direct-IFORM with tail='predictive'.",
    "The second component's spread is taken far beyond its groups. Try another model.",
)


@dataclass(frozen=True, eq=False, repr=False)
class PCAModel(PairModel):
    """The components C1 = a x + b y and C2 = b x − a y, where (a, b) is `axis`. Make one with `fit`.

    C1 has the distribution `first`. Given C1, C2 is normal. Its `mean` and `deviation` are
    polynomials in C1, with the constant term first, and the deviation is at least `least_deviation`.
    `sizes` take x and y to SI units.

    Args:
        axis: The unit vector of the first principal component.
        first: The distribution of the first component.
        mean: The coefficients of the second component's mean.
        deviation: The coefficients of its standard deviation.
        least_deviation: The floor of that deviation.
        sizes: Each variable's unit, in SI units.
        variable_names: The names of the variables, in order.
        units: The unit of each variable, such as "m".
        state_duration: Of one sea state, such as "3h".
        share: For a model of a subset, its share of the whole record's sea states.
        floored: The positions of the variables that cannot be negative.
    """

    axis: tuple[float, float]
    first: Distribution
    mean: Sequence[float]
    deviation: Sequence[float]
    least_deviation: float = 1e-9
    sizes: tuple[float, float] = (1.0, 1.0)

    def __post_init__(self) -> None:
        if not np.isclose(np.hypot(*self.axis), 1):
            raise InputError(f"axis is {self.axis}. Give a vector of length 1.")
        self._start(_Rotated(self))

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        bin_size: int = 250,
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "PCAModel":
        """Fit the model to two variables, usually Hs and a period.

        C1 is inverse Gaussian. The states are sorted by C1 and cut into groups of `bin_size`. A line is
        fitted to the groups' means of C2, and a parabola to their deviations.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            bin_size: How many sea states each group holds.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: True for each row of a subset, such as a sector. Return periods stay in calendar
                years.

        Returns:
            The model.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.
        """
        record = pair_record(data, time_step, where, "the PCA model")
        x, y = (
            record.variables.factor(j, ROLE_KINDS[role]) if role in ROLE_KINDS else 1.0
            for j, role in enumerate(roles_of(record))
        )
        groups = Groups.of(record.values * [x, y], whole(bin_size, "bin_size", 2))
        if np.corrcoef(record.values.T)[0, 1] < -0.1:
            warn(
                "the PCA model is made for variables that rise together, and these do not. So its"
                " first component is no principal one. Try a CopulaModel.",
                FitWarning,
            )
        model = cls(
            groups.axis,
            groups.first,
            groups.mean_line,
            _parabola(groups.places, groups.deviations),
            max(float(groups.deviations.min()) / 10, 1e-9),
            (x, y),
            **description_of(record),
        )
        return model._fitted_to(record, _ADVICE, bin_size=bin_size)

    @property
    def settings(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in ("axis", "mean", "deviation")}
        return {"structure": "pca", **super().settings, "first": repr(self.first), **own}


@dataclass(frozen=True)
class Groups:
    """The rotated states, and the second component's mean and deviation in groups along the first."""

    axis: tuple[float, float]
    first: InverseGaussian
    places: Array
    means: Array
    deviations: Array

    @classmethod
    def of(cls, states: Array, size: int) -> "Groups":
        a, b = np.abs(np.linalg.eigh(np.cov(states.T))[1][:, -1]).tolist()
        along, across = np.array([[a, b], [b, -a]]) @ states.T
        if along.min() < 0:
            raise InputError(
                f"the first component goes down to {along.min():.3g}, but it must be positive. The PCA"
                " model is for heights, periods and speeds. Set fill values to NaN."
            )
        order, starts = np.argsort(along), np.arange(0, len(along), min(size, len(along) // 4))
        counts = np.diff(starts, append=len(along))

        def mean(values: Array) -> Array:
            return np.add.reduceat(values, starts) / counts

        means = mean(across[order])
        deviations = np.sqrt(mean((across[order] - np.repeat(means, counts)) ** 2))
        return cls((a, b), InverseGaussian.fit(along), mean(along[order]), means, deviations)

    @property
    def mean_line(self) -> tuple[float, ...]:
        return tuple(polyfit(self.places, self.means, 1).tolist())


def _parabola(x: Array, y: Array) -> tuple[float, ...]:
    """Least squares, where the parabola starts at or above zero, and one that bends up stays there.

    The best is either free, or lies on an edge of those rules: without some terms, or a square.
    """
    size = np.sqrt(y.mean()) / np.array([1, x.mean()])

    def error(terms: Array) -> float:
        return float(np.mean((polyval(x, terms) - y) ** 2) / y.mean() ** 2)

    def square(point: Array) -> Array:
        return np.convolve(size * point, size * point)

    fits = (np.r_[polyfit(x, y, terms), 0][:3] for terms in ([0, 1, 2], [1, 2], [0, 1], [1]))
    allowed = [k for k in fits if k[0] >= 0 and (k[2] <= 0 or 4 * k[0] * k[2] >= k[1] ** 2)]
    allowed.append(
        square(
            minimise(
                lambda point: error(square(point)),
                polyfit(x, np.sqrt(y), 1) / size,
                "the deviation",
            )
        )
    )
    return tuple(min(allowed, key=error).tolist())


@dataclass(frozen=True, eq=False)
class _Rotated(PairLaw):
    model: PCAModel

    def _across(self, along: Array) -> Normal:
        own = self.model
        return unchecked(
            Normal,
            mu=polyval(along, own.mean),
            sigma=np.maximum(polyval(along, own.deviation), own.least_deviation),
        )

    def check_reach(self, probability: float) -> None:
        along = self.model.first.isf(probability)
        if self.evidence and polyval(along, self.model.deviation) < self.model.least_deviation:
            warn(
                "the second component's fitted deviation falls to nothing among the highest states, so the"
                " contour is too narrow there. Try another model.",
                FitWarning,
            )

    def _turned(self, x: Array, y: Array) -> tuple[Array, Array]:
        """A reflection, and so its own inverse."""
        a, b = self.model.axis
        return a * x + b * y, b * x - a * y

    def _components(self, columns: Sequence[Array] | Array) -> tuple[Array, Array]:
        return self._turned(*(x * size for x, size in zip(columns, self.model.sizes, strict=True)))

    def density(self, columns: Sequence[Array]) -> Array:
        along, across = self._components(columns)
        return (
            density(self.model.first, along)
            * density(self._across(along), across)
            * np.prod(self.model.sizes)
        )

    def to_normal(self, states: Array) -> Array:
        along, across = self._components(states.T)
        with np.errstate(all="ignore"):
            return np.c_[to_normal(self.model.first, along), to_normal(self._across(along), across)]

    def from_normal(self, u: Array) -> Array:
        with np.errstate(all="ignore"):
            along = from_normal(self.model.first, u[:, 0])
        return (
            np.transpose(self._turned(along, from_normal(self._across(along), u[:, 1])))
            / self.model.sizes
        )

    def margin(self, column: int) -> Distribution:
        u, weights = _core.normal_quadrature(1)
        middle, edge = (
            self.from_normal(np.c_[u, np.full(len(u), k)])[:, column] for k in (0.0, 1.0)
        )
        return Mixture(Normal(middle, np.maximum(np.abs(edge - middle), 1e-12)), weights)
