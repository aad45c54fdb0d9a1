"""What a Dataset's variables are, by the CF conventions. No measurement is loaded here."""

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.conventions import Convention, stated_convention
from .._base.errors import InputError
from .._base.quantities import height_of, is_direction, key, quantity, unit_in_name
from . import flags, providers
from .cf_times import time_names
from .places import Places, station_name
from .preamble import remarks_on
from .providers import is_like
from .sheet import Codes, Field

_MOST_LEVELS = 64
# What NetCDF puts where nothing was written. For bytes it means nothing.
_DEFAULT_FILLS = {"i2": -32767, "u2": 65535, "i4": -2147483647, "u4": 4294967295,
                  "i8": -9223372036854775806, "u8": 18446744073709551614,
                  "f4": 9.969209968386869e36, "f8": 9.969209968386869e36}  # fmt: skip


@dataclass(frozen=True)
class Frame:
    """The coordinates that some variables share."""

    time: str
    along: tuple[str, ...]  # The dimensions of one place's series.
    across: tuple[str, ...]  # The dimensions of the places.
    position: tuple[str, str] | None
    station: str | None


@dataclass(frozen=True)
class Contents:
    """A column for each variable, or for each of its heights or members."""

    frames: list[Frame]
    fields: list[Field]
    sources: list[tuple[str, dict[str, int]]]  # Each column's variable and levels.
    too_deep: list[str]


def _coordinate_names(dataset: Any, word: str, pattern: str) -> list[str]:
    unit = rf"degrees?_?({'n|north' if word == 'latitude' else 'e|east'})"
    ranks = {}
    for name, values in dataset.variables.items():
        by_name = is_like(pattern, key(str(name)))
        by_attributes = values.attrs.get("standard_name") == word or (
            word[:3] in str(name).lower() and is_like(unit, str(values.attrs.get("units", "")))
        )
        if (by_name or by_attributes) and values.dtype.kind in "fiu":
            ranks[str(name)] = not by_name
    return sorted(ranks, key=ranks.__getitem__)


def position_names(dataset: Any, dims: Sequence[str] | None = None) -> tuple[str, str] | None:
    """The latitude and longitude, of a variable with these dimensions if there are several."""

    def best(names: list[str]) -> str:
        own = {name: set(dataset.variables[name].dims) for name in names}
        return max(names, key=lambda n: len(own[n]) if own[n] <= set(dims or ()) else -1)

    latitudes = _coordinate_names(dataset, "latitude", providers.LATITUDE)
    longitudes = _coordinate_names(dataset, "longitude", providers.LONGITUDE)
    return (best(latitudes), best(longitudes)) if latitudes and longitudes else None


def _station_variable(dataset: Any) -> str | None:
    """A variable of names is preferred to one of numbers, which often only count the stations."""
    ranks = {
        str(name): (values.dtype.kind in "fiu", "cf_role" not in values.attrs, name in dataset.dims)
        for name, values in dataset.variables.items()
        if values.attrs.get("cf_role") == "timeseries_id"
        or is_like(providers.STATION, key(str(name)))
        if name in dataset.dims or np.dtype(values.encoding.get("dtype", values.dtype)).kind != "f"
        if values.ndim <= 1 or values.dtype == "S1" or "time" in key(str(values.dims[0]))
    }
    return min(ranks, key=ranks.__getitem__, default=None)


def station_names(values: Any) -> list[str]:
    array = values.to_numpy()
    if array.dtype == "S1" and array.ndim == 2:
        array = np.array([b"".join(row) for row in array])
    return [station_name(label) for label in array.ravel().tolist()]


def ragged_index(dataset: Any, frame: Frame) -> Array | None:
    """Each observation's station, where CF's ragged arrays put all series along one dimension."""
    for values in dataset.variables.values():
        if values.attrs.get("sample_dimension") in frame.along and values.ndim == 1:
            counts = np.nan_to_num(values.to_numpy()).astype(np.int64)
            size = dataset.sizes[values.attrs["sample_dimension"]]
            if (counts < 0).any() or counts.sum() > size:
                raise InputError("its stations' row counts do not fit its observations. Mend it.")
            index = np.repeat(np.arange(len(counts)), counts)
            return np.pad(index, (0, size - len(index)), constant_values=-1)
        if "instance_dimension" in values.attrs and values.dims == frame.along:
            return np.nan_to_num(values.to_numpy(), nan=-1).astype(np.int64)
    return None


