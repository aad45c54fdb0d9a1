"""Confidence bands for a SPAR model."""

import numpy as np

from .._base.arguments import Duration, Seed, thread_count
from .._data.block_bootstrap import BlockBootstrap, replicate
from .estimation import Curves, Estimator
from .law import AngularRadial


def refitted_curves(
    fit: AngularRadial, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> tuple[Curves, ...]:
    record = fit.record
    blocks = BlockBootstrap(record, block)
    estimator = Estimator(
        *fit.frame.polar(record.values.T), fit.knots, fit.exceedance, fit.bandwidth
    )

    def again(random: np.random.Generator) -> Curves:
        weights = np.bincount(blocks.rows(random), minlength=len(record)).astype(float)
        return estimator.refit(fit.curves, fit.penalties, weights)

    return tuple(replicate(again, replicates, seed, thread_count(threads)))
