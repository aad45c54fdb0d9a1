"""Reading a response amplitude operator: HydroStar's text, or a plain table."""

import re
from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array
from .._base.errors import DataWarning, InputError, warn
from .._base.files import PathLike
from .._data.variables import Variables
from .._reading.read import read

_MOST_BYTES = 50_000_000
_UNIT_WORDS = {
    "rad/s": r"rad|r/s|omega|ω|^w\b",
    "Hz": r"\bhz\b|_hz|1/s",
    "s": r"period|^t\b|^t_|[(\[]s(ec)?[)\]]",
}


@dataclass(frozen=True)
class Operator:
    frequency: Array
    amplitude: Array
    unit: str
    headings: Array | None
    response_unit: str


def read_operator(path: PathLike, unit: str | None) -> Operator:
    try:
        with open(path, "rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None
    if len(content) > _MOST_BYTES:
        raise InputError(f"{path} is over {_MOST_BYTES // 10**6} MB, which no operator is.")
    wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = content.decode("utf-16" if wide else "utf-8-sig", "replace")
    if re.search(r"^#\s*NBHEADING", text, re.MULTILINE):
        return _hydrostar(text, path, unit)
    return _table(path, unit)


def _unit_of(header: str, path: PathLike) -> str:
    for unit, words in _UNIT_WORDS.items():
        if re.search(words, header.lower()):
            return unit
    raise InputError(
        f"{path}: {header!r} does not say its unit. Name it as in 'frequency (Hz)', or give unit="
        " 'rad/s', 'Hz' or 's'."
    )


def _per_metre(unit: str) -> str:
    return re.sub(r"\s*/\s*m$", "", unit.strip()).replace(".", " ")


def _hydrostar(text: str, path: PathLike, unit: str | None) -> Operator:
    """After the frequency come the amplitudes of all headings, and then their phases."""

    def entry(name: str) -> str:
        found = re.search(rf"^#\s*{name}[ \t:]*(.*)", text, re.MULTILINE)
        return found[1].strip() if found else ""

    lines = [line.split() for line in text.splitlines() if line.strip()[:1] not in ("#", "")]
    try:
        headings = np.array(entry("HEADING").split(), float)
        rows = np.array(lines, float).reshape(len(lines), -1)
        count = int(entry("NBHEADING"))
        whole = len(headings) == count and rows.shape[1] in (count + 1, 2 * count + 1)
    except ValueError:
        whole = False
    if not whole or "#ENDFILE" not in text:
        raise InputError(
            f"{path} is cut short, or its rows do not match its headings. Export it again."
        )
    amplitude = rows[:, 1 : count + 1]
    if re.search(r"^#\s*(COS/SIN|REAL/IMAG)", text, re.MULTILINE):
        amplitude = np.hypot(amplitude, rows[:, -count:])
    if (speed := re.search(r"Forward speed\s*:\s*([\d.]+)", text)) and float(speed[1]):
        warn(
            f"{path} is for a speed of {speed[1]} m/s. The significant response holds, but a maximum counts its cycles at the waves' own frequency.",
            DataWarning,
        )
    header = re.search(r"^#-+([^-\s].*?)-{3}", text, re.MULTILINE)
    own = unit or _unit_of(header[1] if header else "w", path)
    return Operator(rows[:, 0], amplitude, own, headings, _per_metre(entry("UNIT")))


def _table(path: PathLike, unit: str | None) -> Operator:
    table = read(path, time_step=1).dropna(how="all")
    stated = Variables.named(table.columns, table.attrs.get("units"))
    kept = [j for j, name in enumerate(stated.names) if j and not re.search("pha", name.lower())]
    if not kept:
        raise InputError(f"{path} needs a column of frequencies, and then the amplitudes.")
    values, own = table.to_numpy(), unit or _unit_of(stated.labels[0], path)
    named = re.search(r"[(\[](.*/\s*m)[)\]]", stated.labels[kept[0]])
    response_unit = _per_metre(named[1]) if named else ""
    if len(kept) == 1:
        return Operator(values[:, 0], values[:, kept[0]], own, None, response_unit)
    numbers = [
        re.findall(r"(?<![\w.])-?\d+\.?\d*|(?<=[_a-wyz])\d+\.?\d*", stated.names[j].lower())
        for j in kept
    ]
    if any(len(found) != 1 for found in numbers):
        raise InputError(
            f"{path} has several amplitudes, so each header must hold one heading, as in 'heading 90'."
        )
    return Operator(
        values[:, 0], values[:, kept], own, np.array(numbers, float)[:, 0], response_unit
    )
