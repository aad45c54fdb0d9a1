"""One place's series from a NetCDF point file, list of stations or grid."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import matches
from . import cf, selection
from .cf import Contents, Frame
from .cf_times import known_times, zone_of
from .derived import with_derived
from .netcdf_files import open_dataset, refusing_damage
from .places import Places, choose_rows, places_of_rows
from .screening import without_fills
from .sheet import Axis, Field, Options, Place, Sheet, check_bytes, some_of
from .zones import in_utc


@dataclass(frozen=True)
class _Choice:
    cells: dict[str, Any] = field(default_factory=dict)
    place: Place | None = None
    rows: Array | slice = field(default_factory=lambda: slice(None))  # Of those cells.


def read_netcdf(source: Path | bytes, options: Options) -> Sheet:
    with open_dataset(source) as dataset, refusing_damage():
        contents = cf.contents_of(dataset, options.time, by_station=options.station is not None)
        needed = needed_columns(contents, options)
        columns: dict[int, Array] = {}
        sheet = Sheet("NetCDF", contents.fields, {}, columns.__getitem__)
        if contents.too_deep and options.wanted is None:
            sheet.notes.append(f"these have too many levels to read: {some_of(contents.too_deep)}.")
        axes = {}
        for axis, frame in enumerate(contents.frames):
            if not (own := [j for j in needed if contents.fields[j].axis == axis]):
                continue
            choice = _choose(dataset, contents, frame, own, options, sheet.warnings)
            stamps = dataset.variables[frame.time]
            padded = stamps.ndim > 1 or isinstance(choice.rows, np.ndarray)
            stamps = stamps.isel(choice.cells, missing_dims="ignore").transpose(*frame.along)
            check_bytes(8 * stamps.size * len(own))
            times = known_times(frame.time, stamps, sheet.warnings, padded)[choice.rows]
            zone = options.time_zone or zone_of(stamps, dataset.attrs)
            times = in_utc(times, zone, sheet.notes, sheet.warnings)
            real = ~np.isnat(times)
            axes[axis] = Axis(times[real], choice.place)
            for j in own:
                columns[j] = _series(dataset, contents, j, choice.cells)[choice.rows][real]
    return replace(sheet, fields=_without_empty_levels(contents, columns), axes=axes)


def needed_columns(contents: Contents, options: Options) -> list[int]:
    """All levels of a variable are needed if it is asked for by its own name."""
    fields = with_derived(contents.fields)
    needed = set(selection.needed(fields, options.wanted, len(fields)))
    # A name may lead to a column whose values rule it out, and then to the next.
    ruled_out = [
        replace(own, implausible=j in needed and not own.unit) for j, own in enumerate(fields)
    ]
    needed.update(selection.needed(ruled_out, options.wanted, len(fields)))
    variables = [name for name, _ in contents.sources]
    if len(set(variables)) < len(variables):
        plain = [replace(own, name=name) for own, name in zip(fields, variables, strict=False)]
        names = [w for w in options.wanted or () if isinstance(w, str)]
        lost = [w for w in names if len(selection.candidates(w, names, fields, ())) != 1]
        found = {variables[j] for j in selection.needed(plain, lost, len(plain))}
        needed.update(j for j, name in enumerate(variables) if name in found)
    for name in options.wanted or ():
        if isinstance(name, str) and not selection.candidates(name, (), fields, ()):
            for j in matches(name, contents.too_deep):
                raise InputError(
                    f"{contents.too_deep[j]!r} has too many levels. Select from it with xarray first."
                )
    return sorted(needed)


def _series(dataset: Any, contents: Contents, column: int, cells: dict[str, Any]) -> Array:
    name, levels = contents.sources[column]
    along = contents.frames[contents.fields[column].axis].along
    return cf.values_of(dataset.variables[name], cells | levels, along).astype(float).ravel()


def _without_empty_levels(contents: Contents, columns: dict[int, Array]) -> list[Field]:
    """A mooring has every variable at every depth. Where one depth is filled, that is the variable."""
    fields = list(contents.fields)
    for name, count in Counter(name for name, _ in contents.sources).items():
        own = [j for j in columns if contents.sources[j][0] == name] if count > 1 else []
        filled = [j for j in own if np.isfinite(without_fills(columns[j], fields[j].fills)).any()]
        if len(own) == count and len(filled) == 1:
            for j in own:
                fields[j] = replace(fields[j], name=name if j in filled else "", described="")
            fields[filled[0]] = replace(contents.fields[filled[0]], name=name)
    return fields


def _choose(
    dataset: Any,
    contents: Contents,
    frame: Frame,
    columns: Sequence[int],
    options: Options,
    warnings: list[str],
) -> _Choice:
    if frame.across:
        return _choose_cell(dataset, contents, frame, columns, options, warnings)
    if (index := cf.ragged_index(dataset, frame)) is not None:
        marks = dataset.variables[(frame.position or [frame.station or frame.time])[0]]
        places = (
            cf.places_across(dataset, frame, marks.dims[:1]) if marks.dims != frame.along else None
        )
        places = places or Places(None, None, [str(j) for j in range(index.max() + 1)])
        known = np.flatnonzero((index >= 0) & (index < len(places)))
        rows, place = choose_rows((places, index[known]), options, np.ones(len(known), bool))
        return _of_rows(frame, known[rows], place)

    size = dataset.sizes[frame.along[-1]]
    marks = [dataset.variables[name] for name in frame.position or ()]
    if any(own.size != size for own in marks) or len(frame.along) > 1:
        # The position is fixed, or logged at times of its own.
        middle = [float(pd.Series(own.to_numpy().ravel()).median()) for own in marks]
        return _Choice(place=Place(*middle[:2]) if marks and abs(middle[0]) <= 90 else None)  # type: ignore[arg-type]
    stations = None
    if frame.station and dataset.variables[frame.station].dims[:1] == frame.along:
        stations = pd.Series(cf.station_names(dataset.variables[frame.station]))
    if not marks and stations is None:
        return _Choice()
    latitudes, longitudes = [own.to_numpy().astype(float).ravel() for own in marks] or (None, None)
    stamps = dataset.variables[frame.time].to_numpy()
    found = places_of_rows(stamps, latitudes, longitudes, stations, options, warnings)
    rows, place = choose_rows(found, options)
    return _Choice(place=place) if isinstance(rows, slice) else _of_rows(frame, rows, place)


def _of_rows(frame: Frame, rows: Array, place: Place | None) -> _Choice:
    start, stop = (int(rows[0]), int(rows[-1]) + 1) if len(rows) else (0, 0)
    return _Choice({frame.along[0]: slice(start, stop)}, place, rows - start)


def _choose_cell(
    dataset: Any,
    contents: Contents,
    frame: Frame,
    columns: Sequence[int],
    options: Options,
    warnings: list[str],
) -> _Choice:
    """The station that is named, or the nearest cell with data."""
    shape = [dataset.sizes[dim] for dim in frame.across]
    places = cf.places_across(dataset, frame, frame.across)
    places = places or Places(None, None, [str(j) for j in range(int(np.prod(shape)))])

    def cells(place: int) -> dict[str, int]:
        return dict(zip(frame.across, map(int, np.unravel_index(place, shape)), strict=True))

    def known(column: int, values: Array) -> Array:
        own = contents.fields[column]
        values = without_fills(values, own.fills + options.missing, own.rounding)
        return (values >= own.valid[0]) & (values <= own.valid[1])

    chosen = nearest = places.choose(options)
    if options.point is None or options.station is not None or len(places) == 1:
        return _Choice(cells(chosen), places[chosen])
    distances = places.distances(options.point)
    if distances[nearest] > 3 * places.spacing(nearest) and len(shape) == 2:
        raise InputError(
            f"the point {options.point} is {distances[nearest]:.0f} km outside its grid."
            " Give it as (latitude, longitude)."
        )

    measured = [j for j in columns if not contents.fields[j].codes]
    if not all(known(j, _series(dataset, contents, j, cells(nearest))).any() for j in measured):
        length = dataset.sizes[frame.along[0]]
        has_data = []
        for j in measured:
            (name, levels), seen = contents.sources[j], np.zeros(len(places), bool)
            for step in np.unique(np.linspace(0, length - 1, 25).astype(int)):
                at = levels | dict.fromkeys(frame.along, 0) | {frame.along[0]: int(step)}
                seen |= known(j, cf.values_of(dataset.variables[name], at, frame.across).ravel())
            has_data += [seen] * int(seen.any())
        if not has_data or not (everywhere := np.all(has_data, axis=0)).any():
            raise InputError(
                f"no cell has data for {some_of(contents.fields[j].name for j in measured)}."
            )
        chosen = int(np.where(everywhere, distances, np.inf).argmin())
    if chosen != nearest:
        warnings.append(
            f"there is no data at the point itself: the cell used is at {places[chosen]},"
            f" {distances[chosen]:.0f} km from the point."
        )
    return _Choice(cells(chosen), places[chosen])
