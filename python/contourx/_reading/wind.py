"""Wind speed and direction for files that give only the components."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._base.arguments import Array
from .._base.quantities import key, split_unit, unit_in_name
from .._base.units import conversion
from . import providers
from .sheet import Field


class Component(NamedTuple):
    northward: bool
    height: str  # In metres, or "hub", or empty.
    family: int  # Partners are named alike.

    @property
    def partner(self) -> "Component":
        return self._replace(northward=not self.northward)


_PATTERNS = [
    (re.compile(pattern.replace("@", word)), northward, family)
    for family, words in enumerate(providers.EAST_AND_NORTH)
    for northward, word in zip((False, True), words, strict=True)
    for pattern in providers.WIND_COMPONENTS
]


@lru_cache(maxsize=4096)
def named_component(name: str) -> Component | None:
    """What a name would be as a component. U10 alone is more often the speed."""
    plain = key(name)
    if not split_unit(name)[1]:
        plain = plain.removesuffix(key(unit_in_name(name)))
    for pattern, northward, family in _PATTERNS:
        if found := pattern.fullmatch(plain):
            return Component(northward, next(filter(None, found.groups()), ""), family)
    return None


def component(own: Field) -> Component | None:
    if own.codes or own.is_text or own.parts:
        return None
    return named_component(own.name) or named_component(own.described)


def _is_neutral(field: Field) -> bool:
    return "neutral" in field.described.lower() or bool(re.fullmatch(r"[uv]\d+n", key(field.name)))


def with_wind(fields: Sequence[Field]) -> list[Field]:
    """Adds wind_speed_10m and wind_from_direction_10m for u10 and v10, and so for their like."""
    # The last of a kind wins, so the neutral wind serves only where there is no other.
    ordered = sorted(enumerate(fields), key=lambda entry: not _is_neutral(entry[1]))
    found = {(own.axis, part): j for j, own in ordered if (part := component(own))}
    added = []
    for (axis, part), east in found.items():
        if part.northward or (north := found.get((axis, part.partner))) is None:
            continue
        height = f"_{part.height}{'m' * part.height.isdigit()}".rstrip("_")
        for kind, unit in (("speed", fields[east].unit), ("from_direction", "deg")):
            added.append(
                Field(
                    f"wind_{kind}{height}",
                    unit,
                    axis,
                    convention="" if kind == "speed" else "from",
                    parts=(east, north),
                )
            )
    names = {own.name for own in fields}
    return [*fields, *(own for own in added if own.name not in names)]


def from_components(
    own: Field, fields: Sequence[Field], east: Array, north: Array, warnings: list[str]
) -> Array:
    first, second = (fields[j] for j in own.parts)
    north = north * conversion(second.name, second.unit, first.unit)
    if "speed" in own.name:
        if _is_neutral(first):
            warnings.append(
                f"{first.name!r} and {second.name!r} give the neutral wind, which differs from the real one by a few percent."
            )
        return np.hypot(east, north)
    if first.grid_relative:
        warnings.append(
            f"{first.name!r} and {second.name!r} lie along the model's grid, so {own.name!r} is"
            " measured from the grid's north. Rotate it if that is not true north."
        )
    return np.degrees(np.arctan2(-east, -north)) % 360
