"""The formats in which this package's objects are saved."""

from typing import Any

import numpy as np

from .._base import expecting as e
from .._base.saving import declare, expect
from .._data.record import Record
from .blocks import PEAK_MODELS, Blocks
from .bootstrap import TailWarp
from .conditional import ConditionalExtremes
from .fit import BlockResampler, ResamplerBootstrap
from .margin import PeakMargin
from .peak_models import BlendedPeaks, WindWavePeaks
from .piecewise import PiecewiseLinearGP
from .storms import Storms


def _resampler(peak_model: str, **state: Any) -> BlockResampler:
    storms = Storms(**state)
    if storms.neighbours > len(storms.blocks.starts) or not (storms.draw_peaks(8, 0) > 0).all():
        raise ValueError("a block resampler's blocks and peaks do not fit together")
    return BlockResampler(peak_model, storms)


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

_MARGINS = e.many(e.an(PeakMargin), "d")
expect(
    "block-resampler",
    peak_model=e.one_of(*PEAK_MODELS),
    neighbours=e.whole(1),
    blocks=e.an(Blocks, d=lambda own: own.peaks.shape[1]),
    peaks=e.an((BlendedPeaks, WindWavePeaks), d=lambda own: len(own.margins)),
)
expect(
    "blocks",
    lambda own: not own.waves[0] or own.waves[1] != own.waves[2],
    record=e.an(Record, d=lambda record: len(record.variables)),
    waves=e.row(e.one_of(0, 1, 2), e.index("d"), e.index("d")),
    dominant=e.index("d"),
    separation=e.POSITIVE,
    sizes=e.many(e.POSITIVE, 2),
)
expect(
    "peak-margin",
    threshold=e.POSITIVE,
    exceedance=e.SHARE,
    scale=e.POSITIVE,
    shape=e.REAL,
    values=e.array("n"),
    below=e.array("n", low=0),
)
expect(
    "conditional-extremes",
    lambda own: own.residuals.ndim == np.ndim(own.alpha) + 1
    and own.residuals.shape[1:] == np.shape(own.alpha) == np.shape(own.beta),
    alpha=e.either(e.REAL, e.array("k")),
    beta=e.either(e.REAL, e.array("k")),
    threshold=e.REAL,
    residuals=e.either(e.array("n"), e.array("n", "k")),
)
expect(
    "piecewise-linear-gp",
    nodes=e.array("n"),
    thresholds=e.array("n"),
    scales=e.array("n", low=e.TINY),
    shape=e.REAL,
    exceedance=e.SHARE,
    penalty=e.NOT_NEGATIVE,
    penalties=e.array(None, finite=False),
    scores=e.an(np.ndarray),
)
expect(
    "blended-peaks",
    margins=_MARGINS,
    conditionals=e.many(e.an(ConditionalExtremes, d=lambda own: np.size(own.alpha) + 1), "d"),
    normal_scores=e.array("n", "d"),
    body_rate=e.POSITIVE,
    pilot_quantiles=e.array("d", "levels"),
)
expect(
    "wind-wave-peaks",
    margins=e.many(e.an(PeakMargin), 2),
    wind_column=e.one_of(0, 1),
    piecewise=e.an(PiecewiseLinearGP),
    conditional=e.an(ConditionalExtremes),
    normal_scores=e.array("n", 2),
)

declare("resampler-bootstrap", ResamplerBootstrap, "fit errors", attributes={"errors": "_errors"})
declare("tail-warp", TailWarp, "waves sizes fitted moved")
expect(
    "resampler-bootstrap",
    fit=e.an(BlockResampler, d=lambda fit: len(fit.names)),
    errors=e.array("replicates", 4, "d"),
)
expect(
    "tail-warp",
    fitted=e.array("d", "n", low=0),
    moved=e.array("d", "n", low=0),
    waves=e.row(e.one_of(0, 1, 2), e.index("d"), e.index("d")),
    sizes=e.many(e.POSITIVE, 2),
)
