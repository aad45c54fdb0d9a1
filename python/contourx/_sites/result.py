"""The sites' results as one labelled Dataset."""

import math
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arguments import import_extra
from .._base.errors import InputError
from .._base.files import PathLike, file_stem, replacing
from .._reading.sources import text_of
from .base import Sites
from .job import STATUSES, Job


def as_dataset(results: list[dict[str, Any]], sites: Sites, job: Job, names: Sequence[str]) -> Any:
    xarray = import_extra("xarray", "netcdf", "mapping sites")
    stems = [file_stem(name) for name in names]
    stems = (
        stems if len(set(stems)) == len(stems) else [f"{stem}_{j}" for j, stem in enumerate(stems)]
    )
    stated = [site["units"] for site in results if "units" in site]
    units = [next((own[j] for own in stated if own[j]), "") for j in range(len(names))]

    def gathered(key: str, *shape: int) -> np.ndarray:
        values = np.array([site.get(key, np.full(shape, np.nan)) for site in results], float)
        return np.moveaxis(values, 0, -1).reshape(*shape, *sites.shape)

    def labelled(long_name: str, unit: str) -> dict[str, str]:
        return {"long_name": long_name} | ({"units": unit} if unit else {})

    statuses = np.array([STATUSES.index(site["status"]) for site in results], np.int8).reshape(
        sites.shape
    )
    flags = {
        "flag_values": np.arange(len(STATUSES), dtype=np.int8),
        "flag_meanings": " ".join(STATUSES),
    }
    variables: dict[str, Any] = {
        "status": (sites.dims, statuses, flags),
        "reason": (
            sites.dims,
            np.array([site["reason"] for site in results], object).reshape(sites.shape),
        ),
        "years": (sites.dims, gathered("years"), {"long_name": "observed years"}),
    }
    periods = len(job.return_periods)
    coords: dict[str, Any] = {
        **sites.coords,
        "return_period": ("return_period", list(job.return_periods), {"units": "year"}),
    }
    largest = gathered("largest", periods, len(names))
    for j, (name, stem, unit) in enumerate(zip(names, stems, units, strict=True)):
        attrs = labelled(f"largest {name} on the contour", unit)
        variables[f"return_value_{stem}"] = (("return_period", *sites.dims), largest[:, j], attrs)
    if job.upper is not None:
        given = [names.index(name) for name in job.at]
        for j in given:
            coords[f"at_{stems[j]}"] = (
                f"at_{stems[j]}",
                list(job.at[names[j]]),
                labelled(names[j], units[j]),
            )
        shape = [len(values) for values in job.at.values()]
        values = gathered("design", periods, math.prod(shape)).reshape(
            periods, *shape, *sites.shape
        )
        j, dims = (
            names.index(job.upper),
            ("return_period", *(f"at_{stems[k]}" for k in given), *sites.dims),
        )
        variables[f"upper_{stems[j]}"] = (
            dims,
            values,
            labelled(f"upper {job.upper} on the contour", units[j]),
        )
    return xarray.Dataset(variables, coords)


def has_contours(result: Any) -> bool:
    return bool((result["status"] <= STATUSES.index("warning")).any())


def write(result: Any, out: PathLike) -> None:
    """By way of a temporary file, since the library takes only paths in UTF-8."""
    with replacing(out) as scratch, tempfile.TemporaryDirectory() as folder:
        path = scratch if text_of(scratch) == str(scratch) else Path(folder) / "sites.nc"
        try:
            result.to_netcdf(path, engine="netcdf4")
        except (RuntimeError, OSError) as error:
            raise InputError(
                f"cannot write {text_of(out)} ({error}). The disk may be full. The finished sites"
                " are kept, so the same command resumes."
            ) from None
        if path != scratch:
            shutil.copyfile(path, scratch)
