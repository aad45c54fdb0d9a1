"""Providers' habits, as data. The readers know no provider by name.

Patterns are regular expressions that must match the whole of a name, in any case.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypeVar

from .sheet import Codes

_Habit = TypeVar("_Habit")


@lru_cache(maxsize=4096)  # A folder of files asks the same of the same names.
def is_like(pattern: str, text: str) -> bool:
    return re.fullmatch(pattern, text, re.IGNORECASE) is not None


def _codes(meanings: Mapping[int, str]) -> tuple[tuple[float, int, str], ...]:
    return tuple((value, 0, meaning) for value, meaning in meanings.items())


@dataclass(frozen=True)
class Provider:
    name: str = ""
    # How it is known: by a header line that is split at spaces, by a line above, or by columns.
    header: str = ""
    title: str = ""
    columns: tuple[str, ...] = ()

    sections: str = ""  # How the header begins, where several tables may follow one another.
    renamed: Mapping[str, str] = field(default_factory=dict)
    groups: tuple[str, tuple[str, ...]] = ("", ())  # A name that starts each, and their suffixes.
    optional: tuple[str, ...] = ()  # Last columns that rows may lack.
    units: Mapping[str, str] = field(default_factory=dict)
    listed_unit: str = ""  # A line above the header that gives a name and its unit.
    fills: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    flags: Mapping[str, Codes] = field(default_factory=dict)
    dayfirst: bool | None = None
    west_positive: bool = False


_NDBC = Provider(
    "NDBC standard meteorological",
    header=r"#?(YY){1,2} MM DD hh\b.*",
    renamed={"WD": "WDIR", "BAR": "PRES", "BARO": "PRES"},
    optional=("TIDE",),
    units={"WDIR|MWD|GDR": "deg", "WSPD|GST": "m/s", "WVHT|SwH|WWH": "m", "DPD|APD|SwP|WWP": "s", "PRES|PTDY": "hPa",
           "ATMP|WTMP|DEWP": "degC", "VIS": "nmi", "TIDE": "ft"},
    # Each column has its own fill value: a direction of 99 and a pressure of 999 are real.
    fills={r"WSPD\d*|GST|GSP|WVHT|SwH|WWH|DPD|APD|SwP|WWP|VIS|PTDY|TIDE": (99,),
           r"WDIR|WD|MWD|GDR|SwD|WWD|ATMP|WTMP|DEWP|0?\.\d+": (999,), "PRES|BARO?|GTIME": (9999,)},
)  # fmt: skip

PROVIDERS = (
    replace(_NDBC, name="NDBC real-time", header=_NDBC.header + "PTDY.*"),
    _NDBC,
    # The same columns, saved in another way.
    replace(_NDBC, name="", header="", columns=("WVHT|GDR|GST", "WSPD|DPD|APD|MWD|WDIR")),
    Provider(
        "NORA10",
        header=r"#?YEAR M D H .*\bHS\b.*",
        groups=("HS", ("", "_windsea", "_swell")),
        units={r"W\d+": "m/s", r"D\d+|DIR.*": "deg", "HS.*": "m", "T[PM].*": "s", "MSLP": "hPa",
               "T2m": "degC", "RH2m": "%", "RR": "mm"},
    ),
    Provider(
        "metocean-api CSV",
        title=r"#.*LONGITUDE:.*LATITUDE:.*",
        listed_unit=r"#([^,]+),[^,]*,.*,\s*([^,]*[^-, ])[, ]*",
    ),
    Provider(
        "SWAN table",
        title=r"%.*SWAN version.*",
        fills={r".*dir.*": (-999,), r"Depth|Botlev|Watlev": (-99,), r"H.*|R?T[pm].*|Dspr|Period": (-9,)},
    ),
    Provider("Open-Meteo", title=r".*latitude.longitude.elevation.utc_offset_seconds.*",
             sections=r"(?:location_id.)?time[,;\t]"),
    Provider(
        "MEDS",
        columns=("Q_FLAG", r"STN_ID|VCAR|VWH\$"),
        units={r"VCAR|VWH\$|VCMX|DEPTH": "m", r"VTPK|VTP\$": "s", r"WSPD|WSS\$|GSPD": "m/s",
               "WDIR": "deg"},
        # The flag judges the wave spectrum, and says nothing of the wind.
        flags={"Q_FLAG": Codes(_codes({3: "doubtful", 4: "erroneous", 9: "missing"}), True,
                               concerns="V.*")},
        dayfirst=False,
        west_positive=True,
    ),
    Provider(
        "Channel Coastal Observatory",
        columns=("Flag", r"Hs ?\(Hm0\).*"),
        fills={".*": (9999,)},
        flags={"Flag": Codes(_codes({1: "failed", 9: "missing"}), True,
                             unsure=(2, 3, 4, 5, 6, 7, 8), concerns="(?!SST).*")},
    ),
)  # fmt: skip

# Copernicus, OceanSITES, SeaDataNet, IMOS, QARTOD and CDIP agree on these, and name flags so.
COMMON_FLAGS = r".+[ _](qc|qc_agg|quality_control)|.*qartod.*|.*flag_?primary"
COMMON_CODES = Codes(_codes({3: "doubtful", 4: "bad", 9: "missing"}), True, guessed=True)
EXPLAINING_FLAGS = r".*flag_?secondary"  # It gives the reason for another flag, and no verdict.
FLAG_WORDS = r"qc|qf|qa|qaqc|q?flags?|qcflags?|qual|quality|qartod"
# What else a flag's name may hold, beside the name of the column that it judges.
FLAG_FILLERS = r"q|control|agg|code|primary|secondary|data|status|tests?|summary"
BAD_MEANINGS = (
    r"\b(bad|fail\w*|suspect|suspicious|questionable|doubtful|dubious|erroneous|errors?|invalid"
    r"|missing|reject\w*|spike|poor|wrong|faulty|out of range|not? (good|valid|usable)|unusable)\b"
)
MENDED_MEANINGS = r"\b(fixed|corrected|repaired)\b"
GOOD_MEANINGS = r"\b(good|ok|pass\w*|valid|correct|accept\w*|unchecked|not evaluated)\b"

_NINES = (99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999,
          99999, 99999.9, 99999.99, 999999, 9999999, 99999999, 999999999, 9999999999)  # fmt: skip
LOW_FILLS = (*(-value for value in _NINES), -32767, -32768, -2147483647, -2147483648)
# A plain 99, 999 or 9999 may be real in another unit, so fits warn of those, and they stay.
HIGH_FILLS = (
    *(value for value in _NINES if value not in (99, 999, 9999)),
    32767,
    65535,
    2147483647,
)
HUGE = 1e19  # Such as 1e20, NetCDF's default of 9.97e36, and infinity.
TINY_FILLS = (-1e-30, -1e-35, 1e-35)  # MIKE's.
# Above a header, the first kind names a fill value. The second may also count or date the gaps.
FILL_NAMES = (
    r"fill.?value|valor nulo|no.?data.?value|(missing|null|exception).?value\b|fehl(wert|kennung)"
)
FILL_HINTS = r"missing|no.?data|null|nulo|undef|absent|invalid|dummy|manquant|mangl|fehl|ontbre"

LATITUDE = r"x?lat|latitude?|navlat|latdeg|latn"
LONGITUDE = r"x?long?|longitude?|navlon|lng|londeg|lone"
GRID_X, GRID_Y = "xp", "yp"  # SWAN's, in degrees or in metres.
STATION = r"(station|stn|site|buoy|platform|location|wmo)(id|name|code|no|number)?|wmoplatformcode"
UTC_OFFSET = "utcoffsetseconds"

# Columns that say what a row holds, as `key` writes names.
VALUE_COLUMN = r"(obs|data|measured|numeric|numerieke|mess)?(value|val|waarde|wert|valor|valeur|verdi|result|measurement)"
QUANTITY_COLUMN = r"(variable|var|param(eter|etro|ètre)?|quantity|grootheid|element|measurand|observ(able|edproperty)|standardname|messgr\w+)(name|code|id|omschrijving)?"
UNIT_WORDS = r"units?|uom|eenheid|einheit|unidad(es)?|unité|enhet"
UNIT_COLUMN = rf"\w*?({UNIT_WORDS})(code|name|ofmeasure(ment)?)?"
HEIGHT_COLUMN = r"(sensor|measurement)?(height|depth|altitude|elevation|z|hoogte|höhe)m?"
LEVEL_COLUMN = rf"{HEIGHT_COLUMN}|level|expver|number|member|ensemble|realization|partition"
CONVENTION_COLUMN = r"\w*convention"
EUM_UNITS = {"1000": "m", "1002": "mm", "1003": "ft", "1007": "cm", "1400": "s", "2000": "m/s",
             "2400": "rad", "2401": "deg", "0": ""}  # fmt: skip

PEAK_FREQUENCY = (
    r"f(p|peak)(hz)?|omegap|(spectral|wave)*(peak|dominant)(wave)?freq(uency)?(hz)?"
    r"|seasurfacewave(peakfrequency|frequencyatvariancespectraldensitymaximum)"
)
SPECTRAL_BAND = r"(?:(?:f|freq|s|e|ef|sf|spec\w*?|\w*density)[ _=(]*)?(\d?[.,]\d+) ?(?:hz)?\)?"
SPECTRAL_UNITS = r"|hz|m(2|m|eter2)(hz1?|s|second)"

# Times that are not those of the observations: a forecast's start, a file's making, and so on.
OTHER_TIMES = (
    r".*(ref|issue|init|analysis|basetime|run|cycle|origin|creat|modif|updat|receiv|insert|process"
    r"|lead|local|ofmax|maxtime|ofpeak|(?<![a-z])end|end$|stop|bnds|bounds).*"
)
TEXT_TIMES = "Times"  # WRF's, as characters.
VERSIONS = "expver"  # Older ERA5 files hold final and preliminary data side by side along it.

# The wind's components, as `key` writes names. Each pattern is tried with a direction's words.
EAST_AND_NORTH = (("u", "v"), ("x", "y"), ("eastward", "northward"), ("east", "north"),
                  ("zonal", "meridional"), ("e", "n"))  # fmt: skip
_HEIGHT = r"(?:at)?(?:(\d+)(?:m|metre|meter)?)?"
WIND_COMPONENTS = (
    rf"{_HEIGHT}@(?:comp|component)?(?:of)?(?:windv?|wnd|wsp|grd)(?:speed|component)?{_HEIGHT}"
    r"(?:(?:height)?aboveground|sfc|surface)?",
    rf"(?:wind|wnd|wsp)(?:speed)?{_HEIGHT}@(?:comp|component)?{_HEIGHT}",
    r"(?=[uv])@(?:(\d+|hub)[mn]?(?:ms|mps|kn|kts?|knots)?|as)|(\d+)(?=[uv])@",
)


def by_header(line: str) -> Provider | None:
    words = " ".join(line.split())
    return next((p for p in PROVIDERS if p.header and re.fullmatch(p.header, words)), None)


def recognise(preamble: Sequence[str], names: Sequence[str]) -> Provider:
    """The provider of a table, or one without habits."""
    for provider in PROVIDERS:
        if provider.title and any(is_like(provider.title, line[:500]) for line in preamble[:60]):
            return provider
        if provider.columns and all(any(is_like(c, n) for n in names) for c in provider.columns):
            return provider
    return Provider()


def habit(habits: Mapping[str, _Habit], name: str) -> _Habit | None:
    return next((value for pattern, value in habits.items() if is_like(pattern, name)), None)
