"""Putting pieces of columns, from many files, on one sorted time axis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array
from .._base.conventions import Convention, as_towards
from .._base.errors import InputError
from .._base.units import conversion, is_stated, kind_of, size_of
from .places import FAR_KM, MOORING_KM, SAME_SITE_KM, apart
from .sheet import Place

REPEATED_ALIKE = "rows repeat a time and its values, and are read once."


@dataclass
class Piece:
    """The wanted columns of one file that share their times."""

    source: str
    times: Array
    place: Place | None
    columns: dict[str, Array]
    units: dict[str, str]
    conventions: dict[str, Convention]

    def overlaps(self, other: "Piece") -> bool:
        """Whether they cover much the same time, and do not just meet."""
        if (
            not (len(self.times) and len(other.times))
            or self.times.dtype.kind != other.times.dtype.kind
        ):
            return False
        (a, b), (c, d) = ((own.times.min(), own.times.max()) for own in (self, other))
        return bool(2 * (min(b, d) - max(a, c)) >= min(b - a, d - c))


def of_one_site(
    pieces: list[Piece], point: tuple[float, float] | None, notes: list[str], warnings: list[str]
) -> list[Piece]:
    """Refuses files of different places, unless a point chooses among them."""
    placed = [piece for piece in pieces if piece.place]
    target = Place(*point) if point else None
    if target:
        placed.sort(key=lambda piece: apart(piece.place, target))  # type: ignore[arg-type]
    firsts: dict[str, Piece] = {}
    left_out = []
    for piece in placed:
        rival = next((firsts[name] for name in piece.columns if name in firsts), None)
        try:
            _check_same_site(piece, rival or placed[0], rival is not None, bool(target), warnings)
        except InputError:
            if not (target and piece.place and piece.place.point) or piece.place.chosen:
                raise
            left_out.append(id(piece))
            notes.append(f"{piece.source} is of another place than the point's, and is left out.")
            continue
        firsts |= {name: piece for name in piece.columns if name not in firsts}
    for place in dict.fromkeys(piece.place for piece in firsts.values()):
        if target and place and place.point:
            text = f"the place used is {place}, {apart(place, target):.0f} km from the point."
            (warnings if apart(place, target) > FAR_KM else notes).append(text)
    return [piece for piece in pieces if id(piece) not in left_out]


def _check_same_site(
    piece: Piece, first: Piece, same_column: bool, has_point: bool, warnings: list[str]
) -> None:
    here, there = piece.place, first.place
    if here is None or there is None or here == there:
        return
    away = apart(here, there)
    renamed = bool(here.name and there.name) and here.name != there.name
    if not same_column:
        # Wind and waves may come from two grids, or from a mast and a buoy.
        different = away > FAR_KM and not has_point
    elif here.chosen and there.chosen:
        named_alike = bool(here.name) and here.name == there.name
        different = away > (SAME_SITE_KM if named_alike else 1) or (renamed and not here.point)
    else:
        different = away > SAME_SITE_KM or (
            (away > MOORING_KM or renamed) and piece.overlaps(first)
        )
    said = f"{piece.source} is of {here}, but {first.source} is of {there}"
    said += f", {away:,.0f} km away." if away else "."
    if different:
        remedy = "Give a point that all files cover" if has_point else "Read one place at a time"
        raise InputError(f"{said} {remedy}, or fit each with contourx batch.")
    if away > (2 * MOORING_KM if same_column else SAME_SITE_KM) and not has_point:
        warnings.append(f"{said} They are taken as one site.")


def in_unit(
    name: str, values: Array, unit: str, target: str, warnings: list[str], notes: list[str]
) -> Array:
    """A column in the unit that other files give it."""
    if (factor := conversion(name, unit, target)) != 1:
        notes.append(f"{name!r} is converted from {unit} to {target}, as in the first file.")
        return values * factor
    if not is_stated(unit) and (kind := kind_of(target)) and size_of(target, kind) != 1:
        warnings.append(f"{name!r} has no unit in some files, and is taken to be in {target} too.")
    return values


def in_common_units(pieces: Sequence[Piece], warnings: list[str]) -> dict[str, str]:
    """Converts each column to the first unit that is stated for it, and gives those units."""
    units: dict[str, str] = {}
    for piece in pieces:
        units |= {
            n: u or units.get(n, "") for n, u in piece.units.items() if not is_stated(units.get(n))
        }
    for piece in pieces:
        for name, unit in piece.units.items():
            try:
                piece.columns[name] = in_unit(
                    name, piece.columns[name], unit, units[name], warnings, warnings
                )
            except InputError as error:
                raise InputError(f"{piece.source}: {error}") from None
    return units


def in_common_conventions(
    pieces: Sequence[Piece], units: dict[str, str], warnings: list[str]
) -> dict[str, str]:
    """Turns each direction to the first convention that is stated for it, and gives units that say so."""
    units = dict(units)
    for name in dict.fromkeys(
        n for piece in pieces for n, said in piece.conventions.items() if said
    ):
        holders = [piece for piece in pieces if name in piece.columns]
        stated = [piece.conventions[name] for piece in holders]
        target = next((said for said in stated if said in ("from", "towards")), "from")
        if "unclear" in stated:
            warnings.append(
                f"what the file says of the convention of {name!r} is not understood. It is taken as"
                f" the direction {target}, clockwise from north. Check that, and convert it if it is not."
            )
        if target == "towards":
            if "" in stated:
                warnings.append(
                    f"{name!r} is the direction towards in some files, and is taken as such in those that do not say."
                )
            units[name] = as_towards(units[name] if is_stated(units[name]) else "")
        turn = 360 / (size_of(units[name], "angle") or 1)
        for piece in holders:
            if {piece.conventions[name], target} == {"from", "towards"}:
                piece.columns[name] = (piece.columns[name] + turn / 2) % turn
                warnings.append(
                    f"{piece.source}: {name!r} is turned round, to be the direction {target} as in the first file."
                )
    return units


def _milliseconds(times: Array) -> Array:
    """NumPy's own conversion between units is several times slower."""
    if np.datetime_data(times.dtype) == ("s", 1):
        return times.view(np.int64) * 1000
    return times.astype(f"{times.dtype.kind}8[ms]", copy=False).view(np.int64)


