"""Fitting the threshold, the tail and the angular density of a SPAR model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.arguments import Array
from .splines import Loss, basis_between, minimise, roughness

ANGLE_CELLS = 1440

# The check loss is smoothed over this much of the log radius, which moves the share above the
# threshold by less than a thousandth.
_SMOOTHING = 0.05
# Below -1 the likelihood has no maximum, and near it the end point sticks to the data.
LEAST_SHAPE = -0.95
# Beyond a bound, the shape is pulled back as hard as so many records like this one could push it.
# The stiffer pull, which converges slowly from afar, is for a shape that is still out by more than
# the slack. The law cuts off what is left.
_STIFFNESSES, _SLACK = (300, 30_000), 2e-3


@dataclass(frozen=True, eq=False)
class Curves:
    """Spline coefficients, and the angular density at equal steps from angle 0."""

    log_threshold: Array
    log_scale: Array
    shape: Array
    angle_density: Array

    @property
    def splines(self) -> tuple[Array, Array, Array]:
        return self.log_threshold, self.log_scale, self.shape


def usual_penalties(exceedances: float, knots: Sequence[Array]) -> list[float]:
    """On the threshold, the scale and the shape.

    They follow the record's size alone. A score from cross-validation is nearly flat, so its best
    penalty leaps when a few rows change. Decades of hourly states need next to none: more would
    cut the corner where the highest waves meet the breaking limit. With fewer exceedances for each
    coefficient, the tail's curves are held more firmly, or they would follow single storms.
    """
    return [2.0, 2e3 * len(knots[1]) / exceedances, 1e5 * len(knots[2]) / exceedances]


class Estimator:
    """The rows in polar form, ready to be fitted under any weights."""

    def __init__(
        self,
        angles: Array,
        radii: Array,
        knots: Sequence[Array],
        exceedance: float,
        bandwidth: float,
        penalties: Sequence[float],
        shape_bounds: tuple[float, float],
    ) -> None:
        from scipy.special import ive

        self.knots, self.exceedance, self.shape_bounds = knots, exceedance, shape_bounds
        self.rows = _core.SparRows(angles, radii, knots[0])
        self.size, self.typical = (
            len(angles),
            float(np.quantile(radii[:: len(radii) // 5000 + 1], 1 - exceedance)),
        )
        self.cells = np.rint(angles * (ANGLE_CELLS / (2 * np.pi))).astype(np.intp) % ANGLE_CELLS
        # The von Mises kernel's Fourier coefficients.
        self.kernel = ive(np.arange(ANGLE_CELLS // 2 + 1), 1 / bandwidth) / ive(0, 1 / bandwidth)
        threshold, scale, shape = (p * roughness(k) for p, k in zip(penalties, knots, strict=True))
        self.threshold_penalty = threshold
        self.tail_penalty = np.pad(scale, (0, len(shape))) + np.pad(shape, (len(scale), 0))
        self.shapes = np.pad(basis_between(knots[2]), [(0, 0), (len(scale), 0)])

    def _threshold(self, start: Array, weights: Array, width: float, tolerance: float) -> Array:
        def loss(point: Array) -> tuple[float, Array, Array]:
            return self.rows.threshold_loss(point, weights, self.exceedance, width)

        return minimise(loss, start, self.threshold_penalty, "threshold", tolerance)

    def _beyond_bounds(self, point: Array) -> Array:
        shapes = self.shapes @ point
        return shapes - np.clip(shapes, *self.shape_bounds)

    def _bounded(self, tail: _core.SparTail, records: float) -> Loss:
        """The bounds hold the curve itself. On its coefficients they would also flatten its peaks."""
        stiffness = records * self.exceedance * self.size / len(self.shapes)

        def loss(point: Array) -> tuple[float, Array, Array]:
            value, gradient, hessian = tail.loss(point)
            beyond = self._beyond_bounds(point)
            held = self.shapes[beyond != 0]
            return (
                value + stiffness * float(beyond @ beyond) / 2,
                gradient + stiffness * (beyond @ self.shapes),
                hessian + stiffness * (held.T @ held),
            )

        return loss

    def _tail(self, rows: _core.SparTail, start: Array, tolerance: float) -> Array:
        # An excess may lie beyond the starting point's end point.
        wider = 0.03 * (np.arange(len(start)) < len(self.knots[1]))
        while not np.isfinite(rows.loss(start)[0]):
            start, wider = start + wider, 2 * wider
        for records in _STIFFNESSES:
            start = minimise(
                self._bounded(rows, records), start, self.tail_penalty, "tail", tolerance
            )
            if np.abs(self._beyond_bounds(start)).max() < _SLACK:
                break
        return start

    def _curves(self, threshold: Array, tail: Array, weights: Array) -> Curves:
        counts = np.bincount(self.cells, weights, ANGLE_CELLS)
        density = np.maximum(np.fft.irfft(np.fft.rfft(counts) * self.kernel), 1e-12)
        scale, shape = np.split(tail, [len(self.knots[1])])
        return Curves(threshold, scale, shape, density / density.mean() / (2 * np.pi))

    def fit(self) -> Curves:
        weights = np.ones(self.size)
        threshold = np.full(len(self.knots[0]), np.log(self.typical))
        threshold = self._threshold(threshold, weights, 0.5, 1)
        threshold = self._threshold(threshold, weights, _SMOOTHING, 1e-3)
        rows = _core.SparTail(self.rows, threshold, weights, *self.knots[1:])
        start = np.r_[
            np.full(len(self.knots[1]), np.log(rows.mean_excess)),
            np.full(len(self.knots[2]), np.clip(0, *self.shape_bounds)),
        ]
        return self._curves(threshold, self._tail(rows, start, 1e-3), weights)

    def refit(self, start: Curves, weights: Array) -> Curves:
        """The fit to reweighted rows, as a bootstrap needs."""
        threshold = self._threshold(start.log_threshold, weights, _SMOOTHING, 0.05)
        rows = _core.SparTail(self.rows, threshold, weights, *self.knots[1:])
        tail = self._tail(rows, np.r_[start.log_scale, start.shape], 0.05)
        return self._curves(threshold, tail, weights)
