"""Which column plays each part in a model of wind and waves."""

import numpy as np

from .._base.errors import InputError
from .._base.quantities import PERIODS, quantity
from .derive import steepness
from .record import Record, thinned


def roles_of(record: Record) -> list[str | None]:
    return ["period" if q in PERIODS else q for q in map(quantity, record.variables.names)]


def columns_for(roles: tuple[str, ...], record: Record, user: str) -> list[int]:
    """The column for each role: by name, and in order among those whose names say nothing."""
    found, names = roles_of(record), record.variables.names
    unnamed = [j for j, role in enumerate(found) if role is None]
    if len(found) != len(roles) or sum(role in found for role in roles) + len(unnamed) != len(
        roles
    ):
        raise InputError(
            f"{user} needs columns for {', '.join(roles)}; these are {', '.join(names)}."
        )
    guessed = bool(unnamed)
    columns = [found.index(role) if role in found else unnamed.pop(0) for role in roles]
    typical = dict(zip(roles, np.median(thinned(record.values), axis=0)[columns], strict=True))
    swapped = typical.get("hs", 0) > typical.get("wind", np.inf)
    swapped |= typical.get("turbulence", 0) > typical.get("wind", np.inf)
    swapped |= steepness(typical.get("hs", 0), typical.get("period") or np.inf) > 0.2
    swapped |= guessed and typical.get("steepness", 0) > 0.2
    if swapped:
        medians = ", ".join(f"{role} {value:.3g}" for role, value in typical.items())
        raise InputError(
            f"the columns seem to be in the wrong order, or not in metres and seconds: {user} takes"
            f" them as {', '.join(roles)}, which gives medians of {medians}. Reorder or name them."
        )
    return columns
