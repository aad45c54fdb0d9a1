"""New columns from those that were read."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import GRAVITY, Array, Seed, Values, choice, floats, generator, series
from .._base.conventions import is_towards
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import unit_in_name
from .._base.types import Numbers
from .._base.units import factor


def _like(template: Any, values: Array, name: Any) -> Any:
    if isinstance(template, pd.Series):
        return pd.Series(values, index=template.index, name=name)
    return values[()]


def debin(periods: Numbers, *, seed: Seed = 0) -> pd.Series | Array:
    """Spread a period that takes only a few steps evenly over each step's bin.

    Wave models report the peak period of a frequency bin, on a logarithmic scale. The bins' edges
    are taken halfway between neighbouring values on that scale, and no wider than the steps
    nearby, so that a bin that never occurs stays empty. NaN, zero and negative values stay as they
    are.

    Args:
        periods: The stepped periods, in any unit.
        seed: For the random numbers. The same seed gives the same result.

    Returns:
        The spread periods, in the same unit.
    """
    values = series(periods, "periods").copy()
    usable = np.isfinite(values) & (values > 0)
    shares = generator(seed).random(np.count_nonzero(usable))
    values[usable] = _core.spread_over_bins(values[usable], shares)
    return _like(periods, values, getattr(periods, "name", None))


def relative_direction(
    wind_direction: Numbers, wave_direction: Numbers, *, wind: str, waves: str, fold: bool = True
) -> pd.Series | Values:
    """The waves' direction less the wind's, in degrees: 0 is aligned and 180 opposed.

    `wind` and `waves` each say whether the direction is "from" or "towards". They have no default,
    because sources differ and a wrong guess turns aligned seas into opposed ones. The result lies
    in [0, 180], or in [-180, 180) with `fold=False`. It is in degrees even if a column states
    that it is in radians.

    Args:
        wind_direction: In degrees, unless its unit says otherwise.
        wave_direction: Likewise.
        wind: Whether the wind's direction is "from" or "towards".
        waves: The same, for the waves.
        fold: Whether to drop the sign.

    Returns:
        The misalignment of each pair, in degrees.
    """
    conventions = ("from", "towards")
    turn = 0 if choice(wind, "wind", conventions) == choice(waves, "waves", conventions) else 180
    sizes = _degrees_in(wind_direction, wind), _degrees_in(wave_direction, waves)
    if isinstance(wind_direction, pd.Series) and isinstance(wave_direction, pd.Series):
        wind_direction, wave_direction = wind_direction.align(wave_direction)
    angles = (
        floats(wind_direction, "wind_direction") * sizes[0],
        floats(wave_direction, "wave_direction") * sizes[1],
    )
    for name, values in zip(("wind", "wave"), angles, strict=True):
        if (wild := np.abs(values) > 360.5).any():
            raise InputError(
                f"a {name} direction is {values[wild][0]:g}°. Set fill values to NaN first."
            )
    difference = (angles[1] - angles[0] + turn + 180) % 360 - 180
    return _like(wind_direction, np.abs(difference) if fold else difference, "dir_rel")


def _degrees_in(direction: Any, convention: str) -> float:
    """A Series carries its table's units, and a DataArray its own."""
    name, stated = str(getattr(direction, "name", "")), getattr(direction, "attrs", {}).get("units")
    unit = stated.get(name) if isinstance(stated, Mapping) else stated
    if convention == "from" and is_towards(unit or ""):
        warn(
            f"{name!r} is stated to be the direction towards, but is given as 'from'.", DataWarning
        )
    return factor(name, unit or unit_in_name(name), "angle")


def steepness(hs: Any, period: Any) -> Any:
    """The deep-water steepness 2π Hs / (g T²), for metres and seconds."""
    return 2 * np.pi * hs / (GRAVITY * period**2)


def distance(hs: Any, period: Any) -> Any:
    """The measure of Mackay and Jonathan (2020) whose lines cross those of steepness squarely."""
    return np.sqrt(hs**2 + period**2 / 2)


def period_at_steepness(hs: Any, wave_steepness: Any) -> Any:
    return np.sqrt(2 * np.pi * hs / (GRAVITY * wave_steepness))
