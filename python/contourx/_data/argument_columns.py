"""Which columns a user's function of the state takes."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from .._base.errors import InputError
from .._base.quantities import PERIODS, columns_of, find, matches, quantity


def argument_columns(response: Callable[..., Any], names: Sequence[str]) -> list[int]:
    """Its `variables`, else the columns that its arguments name, else all of them in order."""
    if (wanted := getattr(response, "variables", None)) is not None:
        return _by_variables(wanted, names)
    in_order = list(range(len(names)))
    try:
        signature = inspect.signature(getattr(response, "function", response))
    except (TypeError, ValueError):
        return in_order
    arguments = [
        p.name
        for p in signature.parameters.values()
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)
        and (p.default is p.empty or _meant(p.name, names))
    ]
    found = [_meant(argument, names) for argument in arguments]
    named = [columns[0] for columns in found if len(columns) == 1]
    open_ended = any(p.kind is p.VAR_POSITIONAL for p in signature.parameters.values())
    if 0 < len(set(named)) == len(arguments) and not open_ended:
        return named
    # A single letter, such as u or v, may be meant as no quantity at all.
    misplaced = any(
        len(argument) > 1 and columns and place not in columns
        for place, (argument, columns) in enumerate(zip(arguments, found, strict=True))
    )
    if misplaced or not _takes(signature, len(names)):
        raise InputError(
            f"the response takes ({', '.join(arguments)}), but the variables are"
            f" {', '.join(names)}. Name its arguments after them, or take them all in that order."
        )
    return in_order


def _meant(argument: str, names: Sequence[str]) -> list[int]:
    return matches(argument, names) or columns_of(PERIODS if argument == "period" else (), names)


def _takes(signature: inspect.Signature, count: int) -> bool:
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True


def _by_variables(wanted: Sequence[str], names: Sequence[str]) -> list[int]:
    if len(wanted) == len(names) and not any(map(quantity, names)) and not set(wanted) & set(names):
        return list(range(len(names)))
    periods = columns_of(PERIODS, names)
    try:
        return [
            periods[0] if w == "period" and len(periods) == 1 else find(w, names) for w in wanted
        ]
    except InputError as error:
        raise InputError(
            f"the response needs {', '.join(wanted)}, but {error} Give it variables=, or attach a"
            " period with responses.WithPeriod."
        ) from None
