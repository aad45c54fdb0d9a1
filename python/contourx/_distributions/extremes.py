"""The generalised Pareto fit, which every peaks-over-threshold method shares."""

from dataclasses import dataclass

from .. import _core
from .._base.arguments import pair, series
from .._base.types import Numbers


@dataclass(frozen=True)
class GPFit:
    """P(excess > y) = (1 + shape · y / scale) ** (-1 / shape).

    `nll` is the negative log-likelihood. `bound` is "lower" or "upper" where the shape sits on
    that bound, and otherwise None.

    Args:
        scale: In the unit of the excesses.
        shape: Negative for a tail with an upper end point, and positive for a heavy one.
        nll: The negative log-likelihood.
        bound: "lower" or "upper" if the shape sits on that bound.
    """

    scale: float
    shape: float
    nll: float
    bound: str | None

    @property
    def on_bound(self) -> bool:
        return self.bound is not None


def fit_gp(excesses: Numbers, shape_bounds: tuple[float, float | None] = (-1, 0)) -> GPFit:
    """The generalised Pareto distribution of greatest likelihood with its shape in the bounds.

    The default keeps the tail bounded. For hurricane seas, try `shape_bounds=(-1, 0.5)`.

    Args:
        excesses: The amounts by which peaks exceed a threshold.
        shape_bounds: The least and the largest shape of the generalised Pareto tail.

    Returns:
        The scale, the shape and the likelihood.
    """
    bounds = pair(shape_bounds, "shape_bounds")
    scale, shape, nll, side = _core.fit_gp(series(excesses, "excesses"), *bounds)
    return GPFit(scale, shape, nll, {-1: "lower", 0: None, 1: "upper"}[side])
