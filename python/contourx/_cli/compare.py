"""Run every method on one record, and write a report that compares them."""

import argparse
from pathlib import Path
from typing import Any

from .. import responses
from .._base.errors import FitError, InputError
from .._base.quantities import PERIODS
from .._data.variables import Variables
from .._reading import read
from .._studies.comparison import compare
from .._studies.methods import METHODS
from . import methods, rao, reading
from .output import Session, printable, show
from .results import results

_RESPONSES = ("single-peak", "double-peak", "nrel5mw-30m", "nrel5mw-10m")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    periods = parser.add_mutually_exclusive_group().add_argument
    periods("--return-period", type=float, default=50, metavar="YEARS", help="default: 50")
    periods("--return-periods", nargs="+", type=float, metavar="YEARS", help="several at once")
    add("--holdout", nargs="+", metavar="FILE", help="a record that no method is fitted to")
    add("--response", metavar="NAME", help=f"{', '.join(_RESPONSES)}, or a file with a table of it")
    add(
        "--steepness",
        type=float,
        default=0.03,
        help="gives a turbine Tp, where the record has no period (default: %(default)s)",
    )
    add(
        "--methods", nargs="+", choices=list(METHODS), metavar="NAME", help="default: all that suit"
    )
    add("--contours", nargs="+", default=[], metavar="FILE", help="other tools' contours, to add")
    add(
        "--layout", choices=["csv", "benchmark"], default="csv", help="of the contour files written"
    )
    add("--bootstrap", type=int, default=200, metavar="N", help="default: %(default)s; 0 for none")
    add("--out", default="out", metavar="DIR", help="default: %(default)s")
    reading.add_arguments(parser)
    rao.add_arguments(parser)
    methods.add_settings(parser)


def _response(options: argparse.Namespace, names: list[str]) -> Any:
    name = options.response
    if operators := rao.operators(options):
        if name or len(operators) > 1:
            raise InputError("a comparison takes one response. Give --response, or one --rao.")
        return next(iter(operators.values()))
    if name is None or name in _RESPONSES[:2]:
        return name and (
            responses.SinglePeak() if name == "single-peak" else responses.DoublePeak()
        )
    if name in _RESPONSES:
        turbine = responses.NREL5MW(depth=int(name[-3:-1]))
        return (
            turbine
            if Variables.named(names).of(*PERIODS)
            else responses.WithPeriod(turbine, options.steepness)
        )
    if not Path(name).is_file():
        raise InputError(
            f"--response is {name!r}. Choose from {', '.join(_RESPONSES)}, or give a file."
        )
    return responses.Interpolated.from_table(read(name, time_step=1))


def run(options: argparse.Namespace, session: Session) -> None:
    table = reading.table(options)
    table.attrs["command"] = session.command
    comparison = compare(
        table,
        holdout=options.holdout and reading.table(options, options.holdout),
        response=_response(options, list(table.columns)),
        return_periods=options.return_periods or [options.return_period],
        **{n: getattr(options, n) for n in ("methods", "contours", "bootstrap")},
        time_step=reading.time_step(options),
        **methods.settings(options).given,
    )
    failures = comparison.table["failure"]
    if not comparison.contours:
        raise FitError(f"every method failed. {failures.index[0]}: {failures.iloc[0]}")
    with results(options, "compare") as folder:
        comparison.save(folder / "report.html")
        comparison.save(folder / "comparison.csv")
        comparison.save(folder / "comparison.xlsx")
        comparison.save_contours(folder, layout=options.layout)
        session.write_summary(
            folder,
            options,
            table=comparison.table.to_dict("index"),
            response_based=comparison.response_based,
        )
    done = comparison.table[failures == ""].drop(columns=["failure", "exceedance"])
    show(f"{comparison.return_period:g}-year contours", done.T.rename_axis(columns=None))
    for name, reason in failures[failures != ""].items():
        print(printable(f"{name} failed: {reason}"))
    print(
        printable(
            f"\nWrote to {options.out}: report.html, comparison.csv and .xlsx, summary.json and the contours"
        )
    )
