"""Write a design basis: a workbook and a report with contours, months, sectors and responses."""

import argparse
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import pandas as pd

from .._base.errors import InputError
from .._design.basis import USUAL_PERIODS, check_counts, design_basis
from .._studies.methods import METHODS
from . import methods, populations, rao, reading
from .output import Session, printable, show
from .results import results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--direction", metavar="NAME", help="the column for the sectors")
    add("--sectors", type=int, default=12, metavar="N", help="default: %(default)s")
    add(
        "--convention",
        choices=["from", "towards"],
        help="of the direction (default: as the file says, else from)",
    )
    add("--wind", metavar="NAME", help="the column for the severe sea state")
    add(
        "--wind-direction", metavar="NAME", help="the column for the wind rose and the misalignment"
    )
    add("--hub-height", type=float, metavar="METRES", help="take the wind to this height")
    add("--wind-height", type=float, metavar="METRES", help="of the wind, if its name does not say")
    add("--wind-exponent", type=float, metavar="N", help="of the power law (default: 0.14)")
    add(
        "--return-periods",
        "--return-period",
        nargs="+",
        type=float,
        default=USUAL_PERIODS,
        metavar="YEARS",
        help="default: 1 10 100, and 50 with a wind",
    )
    add(
        "--method",
        choices=list(METHODS),
        metavar="NAME",
        help="%(choices)s (default: direct-iform-predictive)",
    )
    add(
        "--bootstrap",
        type=int,
        default=200,
        metavar="N",
        help="default: %(default)s; 0 for no confidence intervals",
    )
    add(
        "--splits",
        type=int,
        default=4,
        metavar="N",
        help="default: %(default)s; 0 for no validation",
    )
    add("--no-prepare", action="store_true", help="take the record and the method as they are")
    add("--out", default="out", metavar="DIR", help="default: %(default)s")
    reading.add_arguments(parser)
    rao.add_arguments(parser)
    populations.add_arguments(parser)
    methods.add_settings(parser)


def run(options: argparse.Namespace, session: Session) -> None:
    check_counts(options.bootstrap, options.splits, options.sectors)
    methods.settings(options)
    extra = [
        name
        for name in dict.fromkeys((options.direction, options.wind, options.wind_direction))
        if name and name not in options.vars
    ]
    asked = [*options.vars, *extra]
    table = reading.table(argparse.Namespace(**{**vars(options), "vars": asked, "average": None}))
    write(table, dict(zip(asked, table.columns, strict=True)), options, session)


def write(
    table: pd.DataFrame, names: Mapping[str, str], options: argparse.Namespace, session: Session
) -> None:
    """`names` gives the table's column for each that the options name."""
    operators = rao.operators(options)
    labels = populations.labels(argparse.Namespace(**{**vars(options), "average": None}), table)
    table.attrs |= {"command": session.command, "warnings": session.warnings()}
    session.caught.clear()  # The design basis gives them again, in their order among its own.

    def announce(step: str) -> None:
        print(f"{step} ...", file=sys.stderr, flush=True)

    same = (
        "return_periods",
        "method",
        "sectors",
        "convention",
        "hub_height",
        "wind_height",
        "wind_exponent",
        "bootstrap",
        "splits",
        "time_step",
        "average",
        "depth",
    )
    basis = design_basis(
        table,
        variables=[names[name] for name in options.vars],
        direction=names.get(options.direction),
        wind=names.get(options.wind),
        wind_direction=names.get(options.wind_direction),
        period=options.rao_period,
        populations=labels,
        response=cast(Any, operators),
        prepare=not options.no_prepare,
        announce=announce,
        **{name: getattr(options, name) for name in same},
        **methods.settings(options).given,
    )
    announce("Writing")
    with results(options, "design") as folder:
        basis.save(folder / "design-basis.xlsx")
        basis.save(folder / "report.html")
        try:
            basis.save(folder / "weis.yaml")
            weis = "Wrote weis.yaml for the simulator."
        except InputError as error:
            weis = f"weis.yaml is not written: {error}"
        for contour in basis.contours:
            contour.save(folder / f"contour_{contour.return_period:.12g}y.json")
        session.write_summary(folder, options, peaks=basis.tables["summary"].to_dict("records"))
    if "preparation" in (tables := basis.tables):
        steps = tables["preparation"]
        print(printable("\n".join(["\nPreparation", *(steps.finding + " " + steps.action)])))
    show("The peak of each contour", basis.tables["summary"], index=False)
    out = Path(options.out)
    if options.wind:
        session.last_words.append(weis)
    session.last_words.append(
        f"Wrote {out / 'design-basis.xlsx'}. Open {out / 'report.html'} for the report."
    )
