"""The penalised piecewise-linear GP model (Mackay and Jonathan, 2020, section 4)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import (
    Array,
    Seed,
    Values,
    floats,
    frozen,
    generator,
    number,
    pair,
    series,
    thread_count,
    whole,
)
from .._base.errors import InputError
from .._base.saving import Saveable
from .._distributions.fitting import minimise

_FEWEST_IN_A_BIN = 5


@dataclass(frozen=True, eq=False)
class PiecewiseLinearGP(Saveable):
    """A GP tail of y whose threshold and scale are linear in x between equally spaced `nodes`.

    `scores` holds the held-out negative log-likelihood for each repeat and each of `penalties`.
    """

    nodes: Array
    thresholds: Array
    scales: Array
    shape: float
    exceedance: float
    penalty: float
    penalties: Array
    scores: Array

    @classmethod
    def fit(
        cls,
        x: Any,
        y: Any,
        *,
        nodes: int = 6,
        limits: tuple[float, float] | None = None,
        exceedance: float = 0.3,
        penalties: Any = (1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1000),
        folds: int = 10,
        repeats: int = 10,
        shape_bounds: tuple[float, float | None] = (-0.5, None),
        seed: Seed = 0,
        threads: int | None = None,
    ) -> "PiecewiseLinearGP":
        """Fit to the pairs within `limits`, by default from the 3% to the 97% quantile of x.

        The penalty on the scale's roughness is the one of `penalties` that predicts best in
        repeated cross-validation.
        """
        x, y = series(x, "x"), series(y, "y")
        if len(x) != len(y) or not (known := np.isfinite(x) & np.isfinite(y)).any():
            raise InputError(f"x has {len(x)} values and y {len(y)}. Give pairs of numbers.")
        low, high = (
            np.quantile(x[known], [0.03, 0.97]) if limits is None else pair(limits, "limits")
        )
        places = np.linspace(
            low, number(high, "the upper limit", low), whole(nodes, "nodes", 2, 50)
        )
        within = known & (x >= low) & (x <= high)
        x, y, share = x[within], y[within], number(exceedance, "exceedance", 0, 1)
        along = np.interp(x, places, np.arange(nodes))
        bins = np.minimum(along.astype(int), nodes - 2)
        counts = np.bincount(bins, minlength=nodes - 1)
        if counts.min() * share < _FEWEST_IN_A_BIN:
            k = counts.argmin()
            raise InputError(
                f"only {counts[k]} values lie between the nodes {places[k]:.3g} and"
                f" {places[k + 1]:.3g}. Use fewer nodes, narrower limits or a longer record."
            )
        thresholds = _quantile_at_nodes(along, y, bins, share)
        excesses = y - np.interp(x, places, thresholds)
        above = excesses > 1e-6 * y.std()
        sample = (along[above], excesses[above], nodes, *pair(shape_bounds, "shape_bounds"))

        penalties, scores = series(penalties, "penalties").copy(), np.zeros((0, 1))
        if not (len(penalties) and ((penalties >= 0) & (penalties < np.inf)).all()):
            raise InputError("penalties must be finite and not negative.")
        if len(penalties) > 1:
            # Each bin's excesses are dealt out evenly among the folds.
            keys = bins[above] + generator(seed).random(
                (whole(repeats, "repeats", most=1000), above.sum())
            )
            dealt = keys.argsort(axis=1).argsort(axis=1) % whole(folds, "folds", 2)
            scores = _core.cross_validate_piecewise_gp(
                *sample, penalties, dealt, thread_count(threads)
            )
        penalty = float(penalties[scores.sum(axis=0).argmin()])
        found = _core.fit_piecewise_gp(*sample, penalty)
        arrays = map(frozen, (places, thresholds, found[:-1]))
        return cls(*arrays, float(found[-1]), share, penalty, frozen(penalties), frozen(scores))  # type: ignore[call-arg,arg-type]

    def _between(self, x: Any, values: Array) -> Any:
        x = floats(x, "x")
        if (x < self.nodes[0]).any() or (x > self.nodes[-1]).any():
            raise InputError(
                f"the model holds only for x from {self.nodes[0]:g} to {self.nodes[-1]:g}."
            )
        return np.interp(x, self.nodes, values)

    def threshold(self, x: Any) -> Values:
        return self._between(x, self.thresholds)

    def scale(self, x: Any) -> Values:
        return self._between(x, self.scales)

    def isf(self, probability: Any, x: Any) -> Values:
        """The y that is exceeded with this probability at x, for one no higher than `exceedance`."""
        probability = floats(probability, "probability")
        if not ((probability > 0) & (probability <= self.exceedance)).all():
            raise InputError(f"the model holds only for probabilities up to {self.exceedance:g}.")
        return self.threshold(x) + _core.gp_level(
            self.scale(x), self.shape, self.exceedance / probability
        )


def _quantile_at_nodes(along: Array, y: Array, bins: Array, share: float) -> Array:
    """Quantile regression, which leaves the share above the threshold around every node."""
    nodes = np.arange(bins.max() + 2)
    in_bins = [np.quantile(y[bins == k], 1 - share) for k in nodes[:-1]]
    start = np.convolve(np.pad(in_bins, 1, "reflect", reflect_type="odd"), [0.5, 0.5], "valid")
    unit = 0.3 * (y - np.interp(along, nodes, start)).std()

    def loss(shift: Array) -> float:
        residuals = (y - np.interp(along, nodes, start + unit * shift)) / unit
        # Rounding the check loss's corner keeps the simplex from stalling on it.
        return np.mean(np.sqrt(residuals**2 + 1e-3) + (1 - 2 * share) * residuals)

    return start + unit * minimise(loss, np.zeros(len(nodes)), "the threshold")
