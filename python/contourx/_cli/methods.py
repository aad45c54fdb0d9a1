"""The options that choose and tune a method, and those that ask for design conditions."""

import argparse
import math
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._method.declaration import Method
from .._method.options import SEED, Option
from .._studies.methods import METHODS, OPTIONS
from .._studies.settings import Settings
from .reading import column


def add_choice(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=list(METHODS), default="direct-iform", metavar="NAME",
        help="%(choices)s (default: %(default)s)")  # fmt: skip
    add("--return-periods", "--return-period", nargs="+", type=float, default=[50.0],
        metavar="YEARS", help="default: 50")  # fmt: skip


def _help(option: Option, methods: Iterable[Method]) -> str:
    takers: dict[str, list[str]] = {}
    for method in methods:
        if option in method.all_options and (default := method.default_of(option)):
            takers.setdefault(default, []).append(method.name)
    defaults = [
        f"{default} for {', '.join(names)}" if len(takers) > 1 else default
        for default, names in takers.items()
    ]
    text = option.help + (f": {', '.join(option.choices)}" if option.choices else "")
    return (text + (f" (default: {'; '.join(defaults)})" if defaults else "")).replace("%", "%%")


def add_settings(
    parser: argparse.ArgumentParser,
    methods: Collection[Method] = METHODS.values(),
    options: Iterable[Option] = OPTIONS.values(),
) -> None:
    """A flag for each option. --seed is not among them, since reading takes it too."""
    group = parser.add_argument_group("method")
    for option in (option for option in options if option is not SEED):
        how: dict[str, Any] = (
            {"action": "append", "default": [], "metavar": "NAME=LOW:HIGH"}
            if option.ranges
            else {name: getattr(option, name) for name in ("type", "metavar", "nargs", "choices")}
        )
        flag = (option.flag or option.name).replace("_", "-")
        group.add_argument(f"--{flag}", help=_help(option, methods), **how)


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


def settings(parsed: argparse.Namespace, options: Iterable[Option] = OPTIONS.values()) -> Settings:
    given = {}
    for option in options:
        value = getattr(parsed, option.flag or option.name)
        given[option.name] = (
            _ranges(value, f"--{option.flag or option.name}") if option.ranges else value
        )
    return Settings.of(given)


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
