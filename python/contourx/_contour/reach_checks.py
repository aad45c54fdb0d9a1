"""Whether a contour reaches far beyond the record, or beyond what the sea can do."""

import math
from functools import lru_cache

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import NOT_NEGATIVE, PERIODS, columns_of, quantity
from .._base.units import Kind, size_of
from .._data.derive import steepness
from .._data.variables import Variables
from .._geometry.convex import ConvexRegion
from .._geometry.sphere import sphere_points
from .check import PHYSICAL, Check
from .evidence import Evidence
from .view import View

# No sea state is steeper than a single breaking wave. A convex contour is often too steep among
# the small seas, under this share of its highest Hs, where that harms nothing.
_BREAKING, _SMALL_SEAS = 1 / 7, 1 / 2
# Well above anything that has been measured, in metres, seconds and m/s.
_CEILINGS: dict[str, tuple[Kind, float]] = {
    "hs": ("length", 35),
    "wind": ("speed", 120),
    **dict.fromkeys(PERIODS, ("time", 35)),
}
_CIRCLE = sphere_points(16, 2).round(15)


def outer_states(view: View) -> Array:
    """States on a whole contour, with each variable's ends and the steepest sea among them."""
    region = view.region
    if not isinstance(region, ConvexRegion) or region.limits:
        return view.shape.boundary.vertices
    # A convex contour may have too many vertices, so it is traced in the planes that matter.
    count, waves = len(view.kept), _wave_columns(view.variables)
    planes = {b.columns for b in region.space.blocks if len(b.columns) == 2} | (
        {waves} if waves else set()
    )
    directions = np.zeros((len(planes), len(_CIRCLE), count))
    for own, columns in zip(directions, planes, strict=True):
        own[:, columns] = _CIRCLE
    alone = np.delete(np.eye(count), [j for columns in planes for j in columns], axis=0)
    axes = np.vstack([alone, -alone])
    found = region.body.farthest(np.vstack([*directions, axes]) / region.polytope.spread)
    rings = found[: len(found) - len(axes)].reshape(directions.shape)
    edges = rings + np.multiply.outer(np.linspace(0, 1, 12), np.roll(rings, -1, axis=1) - rings)
    return region.space.inverse(np.vstack([found, edges.reshape(-1, count)]))


@lru_cache(maxsize=64)
def _wave_columns(variables: Variables) -> tuple[int, ...]:
    heights, periods = (columns_of(kinds, variables.names) for kinds in (["hs"], PERIODS))
    return (*heights, *periods) if len(heights) == len(periods) == 1 else ()


def reach_checks(states: Array, evidence: Evidence, rarity: float, title: str) -> list[Check]:
    """`rarity` is the return period over the record's length."""
    variables, checks = evidence.record.variables, []
    # In units of the distance from the record's median to its own extreme.
    allowed = 2 + 0.25 * math.log(max(rarity, 1))
    for j, (name, (least, median, most)) in enumerate(
        zip(variables.names, evidence.ranges.T, strict=True)
    ):
        if j in variables.turns:
            continue
        # A variable that is never negative has its own lower end.
        sides = [(np.nanmax(states[:, j]), most)]
        sides += [(np.nanmin(states[:, j]), least)] * bool(least < 0)
        share, reach, seen = max(((r - median) / ((e - median) or np.inf), r, e) for r, e in sides)
        ends = "(None, ...)" if reach > median else "(..., None)"
        text = (
            f"{title} reaches {name} = {reach:.3g}, far beyond the record's {seen:.3g}."
            f" {evidence.advice.too_large} Or cut it with limits={{{name!r}: {ends}}}."
        )
        limit = median + allowed * (seen - median)
        checks.append(
            Check(
                "reach",
                name,
                reach,
                limit,
                f"the record reaches {seen:.4g}",
                text * bool(share > allowed),
            )
        )
    return checks


def physical_checks(states: Array, view: View, title: str) -> list[Check]:
    variables, checks = view.variables, []
    convex = isinstance(view.region, ConvexRegion)
    for j in columns_of(NOT_NEGATIVE, variables.names):
        name, low, high = variables.names[j], np.nanmin(states[:, j]), np.nanmax(states[:, j])
        kind, ceiling = _CEILINGS.get(quantity(name) or "", ("ratio", np.inf))
        ceiling /= size_of(variables.unit(j), kind) or (np.nan if variables.unit(j) else 1)
        remedy = "space='sqrt-hs' or " * (convex and quantity(name) == "hs")
        text = f"{title} reaches {name} = {low:.3g}, below the physical range. Use {remedy}limits={{{name!r}: (0, None)}}."
        checks.append(
            Check(PHYSICAL, name, low, 0, "the least value", text * bool(low < -1e-3 * high))
        )
        text = f"{title} reaches {name} = {high:.3g}, above the physical range. Check the unit and the fit, or use limits={{{name!r}: (None, ...)}}."
        if np.isfinite(ceiling):
            checks.append(
                Check(
                    PHYSICAL, name, high, ceiling, "the largest value", text * bool(high > ceiling)
                )
            )
    if waves := _wave_columns(variables):
        try:
            scale = variables.steepness_factor(*waves)
        except InputError:
            return checks  # The contour itself needs no unit.
        hs, period = states[states[:, waves[0]] >= _SMALL_SEAS * np.nanmax(states[:, waves[0]])].T[
            list(waves)
        ]
        steepest = scale * steepness(hs, np.maximum(period, 1e-3)).max(initial=0)
        remedy = "space='sqrt-hs' or 'hs-steepness', or " * convex
        text = f"{title} reaches a steepness of {steepest:.2g} in {' and '.join(variables.names[j] for j in waves)}, beyond breaking. Use {remedy}limits={{'steepness': 0.1}}."
        checks.append(
            Check(
                PHYSICAL,
                "steepness",
                steepest,
                _BREAKING,
                "the largest value",
                text * bool(steepest > _BREAKING * 1.001),
            )
        )
    return checks
