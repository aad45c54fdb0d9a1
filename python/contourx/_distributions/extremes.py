"""The generalised Pareto fit, which every peaks-over-threshold method shares."""

from dataclasses import dataclass
from typing import Any

from .. import _core
from .._base.arguments import Array, pair, series
from .._base.errors import FitWarning, warn


@dataclass(frozen=True)
class GPFit:
    """P(excess > y) = (1 + shape · y / scale) ** (-1 / shape).

    `nll` is the negative log-likelihood. `bound` is "lower" or "upper" where the shape sits on
    that bound, and otherwise None.
    """

    scale: float
    shape: float
    nll: float
    bound: str | None

    @property
    def on_bound(self) -> bool:
        return self.bound is not None


def fit_gp(excesses: Any, shape_bounds: tuple[float, float | None] = (-1, 0)) -> GPFit:
    """The generalised Pareto distribution of greatest likelihood with its shape in the bounds.

    The default keeps the tail bounded. For hurricane seas, try `shape_bounds=(-1, 0.5)`.
    """
    bounds = pair(shape_bounds, "shape_bounds")
    scale, shape, nll, side = _core.fit_gp(series(excesses, "excesses"), *bounds)
    return GPFit(scale, shape, nll, {-1: "lower", 0: None, 1: "upper"}[side])


# Twice the gain in log-likelihood that a tail on its bound reaches in one record of a hundred.
_CLEAR_GAIN = 5.41


def warn_if_capped(excesses: Array, upper: float, name: str, remedy: str) -> None:
    """For a fit whose shape sits on this upper bound."""
    held, free = fit_gp(excesses, (upper, upper)), fit_gp(excesses, (upper, max(upper, 1)))
    if 2 * (held.nll - free.nll) > _CLEAR_GAIN:
        warn(
            f"the tail of {name} is held at a shape of {upper:g}, but its peaks clearly ask for"
            f" {free.shape:.2f}, as where hurricanes occur. So its return values are too low. {remedy}",
            FitWarning,
        )
