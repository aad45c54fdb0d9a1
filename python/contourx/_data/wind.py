"""The wind at another height."""

import math

import pandas as pd

from .._base.arguments import Values, floats, number
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import height_of, unit_in_name
from .._base.types import Numbers

USUAL_EXPONENT = 0.14


def wind_at_height(
    wind: Numbers,
    from_height: float,
    to_height: float,
    *,
    exponent: float | None = None,
    roughness: float | None = None,
) -> pd.Series | Values:
    """The mean wind speed at another height, in the same unit. Heights are in metres.

    The power law multiplies by (to / from) ** exponent, where 0.14 is the default. With a
    `roughness` length in metres, such as 0.0002 for the open sea, the logarithmic law multiplies
    by ln(to / roughness) / ln(from / roughness). A Series is named for its height, as "U150".

    Args:
        wind: The mean wind speeds.
        from_height: Of those speeds, in metres.
        to_height: In metres.
        exponent: Of the power law.
        roughness: In metres, for the logarithmic law.

    Returns:
        The speeds at the new height.
    """
    if exponent is not None and roughness is not None:
        raise InputError(
            "give exponent for the power law or roughness for the logarithmic, not both."
        )
    ground = 0.0 if roughness is None else number(roughness, "roughness", 0)
    low, high = number(from_height, "from_height", ground), number(to_height, "to_height", ground)
    name = str(getattr(wind, "name", ""))
    if (named := height_of(name)) is not None and named != low:
        warn(
            f"{name!r} is named as at {named:g} m, but is taken as at {low:g} m. Check from_height.",
            DataWarning,
        )
    if roughness is None:
        factor = (high / low) ** number(
            USUAL_EXPONENT if exponent is None else exponent, "exponent", -1, 1
        )
    else:
        factor = math.log(high / ground) / math.log(low / ground)
    speeds = floats(wind, "wind") * factor
    if not isinstance(wind, pd.Series):
        return speeds[()]
    result = pd.Series(speeds, wind.index, name=f"U{high:.0f}")
    unit = wind.attrs.get("units", {}).get(name) or unit_in_name(name)
    result.attrs["units"] = {result.name: unit} if unit else {}
    return result
