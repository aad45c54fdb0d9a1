"""Reading a response amplitude operator: HydroStar's text, or a plain table."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .. import _core
from .._base.arguments import Array, number
from .._base.errors import DataWarning, InputError, warn
from .._base.files import PathLike
from .._base.quantities import listing
from .._reading.assembly import naming
from .._reading.delimited import plain_table
from .._reading.read import read
from .._reading.sources import as_utf8, text_of, unpack
from .rao_units import AmplitudeUnit, amplitude_unit, frequency_unit, not_linear

MOST_HEADINGS, MOST_FREQUENCIES = 1000, 10_000
_MOST_BYTES = 50_000_000
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_HEADING = r"(?<![a-z\d.])-?\d+\.?\d*|(?<=[a-wyz])-?\d+\.?\d*"
_PARTS = {
    "phase": r"phase\w*|pha?|phi|arg|lag",
    "real": r"re|real|cos",
    "imaginary": r"im|imag|imaginary|sin",
}
_MOTIONS = {"surge", "sway", "heave", "roll", "pitch", "yaw", "fx", "fy", "fz", "mx", "my", "mz"}
_FREQUENCY = r"(wave[ _]|angular[ _])?(freq|omega|period|[wωft](?![^ (\[]))"
_QUADRATIC = r"(?<![a-z])(drift\w*|qtf\w*|added[ _]resistance)"


@dataclass(frozen=True)
class Operator:
    frequency: Array
    amplitude: Array  # For each metre of wave.
    unit: str
    headings: Array | None
    response_unit: str
    symmetric: bool


def in_radians(frequency: Array, unit: str) -> Array:
    return {"rad/s": 1, "Hz": 2 * np.pi}[unit] * frequency if unit != "s" else 2 * np.pi / frequency


def check_size(frequencies: int, headings: int) -> None:
    for count, most, what in (
        (headings, MOST_HEADINGS, "headings"),
        (frequencies, MOST_FREQUENCIES, "frequencies"),
    ):
        if count > most:
            raise InputError(
                f"the operator has {count:,} {what}, but the limit is {most:,}. Thin them."
            )


@dataclass(frozen=True)
class _Stated:
    """An operator in its file's own units."""

    frequency: Array
    frequency_header: str
    amplitude: Array  # A column for each heading.
    units: list[AmplitudeUnit]
    headings: Array | None
    remarks: str  # The text around the numbers.


def read_operator(
    path: PathLike, unit: str | None, depth: float | None, response: str | None
) -> Operator:
    name = text_of(path)
    try:
        with open(path, "rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}. Check the path.") from None
    with naming(name):
        if len(content) > _MOST_BYTES or len(content := unpack(content)) > _MOST_BYTES:
            raise InputError(f"it is over {_MOST_BYTES // 10**6} MB, which no operator is.")
        is_text = not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"MATLAB ", b"PAR1"))
        text = as_utf8(content, None, []).decode() if is_text else ""
        is_hydrostar = re.search(r"^\s*#\s*NBHEADING", text, re.MULTILINE)
        stated = (
            _hydrostar(text, name)
            if is_hydrostar
            else _table(Path(path), text if is_text else None, response)
        )
        unit = unit or frequency_unit(stated.frequency_header)
        if len({found.response for found in stated.units}) > 1:
            raise InputError("its amplitudes differ in their units. Keep one response in the file.")
        amplitude = stated.amplitude * [found.factor for found in stated.units]
        if any(per_slope := [found.per_slope for found in stated.units]):
            slopes = _slopes(in_radians(stated.frequency, unit), depth, stated.remarks, name)
            amplitude[:, per_slope] *= slopes[:, None]
    return Operator(
        stated.frequency,
        amplitude[:, 0] if stated.headings is None else amplitude,
        unit,
        stated.headings,
        stated.units[0].response,
        _is_on_centreline(stated.remarks),
    )


