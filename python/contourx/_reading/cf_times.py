"""A Dataset's time coordinates, in any of CF's calendars."""

import re
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, import_extra
from .._base.errors import InputError
from .._data.calendars import real_times
from . import dates, providers, zones
from .sheet import check_rows, some_of
from .time_columns import rank_of_time


def _is_time(name: str, values: Any) -> bool:
    if values.dtype.kind == "M" or "calendar" in values.encoding:
        return True
    if values.dtype.kind in "SU":
        return name == providers.TEXT_TIMES
    if values.dtype.kind == "O":
        return name in values.dims and values.size > 0 and hasattr(values.data[0], "calendar")
    return " since " in str(values.attrs.get("units", ""))


def time_names(dataset: Any, given: str | int | None, bounds: bool = False) -> list[str]:
    """The time coordinates, with the observations' own before such as a forecast's start."""
    variables = {str(name): values for name, values in dataset.variables.items()}
    found = [name for name, values in variables.items() if values.ndim and _is_time(name, values)]
    edges = [(variables[n].encoding | variables[n].attrs).get("bounds") for n in found]
    edges += [name for name in variables if name.lower().endswith(("_bnds", "bounds"))]
    if bounds:
        return found + [name for name in edges if name]
    found = [name for name in found if name not in edges]
    if not found:
        raise InputError("it has no time coordinate with units such as 'hours since 1900-01-01'.")
    if given is not None and given not in found:
        raise InputError(f"it has no time coordinate {given!r}, only {some_of(found)}.")

    def rank(name: str) -> tuple[Any, ...]:
        standard = str(variables[name].attrs.get("standard_name", ""))
        usual = name == providers.TEXT_TIMES or name.lower() == "time"
        other = max(rank_of_time(name), 3 * ("reference" in standard))
        return name != given, other, not usual, standard != "time", name not in dataset.coords

    return sorted(found, key=rank)


def known_times(name: str, values: Any, doubts: list[str], padded: bool = False) -> Array:
    """UTC to the second, flat. Padding, and a day that the real calendar lacks, are NaT."""
    check_rows(values.size)
    times = _decoded(name, values).ravel()
    if times.dtype.kind in "SU":
        times = dates.parse_dates(pd.Series(times.astype(str)), None, lambda row: f"step {row}")
    if not padded and (lacking := pd.isna(times)).any():
        raise InputError(f"{name!r} is missing at step {lacking.argmax()}. Mend it.")
    if times.dtype.kind == "O" and len(times):
        return real_times(times, doubts)
    return (times.astype("M8[ms]") + np.timedelta64(500, "ms")).astype("M8[s]")


def _decoded(name: str, values: Any) -> Array:
    if values.dtype.kind not in "fiu":
        return values.to_numpy()
    xarray = import_extra("xarray", "netcdf", "reading NetCDF")
    counts = values.to_numpy().ravel()
    written = np.abs(counts) < (
        1e30 if counts.dtype.kind == "f" else np.iinfo(counts.dtype).max - 1
    )
    stated = {own: values.attrs[own] for own in ("units", "calendar") if own in values.attrs}
    if not written.any():
        return np.full(len(counts), np.datetime64("NaT"), "M8[s]")
    known = counts[written].astype(float) if counts.dtype.kind == "f" else counts[written]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of years that nanoseconds cannot hold.
            times = xarray.decode_cf(xarray.Dataset({"t": ("n", known, stated)}))["t"].to_numpy()
    except (ValueError, OverflowError, TypeError):
        raise InputError(f"the times in {name!r} cannot be read as {stated}. Mend them.") from None
    whole = np.full(len(counts), None if times.dtype.kind == "O" else "NaT", times.dtype)
    whole[written] = times
    return whole


def zone_of(times: Any, of_file: Mapping[str, Any]) -> str:
    """A zone in the time's attributes or the file's, unless the time's unit has its own."""
    unit = str(times.attrs.get("units") or times.encoding.get("units", ""))
    if re.search(r"(Z|UTC|GMT|:\d\d ?[+-][\d:]+)$", unit):
        return ""
    stated = (
        value for attributes in (times.attrs, of_file) for name, value in attributes.items()
        if zones.states_zone(str(name), str(value))
    )  # fmt: skip
    return next((zones.zone_of_value(str(value)) for value in stated), "")
