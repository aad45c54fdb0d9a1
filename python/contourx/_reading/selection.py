"""Which of a file's columns the user means."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import (
    KINDS,
    find,
    height_of,
    is_other_unit,
    key,
    loose_matches,
    matches,
    quantity,
)
from .sheet import Field, some_of
from .wind import component, named_component

Wanted = Sequence[str | int]
# Wide enough for any usual unit. Of Hs and the wind, a name is trusted and the fit judges the size.
_SIZES = {"time": (0.3, 100), "angle": (-720, 720)}


class Absent(InputError):
    """No column answers to a name."""


def components_of(fields: Sequence[Field]) -> set[int]:
    return {j for own in fields if not own.formula for j in own.parts}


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


def is_implausible(field: Field, values: Array) -> bool:
    """Whether a column with no unit is too large or too small for the quantity of its name."""
    sizes = _SIZES.get(KINDS.get(quantity(field.name) or "", ""))
    if field.unit or sizes is None:
        return False
    sample = values[:: len(values) // 2000 + 1]
    sample = sample[
        (sample > -9) & ~np.isin(np.floor(sample), (99, 999, 9999, *field.fills)) & (sample < 1e5)
    ]
    return len(sample) > 0 and bool(np.mean((sample >= sizes[0]) & (sample <= sizes[1])) < 0.02)


def _objection(name: str, field: Field) -> str:
    """Why a column cannot be what a name asks for."""
    wanted = quantity(name)
    if wanted not in KINDS or field.parts:
        return ""
    if is_other_unit(field.unit, KINDS[wanted]):
        return f"is in {field.unit}"
    if field.implausible:
        return "has values of quite another size"
    heights = {height_of(name), height_of(field.name) or height_of(field.described)}
    return (
        f"is {field.described!r}"
        if None not in heights and len(heights) > 1 and not height_of(field.name)
        else ""
    )


def _is_partial(field: Field) -> bool:
    """Whether the file describes it as the swell's or the wind sea's."""
    text = field.described.lower()
    return bool(
        re.search("swell|wind.?(sea|wave)|partition", text)
        and not re.search("combined|total (?!swell)|and.swell", text)
    )


def candidates(
    name: str, wanted: Wanted, fields: Sequence[Field], parts: Collection[int]
) -> list[int]:
    """By name; else, or among several, by the file's description; else by the words in a name."""
    return list(_candidates(name, tuple(wanted), tuple(fields), frozenset(parts)))


@lru_cache(maxsize=64)  # Every site of a grid asks the same.
def _candidates(
    name: str, wanted: Wanted, fields: Sequence[Field], parts: Collection[int]
) -> list[int]:
    names = _visible(name, wanted, fields, parts)
    if same := [j for j, shown in enumerate(names) if shown == name and not fields[j].formula]:
        return same
    usable = [
        bool(shown) and not _objection(name, field)
        for shown, field in zip(names, fields, strict=True)
    ]
    whole = [ok and not _is_partial(field) for ok, field in zip(usable, fields, strict=True)]
    stated = [ok and not field.formula for ok, field in zip(whole, fields, strict=True)]
    for allowed in (stated, whole, usable):
        shown = [text if ok else "" for text, ok in zip(names, allowed, strict=True)]
        if found := _among(name, shown, fields):
            return found
    return loose_matches(name, [text if ok else "" for text, ok in zip(names, usable, strict=True)])


def _among(name: str, names: list[str], fields: Sequence[Field]) -> list[int]:
    found = [j for j in matches(name, names) if names[j]]
    described = [
        field.described if shown else "" for field, shown in zip(fields, names, strict=True)
    ]
    also = [j for j in matches(name, described) if described[j]]
    if len(found) == 1 and key(names[found[0]]) == key(name):
        return found
    heights = {j: height_of(names[j]) or height_of(described[j]) for j in sorted({*found, *also})}
    if height_of(name) is None and len(set(heights.values()) - {None}) > 1:
        return list(heights)
    if height_of(name) and (there := [j for j in heights if heights[j] == height_of(name)]):
        found = [j for j in there if j in found] or there
    also = [j for j in also if j in found or not found]
    measured = [j for j in found if not fields[j].parts]
    return next((some for some in (found, also, measured) if len(some) == 1), found or also)


def place_of(
    name: str | int, wanted: Wanted, fields: Sequence[Field], parts: Collection[int], listed: int
) -> int:
    """The one column meant. Positions count among the first `listed` columns."""
    if not isinstance(name, str):
        return find(name, [own.name for own in fields[:listed]])
    found = candidates(name, wanted, fields, parts)
    names = _visible(name, wanted, fields, parts)
    if len(found) > 1:
        options = some_of(f"{names[j]!r} (position {j})" for j in found)
        raise InputError(f"{name!r} could be any of {options}. Give one's name or position.")
    if found:
        if matches(name, [names[found[0]]]) and not height_of(fields[found[0]].described):
            find(name, [names[found[0]]])  # It warns of a height that is not stated.
        return found[0]
    for j in matches(name, names):
        if objection := _objection(name, fields[j]):
            raise Absent(
                f"there is no column {name!r}: {names[j]!r} {objection}, so it is something else."
                " If it is the one, ask for it by that very name."
            )
    try:
        find(name, [own.name for own in fields if not own.formula])
    except InputError as error:
        raise Absent(str(error)) from None
    raise Absent(f"there is no column {name!r}, only a flag or a component of that name.")


def doubt_about(name: str, field: Field) -> str:
    """Of the column that was taken for a name."""
    if objection := _objection(name, field):
        return f"{field.name!r} {objection}, which does not suit its name. Check that it is the column you want."
    if field.name == name or not quantity(name):
        return ""
    if _is_partial(field):
        return f"{field.name!r} was taken for {name!r}, but it is {field.described!r}, and not the whole sea."
    if not (
        field.parts
        or matches(name, [field.name])
        or matches(name, [field.described])
        or key(name) == key(field.name)
    ):
        return f"{field.name!r} was taken for {name!r}, by a part of its name. Check it, and choose the column by its own name."
    return ""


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
