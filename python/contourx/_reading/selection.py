"""Which of a file's columns the user means."""

import re
from collections.abc import Collection, Sequence

from .._base.errors import InputError
from .._base.quantities import find, key, matches, quantity
from .sheet import Field
from .wind import component, named_component

Wanted = Sequence[str | int]


class Absent(InputError):
    """No column answers to a name."""


def components_of(fields: Sequence[Field]) -> set[int]:
    return {j for own in fields for j in own.parts}


def _means_speed(name: str, wanted: Wanted) -> bool:
    """U10 is the speed, even where a file calls a component so, unless V10 is asked for too."""
    others = [key(other) for other in wanted if isinstance(other, str) and other != name]
    asked_as_pair = f"v{name[1:]}" in others and key(name) not in others
    return re.fullmatch(r"U\d+", name) is not None and not asked_as_pair


def _visible(
    name: str, wanted: Wanted, fields: Sequence[Field], parts: Collection[int]
) -> list[str]:
    """The columns' names, blank for flags and components unless they are asked for as such."""
    if not _means_speed(name, wanted):
        same = [own.name if key(own.name) == key(name) else "" for own in fields]
        if any(own and (j in parts or fields[j].codes) for j, own in enumerate(same)):
            return [name if own and name not in same else own for own in same]
    return ["" if j in parts or own.codes else own.name for j, own in enumerate(fields)]


def candidates(
    name: str, wanted: Wanted, fields: Sequence[Field], parts: Collection[int]
) -> list[int]:
    """By name; else, or among several, by CF's description. A measured speed comes first."""
    names = _visible(name, wanted, fields, parts)
    found = [j for j in matches(name, names) if names[j]]
    if len(found) == 1:
        return found
    described = [own.described if shown else "" for own, shown in zip(fields, names, strict=True)]
    also = [j for j in matches(name, described) if described[j] and (j in found or not found)]
    measured = [j for j in found if not fields[j].parts]
    return next((own for own in (also, measured) if len(own) == 1), found or also)


def place_of(
    name: str | int, wanted: Wanted, fields: Sequence[Field], parts: Collection[int], listed: int
) -> int:
    """The one column meant. Positions count among the first `listed` columns."""
    if not isinstance(name, str):
        return find(name, [own.name for own in fields[:listed]])
    found = candidates(name, wanted, fields, parts)
    names = _visible(name, wanted, fields, parts)
    if len(found) > 1:
        options = ", ".join(f"{names[j]!r} (position {j})" for j in found[:8])
        raise InputError(f"{name!r} could be any of {options}. Give one's name or position.")
    if found:
        if matches(name, [names[found[0]]]):
            find(name, [names[found[0]]])  # It warns of a height that is not stated.
        return found[0]
    try:
        find(name, [own.name for own in fields])
    except InputError as error:
        raise Absent(str(error)) from None
    raise Absent(f"there is no column {name!r}, only a flag or a component of that name.")


def wants_wind(wanted: Wanted | None) -> bool:
    return any(
        isinstance(name, str) and ("wind" in (quantity(name) or "") or named_component(name))
        for name in wanted or ()
    )


def needed(fields: Sequence[Field], wanted: Wanted | None, listed: int) -> list[int]:
    """The file's own columns that must be loaded, whatever the other files turn out to hold."""
    parts = components_of(fields)
    places = {j for j, own in enumerate(fields[:listed]) if wanted is None and not own.is_text}
    for name in wanted or ():
        if isinstance(name, str):
            found = candidates(name, wanted or (), fields, parts)
        else:
            found = [place_of(name, (), fields, parts, listed)]
        places.update(found)
        if wants_wind([name]) and not found:
            places.update(j for j, own in enumerate(fields) if component(own))
    places.update([j for place in places for j in fields[place].parts])
    places.update([j for place in places for j in fields[place].flags])
    return sorted(j for j in places if not fields[j].parts)