def _slopes(radians: Array, depth: float | None, remarks: str, name: str) -> Array:
    """The slope of a wave with an amplitude of a metre, which is its wave number."""
    stated = re.search(
        rf"(?i)depth\W*?(?:\(m\))?[ \t:=,;]+(inf|deep|{_NUMBER})[ \t]*(ft|feet)?", remarks
    )
    if depth is not None:
        depth = number(depth, "depth", 0)
    elif stated and not stated[1].isalpha() and float(stated[1]) > 0:
        depth = float(stated[1]) * (0.3048 if stated[2] else 1)
    elif not stated:
        warn(
            f"{name} is per unit of wave slope, and is converted for deep water. Give depth (--depth) for another.",
            DataWarning,
        )
    return _core.wave_numbers(radians, depth or np.inf)


def _is_on_centreline(remarks: str) -> bool:
    for line in remarks.lower().splitlines():
        if re.search("point|position|location", line) and "incident" not in line:
            across = re.search(rf"\by\s*[=:]\s*({_NUMBER})", line) or re.search(
                rf"[(\[:=]\s*{_NUMBER}[\s,;]+({_NUMBER})[\s,;]+{_NUMBER}", line
            )
            if across and abs(float(across[1])) > 0.01:
                return False
    return True


def _hydrostar(text: str, name: str) -> _Stated:
    """After the frequency come the amplitudes of all headings, and then their phases."""
    lines = [line.strip() for line in text.splitlines()]
    remarks = "\n".join(line for line in lines if line.startswith("#"))

    def entry(keyword: str) -> str:
        found = re.search(rf"^#\s*{keyword}[ \t:]*(.*)", remarks, re.MULTILINE)
        return found[1].strip() if found else ""

    if re.search(_QUADRATIC, entry("RAOTYPE").lower()):
        raise not_linear(f"is of the type {entry('RAOTYPE')}")
    lines = [line for line in lines if line[:1] not in ("#", "")]
    check_size(len(lines), len(entry("HEADING").split()))
    try:
        headings = np.array(entry("HEADING").split(), float)
        rows = np.array([line.split() for line in lines], float).reshape(len(lines), -1)
        count = int(entry("NBHEADING"))
        whole = len(headings) == count and rows.shape[1] in (count + 1, 2 * count + 1)
    except ValueError:
        whole = False
    if not whole or "#ENDFILE" not in remarks:
        raise InputError("it is cut short, or its rows do not match its headings. Export it again.")
    amplitude = rows[:, 1 : count + 1]
    if re.search(r"^#\s*(COS/SIN|REAL/IMAG)", remarks, re.MULTILINE):
        amplitude = np.hypot(amplitude, rows[:, -count:])
    if (speed := re.search(rf"Forward speed\s*:\s*({_NUMBER})", remarks)) and float(speed[1]):
        warn(
            f"{name} is for a speed of {speed[1]} m/s. The significant response holds, but a maximum counts its cycles at the waves' own frequency.",
            DataWarning,
        )
    header = re.search(r"^#-+([^-\s].*?)-{3}", remarks, re.MULTILINE)
    units = [amplitude_unit(entry("UNIT"))] * count
    return _Stated(rows[:, 0], header[1] if header else "w", amplitude, units, headings, remarks)


@dataclass(frozen=True)
class _Column:
    header: str
    values: Array
    unit: str
    words: frozenset[str]
    headings: tuple[float, ...]
    part: str  # One of _PARTS, or empty for an amplitude.

    @classmethod
    def of(cls, header: str, values: Array) -> "_Column":
        header = header.replace("−", "-")
        bracket = re.search(r"[(\[](?![^a-zA-Z]*\d+ ?(?:deg|°)?[)\]])(.*)[)\]]|\bper .*", header)
        name = header.replace(bracket[0], " ") if bracket else header
        words = frozenset(re.findall(r"[a-z]+", name.lower()))
        part = next((p for p, s in _PARTS.items() if any(re.fullmatch(s, w) for w in words)), "")
        numbers = tuple(map(float, re.findall(_HEADING, name.lower())))
        return cls(
            header, values, (bracket[1] or bracket[0]) if bracket else "", words, numbers, part
        )


