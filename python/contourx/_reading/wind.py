"""Wind speed and direction for files that give only the components."""

import re
from dataclasses import replace

import numpy as np

from .._base.arguments import Array
from .._base.quantities import is_wind_component, key
from .sheet import Sheet


def with_wind_speeds(sheet: Sheet) -> Sheet:
    """Adds wind_speed_10m and wind_from_direction_10m for u10 and v10, and so for other heights."""
    keys = [key(name) for name in sheet.names]
    pairs = [
        (j, keys.index(f"v{name[1:]}"), name[1:])
        for j, name in enumerate(keys)
        if re.fullmatch(r"u\d+", name) and is_wind_component(name, sheet.names)
    ]
    own = len(sheet.names)

    def column(place: int) -> Array:
        if place < own:
            return sheet.column(place)
        east, north = map(sheet.column, pairs[(place - own) // 2][:2])
        if (place - own) % 2 == 0:
            return np.hypot(east, north)
        return np.degrees(np.arctan2(-east, -north)) % 360

    names = [f"wind_{kind}_{h}m" for *_, h in pairs for kind in ("speed", "from_direction")]
    units = [unit for east, *_ in pairs for unit in (sheet.units[east], "deg")]
    return replace(sheet, names=sheet.names + names, units=sheet.units + units, column=column)
