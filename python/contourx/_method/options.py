"""Options of methods, and those that several methods share."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._base.arguments import hours, number, pair, whole
from .._data.transforms import NAMED


@dataclass(frozen=True)
class Option:
    """A setting of `compare` and `map_sites`, and a flag of the commands.

    Its default is that of the argument that it feeds. Where that is None, `usual` says what happens.
    """

    name: str
    help: str
    type: Callable[[str], Any] = str  # Reads one word of the command line.
    metavar: str | tuple[str, ...] | None = None
    nargs: int | str | None = None
    choices: Collection[str] | None = None
    check: Callable[[Any, str], Any] | None = None  # Refuses a value before any work starts.
    usual: str = ""
    argument: str = ""  # That of the method's function, if it is not `name`.
    flag: str = ""  # If it is not `name` with hyphens.
    ranges: bool = False  # A dict of (lower, upper) by variable, from flags such as Hs=0:20.

    def default_in(self, function: Callable[..., Any]) -> str:
        parameter = inspect.signature(function).parameters.get(self.argument or self.name)
        if parameter is None or parameter.default is None:
            return self.usual
        values = parameter.default if isinstance(parameter.default, tuple) else [parameter.default]
        return " ".join(map(str, values))


SEPARATION = Option(
    "separation",
    "the half-width of a peak's window",
    metavar="TIME",
    check=partial(hours, allow_zero=True),
)
EXCEEDANCE = Option(
    "exceedance",
    "the share above the threshold",
    float,
    "SHARE",
    check=partial(number, low=0, high=1),
)
SHAPE_BOUNDS = Option("shape_bounds", "of the tail's shape", float, ("LOW", "HIGH"), 2, check=pair)
RESOLUTION = Option(
    "resolution", "of the lattice of directions", int, "N", check=whole, usual="by the dimension"
)
SPACE = Option("space", "the variables in which a convex contour is built", str, "NAME", "+", NAMED)
LIMITS = Option(
    "limits", "cut the contour, as in Hs=0: or steepness=:0.1", flag="limit", ranges=True
)
STATE_DURATION = Option(
    "state_duration", "of one state", metavar="TIME", check=hours, usual="the time step"
)
SEED = Option("seed", "for all that is random", int)
THREADS = Option("threads", "to work on", int, "N", usual="all CPUs")
