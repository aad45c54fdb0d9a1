"""What a column's name says: its quantity and its unit."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from .errors import DataWarning, InputError, warn

# Names as `key` writes them. Each quantity has its own list, so none is taken for another.
_ALIASES = {
    "hs": "hs hm0 hmo hsig hsign wvht swh vhm0 significantwaveheight sigwaveheight waveheight"
    " seasurfacewavesignificantheight significantheightofcombinedwindwavesandswell"
    " spectralsignificantwaveheight",
    "tp": "tp tpeak dpd pp1d vtpk peakperiod peakwaveperiod wavepeakperiod spectralpeakperiod"
    " dominantwaveperiod seasurfacewaveperiodatvariancespectraldensitymaximum",
    "tz": "tz tm02 tm2 t02 apd mp2 vtm02 zeroupcrossingperiod zerocrossingperiod"
    " meanzerocrossingperiod meanzeroupcrossingperiod meanzerocrossingwaveperiod"
    " zeroupcrossingwaveperiod zerocrossingwaveperiod",
    "tm01": "tm01 tm1 t01 mp1",
    "te": "te tm10 t0m1 tmm10 vtm10 mwp energyperiod waveenergyperiod",
    "tm": "tm tmean mwp meanperiod meanwaveperiod",
    "wave direction": "mwd vmdr dirm thq mdir wavedirection meanwavedirection wavedir"
    " seasurfacewavefromdirection",
    "peak direction": "dirp pdir dp vped peakdirection peakwavedirection",
    "relative direction": "dirrel reldir thetarel relativedirection misalignment"
    " windwavemisalignment",
    "turbulence": "sigma sigmau sigmav turbulence windspeedstandarddeviation",
    "steepness": "steepness wavesteepness",
    "pressure": "pres bar baro mslp msl pressure airpressure",
}
_QUANTITIES = {name: set(aliases.split()) for name, aliases in _ALIASES.items()}
# The group is the height in metres, where the name gives one.
_AT_HEIGHT = {
    "wind": r"(?:\d+(?:hour|h|min|minute))?(?:mean)?(?:windspeed|wind|wspd|ws|ff|u|v)"
    r"|(?:\d+(?:hour|h|min|minute))?(?:mean)?(?:windspeed|wind|wspd|ws|si|u|w)(?:at)?(\d+)m?"
    r"|(\d+)(?:m|metre|meter)windspeed",
    "wind direction": r"(?:winddirection|windfromdirection|winddir|wdir|wd|dwi)(?:at)?(?:(\d+)m?)?"
    r"|d(10|50|80|100|150)",
}
PERIODS = ("tz", "tm", "tm01", "te", "tp")
NOT_NEGATIVE = ("hs", "wind", "turbulence", "steepness", *PERIODS)

_SAME_UNITS = {"m/s": "m s-1|m s\\*\\*-1|ms-1|m/sec", "s": "sec|seconds?", "m": "met(er|re)s?",
               "deg": "deg.*|°.*"}  # fmt: skip
_UNIT = re.compile(
    r"(?:[ckmn]?m|nmi|mi|ft|feet|met(?:er|re)s?|kn|kts?|knots?|mph|s|secs?|seconds?|min|minutes?"
    r"|h|hrs?|hours?|d|days?|yr|hz|deg\w*(?: \w+)?|rad\w*|°\w?|º\w?|[hk]?pa|mbar|mb|k|%|-)"
    r"(?:[ /*·.]*(?:s|sec|h|m)[ *^${}()]*[-−⁻]?[123¹²³]?[${})]*)?"
    r"|[ymdhs]{2,4}(?:[-/.: T]+[ymdhsn]{2,4})*|utc|gmt|\w+ since .*",
    re.IGNORECASE,
)


def check_same_unit(name: str, unit: str, before: str | None) -> None:
    def spelling(text: str) -> str:
        text = text.lower()
        return next((u for u, others in _SAME_UNITS.items() if re.fullmatch(others, text)), text)

    if unit and before and spelling(unit) != spelling(before):
        raise InputError(f"{name!r} is in {unit} here, but in {before} before. Convert it.")


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(text.strip().strip("()[]").strip()) is not None


def split_unit(header: str) -> tuple[str, str]:
    """ "Hs (m)" gives "Hs" and "m". Brackets that hold no unit stay in the name."""
    found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", header.strip())
    if found and is_unit(found[2]):
        return found[1], found[2].strip()
    return header.strip(), ""


def key(name: str) -> str:
    """A name without its unit, case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", split_unit(name)[0]).casefold())


