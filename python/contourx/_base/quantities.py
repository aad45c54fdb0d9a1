"""What a column's name says: its quantity and its unit."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from .conventions import as_towards, convention_in
from .errors import DataWarning, InputError, warn
from .units import Kind, is_stated, kind_of, size_of
from .vocabulary import (
    AT_HEIGHT,
    SYMBOLS,
    WIND_COMPONENT,
    is_other_than_usual,
    may_hold,
    meaning_of_words,
    words_of,
)

_MOST_LISTED = 20
PERIODS = ("tz", "tm", "tm01", "te", "tp")
NOT_NEGATIVE = ("hs", "wind", "turbulence", "steepness", *PERIODS)
KINDS: dict[str, Kind] = {
    "hs": "length",
    **dict.fromkeys(PERIODS, "time"),
    "wind": "speed",
    **dict.fromkeys(("wave direction", "peak direction", "wind direction"), "angle"),
}

_UNIT = re.compile(
    r"(?:[ckmn]?m|nmi|mi|ft|feet|met(?:er|re)s?|kn|kts?|knots?|mph|s|secs?|seconds?|min|minutes?"
    r"|h|hrs?|hours?|d|days?|yr|hz|deg\w*(?: \w+)?|rad\w*|°\w?|º\w?|[hk]?pa|mbar|mb|k|%|-)"
    r"(?:[ /*·.]*(?:s|sec|h|m)[ *^${}()]*[-−⁻]?[123¹²³]?[${})]*)?"
    r"|[ymdhs]{2,4}(?:[-/.: T]+[ymdhsn]{2,4})*|utc|gmt|\w+ since .*",
    re.IGNORECASE,
)


def is_unit(text: str) -> bool:
    text = text.strip().strip("()[]").strip()
    return _UNIT.fullmatch(text) is not None or (len(text) > 2 and kind_of(text) is not None)


def is_other_unit(unit: str, kind: Kind) -> bool:
    """Whether a unit is known, and is of another kind."""
    foreign = re.fullmatch(
        r"k|°? ?[cf]|deg\w*[ _]?(c|celsius|f)|celsius|kelvin|[hk]?pa|mbar|hz|(kg|mm?)[ /].*",
        unit.lower(),
    )
    return not size_of(unit, kind) and bool(kind_of(unit) or foreign)


def split_unit(header: str) -> tuple[str, str]:
    """ "Hs (m)" gives "Hs" and "m". Brackets that hold no unit stay in the name."""
    found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", header.strip())
    if found and is_unit(found[2]):
        return found[1], found[2].strip()
    return header.strip(), ""


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without its unit, case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", split_unit(name)[0]).casefold())


def _split_suffix(name: str) -> tuple[str, str]:
    """As `split_unit`, for "Hs_ft", "Tz/s" and "wind_speed_m_s" too."""
    stem, unit = split_unit(name)
    if unit:
        return stem, unit
    if found := re.fullmatch(r"(.+?)(?:_in_| in |[_/ ,]+)((?:k|c)?m[_/](?:s|h)|[A-Za-z]+)", stem):
        unit = found[2].replace("_", "/")
        # "Hs_min" is a minimum, and "U_10_m" is at a height.
        other = unit.lower() in ("min", "mins", "in", "o", "h", "hr", "mi", "mm", "dm")
        if kind_of(unit) and not other and not (unit == "m" and re.search(r"[_ ]\d+$", found[1])):
            return found[1], unit
    return stem, ""


def unit_in_name(name: str) -> str:
    stem, unit = _split_suffix(name)
    # A suffix is a unit only after a name that we know.
    return unit if split_unit(name)[1] or quantity(stem) or is_direction(stem) else ""


class _Meaning(NamedTuple):
    quantities: tuple[str, ...] = ()
    height: str | None = None
    by_words: bool = False  # A column with the quantity's own symbol goes before such a one.


@lru_cache(maxsize=4096)
def _meaning(name: str) -> _Meaning:
    if len(name) > 200:
        return _Meaning()
    # "Significant wave height (Hm0)" and "Tz (Tm)" say it twice.
    if symbol := re.fullmatch(r"(.+)[(,]\s*([^()]+)\)?", split_unit(name)[0]):
        first, second = _meaning(symbol[1].strip()), _meaning(symbol[2])
        if set(first.quantities) & set(second.quantities):
            return second
        for exact, loose in ((first, second), (second, first)):
            if loose.quantities == ("tm",) and set(exact.quantities) & {"tz", "tm01", "te"}:
                return exact._replace(by_words=True)
    # A key would make 400 m of 40.0 m.
    if decimal := re.search(r"(?<![\d.])(\d+)\.\d+(?= ?m(?![a-z/]))", name):
        whole = _meaning(name.replace(decimal[0], decimal[1], 1))
        return whole._replace(height=whole.height and f"{float(decimal[0]):g}")
    if name == "SwH":  # NDBC's swell.
        return _Meaning()
    stem = _split_suffix(name)[0]
    for spelling in (key(name), key(stem)):
        if found := tuple(q for q, symbols in SYMBOLS.items() if spelling in symbols):
            return _Meaning(found)
        for candidate, pattern in AT_HEIGHT.items():
            if match := re.fullmatch(pattern, spelling):
                return _Meaning((candidate,), next(filter(None, match.groups()), None))
    return _Meaning(*meaning_of_words(stem), by_words=True)


def quantity(name: str) -> str | None:
    return next(iter(_meaning(name).quantities), None)


def is_at_hub(name: str) -> bool:
    return _meaning(name).height == "hub"


def height_of(name: str) -> float | None:
    """In metres, where a wind's name gives it."""
    height = _meaning(name).height
    return float(height) if height and height != "hub" else None


