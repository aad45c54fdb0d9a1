"""What Direct-IFORM adds to the review of its contours."""

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._contour.check import Check
from .._contour.evidence import Advice, Evidence
from .._contour.storm_checks import towards

# The Cramér–von Mises distance that a true GP sample passes less than once in a hundred.
_POOR_MISFIT = 0.3
_MANY = 1 / 3
_MOST_EXCESSES = 300


def advice_for(predictive: bool, linear: bool, bounds: Array) -> Advice:
    if predictive:
        small = "Such storms may be of another kind than the rest. Give a heavier shape_prior, such as (0.2, 0.2), or a lower exceedance."
    elif capped := np.count_nonzero(bounds > 0):
        small = f"The shape's upper bound holds in {capped:,} of {len(bounds):,} directions. Use tail='predictive', or widen shape_bounds."
    else:
        small = "The fitted tail ends too soon. Use tail='predictive'."
    large = (
        "A few outliers or a short record can give so heavy a tail."
        if linear
        else "The space stretches the contour there. Try space='sqrt-hs', or none."
    )
    return Advice(small, large)


def misfit_checks(evidence: Evidence, exceedances: int, bounds: tuple[float, float]) -> list[Check]:
    """On the probes, which stand for all directions. Calms are left out: rounding spoils any fit there."""
    count, poor = min(exceedances, _MOST_EXCESSES), {}
    for k, ranked in enumerate(evidence.storms[1][:, :count]):
        levels = ranked[np.isfinite(ranked)]
        excesses = levels[:-1] - levels[-1:]
        if len(excesses) >= 10 and excesses.sum() > 0.25 * len(excesses):
            poor[k] = _core.gp_misfit(excesses, *_core.fit_gp(excesses, *bounds)[:2])
    if not poor:
        return []
    share, side = (
        np.mean(np.array(list(poor.values())) > _POOR_MISFIT),
        towards(evidence, max(poor, key=poor.__getitem__)),
    )
    text = (
        f"the tail fits poorly in {share:.0%} of the directions, and worst towards {side}. The peaks"
        " may be stepped, or of several kinds. See fit.diagnostics.plot.tail, and try a lower exceedance."
    )
    return [
        Check(
            "fit of the tails",
            side,
            float(share),
            _MANY,
            "the share of the directions that fit poorly",
            text * bool(share > _MANY),
        )
    ]
