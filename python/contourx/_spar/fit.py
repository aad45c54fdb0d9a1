"""The SPAR model (Mackay, Murphy-Barltrop and Jonathan, 2024)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    Values,
    choice,
    number,
    pair,
    periods_of,
    series,
    thread_count,
    whole,
)
from .._base.errors import InputError
from .._base.progress import progress
from .._base.types import Marks, Numbers, States, TableLike
from .._contour.bands import Bands
from .._contour.contour import Contour
from .._data.block_bootstrap import BlockBootstrap
from .._data.doubts import warn_of, warn_of_doubts
from .._data.record import as_record
from .._data.variables import Column, Variables
from .._joint.base import JointModel
from .._model_contours.density import constant_density
from .._model_contours.law import law_of
from .law import AngularRadial
from .plots import SPARDiagnostics
from .tables import Positions

if TYPE_CHECKING:
    from matplotlib.figure import Figure


Floors = Mapping[Column, float | None]


def _floors(variables: Variables, given: Floors | None) -> dict[int, float]:
    if not isinstance(given, Mapping | None):
        example = {variables.names[0]: None}
        raise InputError(f"floors is {given!r}. Give it by name, as in {example}.")
    return {
        variables.index(name): -np.inf if floor is None else number(floor, f"the floor of {name!r}")
        for name, floor in (given or {}).items()
    }


@dataclass(frozen=True, eq=False, repr=False)
class SPAR(JointModel):
    """A generalised Pareto tail of the radius at every angle around the data. Make one with `fit`.

    Angles are in degrees, from column 0 towards column 1. Radii are in the normalised space
    (x - center) / spread. Only the states beyond the threshold are modelled.
    """

    _law: AngularRadial

    def __post_init__(self) -> None:
        self._settle(self._law)

    @classmethod
    def fit(
        cls,
        data: TableLike,
        *,
        exceedance: float = 0.3,
        bandwidth: float = 0.02,
        threshold_knots: int = 35,
        scale_knots: int = 35,
        shape_knots: int = 12,
        penalties: Sequence[float] | None = None,
        shape_bounds: tuple[float | None, float | None] = (-1, 0),
        floors: Floors | None = None,
        origin: Numbers = "mean",
        norm: str = "L2",
        time_step: Duration | None = None,
        where: Marks | None = None,
    ) -> "SPAR":
        """Fit the model to two variables.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            exceedance: The share of the states beyond the threshold at each angle.
            bandwidth: Of the von Mises kernel of the angular density, in radians squared.
            threshold_knots: Of the spline of the threshold. 1 makes it a constant.
            scale_knots: Of the spline of the tail's scale. 1 makes it a constant.
            shape_knots: Of the spline of the tail's shape. 1 makes it a constant.
            penalties: On the roughness of the log threshold, the log scale and the shape. By
                default they follow the record's size: a short record is smoothed more.
            shape_bounds: The closed interval of the tail's shape, which also stays above -0.95.
                Widen it for hurricane seas.
            floors: The least value of a variable, by name, or None for no such end. By default it
                is 0 for a height, period or speed, and for any column that is never negative.
            origin: "mean", "median" or a state.
            norm: "L2" or "L1", for the radius.
            time_step: Such as "1h". It is needed where the data has no time index.
            where: Marks a subset, such as a sector. Return periods stay in calendar years.

        Returns:
            The fit.

        Raises:
            InputError: If the data or an option cannot be used. The message gives the remedy.
            FitError: If the fit does not converge.
        """
        record = as_record(data, time_step, where=where)
        if len(record.variables) != 2:
            raise InputError(f"SPAR takes two columns, not {len(record.variables)}. Choose two.")
        counts = threshold_knots, scale_knots, shape_knots
        lowest = _floors(record.variables, floors)
        median = isinstance(origin, str) and choice(origin, "origin", ("mean", "median")) != "mean"
        center = None if isinstance(origin, str) else record.variables.points(origin)[0][0]
        if center is not None and not np.isfinite(center).all():
            raise InputError(f"origin is {origin!r}; it must be a finite state.")
        if penalties is not None and len(penalties := series(penalties, "penalties").tolist()) != 3:
            raise InputError(f"penalties is {penalties}. Give three, none of them negative.")
        warn_of_doubts(record, but="stepped")
        model = _core.SparModel.fitted(
            record.core,
            number(exceedance, "exceedance", 0, 1),
            number(bandwidth, "bandwidth", 1e-5),
            [whole(count, "a number of knots", most=200) for count in counts],
            penalties,
            pair(shape_bounds, "shape_bounds"),
            center,
            median,
            choice(norm, "norm", ("L2", "L1")) == "L1",
            [lowest.get(j, -np.inf) for j in range(2)],
            [lowest.get(j) == -np.inf for j in range(2)],
        )
        law = AngularRadial(model, record.holding(model.series))
        warn_of(law.fit_doubts)
        return cls(law)

    def __repr__(self) -> str:
        return f"<SPAR of {', '.join(self.names)}: {len(self._law.record):,} states>"

    @property
    def exceedance(self) -> float:
        return self._law.model.fit.exceedance

    @property
    def bandwidth(self) -> float:
        return self._law.model.fit.bandwidth

    @property
    def penalties(self) -> tuple[float, ...]:
        return self._law.model.fit.penalties

    @property
    def shape_bounds(self) -> tuple[float, float]:
        return self._law.model.fit.shape_bounds

    @property
    def floors(self) -> dict[str, float]:
        """The least value of each variable that has one."""
        ends = zip(self.names, self._law.model.fit.floors, strict=True)
        return {name: floor for name, floor in ends if np.isfinite(floor)}

    @property
    def center(self) -> Array:
        return self._law.model.fit.frame.center

    @property
    def spread(self) -> Array:
        return self._law.model.fit.frame.spread

    @property
    def settings(self) -> dict[str, Any]:
        own = ("exceedance", "bandwidth", "penalties", "shape_bounds", "floors", "center")
        return {
            **{name: getattr(self, name) for name in own},
            "norm": self._law.model.fit.frame.norm,
            "knots": [
                len(k) + (len(k) > 1) for k in self._law.model.fit.knots
            ],  # The last is the first again.
            **super().settings,
        }

    def threshold(self, angles: Numbers) -> Array:
        """The radius beyond which the tail is fitted.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.

        Returns:
            The threshold at each angle, in the normalised space.
        """
        return self._law.tails(angles)["threshold"][()]

    def scale(self, angles: Numbers) -> Array:
        """The scale of the radius's generalised Pareto tail.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.

        Returns:
            The scale at each angle, in the normalised space.
        """
        return self._law.tails(angles)["scale"][()]

    def shape(self, angles: Numbers) -> Array:
        """The shape of the radius's generalised Pareto tail.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.

        Returns:
            The shape at each angle.
        """
        return self._law.tails(angles)["shape"][()]

    def angular_density(self, angles: Numbers) -> Array:
        """The probability density of the angle.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.

        Returns:
            The density at each angle, per degree.
        """
        return self._law.angular_density(angles)

    def radius(self, angles: Numbers, probability: float) -> Array:
        """The radius that the states at each angle exceed with this probability.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.
            probability: Of exceeding the radius, given the angle.

        Returns:
            The radius at each angle, in the normalised space.
        """
        return self._law.radius(angles, number(probability, "probability", 0, 1))

    def pdf(self, points: States) -> Values:
        """The joint density, in the data's units, at states beyond the threshold.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            The density at each sea state.
        """
        values = self._law.variables.points(points)[0]
        if (body := self._law.model.in_body(values)).any():
            raise InputError(
                f"{values[body][0].tolist()} lies in the body of the data, which SPAR does not model. Select states with in_tail."
            )
        return super().pdf(points)

    def in_tail(self, points: States) -> bool | Array:
        """Whether each sea state lies beyond the threshold, where the model holds.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            True or False for each.
        """
        values, single = self._law.variables.points(points)
        beyond = ~self._law.model.in_body(values) & np.isfinite(values).all(axis=1)
        return bool(beyond[0]) if single else beyond

    def sample(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        """States beyond the threshold. They stand for n / exceedance states in all.

        Args:
            n: How many to draw.
            seed: For the random numbers. The same seed gives the same result.

        Returns:
            A sea state in each row.
        """
        return super().sample(n, seed=seed)

    def probability(self, ranges: Mapping[Any, Any] | None = None, /, **named: Any) -> float:
        """The probability of a state within ranges, as in probability(Hs=8, Tz=(None, 9)).

        A single number is a lower end. The region must lie wholly beyond the threshold.

        Args:
            ranges: The lower and upper end of each variable, by name, in its own unit.
            named: The same, as keywords.

        Returns:
            The probability of one sea state.
        """
        box = np.array([[-np.inf] * 2, [np.inf] * 2])
        for name, ends in {**(ranges or {}), **named}.items():
            box[:, self._law.variables.index(name)] = pair(
                (ends, None) if np.isscalar(ends) else ends, str(name)
            )
        return self._law.model.probability(box)

    def contour(
        self,
        return_period: float | None = None,
        *,
        probability: float | None = None,
        state_duration: Duration | None = None,
        limits: Mapping[Any, Any] | None = None,
    ) -> Contour:
        """The contour outside which a state falls once in the return period, or with the probability.

        Args:
            return_period: In years.
            probability: The exceedance probability of one sea state, in place of a return period.
            state_duration: Of one sea state, such as "3h". By default, the time step of the model's
                record.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.

        Returns:
            The contour, in the data's own variables and units.
        """
        return self._law.contour(
            self._law.radius, return_period, state_duration, probability, limits
        )

    def contours(
        self,
        return_periods: Iterable[float],
        *,
        state_duration: Duration | None = None,
        limits: Mapping[Any, Any] | None = None,
    ) -> list[Contour]:
        """A contour for each return period.

        Args:
            return_periods: One or more return periods, in years.
            state_duration: Of one sea state, such as "3h". By default, the time step of the model's
                record.
            limits: Cuts the contour to a physical range in the data's units, as in {"Hs": (0,
                None), "steepness": 0.1}.

        Returns:
            A contour for each return period, in the order given.
        """
        return [
            self.contour(period, state_duration=state_duration, limits=limits)
            for period in periods_of(return_periods)
        ]

    def isodensity(self, density: float) -> Contour:
        """The line on which the density, in the data's units, has this value.

        Args:
            density: The joint density, in the data's units.

        Returns:
            The contour, in the data's own variables and units.
        """
        return constant_density(self, density=density)

    def bootstrap(
        self,
        replicates: int = 200,
        *,
        seed: Seed = 0,
        block: Duration = "4d",
        threads: int | None = None,
    ) -> "SPARBootstrap":
        """Refit to records of resampled blocks, with the same origin, knots and penalties.

        The refits are corrected for their bias and their narrow spread, so that the bands cover.

        Args:
            replicates: How many resampled records are fitted.
            seed: For the random numbers. The same seed gives the same result.
            block: The length of the resampled blocks, such as "30d".
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The replicates, whose `band` and `contour` give confidence contours.
        """
        blocks = BlockBootstrap(self._law.record, block)
        draws = blocks.draws(replicates, seed)
        with progress("bootstrap") as report:
            curves = self._law.model.bootstrap(blocks.hours, draws, thread_count(threads), report)
        return SPARBootstrap(self, tuple(curves))

    @property
    def diagnostics(self) -> SPARDiagnostics:
        """Tables and plots for judging the fit."""
        return SPARDiagnostics(self._law, self)

    def plot(self) -> "Figure":
        """The main diagnostic: the splines beside local fits.

        Returns:
            The matplotlib Figure.
        """
        return self.diagnostics.plot.local_fits()


@dataclass(frozen=True, eq=False, repr=False)
class SPARBootstrap(Bands):
    """The sampling uncertainty of a SPAR fit. `SPAR.bootstrap` makes it."""

    fit: SPAR
    _curves: tuple[_core.SparCurves, ...]
    _positions: Positions = "weibull"

    @property
    def replicates(self) -> int:
        return len(self._curves)

    @property
    def fits(self) -> list[SPAR]:
        """Each replicate as a model, for the band of anything that a model gives."""
        return [SPAR(law) for law in self._laws]

    @property
    def _law(self) -> AngularRadial:
        return cast(AngularRadial, law_of(self.fit))

    @property
    def _laws(self) -> list[AngularRadial]:
        law = self._law
        return [AngularRadial(law.model.with_curves(curves), law.record) for curves in self._curves]

    def radius(self, angles: Numbers, probability: float, *, quantile: float) -> Array:
        """A quantile of the replicates' radii.

        Args:
            angles: In degrees, anticlockwise from the first variable's axis in the normalised
                space.
            probability: Of exceeding the radius, given the angle.
            quantile: Of the bootstrap's replicates, such as 0.05 or 0.95.

        Returns:
            The radius at each angle, in the normalised space.
        """
        radii = [fit.radius(angles, probability) for fit in self.fits]
        return np.quantile(
            radii, number(quantile, "quantile", 0, 1), axis=0, method=self._positions
        )

    def contour(
        self, return_period: float | None = None, *, quantile: float, **options: Any
    ) -> Contour:
        """The contour at this quantile of the radius at each angle. See `SPAR.contour`.

        Args:
            return_period: In years.
            quantile: Of the bootstrap's replicates, such as 0.05 or 0.95.
            options: Those of `SPAR.contour`.

        Returns:
            The contour, in the data's own variables and units.
        """
        radius = partial(self.radius, quantile=quantile)
        return self._law.contour(radius, return_period, **options, quantile=quantile)

    @property
    def diagnostics(self) -> SPARDiagnostics:
        """The fit's diagnostics, with 95% bands."""
        return SPARDiagnostics(self._law, self.fit, self._laws, self, self._positions)