def says_what_it_is(name: str) -> bool:
    """Whether a name tells enough that the column must not be taken for another quantity."""
    plain = key(name)
    return bool(
        quantity(name)
        or is_direction(name)
        or is_other_than_usual(plain)
        or WIND_COMPONENT.fullmatch(plain)
        or re.fullmatch(r"v\d\d+", plain)
    )


def is_direction(name: str) -> bool:
    if known := quantity(name):
        return "direction" in known
    plain = key(name)
    if re.search(r"spr|std|direct(?!ion)|(tri|rect)angle|nadir", plain):
        return False
    return bool(re.search("dir|theta|angle", plain) or {"heading", "azimuth"} & {*words_of(name)})


def is_wind_component(name: str, names: Sequence[str]) -> bool:
    """In ERA5 and its like, u10 beside v10 is the eastward wind and not the speed."""
    plain = key(_split_suffix(name)[0])
    if WIND_COMPONENT.fullmatch(plain):
        return True
    found = re.fullmatch(r"[uv](\d*m?|hub)", plain)
    if found is None:
        return False
    return {f"u{found[1]}", f"v{found[1]}"} <= {key(_split_suffix(n)[0]) for n in names}


def listing(names: Sequence[str], near: object = "") -> str:
    """The names for a message. Of many, those most like `near`, or that name a known quantity."""
    shown = list(names)
    if len(names) > _MOST_LISTED:
        alike = difflib.get_close_matches(str(near), shown, 5)
        shown = list(dict.fromkeys([*alike, *filter(quantity, names), *names]))[:_MOST_LISTED]
    text = ", ".join(repr(name if len(name) <= 100 else name[:100] + "…") for name in shown)
    return text + (f" and {len(names) - len(shown):,} more" if len(shown) < len(names) else "")


def matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns that a name can mean: the same text, else the same key, else the same quantity."""
    if same := [i for i, name in enumerate(names) if name == wanted]:
        return same
    # "Eastward wind" may find eastward_wind, but "U10" never finds the component u10.
    asks_for_component = is_wind_component(wanted, ())
    usable = [
        (i, n) for i, n in enumerate(names) if asks_for_component or not is_wind_component(n, names)
    ]
    if same := [i for i, name in usable if key(wanted) and key(name) == key(wanted)]:
        return same
    quantities, height, _ = _meaning(wanted)
    kin = {i: own for i, n in usable if set(quantities[:1]) & set((own := _meaning(n)).quantities)}
    found = list(kin)
    if height is not None:
        found = [i for i in kin if kin[i].height == height] or [i for i in kin if not kin[i].height]
    if len({kin[i].height for i in found} - {None}) > 1:
        return found
    if len(found) > 1 and {"wwh", "swp"} & set(map(key, names)):
        found = [i for i in found if key(names[i]) != "swh"]
    return [i for i in found if not kin[i].by_words] or found


def loose_matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns whose names hold the quantity's among other words, as "Buoy_Hs_filtered" does."""
    asked, height, _ = _meaning(wanted)
    return [
        i for i, name in enumerate(names)
        if asked and len(name) <= 200 and not quantity(name) and may_hold(name, asked[0])
        and (height is None or re.search(rf"(?<![\d.]){height}(\.0+)?(?![\d.])", name))
    ]  # fmt: skip


def find(wanted: str | int, names: Sequence[str]) -> int:
    """The one column that a name or a position means."""
    if not isinstance(wanted, str):
        if not (hasattr(wanted, "__index__") and -len(names) <= wanted < len(names)):
            raise InputError(
                f"there is no column {wanted!r}. Counted from 0, they are {listing(names)}."
            )
        return int(wanted) % len(names)
    found = matches(wanted, names)
    if not found:
        raise InputError(
            f"there is no column {wanted!r}. Those present are {listing(names, wanted)}."
        )
    if len(found) > 1:
        options = ", ".join(f"{names[i]!r} (position {i})" for i in found[:_MOST_LISTED])
        options += " and more" * (len(found) > _MOST_LISTED)
        raise InputError(f"{wanted!r} could be any of {options}. Give one's name or position.")
    if _meaning(wanted).height and not _meaning(names[found[0]]).height:
        warn(
            f"{names[found[0]]!r} was taken for {wanted!r}, but its height is not stated."
            " Check it, and choose the column by its own name.",
            DataWarning,
        )
    return found[0]


class Description(NamedTuple):
    """What a column is. Everything after the reading asks this, and never the name."""

    quantity: str | None  # None for a component of the wind too.
    unit: str  # As it is stated, beside the name or within it.
    is_direction: bool  # Also where the name only hints at an angle.
    is_wind_component: bool
    may_be_period: bool  # As a column called T is.
    height: float | None  # Metres.


def _unit_of(name: str, stated: str) -> str:
    unit = stated if is_stated(stated) else unit_in_name(name)
    return as_towards(unit) if is_direction(name) and convention_in(name) == "towards" else unit


@lru_cache(maxsize=256)
def describe(names: tuple[str, ...], units: tuple[str, ...]) -> tuple[Description, ...]:
    """Each column among its neighbours, where u10 beside v10 is no wind speed."""
    return tuple(
        Description(
            None if (component := is_wind_component(name, names)) else quantity(name),
            _unit_of(name, unit),
            is_direction(name),
            component,
            key(name) in ("t", "period"),
            height_of(name),
        )
        for name, unit in zip(names, units, strict=True)
    )
