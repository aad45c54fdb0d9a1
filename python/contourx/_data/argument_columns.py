"""Which columns a user's function of the state takes."""

import functools
import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.quantities import (
    PERIODS,
    find,
    is_at_hub,
    is_direction,
    is_wind_component,
    listing,
    matches,
    quantity,
    says_what_it_is,
)
from .._base.vocabulary import words_of
from .variables import Variables

Function = Callable[..., Any]
_ANY_PERIOD = ("period", "wave_period")


def on_columns(response: Function, variables: Variables) -> tuple[Any, list[int]]:
    """The response as one that takes the listed columns in order, in their own units.

    Those are its `variables`, else the columns that its arguments name, else all of them in order.
    """
    columns, keywords = _binding(response, variables)
    for wanted, j in zip(getattr(response, "variables", None) or (), columns, strict=False):
        name = variables.names[j]
        if (
            wanted != name
            and quantity(wanted) == "wind"
            and variables.descriptions[j].is_wind_component
        ):
            raise InputError(
                f"the response needs the wind speed, but {name!r} is a component of the wind."
                " Use the speed, which is the hypotenuse of both components."
            )
    if keywords and hasattr(response, "function"):
        response = replace(response, function=_ByKeyword(response.function, keywords))  # type: ignore[type-var]
    elif keywords:
        response = _ByKeyword(response, keywords)
    if hasattr(response, "for_columns"):
        response = response.for_columns([variables.names[j] for j in columns])
    if hasattr(response, "in_units"):
        response = response.in_units([variables.unit(j) for j in columns])
    return response, columns


def named_quantities(response: Function) -> list[str] | None:
    """The arguments that a function cannot do without, if each of them names a quantity."""
    if (signature := _signature(response)) is None:
        return None
    needed = [p for p in signature.parameters.values() if p.default is p.empty]
    known = all(
        p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) and _is_specific(p.name)
        for p in needed
    )
    return [p.name for p in needed] if known else None


@dataclass(frozen=True)
class _ByKeyword:
    function: Function
    keywords: list[str]  # Of the last arguments.

    def __call__(self, *state: Any) -> Any:
        first = len(state) - len(self.keywords)
        return self.function(*state[:first], **dict(zip(self.keywords, state[first:], strict=True)))


def _unwrapped(function: Any) -> Any:
    function = inspect.unwrap(function, stop=lambda own: isinstance(own, np.vectorize))
    if isinstance(function, np.vectorize):
        return _unwrapped(function.pyfunc)
    if isinstance(function, functools.partial):
        return functools.partial(_unwrapped(function.func), *function.args, **function.keywords)
    return function


def _signature(response: Function) -> inspect.Signature | None:
    function = getattr(response, "function", response)
    try:
        # Unwrapping a method would bring back its `self`.
        return inspect.signature(function if inspect.ismethod(function) else _unwrapped(function))
    except (TypeError, ValueError):
        return None


def _binding(response: Function, variables: Variables) -> tuple[list[int], list[str]]:
    """The columns, and the names of the last arguments where those must be passed by keyword."""
    names = variables.names
    if (wanted := getattr(response, "variables", None)) is not None:
        return _by_variables(wanted, variables), []
    in_order = list(range(len(names)))
    if (signature := _signature(response)) is None:
        return in_order, []
    everything = list(signature.parameters.values())
    taken = [
        p
        for p in everything
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        and (p.default is p.empty or (p.kind is not p.KEYWORD_ONLY and _meant(p.name, variables)))
    ]
    arguments = [p.name for p in taken]
    found = [_meant(argument, variables) for argument in arguments]
    named = [columns[0] for columns in found if len(columns) == 1]
    open_ended = any(p.kind is p.VAR_POSITIONAL for p in everything)
    keywords = [
        p.name
        for p, usual in zip(taken, everything, strict=False)
        if p is not usual or p.kind is p.KEYWORD_ONLY
    ]
    if 0 < len(set(named)) == len(arguments) and not open_ended:
        return named, keywords
    positional = [
        p.name for p in everything if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)
    ]
    # Single letters alone, such as u and v, may be meant as no quantities at all.
    lettered = not any(len(own) > 1 and _is_specific(own) for own in positional)
    for place, (argument, name) in enumerate(zip(positional, names, strict=False)):
        columns = _meant(argument, variables)
        clashes = _clash(argument, name)
        if (columns or clashes) and place not in columns and not (lettered and len(argument) == 1):
            raise _mismatch(arguments, names, f": {argument} would get {name!r}")
    if not _takes(signature, len(names)):
        raise _mismatch(arguments, names, "")
    return in_order, []


def _mismatch(arguments: Sequence[str], names: Sequence[str], fault: str) -> InputError:
    return InputError(
        f"the response takes ({', '.join(arguments)}), but the variables are {listing(names)}{fault}."
        " Name its arguments after them, or take them all in that order under neutral names."
    )


def _is_specific(argument: str) -> bool:
    return argument in _ANY_PERIOD or says_what_it_is(argument)


def _clash(argument: str, name: str) -> bool:
    """Whether both names say what they are, and differ."""
    if not (_is_specific(argument) and says_what_it_is(name)):
        return False
    if is_direction(argument) or is_direction(name):
        vague = not (quantity(argument) and quantity(name))
        return not (vague and is_direction(argument) and is_direction(name))
    if quantity(name) or is_wind_component(name, ()):
        return True
    # The Tp of a swell is still a Tp, but a gust is no wind speed.
    part = {argument.lower()} < set(words_of(name)) and not re.search("max|gust", name.lower())
    return bool(quantity(argument) or argument in _ANY_PERIOD) and not part


def _meant(argument: str, variables: Variables) -> list[int]:
    periods = variables.of(*PERIODS) if argument in _ANY_PERIOD else []
    return matches(argument, variables.names) or periods


def _takes(signature: inspect.Signature, count: int) -> bool:
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True


def _by_variables(wanted: Sequence[str], variables: Variables) -> list[int]:
    names = variables.names
    nameless = not any(map(says_what_it_is, names)) and not set(wanted) & set(names)
    if len(wanted) == len(names) and nameless:
        return list(range(len(names)))

    def column(name: str) -> int:
        found = _meant(name, variables)
        if name in _ANY_PERIOD and not found:
            found = matches("T", names)
        if name == "wind" and len(found) > 1:
            found = [j for j in found if is_at_hub(names[j])]
        return found[0] if name in (*_ANY_PERIOD, "wind") and len(found) == 1 else find(name, names)

    try:
        return [column(name) for name in wanted]
    except InputError as error:
        raise InputError(
            f"the response needs {', '.join(wanted)}, but {error} Give it variables=, or attach a"
            " period with responses.WithPeriod."
        ) from None
