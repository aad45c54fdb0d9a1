"""What the lines above a table declare: fill values, flags' codes, the place and the time."""

import re
from collections.abc import Sequence

import numpy as np

from .._base.quantities import key, quantity
from . import providers, zones
from .flags import explained
from .providers import is_like
from .sheet import Codes, Place

_NUMBER = r"(?<![\w.:/-])[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?![\w:/%-]|\.\d)"
_KINDS = r"(?i)(?<![a-z])(wave|wind|current)"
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


def zone(lines: Sequence[str]) -> str:
    """A table of sites gives each its own offset."""
    listed = any(entry(site, providers.UTC_OFFSET) for site in site_table(lines))
    return "" if listed else zones.stated_zone(lines)


def remarks_on(name: str, names: Sequence[str], lines: Sequence[str]) -> list[str]:
    """What is said of a column of directions: by its name first, then of its kind, then of all."""
    kind = "wind" if quantity(name) == "wind direction" else _kind_in(name) or "wave"

    def mentions(text: str, column: str) -> bool:
        vague = is_like("dir|direction", column)
        return not vague and re.search(rf"(?<!\w){re.escape(column)}(?!\w)", text) is not None

    ranked = []
    for line in (line[:1000] for line in lines[:400]):
        if not (mentions(line, name) or re.search(r"(?i)(?<![a-z])dir|convention", line)):
            continue
        # A line may speak of several, as in "wind coming from, waves going to".
        subjects = [n for n in names if mentions(line, n)] or re.findall(_KINDS, line)
        for clause in (
            re.split(r"[;,.] |;| but | while | whereas ", line)
            if len(set(subjects)) > 1
            else [line]
        ):
            kinds = {word.lower() for word in re.findall(_KINDS, clause)}
            if mentions(clause, name):
                ranked.append((0, clause))
            elif not any(mentions(clause, n) for n in names) and (kind in kinds or not kinds):
                ranked.append((1 if kinds else 2, clause))
    return [clause for _, clause in sorted(ranked, key=lambda entry: entry[0])]


def _kind_in(name: str) -> str:
    found = re.search(r"(?i)wave|current|wind(?!.?sea)", name)
    return found[0].lower() if found else ""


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
