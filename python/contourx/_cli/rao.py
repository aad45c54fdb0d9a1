"""The options that describe a ship's response."""

import argparse
import itertools
from pathlib import Path

from .._base.errors import InputError
from .._reading.sources import text_of
from .._responses.rao import RAO, rao_of
from .._responses.rao_files import read_operator
from .._responses.worst_heading import WorstHeading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("ships and floaters").add_argument
    add(
        "--rao",
        nargs="+",
        action="extend",
        default=[],
        metavar="FILE",
        help="response amplitude operators",
    )
    add(
        "--heading",
        nargs="+",
        type=float,
        metavar="DEGREES",
        help="one, or one for each file; 180 is head seas (default: the worst on the contour)",
    )
    add(
        "--gamma",
        type=float,
        default=3.3,
        help="of the JONSWAP spectrum; 1 is Pierson–Moskowitz (default: %(default)s)",
    )
    add(
        "--spreading", type=float, metavar="N", help="the exponent of cos^N (default: long-crested)"
    )
    add(
        "--period",
        "--rao-period",
        dest="rao_period",
        choices=["tp", "tz", "tm01", "te"],
        help="the kind of the period, if its name does not say",
    )
    add(
        "--rao-unit",
        choices=["rad/s", "Hz", "s"],
        help="of the frequencies, if the file does not say",
    )
    add("--rao-response", metavar="WORD", help="such as roll, if a table has several responses")
    add("--depth", type=float, metavar="METRES", help="of the water (default: deep)")


def operators(options: argparse.Namespace) -> dict[str, RAO | WorstHeading]:
    headings = options.heading or [None]
    if len(headings) not in (1, len(options.rao)) or (options.heading and not options.rao):
        raise InputError("--heading goes with --rao: give one heading, or one for each file.")
    found: dict[str, RAO | WorstHeading] = {}
    sea = {"gamma": options.gamma, "spreading": options.spreading, "period": options.rao_period}
    for path, heading in zip(options.rao, itertools.cycle(headings)):
        operator = read_operator(path, options.rao_unit, options.depth, options.rao_response)
        file = Path(text_of(path))
        name = file.stem if heading is None else f"{file.stem} at {heading:g}°"
        name += "'" * sum(other.startswith(name) for other in found)
        if heading is None and operator.headings is not None:
            middle = float(sorted(operator.headings)[len(operator.headings) // 2])
            found[name] = WorstHeading(rao_of(operator, {**sea, "heading": middle}), file.name)
        else:
            found[name] = rao_of(operator, {**sea, "heading": heading})
    return found
