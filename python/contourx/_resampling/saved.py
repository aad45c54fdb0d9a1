"""The formats in which this package's objects are saved."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base import expecting as e
from .._base.saving import declare, expect
from .._data.record import Record
from .conditional import ConditionalExtremes, conditional_from, conditional_in_core
from .fit import PEAK_MODELS, BlockResampler, ResamplerBootstrap, storms_of
from .margin import PeakMargin, margin_from, margin_in_core
from .piecewise import PiecewiseLinearGP, piecewise_from
from .storms import Storms


@dataclass(frozen=True, eq=False)
class _Blocks:
    record: Record
    core: _core.StormBlocks


def _blocks(record: Record, waves: Any, sizes: Any, dominant: int, separation: float) -> _Blocks:
    return _Blocks(record, _core.StormBlocks(record.core, waves, sizes, dominant, separation))


def _resampler(peak_model: str, neighbours: int, blocks: _Blocks, peaks: Any) -> BlockResampler:
    storms = Storms(_core.StormSimulator(blocks.core, peaks, neighbours), blocks.record)
    if not (storms.draw_peaks(8, 0) > 0).all():
        raise ValueError("a block resampler's blocks and peaks do not fit together")
    return BlockResampler(peak_model, storms)


def _blended(margins: Any, conditionals: Any, **state: Any) -> _core.BlendedPeaks:
    parts = list(map(margin_in_core, margins)), list(map(conditional_in_core, conditionals))
    return _core.BlendedPeaks(
        *parts, state["normal_scores"], state["body_rate"], state["pilot_quantiles"]
    )


def _wind_wave(margins: Any, piecewise: Any, conditional: Any, **state: Any) -> _core.WindWavePeaks:
    tails = _core.PiecewiseGp(*vars(piecewise).values()), conditional_in_core(conditional)
    parts = list(map(margin_in_core, margins)), state["wind_column"], *tails
    return _core.WindWavePeaks(*parts, state["normal_scores"])


def _margins(peaks: _core.BlendedPeaks | _core.WindWavePeaks) -> tuple[PeakMargin, ...]:
    return tuple(map(margin_from, peaks.margins))


declare(
    "block-resampler",
    BlockResampler,
    "peak_model neighbours blocks peaks",
    within="_storms.core",
    attributes={
        "peak_model": "peak_model",
        "blocks": lambda fit: _Blocks(storms_of(fit).record, storms_of(fit).core.storms),
    },
    build=_resampler,
    in_core=True,
)
declare(
    "blocks",
    _Blocks,
    "record waves dominant separation",
    within="core",
    attributes={"record": "record"},
    added={"sizes": (1.0, 1.0)},
    build=_blocks,
    in_core=True,
)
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
    "blended-peaks",
    _core.BlendedPeaks,
    "margins conditionals normal_scores body_rate pilot_quantiles",
    attributes={
        "margins": _margins,
        "conditionals": lambda peaks: tuple(map(conditional_from, peaks.conditionals)),
    },
    build=_blended,
    in_core=True,
)
declare(
    "wind-wave-peaks",
    _core.WindWavePeaks,
    "margins wind_column piecewise conditional normal_scores",
    attributes={
        "margins": _margins,
        "piecewise": lambda peaks: piecewise_from(peaks.piecewise),
        "conditional": lambda peaks: conditional_from(peaks.conditional, single=True),
    },
    build=_wind_wave,
    in_core=True,
)

_MARGINS = e.many(e.an(PeakMargin), "d")
expect(
    "block-resampler",
    peak_model=e.one_of(*PEAK_MODELS),
    neighbours=e.whole(1),
    blocks=e.an(_Blocks, d=lambda blocks: len(blocks.record.variables)),
    peaks=e.an((_core.BlendedPeaks, _core.WindWavePeaks), d=lambda own: len(own.margins)),
)
expect(
    "blocks",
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
declare("tail-warp", _core.TailWarp, "waves sizes fitted moved", in_core=True)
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
