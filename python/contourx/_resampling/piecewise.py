"""The penalised piecewise-linear GP model (Mackay and Jonathan, 2020, section 4)."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import (
    Array,
    Seed,
    Values,
    floats,
    generator,
    number,
    pair,
    series,
    thread_count,
    whole,
)
from .._base.errors import InputError
from .._base.saving import Saveable
from .._base.types import Numbers

_PENALTIES = (1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1000)


def piecewise_options(
    nodes: int | None = None,
    limits: tuple[float, float] | None = None,
    exceedance: float = 0.3,
    penalties: Any = _PENALTIES,
    folds: int = 10,
    repeats: int = 10,
    shape_bounds: tuple[float, float | None] = (-0.5, None),
) -> _core.PiecewiseOptions:
    """Without a number of nodes, block resampling chooses one by its number of blocks."""
    return _core.PiecewiseOptions(
        0 if nodes is None else whole(nodes, "nodes", 2, 50),
        None if limits is None else pair(limits, "limits"),
        number(exceedance, "exceedance", 0, 1),
        series(penalties, "penalties"),
        whole(folds, "folds", 2),
        whole(repeats, "repeats", most=1000),
        pair(shape_bounds, "shape_bounds"),
    )


@dataclass(frozen=True, eq=False)
class PiecewiseLinearGP(Saveable):
    """A GP tail of y whose threshold and scale are linear in x between equally spaced `nodes`.

    `scores` holds the held-out negative log-likelihood for each repeat and each of `penalties`.

    Args:
        nodes: The values of x between which all is linear.
        thresholds: Of y, at each node.
        scales: Of the tail, at each node.
        shape: Negative for a tail with an upper end point, and positive for a heavy one.
        exceedance: The share of y that lies above the threshold.
        penalty: The chosen penalty on the scale's roughness.
        penalties: Those that were tried.
        scores: The held-out negative log-likelihoods.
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
        x: Numbers,
        y: Numbers,
        *,
        nodes: int = 6,
        limits: tuple[float, float] | None = None,
        exceedance: float = 0.3,
        penalties: Numbers = _PENALTIES,
        folds: int = 10,
        repeats: int = 10,
        shape_bounds: tuple[float, float | None] = (-0.5, None),
        seed: Seed = 0,
        threads: int | None = None,
    ) -> "PiecewiseLinearGP":
        """Fit to the pairs within `limits`, by default from the 3% to the 97% quantile of x.

        The penalty on the scale's roughness is the one of `penalties` that predicts best in
        repeated cross-validation.

        Args:
            x: The covariate.
            y: The variable whose tail is fitted.
            nodes: How many equally spaced values of x the model is linear between.
            limits: The range of x that is fitted.
            exceedance: The share of y that lies above the threshold.
            penalties: Those on the roughness of the scale that are tried.
            folds: Of the cross-validation.
            repeats: Of the cross-validation.
            shape_bounds: The least and the largest shape of the generalised Pareto tail.
            seed: For the random numbers. The same seed gives the same result.
            threads: How many threads to use. By default, every CPU that the process may use.

        Returns:
            The fit.
        """
        options = piecewise_options(
            nodes, limits, exceedance, penalties, folds, repeats, shape_bounds
        )
        pairs, random = (series(x, "x"), series(y, "y")), generator(seed)
        return piecewise_from(_core.PiecewiseGp.fit(*pairs, options, random, thread_count(threads)))

    def _between(self, x: Any, values: Array) -> Any:
        x = floats(x, "x")
        if (x < self.nodes[0]).any() or (x > self.nodes[-1]).any():
            raise InputError(
                f"the model holds only for x from {self.nodes[0]:g} to {self.nodes[-1]:g}."
            )
        return np.interp(x, self.nodes, values)

    def threshold(self, x: Numbers) -> Values:
        """The threshold of y.

        Args:
            x: Values of the covariate.

        Returns:
            The threshold at each x, in the unit of y.
        """
        return self._between(x, self.thresholds)

    def scale(self, x: Numbers) -> Values:
        """The scale of the tail of y.

        Args:
            x: Values of the covariate.

        Returns:
            The scale at each x, in the unit of y.
        """
        return self._between(x, self.scales)

    def isf(self, probability: Numbers, x: Numbers) -> Values:
        """The y that is exceeded with this probability at x, for one no higher than `exceedance`.

        Args:
            probability: Of exceeding y, given x.
            x: Values of the covariate.

        Returns:
            The value of y for each probability and x.
        """
        probability = floats(probability, "probability")
        if not ((probability > 0) & (probability <= self.exceedance)).all():
            raise InputError(f"the model holds only for probabilities up to {self.exceedance:g}.")
        return self.threshold(x) + _core.gp_level(
            self.scale(x), self.shape, self.exceedance / probability
        )


def piecewise_from(found: _core.PiecewiseGp) -> PiecewiseLinearGP:
    return PiecewiseLinearGP(*(getattr(found, field.name) for field in fields(PiecewiseLinearGP)))
