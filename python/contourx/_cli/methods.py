"""The options that choose and tune a method, and those that ask for design conditions."""

import argparse
import dataclasses
import math
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._data.transforms import NAMED
from .._hierarchical.structures import STRUCTURES
from .._resampling.blocks import PEAK_MODELS
from .._studies.analysis import METHODS, Settings
from .reading import column


def add_choice(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=list(METHODS), default="direct-iform", metavar="NAME",
        help="%(choices)s (default: %(default)s)")  # fmt: skip
    add("--return-periods", "--return-period", nargs="+", type=float, default=[50.0],
        metavar="YEARS", help="default: 50")  # fmt: skip


def add_settings(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("method").add_argument
    add("--space", nargs="+", choices=list(NAMED), metavar="NAME",
        help="the variables in which a convex contour is built: %(choices)s")  # fmt: skip
    add(
        "--separation", metavar="TIME", help="the half-width of a peak's window (Direct-IFORM: 48h)"
    )
    add("--exceedance", type=float, metavar="SHARE", help="above the threshold (Direct-IFORM: 0.1)")
    add("--resolution", type=int, metavar="N", help="of the lattice of directions (default: 10)")
    add("--shape-bounds", nargs=2, type=float, metavar=("LOW", "HIGH"), help="default: -1 0")
    add("--years", type=float, help="the record's length, if not valid rows times the time step")
    add("--limit", action="append", default=[], metavar="NAME=LOW:HIGH",
        help="cut a convex contour, as in Hs=0: or steepness=:0.1")  # fmt: skip
    add("--model", choices=list(STRUCTURES), metavar="NAME",
        help="the joint model: %(choices)s (default: by the variables' names)")  # fmt: skip
    add("--state-duration", metavar="TIME", help="for a joint model (default: the time step)")
    add("--sector", nargs=2, type=float, metavar=("LOW", "HIGH"),
        help="the first variable's range, for inverse directional simulation")  # fmt: skip
    add("--mild", action="append", default=[], metavar="NAME=LOW:HIGH",
        help="a range of the mild region, for highest density")  # fmt: skip
    add("--peak-model", choices=PEAK_MODELS, help="for block resampling (default: by the names)")
    add("--neighbours", type=int, metavar="N", help="the blocks to choose among (default: 10)")
    add("--simulated-years", type=int, metavar="N", help="default: 500 return periods")
    add("--threads", type=int, metavar="N", help="default: all CPUs")


def add_design(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("design conditions").add_argument
    add("--upper", metavar="NAME", help="tabulate this variable's upper value, with --at")
    add("--at", action="append", default=[], metavar="NAME=VALUES",
        help="as in U10=4,11,25 or U10=FIRST:LAST:STEP")  # fmt: skip


def _assignment(text: str, option: str, example: str) -> tuple[str | int, list[float | None], bool]:
    name, _, values = text.rpartition("=")
    try:
        numbers = [float(part) if part else None for part in values.replace(":", ",").split(",")]
    except ValueError:
        name = ""
    if not name:
        raise InputError(f"{option} is {text!r}. Write it as in {example}.")
    return column(name), numbers, ":" in values


def _ranges(texts: list[str], option: str) -> dict[str | int, Any] | None:
    ranges = dict(_assignment(text, option, "Hs=0:20")[:2] for text in texts)
    if len(ranges) < len(texts):
        raise InputError(f"{option} names a variable twice. Give both ends at once, as in Hs=0:20.")
    return ranges or None


def settings(options: argparse.Namespace) -> Settings:
    given = vars(options) | {
        "limits": _ranges(options.limit, "--limit"),
        "mild": _ranges(options.mild, "--mild"),
    }
    return Settings(**{field.name: given[field.name] for field in dataclasses.fields(Settings)})


def design_request(options: argparse.Namespace) -> dict[str | int, Any]:
    """The values that --at gives."""
    if bool(options.at) != (options.upper is not None):
        raise InputError("--upper and --at go together, as in --upper Hs --at U10=3:25:1.")
    given: dict[str | int, Any] = {}
    for text in options.at:
        name, numbers, is_range = _assignment(text, "--at", "U10=4,11,25 or U10=3:25:1")
        values = np.array(numbers, float)
        if is_range:
            first, last, step = values if len(values) == 3 else [math.nan] * 3
            if not (step > 0 and 0 <= (last - first) / step < 10_000):
                raise InputError(f"--at is {text!r}. A range is FIRST:LAST:STEP, of up to 10,000.")
            values = np.arange(first, last + step / 1000, step).round(12)
        if given.setdefault(name, values) is not values:
            raise InputError(
                f"--at names {name} twice. List its values at once, as in U10=4,11,25."
            )
    return given