def places_across(dataset: Any, frame: Frame, dims: Sequence[str]) -> Places | None:
    """The places along these dimensions, in the order of their cells."""
    sizes = {dim: dataset.sizes[dim] for dim in dims}

    def spread(name: str) -> Any:
        own = dataset.variables[name]
        return own.isel({d: 0 for d in own.dims if d not in dims}).set_dims(sizes).transpose(*dims)

    names = None
    if frame.station and len(dims) == 1 and dims[0] in (own := dataset[frame.station]).dims:
        names = station_names(own.isel({d: 0 for d in frame.along}, missing_dims="ignore"))
        counts = any(names == [str(j + first) for j in range(len(names))] for first in (0, 1))
        names = None if counts and frame.position else names
    if frame.position is None:
        return Places(None, None, names) if names else None
    latitudes, longitudes = (
        spread(name).to_numpy().astype(float).ravel() for name in frame.position
    )
    return Places(np.where(np.abs(latitudes) <= 90, latitudes, np.nan), longitudes, names)


def coordinates_across(dataset: Any, frame: Frame) -> dict[str, tuple[Any, Array, Any]]:
    """The dimensions, values and attributes of whatever labels the places."""
    found = {}
    for name in sorted({*dataset.coords, *(frame.position or ()), frame.station} - {None}):
        own = dataset.variables[name]
        if name in (*(frame.position or ()), frame.station):
            own = own.isel(dict.fromkeys(frame.along, 0), missing_dims="ignore")
        if name == frame.station and own.dtype.kind in "SO" and own.dims[:1] == frame.across:
            found[name] = (frame.across, np.array(station_names(own), object), own.attrs)
        elif own.dims and set(own.dims) <= set(frame.across):
            found[name] = (own.dims, own.to_numpy(), own.attrs)
    return found


def _frame(
    dataset: Any,
    dims: tuple[str, ...],
    times: list[str],
    station: str | None,
    all_sites: bool,
    by_station: bool,
) -> Frame | None:
    time = next((name for name in times if set(dataset.variables[name].dims) <= set(dims)), None)
    if time is None:
        return None
    of_time = dataset.variables[time].dims
    position = position_names(dataset, dims)
    marks = [*(position or ()), *([station] if station else ())]
    spatial = {d for name in marks for d in dataset.variables[name].dims if d in dims}
    # Each station may have its own times, but a position along all of time's dimensions moves.
    along = [d for d in of_time if d not in spatial] or list(of_time[-1:])
    if not (position or by_station):
        spatial &= set(of_time)  # Each station is then a column.
    if all_sites:
        spatial = set(dims) - {providers.VERSIONS}
    across = tuple(d for d in dims if d in spatial and d not in along)
    return Frame(time, tuple(along), across, position, station)


