"""What the lines above a table declare: fill values, flags' codes, the place and the time."""

import re
from collections.abc import Sequence

import numpy as np

from .._base.quantities import key
from . import providers
from .flags import explained
from .providers import is_like
from .sheet import Codes, Place

_NUMBER = r"(?<![\w.:/-])[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?![\w:/%-]|\.\d)"
_LOOKS_LIKE_A_FILL = r"-9.*|\+?99+([.,](9+|0+))?|-?3276[78]|.*[eE]\+?[1-9]\d"


def _numbers(line: str) -> list[str]:
    return re.findall(_NUMBER, line.replace("−", "-"))


def fill_values(lines: Sequence[str]) -> tuple[float, ...]:
    found = []
    for line in lines:
        if named := re.search(providers.FILL_NAMES, line, re.IGNORECASE):
            found += _numbers(line[named.end() :])[:1]
        if named or re.search(providers.FILL_HINTS, line, re.IGNORECASE):
            found += [text for text in _numbers(line) if re.fullmatch(_LOOKS_LIKE_A_FILL, text)]
    return tuple(dict.fromkeys(float(text.replace(",", ".")) for text in found))


def flag_codes(lines: Sequence[str]) -> Codes | None:
    """From a legend such as "Flag: 0 = good, 1 = bad"."""
    pairs = re.findall(r"(?<![\w.:-])(\d) ?[=:] ?([^\W\d][^\d,;\n]*)", "\n".join(lines))
    codes = explained((float(value), 0, meaning) for value, meaning in pairs)
    unambiguous = len({value for value, _ in pairs}) == len(pairs) > 1
    return codes if codes.bad and unambiguous else None


def time_unit(lines: Sequence[str]) -> str:
    found = re.search(
        r"\b[a-z]+s since \d[\d:/T .+-]*\d(?:Z| UTC)?", "\n".join(lines), re.IGNORECASE
    )
    return found[0] if found else ""


def site_table(lines: Sequence[str]) -> list[dict[str, str]]:
    """The rows of a small table about the sites, such as Open-Meteo puts first."""
    rows = [
        [cell.strip('" ') for cell in re.split(r"[,;\t]", line.rstrip(",;\t"))] for line in lines
    ]
    for number, row in enumerate(rows):
        if any(is_like(providers.LATITUDE, key(cell)) for cell in row):
            found = []
            for values in rows[number + 1 :]:
                if len(values) != len(row) or not any(map(_numbers, values)):
                    break
                found.append(dict(zip(map(key, row), values, strict=True)))
            if found:
                return found
    return []


def entry(row: dict[str, str], pattern: str) -> str:
    return next((value for name, value in row.items() if is_like(pattern, name)), "")


def number_in(row: dict[str, str], pattern: str) -> float:
    found = _numbers(entry(row, pattern))
    return float(found[0].replace(",", ".")) if found else np.nan


def place(lines: Sequence[str]) -> Place | None:
    """From "Latitude: 53.3, Longitude: 1.3 W". Degrees and minutes are left alone."""
    text, position = "\n".join(lines), []
    for pattern, negative in ((providers.LATITUDE, "S"), (providers.LONGITUDE, "W")):
        found = re.search(
            rf"\b(?:{pattern}) *[:=] *(-?\d+\.\d+) *[°º]? *([NSEW]\b)?", text, re.IGNORECASE
        )
        if not found:
            return None
        position.append(-abs(float(found[1])) if found[2] == negative else float(found[1]))
    return Place(position[0], position[1]) if abs(position[0]) <= 90 else None
