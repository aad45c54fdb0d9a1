"""Confidence contours for Direct-IFORM. The core's bootstrap.hpp gives the method."""

import numpy as np

from .._base.arguments import Array, Duration, Seed, frozen, thread_count
from .._base.progress import progress
from .._data.block_bootstrap import BlockBootstrap, seeds_of
from .tails import Tails


def bootstrap_errors(
    fit: Tails, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> Array:
    """As (replicate, part of the tail, direction)."""
    blocks = BlockBootstrap(fit.working, block)
    draws = [blocks.draw(np.random.default_rng(own)).tolist() for own in seeds_of(replicates, seed)]
    with progress("bootstrap") as report:
        errors = fit.engine().bootstrap_errors(
            fit.working, fit, blocks.hours, draws, thread_count(threads), report
        )
    return frozen(errors.reshape(len(draws), 4, -1))


def replicated_levels(fit: Tails, errors: Array, return_period: float) -> Array:
    """As (replicate, direction)."""
    fit.return_values(return_period)
    bounds, smoothing = ((-1, 0), fit.smoothing) if fit.predictive else (fit.shape_bounds, 0)
    return fit.engine().replicated_levels(
        bounds, smoothing, errors.reshape(len(errors), -1), return_period, thread_count(fit.threads)
    )
