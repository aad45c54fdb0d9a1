"""Units as providers spell them, and their sizes in metres, seconds, m/s and degrees.

The four kinds that our formulas need fit in a table. A general library would read "ms-1" as a
frequency and "kt" as a mass, and would not know "degT" or "mp/h".
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal

import numpy as np

from .arguments import Array
from .errors import InputError

Kind = Literal["length", "time", "speed", "angle", "ratio"]

_METRE = "met(?:er|re)s?|metros?"
_LENGTHS = {
    f"m|mtrs?|{_METRE}": 1.0,
    f"dm|deci(?:{_METRE})": 0.1,
    f"cm|centi(?:{_METRE})": 0.01,
    f"mm|milli(?:{_METRE})": 0.001,
    f"km|kilo(?:{_METRE})": 1000.0,
    "ft|feet|foot": 0.3048,
    "in|inch(?:es)?": 0.0254,
    "mi|miles?": 1609.344,
    "nmi|nautical miles?": 1852.0,
}
_TIMES = {
    "s|secs?|seconds?|seg|segundos?": 1.0,
    "ms|msec|milliseconds?": 0.001,
    "mins?|minutes?": 60.0,
    "h|hrs?|hours?": 3600.0,
}
_SPEEDS = {
    "ms|mps|ms-1": 1.0,
    "cms-1": 0.01,
    "kn|kts?|knots?": 1852 / 3600,
    "kmh|kph|kmph|kmh-1": 1 / 3.6,
    "mph|mp/h": 0.44704,
    "fps": 0.3048,
}
_BEARING = r"(?:[ ,.]*(?:[tnme]|tn|mn|true|mag\w*|north|east|from|to|towards|(?:anti|counter)?clockwise|c?cw|coming|going|relative|azimuth|compass|nautical))*"
_ANGLES = {
    rf"(?:(?:arc|angular|decimal) ?)?(?:deg|degs|degr|degrees?|grados|°|o|d\.n){_BEARING}": 1.0,
    rf"(?:rads?|radians?){_BEARING}": 180 / math.pi,
}
_SIZES: dict[Kind, dict[str, float]] = {
    "length": _LENGTHS,
    "time": _TIMES,
    "speed": _SPEEDS,
    "angle": _ANGLES,
    "ratio": {"m/m|m m-1|ft/ft": 1.0, "%|percent": 0.01},
}
_EXAMPLES = {"length": "m, cm or ft", "time": "s", "speed": "m/s, kn, km/h or mph",
             "angle": "deg or rad", "ratio": "1 or %"}  # fmt: skip
_SAYS_NOTHING = ("", "-", "1", "none", "n/a", "na", "nan", "unknown", "dimensionless", "arb. unit")


def _plain(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).casefold().replace("−", "-")
    text = re.sub(r"\*\*|[\^${}()\[\]]", "", text)
    return " ".join(text.replace("_", " ").split()).removesuffix(".")


def _listed(text: str, sizes: dict[str, float]) -> float | None:
    return next((size for spelling, size in sizes.items() if re.fullmatch(spelling, text)), None)


@lru_cache(maxsize=1024)
def size_of(unit: str, kind: Kind) -> float | None:
    """One unit in metres, seconds, m/s or degrees; None if it is no known unit of this kind."""
    text = _plain(unit)
    if (size := _listed(text, _SIZES[kind])) is not None or kind != "speed":
        return size
    if parts := re.fullmatch(r"(.+?) ?(?:/| per ) ?(.+)|(.+?)[ .*·]+(\w+) ?-1", text):
        over, under = filter(None, parts.groups())
        length, time = _listed(over, _LENGTHS), _listed(under, _TIMES)
        return length / time if length and time else None
    return None


def kind_of(unit: str) -> Kind | None:
    return next((kind for kind in _SIZES if size_of(unit, kind)), None)


def is_stated(unit: str | None) -> bool:
    return _plain(unit or "") not in _SAYS_NOTHING


def factor(name: str, unit: str, kind: Kind) -> float:
    """What turns a column into metres, seconds, m/s or degrees. With no unit it is in those."""
    if not is_stated(unit):
        return 1.0
    if (size := size_of(unit, kind)) is None:
        raise InputError(
            f"{name!r} is in {unit!r}, which is no known unit of {kind}. Convert it to"
            f" {_EXAMPLES[kind]}, and state that in attrs['units'] or in brackets after its name."
        )
    return size


def conversion(name: str, unit: str | None, target: str | None) -> float:
    """What turns a column from `unit` into `target`; 1 if either is not stated."""
    if not (unit and target and is_stated(unit) and is_stated(target)):
        return 1.0
    if _plain(unit) == _plain(target):
        return 1.0
    for kind in _SIZES:
        if (size := size_of(unit, kind)) and (wanted := size_of(target, kind)):
            return size / wanted
    raise InputError(f"{name!r} is in {unit} here, but {target} is needed. Convert it.")


def wrapped(angles: Array, middle: float, turn: float) -> Array:
    """The same directions within half a turn of `middle`. Those already there do not move."""
    with np.errstate(invalid="ignore"):
        far = np.isfinite(angles) & (np.abs(angles - middle) > turn / 2 * (1 + 1e-12))
        return np.where(far, (angles - middle + turn / 2) % turn + middle - turn / 2, angles)


def middle_of(low: float, high: float, turn: float) -> float:
    """The middle of the convention in which directions have this range, such as 0 or 180."""
    return round((low + high) / 2 / (turn / 4)) * turn / 4
