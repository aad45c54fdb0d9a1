"""The options with which every command reads its files."""

import argparse
from collections.abc import Sequence
from typing import Any

import pandas as pd

from .._base.quantities import find
from .._data.averaging import average_states
from .._data.derive import debin
from .._reading import read


def add_arguments(parser: argparse.ArgumentParser, *, needs_variables: bool = True) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="files, folders or globs")
    group = parser.add_argument_group("reading")
    add = group.add_argument
    add("--vars", nargs="+", metavar="NAME", required=needs_variables,
        help="columns, by name or by position from 0 without the time")  # fmt: skip
    add("--time", metavar="NAME", help="the time column, if it is not found by itself")
    add(
        "--time-step", metavar="STEP", help="such as 1h: for files with no time, or to set the grid"
    )
    add("--dayfirst", action="store_const", const=True, help="01/02/2020 is in February")
    add("--monthfirst", action="store_const", const=False, dest="dayfirst", help="it is in January")
    add("--missing", nargs="+", type=float, default=[], metavar="VALUE", help="fill values")
    add(
        "--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if it is ambiguous"
    )
    add("--encoding", metavar="NAME", help="the code page, if neither Unicode nor Windows-1252")
    add("--sheet", metavar="NAME", help="the sheet of an Excel workbook")
    add("--point", nargs=2, type=float, metavar=("LAT", "LON"), help="the place, among several")
    add("--station", metavar="NAME", help="the place by its name or number in the files")
    add("--time-unit", metavar="UNIT", help="of numeric times, such as 'hours since 1900-01-01'")
    add("--time-zone", metavar="ZONE", help="of local times, such as UTC+10 or Europe/Oslo")
    add("--keep-flagged", action="store_true", help="keep values that the file marks as bad")
    add("--bad-flags", nargs="+", type=float, metavar="CODE", help="the quality codes to drop")
    add("--drop-spikes", action="store_true", help="drop lone spikes and impossibly steep seas")
    add("--debin", nargs="+", default=[], metavar="NAME", help="spread these stepped periods")
    add("--average", metavar="TIME", help="average the states into longer ones, such as 3h")
    add("--seed", type=int, default=0, help="for all that is random (default: 0)")


def column(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


def options_of(options: argparse.Namespace) -> dict[str, Any]:
    names = ("time_step", "dayfirst", "missing", "decimal", "encoding", "sheet", "point",
             "station", "time_unit", "time_zone", "keep_flagged", "bad_flags", "drop_spikes")  # fmt: skip
    return {
        "time": options.time and column(options.time),
        **{n: getattr(options, n) for n in names},
    }


def table(options: argparse.Namespace, files: Sequence[str] | None = None) -> pd.DataFrame:
    columns = options.vars and [column(name) for name in options.vars]
    data = read(files or options.files, columns, **options_of(options))
    for name in options.debin:
        stepped = data.columns[find(column(name), list(data.columns))]
        data[stepped] = debin(data[stepped], seed=options.seed)
        data.attrs["notes"] = [
            *data.attrs["notes"],
            f"{stepped!r} was spread over its bins (--debin).",
        ]
    if options.average:
        data = average_states(data, options.average, time_step=options.time_step)
    return data


def time_step(options: argparse.Namespace) -> str | None:
    """That of the table which `table` gives."""
    return options.average or options.time_step
