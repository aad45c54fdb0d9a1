"""Check whether contours hold in years of the record that their fits never saw."""

import argparse

from .._base.errors import FitError
from .._drawing.style import save_figure
from .._studies.methods import METHODS
from .._studies.validation import validate
from . import methods, populations, reading
from .output import Session, printable, show
from .results import results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--methods",
        "--method",
        nargs="+",
        choices=list(METHODS),
        metavar="NAME",
        help="%(choices)s (default: all that suit)",
    )
    add(
        "--return-periods",
        "--return-period",
        nargs="+",
        type=float,
        default=[1.0, 20.0, 50.0],
        metavar="YEARS",
        help="default: 1 20 50",
    )
    add("--splits", type=int, default=4, metavar="N", help="of the years (default: %(default)s)")
    add("--no-plots", action="store_true")
    add("--out", default="out", metavar="DIR", help="default: %(default)s")
    reading.add_arguments(parser)
    populations.add_arguments(parser)
    methods.add_settings(parser)


def run(options: argparse.Namespace, session: Session) -> None:
    data = reading.table(options)
    found = validate(
        data,
        populations=populations.labels(options, data),
        **{n: getattr(options, n) for n in ("methods", "return_periods", "splits")},
        time_step=reading.time_step(options),
        **methods.settings(options).given,
    )
    table = found.table
    if table["ratio"].isna().all():
        raise FitError(f"no method could be validated. {table['method'][0]} {table['failure'][0]}")
    with results(options, "validate") as folder:
        found.save(folder / "validation.csv")
        if not options.no_plots:
            save_figure(found.plot(), folder / "validation.png")
        session.write_summary(folder, options, years=found.years, table=table.to_dict("records"))
        written = sorted(path.name for path in folder.iterdir())
    shown = table.drop(columns=["loss", "paper_loss", "failure"]).dropna(axis=1, how="all")
    title = f"Storms beyond each contour in held-out halves of {found.years:.3g} years, for each probe direction"
    show(title, shown, index=False)
    print(printable(f"\nWrote to {options.out}: {', '.join(written)}"))
