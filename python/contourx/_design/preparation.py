"""What a design basis decides before it fits anything, and the list of that."""

from dataclasses import dataclass

import pandas as pd

from .. import _core
from .._base.arguments import floats
from .._base.errors import InputError
from .._data.faults import prepared
from .._data.variables import Variables
from .._method.options import SPACE
from .._studies.methods import METHODS
from .._studies.settings import Settings


@dataclass(frozen=True)
class Step:
    column: str
    values: int | None  # How many were changed.
    finding: str
    action: str


def mended(table: pd.DataFrame, time_step: float, seed: int) -> tuple[pd.DataFrame, list[Step]]:
    numbers = pd.DataFrame(
        {name: floats(column, f"column {name!r}") for name, column in table.items()}, table.index
    )
    numbers.attrs = table.attrs
    table, mends = prepared(numbers, time_step, seed)
    steps = []
    for mend in mends:
        name = table.columns[mend.column]
        action = f"Set these values of {name} aside, and kept the rest of their rows."
        action = "Spread each value over its bin." if mend.kind == "stepped" else action
        steps.append(Step(name, len(mend.rows), mend.finding, action))
    return table, steps


def _has_steepness(variables: Variables, hs: int) -> bool:
    try:
        factors = [variables.steepness_factor(hs, period) for period in variables.periods]
    except InputError:  # A unit is not known.
        return False
    return bool(factors)


def decided(method: str, settings: Settings, variables: Variables) -> tuple[Settings, list[Step]]:
    """The settings with a space and a limit on the steepness, where the user gave none."""
    given, steps, heights = dict(settings.given), [], variables.of("hs")
    if len(heights) != 1 or len(variables) < 2:
        return settings, []
    hs = variables.names[heights[0]]
    if "space" not in given and SPACE in METHODS[method].all_options:
        if len(variables) == 2 and variables.of("wind"):
            given["space"], finding = "wind-curve", f"{hs} grows as the square of the wind."
        else:
            given["space"], finding = (
                "sqrt-hs",
                f"The cloud of states is more nearly convex in the square root of {hs}.",
            )
        steps.append(Step(hs, None, finding, f"Built the contours in the space {given['space']}."))
    limits = given.get("limits", {})
    if (
        "steepness" not in limits
        and "steepness" not in variables.names
        and _has_steepness(variables, heights[0])
    ):
        given["limits"] = {**limits, "steepness": _core.steepest_sea}
        finding = f"No sea has a significant steepness above {_core.steepest_sea:g}."
        steps.append(Step(hs, None, finding, "Cut every contour at that steepness."))
    return Settings(given), steps
