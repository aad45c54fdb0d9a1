"""Compute contours at every site of a grid, a list of stations or a folder of files."""

import argparse
from pathlib import Path

import numpy as np

from .._base.errors import FitError, InputError
from .._base.files import staged
from .._drawing.style import save_figure
from .._sites.job import STATUSES
from .._sites.mapping import map_sites
from .._sites.plots import plot_sites
from .._sites.result import has_contours
from . import methods, reading
from .output import Session, printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods.add_choice(parser)
    add = parser.add_argument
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
        reading=reading.options_of(options),
        **{
            n: getattr(options, n)
            for n in ("method", "return_periods", "upper", "scheduler", "workers", "time_step")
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
        session.write_summary(folder, options, sites=counts)
    print(
        f"{len(statuses):,} sites: "
        + ", ".join(f"{n:,} {name.replace('_', ' ')}" for name, n in counts.items())
    )
    print(
        printable(
            f"Wrote to {options.out}: sites.nc, which gives each site's reason, and the map and summary"
        )
    )
