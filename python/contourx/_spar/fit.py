"""The SPAR model (Mackay, Murphy-Barltrop and Jonathan, 2024)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import (
    Array,
    Duration,
    Seed,
    choice,
    floats,
    frozen,
    number,
    pair,
    periods_of,
    series,
    whole,
)
from .._base.errors import InputError
from .._data.doubts import warn_if_far_beyond, warn_of_doubts
from .._data.record import Record, as_record
from .._data.variables import Variables
from .._joint.base import JointModel
from .estimation import ANGLE_CELLS, Curves, Estimator
from .frame import PolarFrame
from .splines import quantile_knots

if TYPE_CHECKING:
    from .._contour.contour import Contour
    from .bootstrap import SPARBootstrap
    from .diagnostics import SPARDiagnostics

_CIRCLE = np.linspace(0, 2 * np.pi, ANGLE_CELLS + 1)
_EXCEEDANCES_PER_COEFFICIENT = 10
_BODY = "the body of the data, which SPAR does not model"


@dataclass(frozen=True, eq=False, repr=False)
class SPAR(JointModel):
    """A generalised Pareto tail of the radius at every angle around the data. Make one with `fit`.

    Angles are in degrees, from column 0 towards column 1. Radii are in the normalised space
    (x - center) / spread. Only the states beyond the threshold are modelled.
    """

    exceedance: float
    bandwidth: float
    penalties: tuple[float, ...]
    _frame: PolarFrame
    _knots: tuple[Array, ...]
    _curves: Curves
    _record: Record

    @classmethod
    def fit(
        cls,
        data: Any,
        *,
        exceedance: float = 0.3,
        bandwidth: float = 0.02,
        threshold_knots: int = 35,
        scale_knots: int = 35,
        shape_knots: int = 12,
        penalties: Sequence[float] | None = None,
        origin: Any = "mean",
        norm: str = "L2",
        time_step: Duration | None = None,
    ) -> "SPAR":
        """Fit the model to two variables.

        Args:
            exceedance: The share of the states beyond the threshold at each angle.
            bandwidth: Of the von Mises kernel of the angular density, in radians squared.
            threshold_knots, scale_knots, shape_knots: 1 makes that function a constant.
            penalties: On the roughness of the log threshold, the log scale and the shape. By
                default they are chosen by cross-validation over blocks of time.
            origin: "mean", "median" or a state.
            norm: "L2" or "L1", for the radius.
        """
        record = as_record(data, time_step)
        if len(record.variables) != 2:
            raise InputError(f"SPAR takes two columns, not {len(record.variables)}. Choose two.")
        exceedance = number(exceedance, "exceedance", 0, 1)
        counts = [
            whole(k, "a number of knots", most=200)
            for k in (threshold_knots, scale_knots, shape_knots)
        ]
        needed = int(_EXCEEDANCES_PER_COEFFICIENT * max(counts[0], sum(counts[1:])) / exceedance)
        if len(record) < needed:
            raise InputError(
                f"{len(record):,} rows are too few: these knots and this exceedance need {needed:,}."
                " Use a longer record or fewer knots."
            )
        if penalties is not None:
            penalties = series(penalties, "penalties").tolist()
            if len(penalties) != 3 or not all(0 <= p < np.inf for p in penalties):
                raise InputError(f"penalties is {penalties}. Give three, none of them negative.")
        warn_of_doubts(record)
        frame = PolarFrame.around(record, origin, choice(norm, "norm", ("L2", "L1")))
        angles, radii = frame.polar(record.values.T)
        in_order = np.sort(angles + 2 * np.pi * (angles < 0))
        frame.check_surrounded(in_order, radii)
        knots = tuple(frozen(quantile_knots(in_order, count)) for count in counts)
        bandwidth = number(bandwidth, "bandwidth", 1e-5)
        curves, chosen = Estimator(angles, radii, knots, exceedance, bandwidth).fit(penalties)
        return cls(exceedance, bandwidth, chosen, frame, knots, curves, record)

    def __repr__(self) -> str:
        return f"<SPAR of {', '.join(self.names)}: {len(self._record):,} states>"

    @property
    def _variables(self) -> Variables:  # type: ignore[override]
        return self._record.variables

    @property
    def state_duration(self) -> float | None:  # type: ignore[override]
        return self._record.time_step

    @property
    def center(self) -> Array:
        return self._frame.center

    @property
    def spread(self) -> Array:
        return self._frame.spread

    @property
    def settings(self) -> dict[str, Any]:
        own = {
            name: getattr(self, name) for name in ("exceedance", "bandwidth", "penalties", "center")
        }
        return {
            **own,
            "norm": self._frame.norm,
            "knots": [len(k) + (len(k) > 1) for k in self._knots],  # The last is the first again.
            **super().settings,
        }

    def _tail(self, radians: Array) -> tuple[Array, Array, Array]:
        """The threshold, scale and shape."""
        curves = self._curves.log_threshold, self._curves.log_scale, self._curves.shape
        u, scale, shape = (
            _core.cyclic_spline(knots, c, radians).reshape(np.shape(radians))
            for knots, c in zip(self._knots, curves, strict=True)
        )
        return np.exp(u), np.exp(scale), shape

    def _at(self, angles: Any) -> tuple[Array, Array, Array]:
        return self._tail(np.radians(floats(angles, "angles")))

    def threshold(self, angles: Any) -> Any:
        return self._at(angles)[0][()]

    def scale(self, angles: Any) -> Any:
        return self._at(angles)[1][()]

    def shape(self, angles: Any) -> Any:
        return self._at(angles)[2][()]

    def _angle_density(self, radians: Array) -> Array:
        return np.interp(
            radians % (2 * np.pi), _CIRCLE, np.resize(self._curves.angle_density, len(_CIRCLE))
        )

    def angular_density(self, angles: Any) -> Any:
        """The density of the angle, per degree."""
        return np.radians(self._angle_density(np.radians(floats(angles, "angles"))))

    def _radius(self, radians: Array, probability: Any) -> Array:
        threshold, scale, shape = self._tail(radians)
        return threshold + _core.gp_level(scale, shape, self.exceedance / probability)

    def radius(self, angles: Any, probability: float) -> Any:
        """The radius that the states at each angle exceed with this probability."""
        self._check_reach(number(probability, "probability", 0, 1))
        return self._radius(np.radians(floats(angles, "angles")), probability)[()]

    @property
    def _modelled_share(self) -> float:
        return self.exceedance

    def _check_reach(self, probability: float) -> None:
        if probability > self.exceedance:
            raise InputError(
                f"a probability of {probability:g} lies in {_BODY}. Use at most {self.exceedance:g}."
            )

    def _check_density(self, density: float) -> None:
        threshold, scale, _ = self._tail(_CIRCLE)
        least = (self._per_area(_CIRCLE, threshold) / scale).min()
        if density > least:
            raise InputError(
                f"the line of density {density:.3g} enters {_BODY}. Use at most {least:.3g}."
            )

    def _in_body(self, columns: Sequence[Array]) -> Array:
        radians, radii = self._frame.polar(columns)
        return radii < np.exp(
            _core.cyclic_spline(self._knots[0], self._curves.log_threshold, radians)
        ).reshape(radii.shape) * (1 - 1e-12)

    def _per_area(self, radians: Array, radii: Array) -> Array:
        return self.exceedance * self._angle_density(radians) / self._frame.area(radians, radii)

    def _density(self, columns: Sequence[Array]) -> Array:
        radians, radii = self._frame.polar(columns)
        threshold, scale, shape = self._tail(radians)
        radial = (
            _core.gp_events(scale, shape, np.maximum(radii - threshold, 0)) ** (-1 - shape) / scale
        )
        return np.where(
            radii < threshold * (1 - 1e-12),
            0,
            radial * self._per_area(radians, np.maximum(radii, 1e-300)),
        )

    def pdf(self, points: Any) -> Any:
        """The joint density, in the data's units, at states beyond the threshold."""
        values = self._variables.points(points)[0]
        if (body := self._in_body(list(values.T))).any():
            raise InputError(
                f"{values[body][0].tolist()} lies in {_BODY}. Select states with in_tail."
            )
        return super().pdf(points)

    def in_tail(self, points: Any) -> Any:
        """Whether each state lies beyond the threshold."""
        values, single = self._variables.points(points)
        beyond = ~self._in_body(list(values.T)) & np.isfinite(values).all(axis=1)
        return bool(beyond[0]) if single else beyond

    @cached_property
    def _angle_cdf(self) -> Array:
        density = self._angle_density(_CIRCLE)
        sums = np.r_[0, np.cumsum(density[1:] + density[:-1])]
        return sums / sums[-1]

    def _outer(self, probability: float, uniform: Array) -> Array:
        radians = np.interp(uniform[:, 1], self._angle_cdf, _CIRCLE)
        return self._frame.states(
            radians, self._radius(radians, min(probability, self.exceedance) * uniform[:, 0])
        )

    def _inner_edge(self, probability: float) -> Array:
        return self._frame.states(_CIRCLE, self._radius(_CIRCLE, probability))

    def _draw(self, u: Array) -> Array:
        from scipy.special import ndtr

        return self._outer(self.exceedance, ndtr(u))

    def sample(self, n: int, *, seed: Seed = 0) -> pd.DataFrame:
        """States beyond the threshold. They stand for n / exceedance states in all."""
        return super().sample(n, seed=seed)

    def _from_normal(self, u: Array) -> Array:
        raise InputError(
            f"the Rosenblatt transformation needs {_BODY}. Use spar.contour, highest_density or"
            " direct_sampling."
        )

    def _to_normal(self, states: Array) -> Array:
        return self._from_normal(states)

    def probability(self, ranges: Mapping[Any, Any] | None = None, /, **named: Any) -> float:
        """The probability of a state within ranges, as in probability(Hs=8, Tz=(None, 9)).

        A single number is a lower end. The region must lie wholly beyond the threshold.
        """
        box = np.array([[-np.inf] * 2, [np.inf] * 2])
        for name, ends in {**(ranges or {}), **named}.items():
            box[:, self._variables.index(name)] = pair(
                (ends, None) if np.isscalar(ends) else ends, str(name)
            )
        radians = (np.arange(20 * ANGLE_CELLS) + 0.5) * (np.pi / 10 / ANGLE_CELLS)
        near, far = self._frame.crossings(radians, box)
        threshold, scale, shape = self._tail(radians)
        if ((near < far) & (near < threshold)).any():
            reach = dict(
                zip(
                    self.names,
                    self._inner_edge(self.exceedance).max(axis=0).round(2).tolist(),
                    strict=True,
                )
            )
            raise InputError(f"this region enters {_BODY}. The threshold reaches {reach}.")
        beyond = [
            1 / _core.gp_events(scale, shape, np.clip(r - threshold, 0, 1e100)) for r in (near, far)
        ]
        within = np.maximum(beyond[0] - beyond[1], 0)
        return float(self.exceedance * 2 * np.pi * np.mean(self._angle_density(radians) * within))

    def contour(
        self,
        return_period: float | None = None,
        *,
        probability: float | None = None,
        state_duration: Duration | None = None,
    ) -> "Contour":
        """The contour outside which a state falls once in the return period, or with the probability."""
        from .radial import radial_contour

        if return_period is not None and self.state_duration is not None:
            warn_if_far_beyond(number(return_period, "return_period", 0), self._record.years)
        return radial_contour(self, self._radius, return_period, state_duration, probability)

    def contours(
        self, return_periods: Iterable[float], *, state_duration: Duration | None = None
    ) -> list["Contour"]:
        """A contour for each return period."""
        return [
            self.contour(period, state_duration=state_duration)
            for period in periods_of(return_periods)
        ]

    def isodensity(self, density: float) -> "Contour":
        """The line on which the density, in the data's units, has this value."""
        from .._model_contours.density import constant_density

        return constant_density(self, density=density)

    def bootstrap(
        self,
        replicates: int = 200,
        *,
        seed: Seed = 0,
        block: Duration = "4d",
        threads: int | None = None,
    ) -> "SPARBootstrap":
        """Refit to records of resampled blocks, with the same origin, knots and penalties."""
        from .bootstrap import bootstrap

        return bootstrap(self, replicates, seed, block, threads)

    def _with(self, curves: Curves) -> "SPAR":
        return replace(self, _curves=curves)

    @property
    def diagnostics(self) -> "SPARDiagnostics":
        """Tables and plots for judging the fit."""
        from .diagnostics import SPARDiagnostics

        return SPARDiagnostics(self)

    def plot(self) -> Any:
        """The main diagnostic: the splines beside local fits. Returns the Figure."""
        return self.diagnostics.plot.local_fits()