def _table(path: Path, text: str | None, response: str | None) -> _Stated:
    lines = (text or "").splitlines()
    widest = max((len(re.findall(_NUMBER, line)) for line in lines[-3:]), default=0)
    check_size(len(lines) - 100, widest if widest > 2 * MOST_HEADINGS + 1 else 0)
    if text is not None:
        headers, values, remarks = plain_table(text.encode())
    else:
        table = read(path, time_step=1)
        units, values, remarks = table.attrs["units"], table.to_numpy(), ""
        headers = [f"{n} ({units[n]})" if units.get(n) else n for n in table.columns]
    values = values[~np.isnan(values).all(axis=1)]
    named = [j for j, header in enumerate(headers) if re.match(_FREQUENCY, header.lower())]
    first = named[0] if named else 0
    if not np.isfinite(values[:, first]).all():
        raise InputError(f"a value of {headers[first]!r} is missing. Mend it, or delete the row.")
    columns = [
        _Column.of(header, values[:, j])
        for j, header in enumerate(headers)
        if j not in (first, *named)
    ]
    columns = _amplitudes(_of_response(columns, response))
    if not columns:
        raise InputError("it needs a column of frequencies, and then the amplitudes.")
    for column in columns:
        if re.search(_QUADRATIC, column.header.lower()):
            raise not_linear(f"holds {column.header!r}")
    in_remarks = re.search(r"(?im)^\W*(?:rao )?units?[ \t]*[:=][ \t]*([^,;\n]*/[^,;\n]*)", remarks)
    units = [
        amplitude_unit(column.unit or (in_remarks[1] if in_remarks else "")) for column in columns
    ]
    amplitude = np.column_stack([column.values for column in columns])
    return _Stated(values[:, first], headers[first], amplitude, units, _headings(columns), remarks)


def _of_response(columns: list[_Column], response: str | None) -> list[_Column]:
    if response is None:
        return columns
    wanted = set(re.findall(r"[a-z]+", response.lower()))
    if not (chosen := [column for column in columns if wanted <= column.words]):
        raise InputError(
            f"it has no response {response!r}, only {listing([c.header for c in columns])}."
        )
    return chosen


def _amplitudes(columns: list[_Column]) -> list[_Column]:
    """Those that are given, or else those of the real and imaginary parts."""
    parts = {part: [column for column in columns if column.part == part] for part in ("", *_PARTS)}
    if parts[""]:
        return parts[""]
    real, imaginary = (
        sorted(parts[part], key=lambda c: c.headings) for part in ("real", "imaginary")
    )
    if [column.headings for column in real] != [column.headings for column in imaginary]:
        raise InputError("its real and imaginary parts do not pair up. Give both, or amplitudes.")
    return [
        _Column(a.header, np.hypot(a.values, b.values), a.unit, a.words, a.headings, "")
        for a, b in zip(real, imaginary, strict=True)
    ]


def _headings(columns: list[_Column]) -> Array | None:
    if len(columns) == 1:
        return None
    headers, headings = [c.header for c in columns], [c.headings for c in columns]
    motions = {word for column in columns for word in column.words & _MOTIONS}
    if len(motions) > 1 or (len(set(headings)) < len(headings) and all(headings)):
        raise InputError(
            f"it has several responses, or several columns for one heading: {listing(headers)}."
            " Choose by a word of their headers, as in response='roll' (--rao-response)."
        )
    if any(len(found) != 1 for found in headings):
        raise InputError(
            "it has several amplitudes, so each header must hold one heading, as in 'heading 90'."
            " Or choose one by a word of its header, with response= (--rao-response)."
        )
    return np.array(headings)[:, 0]
