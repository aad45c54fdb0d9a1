"""From files' sheets to the table that was asked for. `read` and `map_sites` both end here."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import key, quantity
from .._data.faults import drop_spikes
from .._data.record import TimedColumns
from . import joining, selection
from .derived import with_derived
from .joining import Piece
from .screening import Screen
from .sheet import Axis, Field, Options, Sheet, check_rows, some_of
from .wind import component, from_components, named_component, with_wind


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Puts the file's name before what went wrong in it."""
    try:
        yield
    except InputError as error:
        if source:
            error.args = (f"{source}: {error}",)
        raise
    except OSError as error:
        raise InputError(f"{source}: {error.strerror or error}.") from None


def _listed(sheet: Sheet) -> int:
    """How many columns a file is said to have. Only NetCDF's include the wind that is derived."""
    return sum(
        not own.parts or (sheet.format == "NetCDF" and not own.formula) for own in sheet.fields
    )


def loaded(sheet: Sheet, options: Options) -> Sheet:
    """The sheet with just the columns that may be needed, so that the file can be let go."""
    if not sheet.fields:
        raise InputError("it has no columns but the time.")
    sheet = replace(sheet, fields=with_derived(sheet.fields))
    columns: dict[int, Array] = {}
    # A column whose values rule it out makes way for the next of its name's kind.
    while fresh := [
        j
        for j in selection.needed(sheet.fields, options.wanted, _listed(sheet))
        if j not in columns
    ]:
        for j in fresh:
            columns[j] = sheet.column(j)
            if options.wanted and selection.is_implausible(sheet.fields[j], columns[j]):
                sheet.fields[j] = replace(sheet.fields[j], implausible=True)
    if not columns and options.wanted is None:
        sheet.column(0)  # It says why the column is no number.
    return replace(sheet, column=columns.__getitem__)


def columns_of(
    sheets: Sequence[Sheet], options: Options, warnings: Sequence[str] = ()
) -> TimedColumns:
    """Chooses, screens and joins the columns of loaded sheets, and warns of all that went."""
    assembly = _Assembly(options, len(sheets) > 1, list(warnings))
    for sheet, parts in assembly.with_winds_paired(sheets):
        with naming(sheet.source):
            assembly.add(sheet, parts)
    columns = assembly.columns(sheets)
    for text in dict.fromkeys(assembly.warnings):
        warn(text, DataWarning)
    if not options.drop_spikes:
        return columns
    table = drop_spikes(columns.frame())
    return replace(columns, values=table.to_numpy().T, attrs=table.attrs)


def _is_signed(values: Array) -> bool:
    """Whether many values are negative, and not as fill values are."""
    negative = values[values < 0]
    real = np.count_nonzero((negative > -90) & (negative != -9))
    return bool(real > 0.05 * len(values)) and np.unique(negative).size > 2


