"""The options that describe a ship's response."""

import argparse
import itertools
from pathlib import Path

import numpy as np

from .._base.errors import DataWarning, InputError, warn
from .._responses.rao import RAO
from .._responses.rao_files import read_operator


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
        help="one, or one for each file; 180 is head seas (default: the worst)",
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
        "--rao-period",
        choices=["tp", "tz", "tm01", "te"],
        help="the kind of the period, if its name does not say",
    )
    add(
        "--rao-unit",
        choices=["rad/s", "Hz", "s"],
        help="of the frequencies, if the file does not say",
    )


def operators(options: argparse.Namespace) -> dict[str, RAO]:
    headings = options.heading or [None]
    if len(headings) not in (1, len(options.rao)) or (options.heading and not options.rao):
        raise InputError("--heading goes with --rao: give one heading, or one for each file.")
    found: dict[str, RAO] = {}
    for path, heading in zip(options.rao, itertools.cycle(headings)):
        if heading is None and (own := read_operator(path, options.rao_unit)).headings is not None:
            heading = float(own.headings[np.square(own.amplitude).sum(axis=0).round(9).argmax()])
            warn(
                f"{Path(path).name} is taken at {heading:g}°, where its amplitudes are largest. Give --heading for another.",
                DataWarning,
            )
        name = Path(path).stem + ("" if heading is None else f" at {heading:g}°")
        found[name + "'" * sum(other.startswith(name) for other in found)] = RAO.read(
            path,
            unit=options.rao_unit,
            heading=heading,
            gamma=options.gamma,
            spreading=options.spreading,
            period=options.rao_period,
        )
    return found
