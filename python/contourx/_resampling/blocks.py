"""A record in the variables that are rescaled, cut into blocks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, choice
from .._base.errors import InputError
from .._base.quantities import PERIODS, columns_of, is_direction
from .._data.derive import distance, steepness
from .._data.record import Record
from .._data.roles import columns_for, roles_of
from .._data.variables import Variables

PEAK_MODELS = ("hs-tz", "wind-wave", "general")
# How the core turns two rescaled columns back into Hs and a period. The last is only in saved files:
# it stretches the periods of calm hours along with a storm.
UNCHANGED, DISTANCE_AND_STEEPNESS, HS_AND_STEEPNESS = range(3)


def rescaled(states: Array, waves: tuple[int, int, int], sizes: tuple[float, float]) -> Array:
    """States in the variables that are rescaled."""
    form, hs, period = waves
    values = np.array(states, order="F")
    if form != UNCHANGED:
        metres, seconds = values[:, hs] * sizes[0], values[:, period] * sizes[1]
        values[:, period] = steepness(metres, seconds)
        if form == DISTANCE_AND_STEEPNESS:
            values[:, hs] = distance(metres, seconds)
    return values


@dataclass(frozen=True, eq=False)
class Blocks:
    record: Record
    waves: tuple[int, int, int]  # The form, and the columns of Hs and the period.
    dominant: int
    separation: float
    sizes: tuple[float, float] = (1.0, 1.0)  # Of the units of Hs and the period, in m and s.

    @classmethod
    def of(cls, record: Record, peak_model: str, dominant: Any, separation: float) -> "Blocks":
        names = record.variables.names
        if len(names) < 2:
            raise InputError("block resampling needs at least two variables.")
        if angles := [name for name in names if is_direction(name)]:
            raise InputError(
                f"{angles[0]!r} is a direction, which cannot be rescaled. Leave it out."
            )
        heights, periods = columns_of(["hs"], names), columns_of(PERIODS, names)
        waves = (UNCHANGED, 0, 0)
        if peak_model == "hs-tz":
            heights[:1], periods[:1] = np.c_[
                columns_for(("hs", "period"), record, "peak_model 'hs-tz'")
            ].tolist()
            waves = (DISTANCE_AND_STEEPNESS, heights[0], periods[0])
        elif peak_model == "wind-wave":
            heights = columns_for(("wind", "hs"), record, "peak_model 'wind-wave'")[1:]
        elif len(heights) == len(periods) == 1:
            waves = (DISTANCE_AND_STEEPNESS, heights[0], periods[0])
        sizes = (1.0, 1.0)
        if waves[0] != UNCHANGED:
            factor = record.variables.factor
            sizes = (factor(waves[1], "length"), factor(waves[2], "time"))
            hs, period = record.values.T[list(waves[1:])]
            if (bad := (period <= 0) | (hs < 0)).any():
                raise InputError(
                    f"{bad.sum():,} states have {names[waves[1]]} or {names[waves[2]]} at or below"
                    " zero, so their steepness cannot be rescaled. Set them to NaN."
                )
        column = (heights or [0])[0] if dominant is None else record.variables.index(dominant)
        return cls(record.without_short_gaps(), waves, column, separation, sizes)

    @cached_property
    def variables(self) -> Variables:
        form, hs, period = self.waves
        names, units = list(self.record.variables.names), list(self.record.variables.units)
        if form != UNCHANGED:
            names[period], units[period] = "steepness", ""
        if form == DISTANCE_AND_STEEPNESS:
            names[hs], units[hs] = "distance", ""
        return Variables(tuple(names), tuple(units))

    @cached_property
    def values(self) -> Array:
        return rescaled(self.record.values, self.waves, self.sizes)

    @cached_property
    def to_own_units(self) -> Array:
        """Factors for the states of the core, which restores a period as if Hs were in metres."""
        (form, hs, period), (metres, seconds) = self.waves, self.sizes
        factors = np.ones(len(self.record.variables))
        if form == DISTANCE_AND_STEEPNESS:
            factors[[hs, period]] = 1 / metres, 1 / seconds
        elif form == HS_AND_STEEPNESS:
            factors[period] = np.sqrt(metres) / seconds
        return factors

    @cached_property
    def starts(self) -> Array:
        reach = self.record.steps_in(self.separation)
        return _core.block_starts(self.values[:, self.dominant], reach, self.record.slots)

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.starts, append=len(self.record))

    @cached_property
    def peaks(self) -> Array:
        peaks = np.maximum.reduceat(self.values, self.starts)
        if (peaks <= 0).any():
            block, column = np.argwhere(peaks <= 0)[0]
            raise InputError(
                f"{self.variables.names[column]} peaks at {peaks[block, column]:g} in the block from"
                f" {self.record.times([self.starts[block]])[0]}. A peak at or below zero cannot be"
                " rescaled: set such stretches to NaN, or use a variable that is positive."
            )
        return peaks


def suited_peak_model(peak_model: str | None, record: Record) -> str:
    if peak_model is not None:
        return choice(peak_model, "peak_model", PEAK_MODELS)
    roles = sorted(map(str, roles_of(record)))
    return {"hs period": "hs-tz", "hs wind": "wind-wave"}.get(" ".join(roles), "general")
