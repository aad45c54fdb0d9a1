"""Penalised cyclic splines: their knots, their roughness and Newton's method."""

from collections.abc import Callable

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._base.errors import FitError

# Of the coefficients: the value, the gradient and the Hessian.
Loss = Callable[[Array], tuple[float, Array, Array]]


def quantile_knots(sorted_angles: Array, count: int) -> Array:
    """Knots at equally spaced quantiles from 0° to 360°, where the last is the first again.

    Rounded data can tie at an angle, which leaves fewer.
    """
    distinct = max(count - 1, 1)
    knots = sorted_angles[np.arange(distinct) * len(sorted_angles) // distinct]
    return knots[np.diff(knots, append=knots[0] + 2 * np.pi) > 1e-3]


def roughness(knots: Array) -> Array:
    """The matrix S for which c·S·c is the sum of the coefficients' squared second differences.

    The knots are at quantiles, so a function may bend fastest where the states are densest.
    """
    same = np.eye(len(knots))
    second = np.roll(same, 1, axis=0) - 2 * same + np.roll(same, -1, axis=0)
    return second.T @ second


def centres(knots: Array) -> Array:
    """The knot at the middle of each coefficient's basis function."""
    return np.roll(knots, 1)


def basis_between(knots: Array, steps: int = 8) -> Array:
    """The basis functions, as columns, at so many equal steps from each knot to the next."""
    places = np.arange(len(knots) * steps) / steps
    angles = np.interp(places, np.arange(len(knots) + 1), np.r_[knots, knots[0] + 2 * np.pi])
    return np.array([_core.cyclic_spline(knots, c, angles) for c in np.eye(len(knots))]).T


def _positive_definite(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(np.abs(values), 1e-10 * np.abs(values).max()) @ vectors.T


def minimise(loss: Loss, start: Array, penalty: Array, what: str, tolerance: float = 1e-3) -> Array:
    """Newton's method with halving steps, until it expects to gain less than the tolerance."""

    def at(point: Array) -> tuple[float, Array, Array]:
        value, gradient, hessian = loss(point)
        pull = penalty @ point
        return value + point @ pull / 2, gradient + pull, hessian + penalty

    point, (value, gradient, hessian) = start, at(start)
    for _ in range(300):
        step = -np.linalg.solve(_positive_definite(hessian), gradient)
        gain = -gradient @ step / 2
        if gain < tolerance:
            return point
        step /= max(1, np.abs(step).max())
        for _ in range(40):
            if (trial := at(point + step))[0] < value:
                break
            step /= 2
        else:
            break
        point, (value, gradient, hessian) = point + step, trial
    raise FitError(
        f"the SPAR {what} did not converge. Use fewer knots, a constant shape (shape_knots=1) or"
        " another exceedance."
    )
