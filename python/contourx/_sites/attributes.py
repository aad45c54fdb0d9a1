"""What makes the sites' results a CF file (Eaton et al., version 1.8)."""

import datetime
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .._base.conventions import is_towards
from .._base.quantities import KINDS, Description
from .._base.units import Kind, is_stated, kind_of, size_of
from .._reading.cf import position_names
from .._reading.sources import text_of

_MOST_LISTED_FILES = 1000
# UDUNITS's spellings, of which the first of each kind is what a column with no unit is in.
_UNITS: dict[Kind, tuple[str, ...]] = {
    "length": ("m", "cm", "mm", "ft"),
    "time": ("s", "min"),
    "speed": ("m/s", "m s-1", "cm/s", "km/h", "knot", "mile/h", "ft/s"),
    "angle": ("degree", "radian"),
}


def described(long_name: str, column: Description) -> dict[str, str]:
    unit, kind = column.unit, KINDS.get(column.quantity or "") or kind_of(column.unit)
    if is_towards(unit):
        long_name += " (towards)"
    if kind in _UNITS and unit not in _UNITS[kind]:
        size = size_of(unit, kind) if is_stated(unit) else 1.0
        unit = next(
            (
                known
                for known in _UNITS[kind]
                if size and np.isclose(size_of(known, kind) or 0, size)
            ),
            unit,
        )
    return {"long_name": long_name} | ({"units": unit} if unit else {})


def _moment(seconds: float) -> str:
    return datetime.datetime.fromtimestamp(seconds, datetime.timezone.utc).strftime(
        "%Y-%m-%dT%H:%M:%SZ"
    )


def provenance(
    paths: Sequence[Path], span: Sequence[np.datetime64], command: str
) -> dict[str, str]:
    files = [
        f"{text_of(path.name)} (modified {_moment(path.stat().st_mtime)})"
        for path in paths[:_MOST_LISTED_FILES]
    ]
    files += [f"and {len(paths) - len(files):,} more"] if len(files) < len(paths) else []
    found = {
        "Conventions": "CF-1.8",
        "title": "Extreme metocean conditions from environmental contours",
        "source": f"contourx {_core.version}",
        "history": f"{_moment(datetime.datetime.now().timestamp())}: {text_of(command)}",
        "input_files": "\n".join(files) or "a Dataset in memory",
    }
    return found | {
        name: f"{time.astype('M8[s]')}Z"
        for name, time in zip(("time_coverage_start", "time_coverage_end"), span, strict=False)
    }


def complete(
    result: Any, site_dims: Sequence[str], mapping: Mapping[str, Mapping[str, Any]]
) -> None:
    """Mends the coordinates that came from the input, and attaches its grid mapping."""
    for name, coordinate in list(result.coords.items()):
        kept = {
            key: value
            for key, value in coordinate.attrs.items()
            if key not in ("bounds", "_FillValue", "missing_value")
        }
        if coordinate.dtype == np.int64 and np.abs(coordinate.values).max() < 2**31:
            result.coords[name] = coordinate.variable.astype(np.int32)
        result[name].attrs = {"long_name": name} | kept
        result[name].encoding = {"_FillValue": None}
    for name, standard, unit in zip(
        position_names(result) or (),
        ("latitude", "longitude"),
        ("degrees_north", "degrees_east"),
        strict=False,
    ):
        result[name].attrs |= {"standard_name": standard, "units": unit}
    for name, attributes in mapping.items():
        for values in result.data_vars.values():
            if set(site_dims) <= set(values.dims):
                values.attrs["grid_mapping"] = name
        result[name] = ((), np.int32(0), dict(attributes))
