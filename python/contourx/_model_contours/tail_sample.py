"""Sampling only the outer shell of a model, where all the exceedances lie."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .._base.arguments import Array, Seed, generator, whole
from .._base.errors import FitWarning, InputError, warn
from .._geometry.sphere import even_points
from .target import Target

Result = TypeVar("Result")

_MOST_VALUES = 24_000_000
_LEAST_BEYOND = 100


def from_tail(
    target: Target,
    beyond: int,
    n_samples: int | None,
    seed: Seed,
    estimate: Callable[[Array, float], Result],
    encloses: Callable[[Result, Array], bool],
    sample: Any,
) -> tuple[Result, int]:
    """estimate(states, rank), where `rank` of the states stand for the target probability.

    The shell starts half a standard deviation inside IFORM's sphere. It is deepened until the
    result encloses the shell's inner edge, which shows that no exceedance was left unsampled.
    A `sample` of whole states takes the shell's place.
    """
    from scipy.special import chdtrc, ndtri

    law, dimensions = target.law, len(target.law.variables)
    if sample is not None:
        states = np.asfortranarray(law.variables.points(sample)[0])
        if not (
            np.isfinite(states).all() and 1 <= len(states) * target.probability < len(states) - 2
        ):
            raise InputError(
                f"the sample must be finite, with at least {1 / target.probability:,.0f} states."
            )
        return estimate(states, len(states) * target.probability), len(states)
    shift = generator(seed).random(dimensions + 1)
    radius = max(-ndtri(target.probability) - 0.5, 0)
    shell = float(chdtrc(dimensions, radius**2))
    most = _MOST_VALUES // dimensions
    while True:
        shell = min(shell, law.modelled_share)
        share = target.probability / shell
        n = (
            min(int(beyond / share), most)
            if n_samples is None
            else whole(n_samples, "n_samples", most=most)
        )
        if not 1 <= n * share < n - 2:
            raise InputError(
                f"{n:,} samples leave {n * share:.2g} beyond the contour. Use more, or a longer"
                " return period."
            )
        states = np.asfortranarray(law.outer(shell, even_points(n, shift)))
        result = estimate(states, n * share)
        if shell == 1 or encloses(result, law.inner_edge(shell)):
            break
        if shell == law.modelled_share:
            raise InputError(
                "this contour cuts into the body of the data, which the model does not describe."
                " Use a longer return period, or a higher exceedance."
            )
        shell *= 6
    if n * share < _LEAST_BEYOND:
        warn(
            f"only {n * share:.0f} of the {n:,} samples lie beyond the contour, so it scatters"
            " between seeds. Raise n_samples if memory allows.",
            FitWarning,
        )
    return result, n
