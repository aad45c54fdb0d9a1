"""The options that part a record's storms into populations."""

import argparse

import pandas as pd

from .._base.errors import InputError, collected_warnings
from .._data.marks import labels_at
from .._reading.cyclones import near_cyclones
from .._reading.read import read_labels
from . import reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("populations of storms")
    source, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    source("--cyclones", metavar="FILE", help="IBTrACS tracks, to fit cyclones apart")
    source("--populations", metavar="NAME", help="a column that labels each row's population")
    add(
        "--position",
        nargs=2,
        type=float,
        metavar=("LAT", "LON"),
        help="of the site (default: --point)",
    )
    add(
        "--radius",
        type=float,
        default=500,
        metavar="KM",
        help="within which a cyclone counts (default: %(default)s)",
    )


def labels(options: argparse.Namespace, table: pd.DataFrame) -> pd.Series | None:
    """For each row of the table that the same options gave."""
    if options.populations:
        with collected_warnings():  # Reading the table has given them.
            column = read_labels(options.files, options.populations, reading.options_of(options))
        return labels_at(column, table.index) if options.average else column.reindex(table.index)
    if not options.cyclones:
        if options.position:
            raise InputError("--position goes with --cyclones.")
        return None
    if not (point := options.position or options.point or table.attrs.get("point")):
        raise InputError("--cyclones needs the site's position. Give --position LAT LON.")
    return near_cyclones(table.index, options.cyclones, point=point, radius=options.radius)
