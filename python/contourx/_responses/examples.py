"""Ready responses."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, floats, frozen
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import find, height_of
from .._base.units import conversion
from .._data.variables import Variables
from .._distributions.extreme_value import GEV
from .._distributions.family import unchecked
from .base import Response

_LOWEST_HUB = 50


def _hump(x: Array, height: float, narrowness: float, place: float) -> Array:
    return height / (1 + narrowness * (x - place) ** 2)


@dataclass(frozen=True)
class NREL5MW(Response):
    """The 1-hour maximum bending moment, in N m, of the NREL 5 MW turbine on a monopile.

    It is the emulator of Haselsteiner (2022, appendix A.3), at a `depth` of 30 m (the mudline) or
    10 m. It takes the hub-height wind speed, Hs and Tp, and is parked above 25 m/s.

    Args:
        depth: 30 or 10, in metres.
        variables: The names of the columns that it takes, in order.
    """

    depth: int = 30
    variables: Sequence[str] = ("wind", "Hs", "Tp")
    variable_units = ("m/s", "m", "s")
    duration = "1h"

    def __post_init__(self) -> None:
        if self.depth not in (10, 30):
            raise InputError(f"depth is {self.depth!r}; the emulators are for 10 and 30 m.")

    def for_columns(self, names: Sequence[str]) -> Response:
        """Bind the turbine to the columns that it is given.

        Args:
            names: The names of the columns that it is given, in order.

        Returns:
            The bound response.
        """
        if (height := height_of(names[0])) is not None and height < _LOWEST_HUB:
            warn(
                f"the turbine needs the wind at its hub, 90 m up, but {names[0]!r} is named as at {height:g} m."
                f" Convert it with contourx.wind_at_height(wind, {height:g}, 90).",
                DataWarning,
            )
        return self

    def _short_term(self, *state: Array) -> GEV:
        wind, hs, period = state
        hs, parked = np.maximum(hs, 0), wind > 25
        wind_location = (
            3.26e6 * wind
            + _hump(wind, 7.1e7, 0.0408, 11.6)
            - _hump(np.zeros(()), 7.1e7, 0.0408, 11.6)
        )
        wind_scale = (
            1.16e5 * wind + _hump(wind, 2.45e7, 0.064, 11.6) + _hump(wind, -1.79e7, 0.2, 11.6)
        )
        wind_shape = -0.1 + _hump(wind, -0.5, 0.15, 12.5) + _hump(wind, 0.23, 0.05, 18.5)
        wind_shape = np.where(parked, -0.2, wind_shape)
        wave_location = 7.41e6 * hs * (1 + 3.53 * np.exp(-0.328 * np.abs(period - 3)))
        wave_scale = 5.04e5 * hs * np.sqrt(hs) * (1 + 11.9 * np.exp(-0.613 * np.abs(period - 3)))
        wind_lever, wave_lever = (1, 1) if self.depth == 30 else (5 / 6, 1 / 3)
        waves = wave_lever * np.where(parked, 1.3, 1)

        def combined(running: Array, when_parked: float, of_waves: Array) -> Array:
            of_wind = wind_lever * np.where(parked, when_parked * wind**2, running)
            return np.sqrt(of_wind**2 + (waves * of_waves) ** 2)

        return unchecked(
            GEV,
            location=combined(wind_location, 3.9e4, wave_location),
            scale=combined(wind_scale, 4700, wave_scale),
            shape=wind_shape + np.cbrt(hs / 15) * (-0.01 - wind_shape),
        ).of_maximum(60)


@dataclass(frozen=True)
class Directional(Response):
    """sqrt(a x² + b y²) of Hs's components along and across `heading` (Haselsteiner, 2022, 5.23).

    Args:
        a: The weight of the component along the heading.
        b: The weight of the component across it.
        heading: In degrees.
        variables: The names of the columns that it takes, in order.
    """

    a: float = 1.4
    b: float = 5
    heading: float = 315
    variables: Sequence[str] = ("hx", "hy")

    def in_units(self, units: Sequence[str]) -> Response:
        """The same response, for components in these units.

        Args:
            units: The unit of each variable, such as "m".

        Returns:
            The response that takes those units.
        """
        if conversion(self.variables[1], units[1], units[0]) != 1:
            raise InputError(f"the components are in {units[0]} and {units[1]}. Use one unit.")
        return self

    def _short_term(self, *state: Array) -> Array:
        turned = (state[0] + 1j * state[1]) * np.exp(-1j * np.radians(self.heading))
        return np.sqrt(self.a * turned.real**2 + self.b * turned.imag**2)


@dataclass(frozen=True)
class SinglePeak(Response):
    """gain · Hs / (1 + ((T - period) / width)²): a structure with one resonance.

    Args:
        period: Of the resonance, in seconds.
        width: Of the resonance, in seconds.
        gain: The response for each metre of Hs, at the resonance.
        variables: The names of the columns that it takes, in order.
    """

    period: float = 8.5
    width: float = 3
    gain: float = 1
    variables: Sequence[str] = ("Hs", "period")
    variable_units = ("", "s")

    def _short_term(self, *state: Array) -> Array:
        return state[0] * _hump(state[1], self.gain, self.width**-2, self.period)


@dataclass(frozen=True)
class DoublePeak(Response):
    """The sum of two `SinglePeak` responses. Its failure region need not be convex.

    Args:
        periods: Of the two resonances, in seconds.
        widths: Of the two resonances, in seconds.
        gains: The response for each metre of Hs, at each resonance.
        variables: The names of the columns that it takes, in order.
    """

    periods: tuple[float, float] = (5.9, 11.8)
    widths: tuple[float, float] = (1.5, 1.5)
    gains: tuple[float, float] = (1.5, 1)
    variables: Sequence[str] = ("Hs", "period")
    variable_units = ("", "s")

    def _short_term(self, *state: Array) -> Array:
        first, second = (
            SinglePeak(*own)(*state)
            for own in zip(self.periods, self.widths, self.gains, strict=True)
        )
        return first + second


@dataclass(frozen=True, eq=False)
class Interpolated(Response):
    """A response that is linear between the rows of a table, on a grid or scattered.

    Beyond the table it is an error, unless a grid is told to `extrapolate`.

    Args:
        states: A sea state in each row.
        values: The response in each.
        variables: The names of the columns that it takes, in order.
        extrapolate: Whether a grid's last slopes go on beyond it. If not, a sea state there is an
            error.
        variable_units: The unit of each variable.
    """

    states: Array
    values: Array
    variables: Sequence[str] | None = None
    _: KW_ONLY
    extrapolate: bool = False
    variable_units: Sequence[str] = ()

    def __post_init__(self) -> None:
        states, values = floats(self.states, "states"), floats(self.values, "values")
        if states.ndim != 2 or values.shape != states.shape[:1]:
            raise InputError(
                f"states has shape {states.shape} and values {values.shape}. Give a value for each row."
            )
        object.__setattr__(self, "states", states)
        object.__setattr__(self, "values", values)

    @classmethod
    def from_table(
        cls, table: pd.DataFrame, response: str | None = None, *, extrapolate: bool = False
    ) -> "Interpolated":
        """`response` names the column of values, by default the last. The others are the state.

        Args:
            table: A sea state and its response in each row.
            response: The name of the column of responses.
            extrapolate: Whether a grid's last slopes go on beyond it. If not, a sea state there is
                an error.

        Returns:
            The response.
        """
        names = [str(name) for name in table.columns]
        column = len(names) - 1 if response is None else find(response, names)
        values = floats(table, "the table")
        if len(names) < 2 or not np.isfinite(values).all():
            raise InputError(
                "the table needs columns for the state and the response, with no gaps."
            )
        del names[column]
        stated = Variables.named(names, table.attrs.get("units"))
        return cls(
            frozen(np.delete(values, column, axis=1)),
            frozen(values[:, column].copy()),
            tuple(names),
            extrapolate=extrapolate,
            variable_units=stated.stated_units,
        )

    @cached_property
    def _function(self) -> Any:
        from scipy import interpolate, spatial

        axes, places = zip(
            *(np.unique(column, return_inverse=True) for column in self.states.T), strict=True
        )
        if len(np.unique(self.states, axis=0)) < len(self.states):
            raise InputError("the table repeats a state. Give each once.")
        if np.prod([len(axis) for axis in axes], dtype=float) == len(self.states):
            grid = np.empty([len(axis) for axis in axes])
            grid[places] = self.values
            beyond = None if self.extrapolate else np.nan
            return interpolate.RegularGridInterpolator(
                axes, grid, bounds_error=False, fill_value=beyond
            )
        try:
            return interpolate.LinearNDInterpolator(self.states, self.values, rescale=True)
        except spatial.QhullError:
            raise InputError(
                "the table's states lie in a plane, so they enclose no region."
            ) from None

    def _short_term(self, *state: Array) -> Array:
        points = np.stack(state, axis=-1).reshape(-1, len(state))
        values = self._function(points)
        if (beyond := np.isnan(values) & np.isfinite(points).all(axis=1)).any():
            raise InputError(
                f"the state {points[beyond][0].round(3).tolist()} lies beyond the response's table. Extend it."
            )
        return values.reshape(state[0].shape)