def _numbers(attributes: Mapping[str, Any], name: str) -> Array:
    try:
        value = attributes.get(name, ())
        listed = (
            re.findall(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?", value) if isinstance(value, str) else value
        )
        return np.array(listed, float).ravel()
    except (TypeError, ValueError):
        return np.zeros(0)


def _codes(name: str, attributes: Mapping[str, Any]) -> Codes | None:
    if is_like(providers.EXPLAINING_FLAGS, name):
        return Codes()
    by_name = flags.codes_by_name(name)
    meanings = str(attributes.get("flag_meanings", "")).replace(",", " ").split()
    values, masks = (_numbers(attributes, f"flag_{kind}") for kind in ("values", "masks"))
    if not meanings or len(meanings) not in (len(values), len(masks)):
        is_flag = meanings or str(attributes.get("standard_name")).endswith("_flag")
        return Codes() if is_flag and (meanings or not by_name) else by_name
    masks = masks if len(masks) == len(meanings) else np.zeros(len(meanings))
    values = values if len(values) == len(meanings) else masks
    codes = flags.explained(zip(values, masks, meanings, strict=True))
    return codes if codes.bad or by_name or "flag" in str(attributes.get("standard_name")) else None


def _described(attributes: Mapping[str, Any]) -> str:
    """The standard name, unless the long name adds a height. An attribute may give that too."""
    standard, long = (str(attributes.get(f"{kind}_name", "")) for kind in ("standard", "long"))
    described = long if standard in ("", "unknown") or height_of(long) else standard
    heights = [h for name in ("height", "sensor_height") for h in _numbers(attributes, name)]
    if len(heights) == 1 and not height_of(described) and "wind" in (quantity(described) or ""):
        return f"{described} at {heights[0]:g} m"
    return described


def convention_of(
    name: str, attributes: Mapping[str, Any], of_file: Mapping[str, Any]
) -> Convention:
    """What a direction's attributes say of it, or else the file's."""
    texts = [name, *(str(attributes.get(n, "")) for n in ("standard_name", "units", "long_name"))]
    if not any(map(is_direction, texts)):
        return ""
    notes = [
        f"{n.replace('_', ' ')}: {text}" for n, text in attributes.items() if isinstance(text, str)
    ]
    lines = [f"{n.replace('_', ' ')}: {line}" for n, text in of_file.items() if isinstance(text, str) and n not in ("Conventions", "history") for line in text.splitlines()]  # fmt: skip
    subject = next(filter(quantity, texts), name)
    return stated_convention(*texts[1:2], *texts, *notes, *remarks_on(subject, [subject], lines))


def field_of(name: str, variable: Any, of_file: Mapping[str, Any]) -> Field:
    """Fill values and the valid range are stated as the values are stored, before unpacking."""
    attributes, encoding = variable.attrs, variable.encoding
    stored = np.dtype(encoding.get("dtype", variable.dtype))
    scale, offset = float(encoding.get("scale_factor", 1)), float(encoding.get("add_offset", 0))
    fills = [v for own in ("_FillValue", "missing_value") for v in _numbers(attributes, own)]
    if "_FillValue" not in encoding or np.isnan(encoding["_FillValue"] or 0):
        default = _DEFAULT_FILLS.get(stored.str[1:])
        fills += [] if default is None else [default * scale + offset]

    def bound(own: str, side: int) -> float:
        given = own if own in attributes else "valid_range"
        if len(values := _numbers(attributes, given)) != 1 + (given == "valid_range"):
            return math.inf * (1 if side else -1) * np.sign(scale)
        value = float(values[-1 if side else 0])
        unpacked = stored.kind in "iu" and np.asarray(attributes[given]).dtype.kind not in "iu"
        return value if unpacked else value * scale + offset

    low, high = (bound("valid_min", 0), bound("valid_max", 1))[:: -1 if scale < 0 else 1]
    described = _described(attributes)
    fills = [float(fill) for fill in fills if not np.isnan(fill)]
    compared = fills or -math.inf < low < high or low < high < math.inf
    return Field(
        name,
        str(attributes.get("units", "")) or unit_in_name(name),
        described=described,
        convention=convention_of(name, attributes, of_file),
        fills=tuple(fills),
        valid=(low, high) if low < high else (-math.inf, math.inf),
        rounding=abs(scale) / 2 if compared and stored.kind in "iu" and scale != 1 else 0,
        codes=_codes(name, attributes),
        grid_relative="stagger" in attributes or described in ("x_wind", "y_wind"),
    )


def contents_of(
    dataset: Any, time: str | int | None, *, all_sites: bool = False, by_station: bool = False
) -> Contents:
    """With `all_sites`, every dimension but time counts places, and none counts levels.

    Stations without positions count as levels too, unless one is to be chosen `by_station`.
    """
    times, station = time_names(dataset, time), _station_variable(dataset)
    not_data = {*time_names(dataset, None, bounds=True), station}
    frames: dict[tuple[str, ...], Frame | None] = {}
    distinct: list[Frame] = []
    fields = []
    for name in dataset.data_vars:
        variable = dataset.variables[name]
        if variable.dims not in frames:
            frames[variable.dims] = _frame(
                dataset, variable.dims, times, station, all_sites, by_station
            )
        frame = frames[variable.dims]
        if frame is None or name in not_data or name in (frame.position or ()):
            continue
        if variable.dtype.kind in "fiu" and "instance_dimension" not in variable.attrs:
            distinct += [frame] * (frame not in distinct)
            fields.append(
                replace(field_of(str(name), variable, dataset.attrs), axis=distinct.index(frame))
            )
    if not fields:
        raise InputError("it has no variables that change with time.")

    fields = _with_flags_spread(fields, distinct)
    places = {(own.name, own.axis): j for j, own in enumerate(fields)}
    for j, own in enumerate(fields):
        listed = str(dataset.variables[own.name].attrs.get("ancillary_variables", "")).split()
        found = [places[at] for at in ((n.strip(","), own.axis) for n in listed) if at in places]
        fields[j] = replace(own, flags=tuple(k for k in found if fields[k].codes))
    return _by_level(dataset, distinct, flags.with_flags_attached(fields))


def _with_flags_spread(fields: list[Field], frames: list[Frame]) -> list[Field]:
    """A flag with fewer dimensions than the variables of its times holds at each of their places."""
    spread = list(fields)
    for j, flag in enumerate(fields):
        frame = frames[flag.axis]
        wider = [
            field.axis for field in fields
            if flag.codes and not field.codes and frames[field.axis].time == frame.time
            and set(frame.across) < set(frames[field.axis].across)
        ]  # fmt: skip
        axes = list(dict.fromkeys(wider))
        if axes and not any(field.axis == flag.axis and not field.codes for field in fields):
            spread[j] = replace(flag, axis=axes.pop(0))
        spread += [replace(flag, axis=axis) for axis in axes]
    return spread


def _by_level(dataset: Any, frames: list[Frame], variables: list[Field]) -> Contents:
    fields, sources, too_deep = [], [], []
    for own in variables:
        frame, sizes = frames[own.axis], dataset.variables[own.name].sizes
        dims = [d for d in sizes if d not in (*frame.along, *frame.across, providers.VERSIONS)]
        if math.prod(sizes[d] for d in dims) > _MOST_LEVELS:
            too_deep.append(own.name)
            continue
        marks = {d: _marks(dataset, d, frame.station) for d in dims if sizes[d] > 1}
        for indices in itertools.product(*(range(sizes[d]) for d in dims)):
            levels = dict(zip(dims, indices, strict=True))
            name = "_".join([own.name, *(marks[d][levels[d]] for d in marks)])
            fields.append(replace(own, name=name))
            sources.append((own.name, levels))

    columns: dict[str, list[int]] = {}
    for j, (name, _) in enumerate(sources):
        columns.setdefault(name, []).append(j)
    for j, (own, (_, levels)) in enumerate(zip(fields, sources, strict=True)):
        judges = [k for flag in own.flags for k in columns.get(variables[flag].name, ())]
        same = [k for k in judges if sources[k][1].items() <= levels.items()]
        fields[j] = replace(own, flags=tuple(k for k in same if fields[k].axis == own.axis))
    return Contents(frames, fields, sources, too_deep)


def _marks(dataset: Any, dim: str, station: str | None) -> list[str]:
    if station and dataset.variables[station].dims[:1] == (dim,):
        return station_names(dataset.variables[station])
    marks = (
        dataset[dim].to_numpy().tolist() if dataset[dim].ndim == 1 else range(dataset.sizes[dim])
    )
    return [f"{mark:g}" if isinstance(mark, float) else station_name(mark) for mark in marks]


def values_of(variable: Any, cells: Mapping[str, Any], dims: Sequence[str]) -> Array:
    """Part of a variable, with its dimensions in this order."""
    own = variable.isel(cells, missing_dims="ignore")
    own = own.compute(scheduler="synchronous") if own.chunks else own.compute()
    if providers.VERSIONS not in own.dims:
        return own.transpose(*dims).to_numpy()
    merged, *later = own.transpose(providers.VERSIONS, *dims).to_numpy()
    for version in later:
        merged = np.where(np.isnan(merged), version, merged)
    return merged