class _Assembly:
    def __init__(self, options: Options, several: bool, warnings: list[str]) -> None:
        self.options, self.several, self.warnings = options, several, warnings
        self.screen = Screen(options)
        self.pieces: list[Piece] = []
        self.notes: list[str] = []
        self.absent: dict[str | int, list[tuple[str, InputError]]] = {}
        self.names: dict[str | int, str] = {}  # Of the table's columns, by what was asked for.
        self.rows = 0

    def with_winds_paired(self, sheets: Sequence[Sheet]) -> list[tuple[Sheet, set[int]]]:
        """Each sheet with its wind components. Those whose partners are elsewhere get a new sheet."""
        found = [(sheet, selection.components_of(sheet.fields)) for sheet in sheets]
        lone: dict[Any, list[tuple[int, int]]] = {}
        for k, (sheet, parts) in enumerate(found):
            for j, own in enumerate(sheet.fields):
                if j not in parts and (part := component(own)):
                    lone.setdefault(part, []).append((k, j))
        for part, eastward in lone.items():
            if part.northward or part.partner not in lone:
                continue
            both = [eastward, lone[part.partner]]
            for k, j in both[0] + both[1]:
                found[k][1].add(j)
            if paired := self._paired([[(sheets[k], j) for k, j in own] for own in both]):
                found.append((paired, {0, 1}))
        return found

    def _paired(self, components: list[list[tuple[Sheet, int]]]) -> Sheet | None:
        fields = [own[0][0].fields[own[0][1]] for own in components]
        names = [own.name for own in fields]
        try:
            pieces = [
                self._piece(sheet, sheet.fields[j].axis, {name: j})
                for name, own in zip(names, components, strict=True)
                for sheet, j in own
            ]
        except KeyError:  # They were not loaded, as the wind is not wanted.
            return None
        pieces = joining.of_one_site(pieces, self.options.point, [], self.warnings)
        units = joining.in_common_units(pieces, self.warnings)
        times, values = joining.merged(pieces, names, self.warnings)
        plain = [
            Field("", units[own.name], described=own.name if named_component(own.name) else own.described,
                  grid_relative=own.grid_relative)
            for own in fields
        ]  # fmt: skip
        first = components[0][0][0]
        axes = {0: Axis(times, pieces[0].place)}
        return Sheet(first.format, with_wind(plain), axes, values.__getitem__, source=first.source)

    def add(self, sheet: Sheet, parts: set[int]) -> None:
        chosen = self._chosen(sheet, parts)
        axes = dict.fromkeys(sheet.fields[j].axis for j in chosen.values())
        for axis in axes:
            own = {name: j for name, j in chosen.items() if sheet.fields[j].axis == axis}
            self.pieces.append(self._piece(sheet, axis, own))
        self.rows += max(
            (len(piece.times) for piece in self.pieces[-len(axes) :] if axes), default=0
        )
        check_rows(self.rows)
        if not chosen and not parts and self.several:
            self.warnings.append(f"{sheet.source}: it has none of the columns, and is left out.")
        self.notes += sheet.notes
        self.warnings += [f"{sheet.source}: {text}".removeprefix(": ") for text in sheet.warnings]

    def _piece(self, sheet: Sheet, axis: int, chosen: dict[str, int]) -> Piece:
        columns = {name: self._values(sheet, j) for name, j in chosen.items()}
        times = sheet.axes[axis].times
        if times is None:
            if self.options.time_step is None:
                raise InputError(
                    f"no time column was found among {some_of(sheet.names, 12)}. Name it with time=,"
                    " or give time_step (--time-step), such as '1h'."
                )
            steps = self.rows + np.arange(len(next(iter(columns.values()))))
            times = np.round(steps * self.options.time_step * 3.6e6).astype("m8[ms]")
        units = {name: sheet.fields[j].unit for name, j in chosen.items()}
        conventions = {name: sheet.fields[j].convention for name, j in chosen.items()}
        return Piece(sheet.source, times, sheet.axes[axis].place, columns, units, conventions)

    def _values(self, sheet: Sheet, place: int) -> Array:
        own = sheet.fields[place]
        if own.is_text and own.codes:
            raise InputError(f"the flag {own.name!r} holds words, not numbers. Leave it out.")
        if not own.parts:
            return self.screen.column(sheet, place)
        if own.formula:
            sources = some_of((repr(sheet.fields[j].name) for j in own.parts), 3)
            self.notes.append(f"{own.name!r} is worked out from {sources}.")
            return own.formula([self.screen.column(sheet, j) for j in own.parts])
        east, north = (self.screen.column(sheet, j) for j in own.parts)
        return from_components(own, sheet.fields, east, north, self.warnings)

    def _chosen(self, sheet: Sheet, parts: set[int]) -> dict[str, int]:
        wanted = self.options.wanted
        if wanted is None:
            return self._all_numeric(sheet)
        chosen: dict[str, int] = {}
        for asked in wanted:
            try:
                place = selection.place_of(asked, wanted, sheet.fields, parts, _listed(sheet))
            except selection.Absent as error:
                self.absent.setdefault(asked, []).append((sheet.source, error))
                continue
            own = sheet.fields[place]
            if place in chosen.values():
                raise InputError(f"the column {own.name!r} is asked for twice.")
            name = asked if isinstance(asked, str) else own.name
            name = self.names.setdefault(asked, name if name not in chosen else f"{name} {place}")
            if (
                not isinstance(asked, str)
                and quantity(name)
                and quantity(own.name) not in (None, quantity(name))
            ):
                raise InputError(
                    f"its column {asked} is {own.name!r}, but the first file's is {name!r}. Choose"
                    " the columns by name."
                )
            if key(name) != key(own.name):
                self.notes.append(f"{name!r} is the column {own.name!r}.")
            if isinstance(asked, str) and (doubt := selection.doubt_about(asked, own)):
                self.warnings.append(doubt)
            self._check_component(sheet, place, name, place in parts)
            chosen[name] = place
        return chosen

    def _check_component(self, sheet: Sheet, place: int, name: str, paired: bool) -> None:
        """A component under the name of a speed would be fitted as one."""
        own, part = sheet.fields[place], component(sheet.fields[place])
        if part is None or quantity(name) != "wind":
            return
        asked = [named_component(w) for w in self.options.wanted or () if isinstance(w, str)]
        if part.partner in asked and name in (own.name, own.name.upper()):
            return
        if not (
            paired or named_component(own.described) or _is_signed(self.screen.column(sheet, place))
        ):
            return
        said = f"{own.name!r} is one component of the wind, and not its speed."
        if paired:
            self.warnings.append(f"{said} For the speed, ask for 'U{part.height}' or 'wind speed'.")
        elif name == own.name and name.islower():
            self.warnings.append(f"{said} For the speed, add the file with the other component.")
        else:
            raise InputError(f"{said} Add the file with the other component.")

    def _all_numeric(self, sheet: Sheet) -> dict[str, int]:
        fields = sheet.fields[: _listed(sheet)]
        if texts := [own.name for own in fields if own.is_text]:
            listed = some_of(map(repr, texts))
            self.warnings.append(
                f"{sheet.source}: these columns hold text and are left out: [{listed}]."
            )
        if derived := [own.name for own in sheet.fields if own.formula]:
            self.notes.append(f"its columns also give {some_of(derived)}, if that is asked for.")
        if speeds := [own.name for own in sheet.fields[len(fields) :: 2] if not own.formula]:
            self.notes.append(
                f"the wind's components give {some_of(speeds)}, if that is asked for."
            )
        repeats = Counter(own.name for own in fields)
        known = {key(name): name for name in self.names.values() if name not in repeats}
        chosen = {
            known.get(key(own.name), own.name) if repeats[own.name] == 1 else f"{own.name} {j}": j
            for j, own in enumerate(fields)
            if own.name and not own.is_text
        }
        self.names |= {name: name for name in chosen}
        return chosen

    def _check_absent(self, pieces: list[Piece]) -> None:
        """A file may lack a column that other files give for the same time."""
        for asked, failures in self.absent.items():
            holders = [piece for piece in pieces if asked in piece.columns]
            if not holders:
                source, error = failures[0]
                raise InputError(f"{source}: {error}".removeprefix(": "))
            sources = {source for source, _ in failures}
            lacking = [
                piece.source for piece in pieces
                if piece.source in sources and not any(map(piece.overlaps, holders))
            ]  # fmt: skip
            if lacking := list(dict.fromkeys(lacking)):
                self.warnings.append(
                    f"{asked!r} is not in {len(lacking)} file(s), such as {lacking[0]}."
                )

    def columns(self, sheets: Sequence[Sheet]) -> TimedColumns:
        options = self.options
        pieces = joining.of_one_site(self.pieces, options.point, self.notes, self.warnings)
        self._check_absent(pieces)
        if not any(len(piece.times) for piece in pieces):
            raise InputError(f"{sheets[0].source}: it has no rows of data.")
        units = joining.in_common_units(pieces, self.warnings)
        units = joining.in_common_conventions(pieces, units, self.warnings)
        names = [self.names[asked] for asked in options.wanted or self.names]
        names = [name for name in names if name in units]
        times, values = joining.merged(pieces, names, self.warnings)
        self.warnings += self.screen.warnings()
        places = [piece.place for piece in pieces if piece.place]
        points = [
            place.point for place in places if place.point and (options.point or place.chosen)
        ]
        if options.point and not points:
            self.warnings.append(
                "the point has no effect on the reading, as the files do not state their position."
            )
        if options.station and not any(place.name for place in places):
            self.warnings.append("the station has no effect, as the files do not name theirs.")

        attrs = {
            "units": {name: units[name] for name in names if units[name]},
            "format": ", ".join(dict.fromkeys(sheet.format for sheet in sheets)),
            "files": len(sheets),
            "sources": [PurePath(sheet.source).name for sheet in sheets[:40]],
            "calendar": times.dtype.kind == "M",
            "notes": list(dict.fromkeys(self.notes + self.warnings))[:50],
        } | ({"point": points[0]} if points else {})
        return TimedColumns(times, values, names, attrs)
