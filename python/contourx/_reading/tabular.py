"""From raw columns to a sheet: their times, their place, their flags and their provider's habits."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.conventions import Convention, convention_in, stated_convention
from .._base.errors import InputError
from .._base.quantities import is_direction, key, unit_in_name
from .._base.units import kind_of
from . import flags, preamble, providers, selection
from .derived import with_derived
from .labels import widened
from .places import Places, choose_rows, places_of_rows, station_name
from .providers import Provider, habit, is_like
from .screening import without_fills
from .sheet import Axis, Field, Options, Sheet
from .table import Table
from .time_columns import find_times


@dataclass(frozen=True)
class _Part:
    """Columns that share their times."""

    table: Table
    times: Array | None
    as_text: bool  # Only such times can be local.

    @property
    def columns(self) -> range:
        return range(len(self.table.names))


def sheet_of(
    tables: Sequence[Table],
    form: str,
    options: Options,
    lines: Sequence[str] = (),
    provider: Provider | None = None,
    labels: Sequence[str] = (),
) -> Sheet:
    """`lines` stand above the header. `labels` tell apart the tables' columns of one name."""
    provider = provider or providers.recognise(lines, [n for own in tables for n in own.names])
    options = replace(
        options,
        dayfirst=provider.dayfirst if options.dayfirst is None else options.dayfirst,
        time_unit=options.time_unit or preamble.time_unit(lines) or None,
    )
    fills = preamble.fill_values(lines)
    notes = [f"{fill:g} is declared as a fill value, and is taken as a gap." for fill in fills]
    warnings: list[str] = []
    parts, zone = [], preamble.zone(lines)
    for table in tables:
        # A table beside the one whose time is named finds its own.
        alone = len(tables) == 1 or options.time in table.names
        parts.append(
            _part(table, options if alone else replace(options, time=None), zone, notes, warnings)
        )

    fields: list[Field] = []
    readers = []
    repeats = Counter(part.table.names[j] for part in parts for j in part.columns)
    for axis, (part, owner) in enumerate(zip(parts, labels or [""] * len(parts), strict=True)):
        for j in part.columns:
            table = part.table
            is_wanted = key(table.names[j]) in map(key, map(str, options.wanted or ()))
            if options.words is not None and is_wanted and not table.is_numeric(j):
                table = table.with_words_numbered(j, options.words)
            own, reader = _field(table, j, provider, lines)
            name = own.name if part.table.named or labels else f"x{len(fields)}"
            name = f"{owner}.{name}" if owner and repeats[name] > 1 else name
            fields.append(replace(own, name=name, axis=axis, fills=own.fills + fills))
            readers.append(reader)
    fields = flags.with_flags_attached(fields)

    axes, rows = {}, []
    for axis, part in enumerate(parts):
        found, times = _places(part, provider, lines, options, warnings)
        filled = None
        if found and len(found[0]) > 1 and options.point:
            needed = selection.needed(with_derived(fields), options.wanted, len(fields))
            own_columns = [j for j in needed if fields[j].axis == axis and not fields[j].codes]
            known = [~np.isnan(without_fills(readers[j](), fields[j].fills)) for j in own_columns]
            filled = np.all(known, axis=0) if known else None
        chosen, place = choose_rows(found, options, filled)
        rows.append(chosen)
        axes[axis] = Axis(None if times is None else times[chosen], place or preamble.place(lines))

    def column(j: int) -> Array:
        return readers[j]()[rows[fields[j].axis]]

    return Sheet(provider.name or form, fields, axes, column, notes, warnings)


def _part(
    table: Table, options: Options, zone: str, notes: list[str], warnings: list[str]
) -> _Part:
    times, used = find_times(table, options, zone, notes, warnings)

    def unnamed(j: int) -> bool:
        return re.fullmatch(r"column \d+", table.names[j]) is not None

    first = table.cells[0]
    counts_rows = first.dtype.kind in "fi" and bool((first.diff().iloc[1:] >= 1).all())
    if table.named and unnamed(0) and counts_rows:
        used.append(0)
    columns = [
        j for j in range(len(table.names))
        if j not in used and not (unnamed(j) and table.cells[j].isna().all())
    ]  # fmt: skip
    as_text = not all(map(table.is_numeric, used))
    return _Part(*widened(table.of_columns(columns), times, notes), as_text)


