"""Structural responses, and the long-term extremes that contours and full analyses give them."""

from ._responses.base import Deterministic, Response, ShortTerm, WithPeriod
from ._responses.emulator import Emulator
from ._responses.examples import NREL5MW, Directional, DoublePeak, Interpolated, SinglePeak
from ._responses.long_term import (
    contour_bias,
    contour_estimate,
    contour_shortfall,
    failure_probability,
    long_term_response,
    resampled_responses,
)
from ._responses.rao import RAO
from ._responses.storm_waves import storm_extremes
from ._responses.waves import CrestHeight, WaveHeight

__all__ = [
    "NREL5MW",
    "RAO",
    "CrestHeight",
    "Deterministic",
    "Directional",
    "DoublePeak",
    "Emulator",
    "Interpolated",
    "Response",
    "ShortTerm",
    "SinglePeak",
    "WaveHeight",
    "WithPeriod",
    "contour_bias",
    "contour_estimate",
    "contour_shortfall",
    "failure_probability",
    "long_term_response",
    "resampled_responses",
    "storm_extremes",
]
