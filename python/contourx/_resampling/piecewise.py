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
        penalties: Any = _PENALTIES,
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


def piecewise_from(found: _core.PiecewiseGp) -> PiecewiseLinearGP:
    return PiecewiseLinearGP(*(getattr(found, field.name) for field in fields(PiecewiseLinearGP)))
