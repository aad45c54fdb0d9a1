"""Confidence contours for block resampling.

Far out, a contour follows the tails of the peaks' margins, and so does its error. Simulating each
replicate anew would take hours. So only those tails are refitted, and the contour moves with them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.arguments import Array, Seed, frozen, thread_count
from .._data.block_bootstrap import SPREAD, replicate
from .._data.derive import period_at_steepness
from .._distributions.extremes import fit_gp
from .._geometry.warped import Warp
from .blocks import DISTANCE_AND_STEEPNESS, UNCHANGED, rescaled
from .margin import PeakMargin
from .storms import Storms

_SHAPES = _core.relaxed((-1, 0))


def _steady(margins: Sequence[PeakMargin]) -> Array:
    return np.transpose(
        [_core.steady_tail(m.threshold, m.exceedance, m.scale, m.shape) for m in margins]
    )


def _levels(tails: Array, counts: Array) -> Array:
    threshold, log_rate, log_mean, shape = tails
    return _core.steady_level(threshold, log_rate, log_mean, shape, counts, *_SHAPES).T


def margin_errors(storms: Storms, replicates: int, seed: Seed, threads: int | None) -> Array:
    """As (replicate, parameter, variable). A block is one storm, so blocks are drawn one by one."""
    peaks, shares = storms.blocks.peaks, [margin.exceedance for margin in storms.peaks.margins]

    def tails(rows: Array) -> Array:
        found = []
        for x, share in zip(peaks[rows].T, shares, strict=True):
            threshold, excesses = _core.excesses_of(x, share)
            gp = fit_gp(excesses, _SHAPES)
            found.append(_core.steady_tail(threshold, len(excesses) / len(x), gp.scale, gp.shape))
        return np.transpose(found)

    original = tails(np.arange(len(peaks)))
    errors = replicate(
        lambda random: tails(random.integers(len(peaks), size=len(peaks))) - original,
        replicates,
        seed,
        thread_count(threads),
        0.1,
    )
    return frozen(np.array(errors))


@dataclass(frozen=True, eq=False)
class TailWarp(Warp):
    """Each rescaled variable moves from its fitted level to another of the same rarity."""

    waves: tuple[int, int, int]
    sizes: tuple[float, float]
    fitted: Array  # (variable, knot), rising from zero.
    moved: Array

    @classmethod
    def of(cls, storms: Storms, errors: Array, quantile: float, return_period: float) -> "TailWarp":
        estimate, blocks = _steady(storms.peaks.margins), storms.blocks
        # States come in clusters, so a contour that counts them lies within the peak of its period.
        counts = np.geomspace(1, max(storms.blocks_per_year * return_period, 20), 40)[:, None]
        counts = counts[counts[:, 0] * np.exp(estimate[1]).min() > 1]
        fitted = _levels(estimate, counts)
        levels = [_levels(estimate - SPREAD * error, counts) for error in errors]
        moved = np.quantile(levels, quantile, axis=0, method="weibull")
        rise = 1 + 1e-9 * np.arange(len(counts))

        def knots(own: Array) -> Array:
            own = np.maximum.accumulate(own, axis=1) * rise
            return frozen(np.c_[np.zeros(len(own)), own, 100 * own[:, -1]])

        return cls(blocks.waves, blocks.sizes, knots(fitted), knots(moved))

    def _mapped(self, states: Array, source: Array, target: Array) -> Array:
        with np.errstate(all="ignore"):
            before = rescaled(states, self.waves, self.sizes)
            after = np.array(
                [np.interp(*own) for own in zip(before.T, source, target, strict=True)]
            ).T
            factors = np.where(before > 0, np.nan_to_num(after / before, nan=1), 1)
            form, hs, period = self.waves
            if form == DISTANCE_AND_STEEPNESS:
                # With T² = k Hs, the distance gives a quadratic for Hs.
                half = period_at_steepness(1, after[:, period]) ** 2 / 4
                metres = after[:, hs] ** 2 / (half + np.hypot(half, after[:, hs]))
                rise = metres / (states[:, hs] * self.sizes[0])
                factors[:, hs] = np.where(rise > 0, rise, 1)
            if form != UNCHANGED:
                factors[:, period] = np.sqrt(factors[:, hs] / factors[:, period])
        return states * np.where(factors > 0, factors, 1)

    def forward(self, states: Array) -> Array:
        return self._mapped(states, self.fitted, self.moved)

    def inverse(self, states: Array) -> Array:
        return self._mapped(states, self.moved, self.fitted)
