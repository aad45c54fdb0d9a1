"""The dialects of NDBC, NORA10 and metocean-api text."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from .._base.arguments import Array
from .layout import SPACES, Layout
from .sheet import Sheet

_NDBC_RENAMED = {"WD": "WDIR", "BAR": "PRES", "BARO": "PRES"}
# Each column has its own fill value: a direction of 99 and a pressure of 999 are real.
_NDBC_COLUMNS = {
    "WDIR": ("deg", 999), "WSPD": ("m/s", 99), "GST": ("m/s", 99), "WVHT": ("m", 99),
    "DPD": ("s", 99), "APD": ("s", 99), "MWD": ("deg", 999), "PRES": ("hPa", 9999),
    "ATMP": ("degC", 999), "WTMP": ("degC", 999), "DEWP": ("degC", 999), "VIS": ("nmi", 99),
    "PTDY": ("hPa", 99), "TIDE": ("ft", 99),
}  # fmt: skip
_NORA10_UNITS = {r"W\d+": "m/s", r"D\d+|DIR.*": "deg", "HS.*": "m", "T[PM].*": "s", "MSLP": "hPa",
                 "T2m": "degC", "RH2m": "%", "RR": "mm"}  # fmt: skip


@dataclass(frozen=True)
class Dialect:
    name: str
    layout: Layout
    optional: tuple[str, ...] = ()  # Last columns that rows may lack.
    fills: dict[str, float] = field(default_factory=dict)


def recognise(lines: list[str]) -> Dialect | None:
    for number, line in enumerate(lines[:12]):
        names = line.lstrip("#").split()
        if names[1:4] == ["MM", "DD", "hh"] and names[0] in ("YY", "YYYY"):
            return _ndbc(lines, number, [_NDBC_RENAMED.get(name, name) for name in names])
        if names[:4] == ["YEAR", "M", "D", "H"] and "HS" in names:
            return _nora10(lines, number, names)
    return None


def _layout(lines: list[str], header: int, names: list[str], units: list[str]) -> Layout:
    first = header + 1
    while first < len(lines) - 1 and not re.match(r"\s*\d", lines[first]):
        first += 1
    first = min(first, len(lines) - 1)
    return Layout(SPACES, ".", first, names, units, True, lines[:first], lines[header])


def _ndbc(lines: list[str], header: int, names: list[str]) -> Dialect:
    units = [_NDBC_COLUMNS.get(name, ("",))[0] for name in names]
    fills: dict[str, float] = {name: fill for name, (_, fill) in _NDBC_COLUMNS.items()}
    kind = "NDBC real-time" if "PTDY" in names else "NDBC standard meteorological"
    return Dialect(kind, _layout(lines, header, names, units), ("TIDE",), fills)


def _nora10(lines: list[str], header: int, names: list[str]) -> Dialect:
    """HS starts each of three groups: the total sea, the wind sea and the swell."""
    suffixes = ["", "", "_windsea", "_swell"]
    names = [n + suffixes[min(3, names[: j + 1].count("HS"))] for j, n in enumerate(names)]
    units = [
        next((unit for pattern, unit in _NORA10_UNITS.items() if re.fullmatch(pattern, name)), "")
        for name in names
    ]
    return Dialect("NORA10", _layout(lines, header, names, units))


def finish(sheet: Sheet, dialect: Dialect | None, preamble: list[str]) -> Sheet:
    """Apply a dialect's fill values, or the units that metocean-api lists above its header."""
    if dialect is not None:
        fills = dialect.fills

        def column(place: int) -> Array:
            values = sheet.column(place)
            return np.where(values == fills.get(sheet.names[place], np.nan), np.nan, values)

        return replace(sheet, column=column)
    if not any(re.match(r"#.*LONGITUDE:.*LATITUDE:", line) for line in preamble):
        return sheet
    rows = [line[1:].rstrip(", ").split(",") for line in preamble if line.startswith("#")]
    listed = {row[0]: row[-1].strip() for row in rows if len(row) >= 4 and row[-1] != "-"}
    units = [
        unit or listed.get(name, "") for name, unit in zip(sheet.names, sheet.units, strict=True)
    ]
    return replace(sheet, format="metocean-api CSV", units=units)
