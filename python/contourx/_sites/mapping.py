"""`contourx.map_sites`."""

import functools
import json
import re
import shlex
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import _core
from .._base.arguments import Duration, choice, import_extra, periods_of, series
from .._base.errors import DataWarning, FitError, InputError, warn
from .._base.files import PathLike
from .._base.progress import progress
from .._base.quantities import find
from .._base.types import Periods
from .._reading.sheet import Options
from .._reading.sources import text_of
from .._subsets.dividing import settings_for
from .._subsets.entry import sector_count
from .allocator import reusing_memory
from .attributes import provenance
from .base import Batch
from .checkpoint import Checkpoint
from .cluster import WorkersLost, runner
from .job import Design, Job
from .result import as_dataset, has_contours, write
from .sources import open_sites
from .values import EXTRAS

if TYPE_CHECKING:
    from xarray import Dataset


class _Unset(str):
    """A default that can be told from the same text when it is given."""


USUAL_METHOD = _Unset("direct-iform")
_ONE_SITE = "The full design basis of one cell: contourx design FILES --vars {} --point LAT LON"


def _design_of(
    design: bool, include: Sequence[str], roles: Mapping[str, Any], sectors: int
) -> Design | None:
    extras = tuple(
        choice(name, "include", EXTRAS)
        for name in ([include] if isinstance(include, str) else include)
    )
    if not design:
        if extras or any(name is not None for name in roles.values()):
            raise InputError("include, direction and wind go with design=True (--design).")
        return None
    for extra, role in (("sectors", "direction"), ("severe", "wind")):
        if extra in extras and roles[role] is None:
            raise InputError(f"including {extra!r} needs {role}= (--{role}).")
    return Design(extras, roles["direction"], roles["wind"], sector_count(sectors))


def _run_batch(job: Job, batch: Batch) -> list[dict[str, Any]]:
    with reusing_memory():
        return [job.run(load) for load in batch()]


def map_sites(
    source: Any,
    variables: Sequence[str | int],
    *,
    method: str = USUAL_METHOD,
    return_periods: Periods = (50,),
    upper: str | None = None,
    at: Mapping[str, Any] | None = None,
    out: PathLike | None = None,
    client: Any = None,
    scheduler: str | None = None,
    workers: int | None = None,
    time_step: Duration | None = None,
    reading: Mapping[str, Any] | None = None,
    design: bool = False,
    include: Sequence[str] = (),
    direction: str | int | None = None,
    wind: str | int | None = None,
    sectors: int = 12,
    command: str | None = None,
    **settings: Any,
) -> "Dataset":
    """Fit every site, and give an xarray Dataset of return values, design conditions and statuses.

    Args:
        source: An xarray Dataset, NetCDF files or a Zarr store of a grid or stations; or a folder
            with a file for each site.
        variables: Their names or positions, found as `read` finds them.
        method: A name, as for `compare`. With `design`, the default is Direct-IFORM with the
            predictive tail.
        return_periods: One or more return periods, in years.
        upper: The variable whose upper value is wanted, as in upper="Hs".
        at: The values of the others at which it is wanted, as in {"Tz": [6, 8, 10]}.
        out: A NetCDF file to write. Until it is whole, finished sites are kept in a folder beside
            it, from which the same call resumes.
        client: Your Dask client.
        scheduler: A Dask scheduler's address, or "serial" for no Dask. By default, a local cluster
            is started.
        workers: The processes of the local cluster. By default, one for each CPU.
        time_step: Such as "1h". It is needed where the data has no time index.
        reading: Options of `read`. A grid has no use for those that concern text.
        design: Give each site the values that `design_basis` gives it, with its preparation and its
            predictive tail. This is the better choice for design.
        include: More of the design basis: any of "intervals", "months", "sectors", "severe" (the
            severe sea state) and "points" (the contours' tables).
        direction: The variable for the sectors.
        wind: The wind speed for the severe sea state.
        sectors: How many there are.
        command: What the file's history says made it. By default, this call.
        settings: Options of the method, named as those of `contourx contour`.

    Returns:
        A Dataset with each site's values and status. docs/many-sites.md lists its variables.
    """
    if isinstance(variables, str) or not all(isinstance(name, str | int) for name in variables):
        raise InputError(f"variables is {variables!r}. Give a list of names.")
    if (upper is None) != (not at):
        raise InputError("upper and at go together, as in upper='Hs', at={'Tz': [6, 8, 10]}.")
    periods = tuple(sorted(set(periods_of(return_periods))))
    roles = {"direction": direction, "wind": wind}
    asked_design = _design_of(design, include, roles, sectors)
    method, given = settings_for(
        None if design and method is USUAL_METHOD else str(method), {**settings, "threads": None}
    )
    wanted = [
        *variables,
        *(
            name
            for name in dict.fromkeys(roles.values())
            if name is not None and name not in variables
        ),
    ]
    import_extra("netCDF4", "netcdf", "mapping sites")
    sites = open_sites(source, Options.checked(wanted, {"time_step": time_step, **(reading or {})}))
    names = sites.names
    named_roles: dict[str, Any] = {
        role: names[wanted.index(name)] for role, name in roles.items() if name is not None
    }
    job = Job(
        names[: len(variables)],
        method,
        periods,
        given,
        time_step,
        None if upper is None else names[find(upper, names)],
        {names[find(k, names)]: tuple(series(v, "at").tolist()) for k, v in (at or {}).items()},
        asked_design and replace(asked_design, **named_roles),
    )
    described = {**vars(job), **job.settings.given, "variables": names, "version": _core.version}
    described = {
        k: re.sub(" at 0x[0-9a-f]+", "", str(v))
        for k, v in described.items()
        if k != "settings" and v is not None
    }

    with ExitStack() as stack:
        folder = Path(
            stack.enter_context(tempfile.TemporaryDirectory()) if out is None else f"{out}.partial"
        )
        data = "" if out is None else sites.fingerprint()
        checkpoint = Checkpoint(folder, {"data": data, **described})
        results = {own: checkpoint.results(own) for own in sites.ranges}
        if waiting := [own for own, found in results.items() if found is None]:
            run = stack.enter_context(runner(client, scheduler, workers))
            for _, outcome in run(enumerate(sites.preparation(checkpoint.folder))):
                if isinstance(outcome, WorkersLost):
                    raise FitError(f"reordering the data failed: {outcome}.")
            report = stack.enter_context(progress("batches of sites"))
            tasks = (
                (own, functools.partial(_run_batch, job, sites.batch(own, checkpoint.folder)))
                for own in waiting
            )
            for done, (own, found) in enumerate(run(tasks), 1):
                if isinstance(found, WorkersLost):
                    found = [{"status": "failed", "reason": str(found)}] * len(own)
                else:
                    checkpoint.keep(own, found)
                results[own] = found
                report(done, len(waiting))
        dataset = as_dataset(
            [site for found in results.values() for site in found or ()], sites, job
        )
        dataset.attrs = {
            **provenance(
                sites.paths, sites.span, command or f"contourx.map_sites, with {described}"
            ),
            "comment": _ONE_SITE.format(" ".join(map(shlex.quote, job.variables))),
            "method": method,
            "settings": json.dumps(described),
        }
        if out is not None and Path(out).exists() and not has_contours(dataset):
            warn(f"no site gave a contour, so the earlier {text_of(out)} is kept.", DataWarning)
        elif out is not None:
            write(dataset, out)
        checkpoint.remove()
    return dataset
