"""Fitting the threshold, the tail and the angular density of a SPAR model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .. import _core
from .._base.arguments import Array
from .splines import Loss, cross_validated, minimise, roughness

ANGLE_CELLS = 1440

# The check loss is smoothed over this much of the log radius, which moves the share above the
# threshold by less than a thousandth.
_SMOOTHING = 0.05
# Below -1 the likelihood has no maximum, and near it the end point sticks to the data.
_LEAST_SHAPE = -0.95


@dataclass(frozen=True, eq=False)
class Curves:
    """Spline coefficients, and the angular density at equal steps from angle 0."""

    log_threshold: Array
    log_scale: Array
    shape: Array
    angle_density: Array


class Estimator:
    """The rows in polar form, ready to be fitted under any weights."""

    def __init__(
        self,
        angles: Array,
        radii: Array,
        knots: Sequence[Array],
        exceedance: float,
        bandwidth: float,
    ) -> None:
        from scipy.special import ive

        self.knots, self.exceedance = knots, exceedance
        self.rows = _core.SparRows(angles, radii, knots[0])
        self.size, self.typical = (
            len(angles),
            float(np.quantile(radii[:: len(radii) // 5000 + 1], 1 - exceedance)),
        )
        self.cells = np.rint(angles * (ANGLE_CELLS / (2 * np.pi))).astype(np.intp) % ANGLE_CELLS
        # The von Mises kernel's Fourier coefficients.
        self.kernel = ive(np.arange(ANGLE_CELLS // 2 + 1), 1 / bandwidth) / ive(0, 1 / bandwidth)
        middles = (np.arange(720) + 0.5) * (np.pi / 360) - np.pi
        self.bases = [
            np.array([_core.cyclic_spline(k, c, middles) for c in np.eye(len(k))]) for k in knots
        ]
        threshold, scale, shape = map(roughness, knots)
        self.roughnesses = (
            [threshold],
            [np.pad(scale, (0, len(shape))), np.pad(shape, (len(scale), 0))],
        )

    def _threshold_loss(self, weights: Array, width: float = _SMOOTHING) -> Loss:
        return lambda c, folds: self.rows.threshold_loss(c, weights, self.exceedance, width, folds)

    def _tail_loss(self, tail: _core.SparTail) -> Loss:
        shapes = np.arange(len(self.knots[2])) + len(self.knots[1])

        def loss(point: Array, by_fold: bool) -> tuple[float, Array, Array]:
            # A B-spline lies within its coefficients, so a barrier on them bounds the shape.
            if ((room := point[shapes] - _LEAST_SHAPE) <= 0).any():
                return np.inf, np.zeros((1, len(point))), np.zeros((1, len(point), len(point)))
            value, gradients, hessians = tail.loss(point, by_fold)
            gradients[:, shapes] += (1 - 1 / room) / len(gradients)
            hessians[:, shapes, shapes] += 1 / room**2 / len(gradients)
            return value + (room - np.log(room)).sum(), gradients, hessians

        return loss

    def _threshold_score(self, folds: Array) -> float:
        return self.rows.held_out_loss(folds @ self.bases[0], self.exceedance)

    def _tail_score(self, threshold: Array, folds: Array) -> float:
        """The check loss of two high quantiles. A likelihood would be zero beyond an end point."""
        log_scale, shape = np.split(folds, [len(self.knots[1])], axis=1)
        tail = np.exp(log_scale @ self.bases[1]), shape @ self.bases[2]
        radii = {n: np.exp(threshold @ self.bases[0]) + _core.gp_level(*tail, n) for n in (10, 100)}
        return sum(
            self.rows.held_out_loss(np.log(r), self.exceedance / n) * n**0.5
            for n, r in radii.items()
        )

    def _penalty(self, stage: int, strengths: Sequence[float]) -> Array:
        return np.tensordot(strengths, self.roughnesses[stage], 1)

    def _curves(self, threshold: Array, tail: Array, weights: Array) -> Curves:
        counts = np.bincount(self.cells, weights, ANGLE_CELLS)
        density = np.maximum(np.fft.irfft(np.fft.rfft(counts) * self.kernel), 1e-12)
        scale, shape = np.split(tail, [len(self.knots[1])])
        return Curves(threshold, scale, shape, density / density.mean() / (2 * np.pi))

    def fit(self, penalties: Sequence[float] | None) -> tuple[Curves, tuple[float, ...]]:
        weights = np.ones(self.size)
        # The pilots have just enough penalty to steady a sparse sector.
        light = self._penalty(0, [0.1])
        threshold = np.full(len(self.knots[0]), np.log(self.typical))
        threshold = minimise(self._threshold_loss(weights, 0.5), threshold, light, "threshold", 1)
        loss = self._threshold_loss(weights)
        threshold = minimise(loss, threshold, light, "threshold", 0.01)
        first = (
            penalties[:1]
            if penalties
            else cross_validated(loss, threshold, self.roughnesses[0], self._threshold_score)
        )
        threshold = minimise(loss, threshold, self._penalty(0, first), "threshold")

        rows = _core.SparTail(self.rows, threshold, weights, *self.knots[1:])
        loss = self._tail_loss(rows)
        tail = np.r_[
            np.full(len(self.knots[1]), np.log(rows.mean_excess)), np.zeros(len(self.knots[2]))
        ]
        tail = minimise(loss, tail, self._penalty(1, [0.5, 5.0]), "tail", 0.01)
        rest = (
            penalties[1:]
            if penalties
            else cross_validated(
                loss, tail, self.roughnesses[1], partial(self._tail_score, threshold)
            )
        )
        tail = minimise(loss, tail, self._penalty(1, rest), "tail")
        return self._curves(threshold, tail, weights), (*first, *rest)

    def refit(self, start: Curves, penalties: Sequence[float], weights: Array) -> Curves:
        """The fit to reweighted rows with the same penalties, as a bootstrap needs."""
        threshold = minimise(
            self._threshold_loss(weights),
            start.log_threshold,
            self._penalty(0, penalties[:1]),
            "threshold",
            0.05,
        )
        loss = self._tail_loss(_core.SparTail(self.rows, threshold, weights, *self.knots[1:]))
        tail = np.r_[start.log_scale, start.shape]
        # The new threshold can leave an excess beyond the old end point.
        while not np.isfinite(loss(tail, False)[0]):
            tail[: len(start.log_scale)] += 0.03
        return self._curves(
            threshold, minimise(loss, tail, self._penalty(1, penalties[1:]), "tail", 0.05), weights
        )
