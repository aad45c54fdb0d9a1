"""Joint models of the blocks' peaks. Each draws peaks together with their Laplace scores."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, frozen
from .conditional import ConditionalExtremes, conditional_of
from .margin import PeakMargin
from .piecewise import PiecewiseLinearGP


@dataclass(frozen=True, eq=False)
class BlendedPeaks:
    """A kernel density where no variable is large, and a conditional model for each that is."""

    margins: tuple[PeakMargin, ...]
    conditionals: tuple[ConditionalExtremes, ...]
    normal_scores: Array
    body_rate: float
    pilot_quantiles: Array

    @classmethod
    def fit(
        cls, peaks: Array, margins: tuple[PeakMargin, ...], exceedance: float
    ) -> "BlendedPeaks":
        fields, normal, rate, pilot = _core.fit_blended_peaks(
            peaks, margins, exceedance, np.random.default_rng(0)
        )
        conditionals = tuple(conditional_of(own, single=False) for own in fields)
        return cls(margins, conditionals, frozen(normal), rate, frozen(pilot))

    def draw(self, n: int, random: np.random.Generator) -> tuple[Array, Array]:
        return _core.draw_blended_peaks(self, n, random)


@dataclass(frozen=True, eq=False)
class WindWavePeaks:
    """Peak Hs given peak wind (Mackay and Jonathan, 2020, section 4)."""

    margins: tuple[PeakMargin, ...]
    wind_column: int
    piecewise: PiecewiseLinearGP
    conditional: ConditionalExtremes
    normal_scores: Array  # Wind and Hs, in order of wind.

    @classmethod
    def fit(
        cls,
        peaks: Array,
        margins: tuple[PeakMargin, ...],
        wind: int,
        exceedance: float,
        **options: Any,
    ) -> "WindWavePeaks":
        fields, normal = _core.fit_wind_wave_peaks(peaks, margins, wind, exceedance)
        piecewise = PiecewiseLinearGP.fit(peaks[:, wind], peaks[:, 1 - wind], **options)
        return cls(margins, wind, piecewise, conditional_of(fields, single=True), frozen(normal))

    def draw(self, n: int, random: np.random.Generator) -> tuple[Array, Array]:
        return _core.draw_wind_wave_peaks(self, n, random)