def merged(
    pieces: Sequence[Piece], names: Sequence[str], warnings: list[str]
) -> tuple[Array, Array]:
    """The distinct times in order, and a row of values for each name."""
    kinds = {piece.times.dtype.kind for piece in pieces}
    if len(kinds) > 1:
        raise InputError("some files have dates and some only elapsed time. Read them apart.")
    dtype = f"{kinds.pop()}8[ms]"
    stamps = [_milliseconds(piece.times) for piece in pieces]
    alike = all(np.array_equal(own, stamps[0]) for own in stamps[1:])
    times = stamps[0] if alike else np.concatenate(stamps)
    in_order = bool((times[1:] > times[:-1]).all())
    if not in_order:
        # The stamps are nearly in order, so a merging sort is far faster than np.unique.
        times = np.sort(times, kind="stable")
        times = times[np.diff(times, prepend=times[:1] - 1) > 0]

    # Each column takes a time's first row among the files that have that column.
    values = np.empty((len(names), len(times)))
    repeated = differing = 0
    places: dict[tuple[int, ...], tuple[Array, Array, Array]] = {}
    for row, name in zip(values, names, strict=True):
        have = tuple(i for i, piece in enumerate(pieces) if name in piece.columns)
        parts = [pieces[i].columns[name] for i in have]
        if in_order and sum(map(len, parts)) == len(times):
            np.concatenate(parts, out=row)
            continue
        joined = np.concatenate(parts)
        row[:] = np.nan
        if have not in places:
            slots = np.searchsorted(times, np.concatenate([stamps[i] for i in have]))
            places[have] = (slots, *np.unique(slots, return_index=True))
        slots, distinct, first = places[have]
        row[distinct] = joined[first]
        repeated = max(repeated, len(slots) - len(distinct))
        differing = max(differing, int(((row[slots] != joined) & ~np.isnan(joined)).sum()))
    if repeated and not differing:
        warnings.append(f"{repeated:,} {REPEATED_ALIKE}")
    elif repeated:
        warnings.append(
            f"{repeated:,} rows repeat a time, up to {differing:,} of them with other values."
            " The first row of each time is kept."
        )
    return times.view(dtype), values