@lru_cache(maxsize=4096)
def _meanings(name: str) -> tuple[tuple[str, ...], str | None]:
    """The quantities that a name can stand for, and its height."""
    plain = key(name)
    # "Significant wave height (Hm0)", "Hs_m" and "Tz/s" carry more than the name.
    spellings = [plain, key(re.sub(r"[_/ ](m|s|m/s|deg)$", "", name))]
    if symbol := re.fullmatch(r"(.+)[(,]\s*([^()]+)\)?", split_unit(name)[0]):
        first, second = _meanings(symbol[1].strip()), _meanings(symbol[2])
        if set(first[0]) & set(second[0]):
            return second
    for spelling in spellings:
        if found := tuple(q for q, aliases in _QUANTITIES.items() if spelling in aliases):
            return found, None
        for candidate, pattern in _AT_HEIGHT.items():
            if match := re.fullmatch(pattern, spelling):
                return (candidate,), next(filter(None, match.groups()), None)
    return (), None


def quantity(name: str) -> str | None:
    return next(iter(_meanings(name)[0]), None)


def is_direction(name: str) -> bool:
    return "direction" in (quantity(name) or "") or bool(re.search("dir|theta|angle", key(name)))


def is_wind_component(name: str, names: Sequence[str]) -> bool:
    """In ERA5 and its like, u10 beside v10 is the eastward wind and not the speed."""
    found = re.fullmatch(r"[uv](\d*)", key(name))
    return found is not None and {f"u{found[1]}", f"v{found[1]}"} <= {key(n) for n in names}


def matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The columns that a name can mean: the same text, else the same key, else the same quantity."""
    if same := [i for i, name in enumerate(names) if name == wanted]:
        return same
    usable = [(i, name) for i, name in enumerate(names) if not is_wind_component(name, names)]
    if same := [i for i, name in usable if key(wanted) and key(name) == key(wanted)]:
        return same
    quantities, height = _meanings(wanted)
    kin = [(i, _meanings(n)[1]) for i, n in usable if set(quantities[:1]) & set(_meanings(n)[0])]
    if height is None:
        return [i for i, _ in kin]
    return [i for i, h in kin if h == height] or [i for i, h in kin if h is None]


def find(wanted: str | int, names: Sequence[str]) -> int:
    """The one column that a name or a position means."""
    listing = ", ".join(map(repr, names))
    if not isinstance(wanted, str):
        if not (hasattr(wanted, "__index__") and -len(names) <= wanted < len(names)):
            raise InputError(f"there is no column {wanted!r}. Counted from 0, they are {listing}.")
        return int(wanted) % len(names)
    found = matches(wanted, names)
    if not found:
        raise InputError(f"there is no column {wanted!r}. Those present are {listing}.")
    if len(found) > 1:
        options = ", ".join(f"{names[i]!r} (position {i})" for i in found)
        raise InputError(f"{wanted!r} could be any of {options}. Give one's name or position.")
    if _meanings(wanted)[1] and not _meanings(names[found[0]])[1]:
        warn(
            f"{names[found[0]]!r} was taken for {wanted!r}, but its height is not stated."
            " Check it, and choose the column by its own name.",
            DataWarning,
        )
    return found[0]


def columns_of(quantities: Sequence[str], names: Sequence[str]) -> list[int]:
    return [i for i, name in enumerate(names) if quantity(name) in quantities]
