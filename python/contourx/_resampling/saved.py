"""The formats in which this package's objects are saved."""

from typing import Any

from .._base.saving import declare
from .blocks import Blocks
from .conditional import ConditionalExtremes
from .fit import BlockResampler
from .margin import PeakMargin
from .peak_models import BlendedPeaks, WindWavePeaks
from .piecewise import PiecewiseLinearGP
from .storms import Storms


def _resampler(peak_model: str, **state: Any) -> BlockResampler:
    return BlockResampler(peak_model, Storms(**state))


declare(
    "block-resampler",
    BlockResampler,
    "peak_model neighbours blocks peaks",
    within="_storms",
    attributes={"peak_model": "peak_model"},
    build=_resampler,
)
declare("blocks", Blocks, "record waves dominant separation", added={"sizes": (1.0, 1.0)})
declare(
    "peak-margin",
    PeakMargin,
    "threshold exceedance scale shape values below",
    attributes={"values": "_values", "below": "_below"},
)
declare("conditional-extremes", ConditionalExtremes, "alpha beta threshold residuals")
declare(
    "piecewise-linear-gp",
    PiecewiseLinearGP,
    "nodes thresholds scales shape exceedance penalty penalties scores",
)
declare(
    "blended-peaks", BlendedPeaks, "margins conditionals normal_scores body_rate pilot_quantiles"
)
declare("wind-wave-peaks", WindWavePeaks, "margins wind_column piecewise conditional normal_scores")
