"""Compute contours at every site of a grid, a list of stations or a folder of files."""

import argparse
import shlex
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import FitError, InputError
from .._base.files import staged
from .._drawing.style import save_figure
from .._reading.cf import position_names
from .._reading.sources import expand
from .._sites.job import STATUSES
from .._sites.mapping import USUAL_METHOD, map_sites
from .._sites.plots import plot_sites
from .._sites.result import has_contours
from .._sites.values import EXTRAS
from . import methods, reading
from .output import Session, printable

# The flags that `design` lacks, and how many values follow each. -1 is for a list.
_OF_BATCH = {
    "--design": 0,
    "--no-plots": 0,
    "--include": -1,
    **dict.fromkeys(("--out", "--scheduler", "--workers", "--upper", "--at"), 1),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods.add_choice(parser)
    parser.set_defaults(method=USUAL_METHOD)
    add = parser.add_argument
    add("--design", action="store_true", help="give each site the values of its design basis")
    add(
        "--include",
        nargs="+",
        default=[],
        choices=EXTRAS,
        metavar="NAME",
        help="with --design: %(choices)s",
    )
    add("--direction", metavar="NAME", help="the variable for the sectors")
    add("--sectors", type=int, default=12, metavar="N", help="default: %(default)s")
    add("--wind", metavar="NAME", help="the variable for the severe sea state")
    add(
        "--out",
        default="out",
        metavar="DIR",
        help="the same command resumes there (default: %(default)s)",
    )
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster, or 'serial' (default: local)")
    add("--workers", type=int, metavar="N", help="of the local cluster (default: one for each CPU)")
    add("--no-plots", action="store_true")
    reading.add_arguments(parser)
    methods.add_settings(parser)
    methods.add_design(parser)


def _design_command(result: Any, options: argparse.Namespace, command: str) -> str:
    """For the most severe site, with this run's options."""
    first = next(
        field
        for name, field in result.data_vars.items()
        if name.startswith("return_value_")
        and f"associated_{name.removeprefix('return_value_')}" not in result
    )
    severest = first.isel(return_period=-1, drop=True)
    site, position = result.isel(severest.argmax(...)), position_names(result)
    words, skipped = list[str](), 0
    for word in shlex.split(command)[2:]:
        flag = word.partition("=")[0]
        if flag in _OF_BATCH:
            skipped = 0 if "=" in word else _OF_BATCH[flag]
        elif skipped > 0 or (skipped < 0 and word in EXTRAS):
            skipped -= 1
        else:
            words, skipped = [*words, word], 0
    label = str(site.coords[dim].item()) if (dim := severest.dims[0]) in site.coords else "NAME"
    files = (
        [path for path in expand(options.files)[0] if path.name == label]
        if severest.dims == ("site",)
        else []
    )
    if files:
        words = [str(files[0]), *(word for word in words if word not in options.files)]
    else:
        words += (
            ["--point", *(f"{float(site[name]):g}" for name in position)]
            if position
            else ["--station", label]
        )
    return shlex.join(["contourx", "design", *words, "--out", str(Path(options.out) / "site")])


def run(options: argparse.Namespace, session: Session) -> None:
    if options.debin or options.average or options.point or options.station:
        raise InputError(
            "--debin, --average, --point and --station are for one site, not for batch."
        )
    out = Path(options.out) / "sites.nc"
    had_result = out.exists()
    result = map_sites(
        options.files,
        [reading.column(name) for name in options.vars],
        at=methods.design_request(options),  # type: ignore[arg-type]
        out=out,
        command=session.command,
        reading=reading.options_of(options),
        **{
            n: getattr(options, n)
            for n in (
                "method",
                "return_periods",
                "upper",
                "scheduler",
                "workers",
                "time_step",
                "design",
                "include",
                "direction",
                "wind",
                "sectors",
            )
        },
        **methods.settings(options).given,
    )
    statuses, reasons = (result[name].to_numpy().ravel() for name in ("status", "reason"))
    counts = dict(
        zip(STATUSES, np.bincount(statuses, minlength=len(STATUSES)).tolist(), strict=True)
    )
    if not has_contours(result):
        kept = " The earlier sites.nc is kept." * had_result
        raise FitError(f"no site gave a contour.{kept} One says: {reasons[statuses.argmax()]}")
    with staged(options.out) as folder:
        if not options.no_plots:
            save_figure(plot_sites(result), folder / "map.png")
        one_site = _design_command(result, options, session.command)
        session.write_summary(folder, options, sites=counts, design_command=one_site)
    if options.no_plots and had_result:
        (out.parent / "map.png").unlink(missing_ok=True)  # It showed the last result.
    print(
        f"{len(statuses):,} sites: "
        + ", ".join(f"{n:,} {name.replace('_', ' ')}" for name, n in counts.items())
    )
    print(
        printable(
            f"Wrote to {options.out}: sites.nc, which gives each site's reason, and the summary{'' if options.no_plots else ' and map'}"
        )
    )
    print(
        printable(f"For one site's full design basis, such as the most severe one's:\n  {one_site}")
    )