def _field(
    table: Table, column: int, provider: Provider, lines: Sequence[str]
) -> tuple[Field, Callable[[], Array]]:
    name = table.names[column]
    unit = table.units[column] or unit_in_name(name) or habit(provider.units, name) or ""
    for line in lines if provider.listed_unit and not unit else ():
        if (listed := re.fullmatch(provider.listed_unit, line)) and listed[1] == name:
            unit = listed[2]
    codes = flags.codes_by_name(name)
    codes = habit(provider.flags, name) or (codes and preamble.flag_codes(lines)) or codes
    is_text = not table.is_numeric(column)
    own = Field(name, unit, is_text=is_text, fills=habit(provider.fills, name) or (), codes=codes)
    own = replace(own, described=table.described.get(name, ""))
    if is_direction(name) or is_direction(own.described):
        own = replace(own, convention=_convention(table, own, lines))
    if not (codes and is_text):
        return own, lambda: table.numbers(column)
    marks, words = pd.factorize(table.cells[column])
    codes = flags.explained((j, 0, str(word)) for j, word in enumerate(words[:100]))
    return replace(own, codes=codes), lambda: marks.astype(float)


def _convention(table: Table, field: Field, lines: Sequence[str]) -> Convention:
    stated = []
    for name, cells in zip(table.names, table.cells, strict=True):
        if is_like(providers.CONVENTION_COLUMN, key(name)):
            stated += [f"{name.replace('_', ' ')}: {cell}" for cell in cells.dropna().unique()[:5]]
    by_rows = set(map(convention_in, preamble.remarks_on(field.name, table.names, stated)))
    if len(by_rows) > 1 or by_rows == {""}:
        return "unclear"
    remarks = preamble.remarks_on(field.name, table.names, [*stated, *lines])
    found = stated_convention(field.name, field.unit, field.described, *remarks)
    return found or (
        "unclear"
        if any("convention" in text.lower() and "dir" in text.lower() for text in remarks)
        else ""
    )


def _places(
    part: _Part, provider: Provider, lines: Sequence[str], options: Options, warnings: list[str]
) -> tuple[tuple[Places, Array] | None, Array | None]:
    """The places of the rows, and their times in UTC where each place has its own offset."""
    table, times = part.table, part.times
    if times is None:
        return None, None

    def named(pattern: str) -> int | None:
        return next((j for j in part.columns if is_like(pattern, key(table.names[j]))), None)

    def numbers(column: int | None) -> Array | None:
        try:
            return None if column is None else table.numbers(column)
        except InputError:  # Such as 50°30'N.
            return None

    station = named(providers.STATION)
    stations = None if station is None else table.cells[station]
    if sites := preamble.site_table(lines):
        return _listed_places(sites, stations, times, part.as_text)
    north, east = named(providers.LATITUDE), named(providers.LONGITUDE)
    x, y = named(providers.GRID_X), named(providers.GRID_Y)
    if north is None and x is not None and y is not None:
        if kind_of(table.units[x]) == "angle":
            north, east = y, x
        else:
            stations = table.cells[x].map("{:.10g},".format) + table.cells[y].map("{:.10g}".format)
    latitudes, longitudes = numbers(north), numbers(east)
    if longitudes is not None and provider.west_positive:
        longitudes = -longitudes
    return places_of_rows(times, latitudes, longitudes, stations, options, warnings), times


def _listed_places(
    sites: list[dict[str, str]], stations: pd.Series | None, times: Array, local: bool
) -> tuple[tuple[Places, Array] | None, Array]:
    names = [preamble.entry(site, providers.STATION) for site in sites]
    which = np.zeros(len(times), np.int64)
    if len(sites) > 1:
        marks, labels = pd.factorize(pd.Series([np.nan]) if stations is None else stations)
        texts = [station_name(label) for label in labels]
        if (marks < 0).any() or not set(texts) <= set(names):
            raise InputError("its rows do not say to which of the listed places they belong.")
        which = np.array([names.index(text) for text in texts])[marks]
    latitudes, longitudes, offsets = (
        np.array([preamble.number_in(site, pattern) for site in sites])
        for pattern in (providers.LATITUDE, providers.LONGITUDE, providers.UTC_OFFSET)
    )
    times = times - np.nan_to_num(offsets * local).astype(np.int64).astype("m8[s]")[which]
    return (Places(latitudes, longitudes, names if len(sites) > 1 else None), which), times
