"""Penalised cyclic splines: their roughness, Newton's method and the choice of penalties."""

from collections.abc import Callable, Sequence

import numpy as np

from .._base.arguments import Array
from .._base.errors import FitError

# (coefficients, by_fold) -> (loss, gradient of each fold, Hessian of each fold)
Loss = Callable[[Array, bool], tuple[float, Array, Array]]

_STRENGTHS = 10.0 ** np.arange(-3, 2.1, 0.5)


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


def _positive_definite(matrix: Array) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(np.abs(values), 1e-10 * np.abs(values).max()) @ vectors.T


def minimise(loss: Loss, start: Array, penalty: Array, what: str, tolerance: float = 1e-3) -> Array:
    """Newton's method with halving steps, until it expects to gain less than the tolerance."""

    def at(point: Array) -> tuple[float, Array, Array]:
        value, gradient, hessian = loss(point, False)
        pull = penalty @ point
        return value + point @ pull / 2, gradient[0] + pull, hessian[0] + penalty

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


def cross_validated(
    loss: Loss, pilot: Array, roughnesses: Sequence[Array], held_out: Callable[[Array], float]
) -> list[float]:
    """The penalty on each spline that best predicts held-out blocks of time.

    Each fold's fit is one Newton step from the pilot, so one pass over the rows gives them all.
    `held_out` scores those fits, which are one in each row.
    """
    _, gradients, hessians = loss(pilot, True)
    hessian = hessians.sum(axis=0)
    gradients = gradients.sum(axis=0) - gradients
    hessians = np.array([_positive_definite(hessian - own) for own in hessians])
    # Penalties are tried in proportion to the information on a typical coefficient.
    units = [
        np.median(np.abs(hessian.diagonal()[s.diagonal() > 0])) / 6 if s.any() else 0
        for s in roughnesses
    ]

    def score(strengths: Sequence[float]) -> float:
        penalty = np.tensordot(strengths, roughnesses, 1)
        steps = np.linalg.solve(hessians + penalty, (gradients + penalty @ pilot)[..., None])
        return held_out(pilot - steps[..., 0])

    best = [float(_STRENGTHS[1] * unit) for unit in units]
    for j in np.flatnonzero(units):
        best = min(
            ([*best[:j], float(s * units[j]), *best[j + 1 :]] for s in _STRENGTHS), key=score
        )
    return best
