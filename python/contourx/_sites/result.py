"""The sites' results as one labelled Dataset."""

import itertools
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arguments import import_extra
from .._base.conventions import is_towards
from .._base.errors import InputError
from .._base.files import PathLike, file_stem, replacing
from .._contour.points import SEVERE_WINDS
from .._data.variables import Variables
from .._reading.sources import text_of
from .attributes import complete, described
from .base import Sites
from .job import STATUSES, Job
from .values import KINDS


def _gathered(found: Sequence[Any], shape: tuple[int, ...]) -> np.ndarray:
    """With the sites' dimensions last. What a site lacks, such as the rows of a shorter table, is NaN."""
    arrays = {k: np.asarray(values, float) for k, values in enumerate(found) if values is not None}
    sizes = np.max([values.shape for values in arrays.values()], axis=0).astype(int).tolist()
    gathered = np.full((*sizes, len(found)), np.nan)
    for k, values in arrays.items():
        place: Any = (*map(slice, values.shape), k)
        gathered[place] = values
    return gathered.reshape(*sizes, *shape)


def _verdicts(results: list[dict[str, Any]], sites: Sites) -> dict[str, Any]:
    def field(
        values: Sequence[Any], dtype: Any, long_name: str, meanings: Sequence[str] = ()
    ) -> Any:
        flags = (
            {
                "flag_values": np.arange(len(meanings), dtype=dtype),
                "flag_meanings": " ".join(meanings),
            }
            if meanings
            else {}
        )
        return (
            sites.dims,
            np.array(values, dtype).reshape(sites.shape),
            {"long_name": long_name, **flags},
        )

    fields = {
        "status": field(
            [STATUSES.index(site["status"]) for site in results],
            np.int8,
            "outcome of the fit",
            STATUSES,
        ),
        "reason": field(
            [site["reason"] for site in results], object, "warnings, or why there is no fit"
        ),
        "years": field([site.get("years", np.nan) for site in results], float, "observed years"),
    }
    for kind in sorted({kind for site in results for kind in site.get("doubts", ())}):
        marks = [kind in site.get("doubts", ()) for site in results]
        fields[f"doubt_{kind}"] = field(
            marks, np.int8, f"warning of the kind {kind}", ("absent", "present")
        )
    return fields


def _axes(job: Job, columns: Variables) -> dict[str, Any]:
    """The coordinates that the kinds of value may need."""
    axes = {
        "return_period": (list(job.return_periods), {"long_name": "return period", "units": "year"})
    }
    if job.design:
        axes["month"] = list(range(1, 13)), {"long_name": "month of the year"}
    if job.design and job.design.direction:
        way = "towards" if is_towards(columns.unit(columns.index(job.design.direction))) else "from"
        middles = (np.arange(job.design.sectors) * 360 / job.design.sectors).tolist()
        axes["sector"] = (
            middles,
            {
                "long_name": f"middle of the sector of {job.design.direction} ({way})",
                "units": "degree",
            },
        )
    if job.design and job.design.wind:
        axes["wind_speed"] = list(SEVERE_WINDS), {"long_name": job.design.wind, "units": "m/s"}
    return {name: (name, *axis) for name, axis in axes.items()}


def as_dataset(results: list[dict[str, Any]], sites: Sites, job: Job) -> Any:
    xarray, names = import_extra("xarray", "netcdf", "mapping sites"), sites.names
    texts = [file_stem(name) for name in names]
    texts = (
        texts if len(set(texts)) == len(texts) else [f"{stem}_{j}" for j, stem in enumerate(texts)]
    )
    stems, stated = (
        dict(zip(names, texts, strict=True)),
        [site["units"] for site in results if "units" in site],
    )
    columns = Variables.named(
        names,
        {
            name: next((units[j] for units in stated if units[j]), "")
            for j, name in enumerate(names)
        },
    )
    descriptions = dict(zip(names, columns.descriptions, strict=True))

    variables, axes = _verdicts(results, sites), _axes(job, columns)
    coords = {**sites.coords, "return_period": axes["return_period"]}
    for (kind, (dims, long_name)), name in itertools.product(KINDS.items(), names):
        found = [site.get("values", {}).get(kind, {}).get(name) for site in results]
        if kind == "return_value" and name in job.variables:
            found = [values or [np.nan] * len(job.return_periods) for values in found]
        if any(values is not None for values in found):
            attrs = described(long_name.format(name), descriptions[name]) | (
                {"units": "1"} if kind == "tail_shape" else {}
            )
            variables[f"{kind}_{stems[name]}"] = (
                (*dims, *sites.dims),
                _gathered(found, sites.shape),
                attrs,
            )
            coords |= {dim: axes[dim] for dim in dims if dim in axes}
    if job.upper is not None:
        at = {
            f"at_{stems[name]}": (list(values), described(name, descriptions[name]))
            for name, values in job.at.items()
        }
        coords |= {dim: (dim, *axis) for dim, axis in at.items()}
        shape = len(job.return_periods), *map(len, job.at.values())
        found = [
            np.reshape(site.get("conditions", np.full(shape, np.nan)), shape) for site in results
        ]
        attrs = described(f"upper {job.upper} on the contour", descriptions[job.upper])
        variables[f"upper_{stems[job.upper]}"] = (
            ("return_period", *at, *sites.dims),
            _gathered(found, sites.shape),
            attrs,
        )
    dataset = xarray.Dataset(variables, coords)
    complete(dataset, sites.dims, sites.grid_mapping)
    return dataset


def has_contours(result: Any) -> bool:
    return bool((result["status"] <= STATUSES.index("warning")).any())


def write(result: Any, out: PathLike) -> None:
    """By way of a temporary file, since the library takes only paths in UTF-8."""
    for dim, index in result.indexes.items():
        # CF's coordinates are monotonic, which longitudes across Greenwich need not have been.
        if index.dtype.kind in "fi" and not (
            index.is_monotonic_increasing or index.is_monotonic_decreasing
        ):
            result = result.sortby(dim)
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
