"""NetCDF point series, lists of stations and grids."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, import_extra
from .._base.errors import InputError
from .._base.quantities import matches
from .sheet import Options, Sheet, check_rows
from .wind import with_wind_speeds

_EARTH_RADIUS_KM = 6371


def open_dataset(path: Path, raw: bytes | None = None) -> Any:
    xarray = import_extra("xarray", "netcdf", "reading NetCDF")
    netcdf = import_extra("netCDF4", "netcdf", "reading NetCDF")
    try:
        handle = netcdf.Dataset(path) if raw is None else netcdf.Dataset(path.name, memory=raw)
        # The classic formats read past the end of a short file as zeros.
        needed = sum(v.size * np.dtype(v.dtype).itemsize for v in handle.variables.values())
        if (
            handle.data_model.startswith("NETCDF3")
            and (len(raw or b"") or path.stat().st_size) < needed
        ):
            handle.close()
            raise OSError("it is shorter than its header says")
        # A period's unit is "seconds", which must not turn it into a duration.
        return xarray.open_dataset(xarray.backends.NetCDF4DataStore(handle), decode_timedelta=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"the NetCDF file is truncated or damaged ({error}).") from None


def time_name(dataset: Any, given: str | int | None = None) -> str:
    found = [
        str(name)
        for name, values in dataset.variables.items()
        if values.ndim == 1 and (values.dtype.kind == "M" or "calendar" in values.encoding)
    ]
    found = [name for name in found if given in (None, name)]
    if not found:
        raise InputError("it has no time coordinate with units such as 'hours since 1900-01-01'.")
    return "valid_time" if "valid_time" in found else found[0]


def times_of(dataset: Any, name: str) -> Array:
    check_rows(dataset[name].size)
    times = dataset[name].to_numpy()
    if times.dtype.kind == "O":
        if times[0].calendar == "360_day":
            raise InputError(
                "its calendar has 360 days. Convert it with xarray's convert_calendar."
            )
        times = np.array([time.isoformat() for time in times], "M8[ms]")
    if np.isnat(times).any():
        raise InputError(f"{name!r} is missing at step {np.isnat(times).argmax()}. Mend it.")
    return (times.astype("M8[ms]") + np.timedelta64(500, "ms")).astype("M8[s]")


def position_names(dataset: Any) -> tuple[str, str] | None:
    def named(word: str) -> list[str]:
        spellings = (word, word[:3], f"nav_{word[:3]}")
        return [
            str(name)
            for name, values in dataset.variables.items()
            if str(name).lower() in spellings or values.attrs.get("standard_name") == word
        ]

    latitudes, longitudes = named("latitude"), named("longitude")
    return (latitudes[0], longitudes[0]) if latitudes and longitudes else None


def merge_versions(dataset: Any) -> Any:
    """Older ERA5 files hold final and preliminary data side by side, along `expver`."""
    if "expver" not in dataset.dims:
        return dataset
    merged = dataset.isel(expver=0, drop=True)
    for version in range(1, dataset.sizes["expver"]):
        merged = merged.fillna(dataset.isel(expver=version, drop=True))
    return merged


def read_netcdf(path: Path, raw: bytes | None, options: Options) -> Sheet:
    with open_dataset(path, raw) as dataset:
        time = time_name(dataset, options.time)
        along = dataset[time].dims[0]
        position = position_names(dataset) or ()
        names = [
            name
            for name, values in dataset.data_vars.items()
            if along in values.dims and values.dtype.kind in "fiu" and name not in position
        ]
        if not names:
            raise InputError("it has no variables that change with time.")
        times = times_of(dataset, time)
        try:
            cell, location, notes = _choose_cell(dataset, names, along, options)
            columns = _columns(
                merge_versions(dataset[names].isel(cell, missing_dims="ignore")), along
            )
        except (OSError, RuntimeError) as error:
            raise InputError(f"the NetCDF file is truncated or damaged ({error}).") from None
    labels, units, values = (list(part) for part in zip(*columns, strict=True))
    sheet = Sheet("NetCDF", times, labels, units, values.__getitem__, location=location)
    sheet.notes += notes[:1]
    sheet.warnings += notes[1:]
    return with_wind_speeds(sheet)


def _columns(point: Any, along: str) -> list[tuple[str, str, Array]]:
    """A variable with several heights or members gives a column for each."""
    columns = []
    for name, variable in point.data_vars.items():
        others = [dim for dim in variable.dims if dim != along and variable.sizes[dim] > 1]
        if np.prod([variable.sizes[dim] for dim in others]) > 64:
            raise InputError(
                f"{name!r} also runs along {others}. Select from it with xarray first."
            )
        values = (
            variable.transpose(*others, ...)
            .to_numpy()
            .astype(float)
            .reshape(-1, point.sizes[along])
        )
        levels = (
            pd.MultiIndex.from_product([variable[d].to_numpy() for d in others]) if others else [()]
        )
        unit = str(variable.attrs.get("units", ""))
        for level, series in zip(levels, values, strict=True):
            marks = [f"{mark:g}" if isinstance(mark, float) else str(mark) for mark in level]
            columns.append(("_".join([str(name), *marks]), unit, series))
    return columns


def _distance(latitudes: Array, longitudes: Array, point: tuple[float, float]) -> Array:
    lat, lon, (at_lat, at_lon) = np.radians(latitudes), np.radians(longitudes), np.radians(point)
    chord = (
        np.sin((lat - at_lat) / 2) ** 2
        + np.cos(lat) * np.cos(at_lat) * np.sin((lon - at_lon) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(chord, 1)))


def _choose_cell(
    dataset: Any, names: list[str], along: str, options: Options
) -> tuple[dict[str, int], tuple[float, float] | None, list[str]]:
    """The nearest cell with data, its position, a note, and a warning if it is not close by."""
    position = position_names(dataset)
    if position is None:
        return {}, None, []
    ends = [dataset[name].isel({along: 0}, missing_dims="ignore") for name in position]
    latitude, longitude = ends[0].broadcast_like(ends[1]), ends[1].broadcast_like(ends[0])
    dims = latitude.dims
    lats, lons = (
        v.transpose(*dims).to_numpy().astype(float).ravel() for v in (latitude, longitude)
    )
    if options.point is None:
        if len(lats) == 1:
            return dict.fromkeys(dims, 0), None, []
        raise InputError(
            f"it holds {len(lats):,} places, from {np.nanmin(lats):g} to {np.nanmax(lats):g}° N and"
            f" {np.nanmin(lons):g} to {np.nanmax(lons):g}° E. Give point=(lat, lon) or --point."
        )

    asked = [
        names[j] for w in options.wanted or () if isinstance(w, str) for j in matches(w, names)
    ]
    needed = [name for name in asked or names if set(dims) <= set(dataset[name].dims)]
    distances = np.nan_to_num(_distance(lats, lons, options.point), nan=np.inf)
    nearest = int(distances.argmin())

    def cell_of(place: int) -> dict[str, int]:
        return dict(zip(dims, map(int, np.unravel_index(place, latitude.shape)), strict=True))

    chosen = nearest
    if not all(dataset[name].isel(cell_of(nearest)).notnull().any() for name in needed):
        steps = np.unique(np.linspace(0, dataset.sizes[along] - 1, 25).astype(int))
        masks = [dataset[name].isel({along: steps}).notnull() for name in needed]
        filled = [m.any([d for d in m.dims if d not in dims]).transpose(*dims) for m in masks]
        has_data = np.all(
            [mask.to_numpy().ravel() for mask in filled if mask.any()] or [False], axis=0
        )
        if not has_data.any():
            raise InputError(f"no cell has data for {', '.join(needed)}.")
        chosen = int(np.where(has_data, distances, np.inf).argmin())

    location = (float(lats[chosen]), float(lons[chosen]))
    notes = [
        f"the cell used is at {location[0]:g}° N, {location[1]:g}° E,"
        f" {distances[chosen]:.0f} km from the point."
    ]
    around = _distance(lats, lons, (lats[nearest], lons[nearest]))
    spacing = np.sort(around[around > 0])[:4].max(initial=25)
    if distances[nearest] > 3 * spacing and len(dims) == 2:
        raise InputError(
            f"the point {options.point} is {distances[nearest]:.0f} km outside its grid."
            " Give it as (latitude, longitude)."
        )
    if chosen != nearest or distances[chosen] > 100:
        notes.append(f"there is no data at the point itself: {notes[0]}")
    return cell_of(chosen), location, notes
