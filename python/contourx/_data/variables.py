"""The names and units that follow a record through to contours, files and labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, CachesCore, floats
from .._base.errors import InputError
from .._base.quantities import (
    PERIODS,
    Description,
    describe,
    find,
    matches,
    says_what_it_is,
    split_unit,
)
from .._base.units import Kind, conversion, factor, is_stated, kind_of, size_of

Column = str | int


_QUANTITIES: dict[str | None, tuple[_core.Quantity, Kind]] = {
    "hs": (_core.Quantity.wave_height, "length"),
    "wind": (_core.Quantity.wind_speed, "speed"),
    "turbulence": (_core.Quantity.turbulence, "speed"),
    "steepness": (_core.Quantity.steepness, "ratio"),
    "relative direction": (_core.Quantity.misalignment, "angle"),
    **dict.fromkeys(PERIODS, (_core.Quantity.wave_period, "time")),
}


def _core_column(column: Description) -> _core.Column:
    kind: Kind | None
    if column.quantity in _QUANTITIES or column.may_be_period:
        quantity, kind = _QUANTITIES[column.quantity or "tz"]
    elif column.is_direction:
        quantity, kind = _core.Quantity.direction, "angle"
    else:
        quantity, kind = _core.Quantity.unknown, kind_of(column.unit)
    size = kind and size_of(column.unit, kind) if is_stated(column.unit) else 1.0
    return _core.Column(quantity, size or np.nan, column.unit, column.quantity is not None)


@dataclass(frozen=True)
class Variables(CachesCore):
    """The names are read once, when these are made. A selection keeps what they said."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    descriptions: tuple[Description, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if not self.descriptions:
            object.__setattr__(self, "descriptions", describe(self.names, self.units))

    @cached_property
    def core(self) -> _core.Variables:
        # A name from a file in another encoding may hold bytes that are no text.
        names = [name.encode(errors="replace").decode() for name in self.names]
        return _core.Variables(len(self), names, [_core_column(d) for d in self.descriptions])

    def of(self, *quantities: str) -> list[int]:
        """The columns of these quantities."""
        return [j for j, column in enumerate(self.descriptions) if column.quantity in quantities]

    @property
    def periods(self) -> list[int]:
        """The wave periods, with any column such as "T" that may be one."""
        return [
            j for j, c in enumerate(self.descriptions) if c.quantity in PERIODS or c.may_be_period
        ]

    @property
    def directions(self) -> list[int]:
        return [j for j, column in enumerate(self.descriptions) if column.is_direction]

    @property
    def main(self) -> int:
        """The variable that makes a storm severe: Hs, or else the wind, or else the first."""
        return self.core.main

    @classmethod
    def named(cls, names: Iterable[Any], units: Mapping[str, str] | None = None) -> "Variables":
        texts = tuple(f"x{name}" if isinstance(name, int) else str(name) for name in names)
        if len(set(texts)) < len(texts):
            raise InputError(f"the columns {texts} repeat a name. Give each variable once.")
        return cls(texts, tuple((units or {}).get(name, "") for name in texts))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def labels(self) -> list[str]:
        """Each name with its unit, for headers and axes."""
        return [
            f"{name} ({unit})" if unit and not split_unit(name)[1] else name
            for name, unit in zip(self.names, self.units, strict=True)
        ]

    def unit(self, column: int) -> str:
        """The unit as it is stated, beside the name or within it."""
        return self.descriptions[column].unit

    @property
    def stated_units(self) -> tuple[str, ...]:
        """Each column's unit, or nothing if none has one."""
        units = tuple(map(self.unit, range(len(self))))
        return units if any(units) else ()

    def factor(self, column: int, kind: Kind) -> float:
        """What turns the column into metres, seconds, m/s or degrees."""
        return factor(self.names[column], self.unit(column), kind)

    def steepness_factor(self, hs: int, period: int) -> float:
        """What corrects a steepness that was worked out from these columns as they are."""
        return self.factor(hs, "length") / self.factor(period, "time") ** 2

    @cached_property
    def turns(self) -> dict[int, float]:
        """A whole turn, in its own unit, for each column that is a direction."""
        sizes = {
            j: size_of(self.unit(j), "angle") if is_stated(self.unit(j)) else 1.0
            for j in self.directions
        }
        return {j: 360 / size for j, size in sizes.items() if size}

    def index(self, column: Column) -> int:
        return find(column, self.names)

    def select(self, columns: Iterable[int]) -> "Variables":
        chosen = list(columns)
        parts = (self.names, self.units, self.descriptions)
        names, units, descriptions = (tuple(part[j] for j in chosen) for part in parts)
        return Variables(names, units, descriptions)  # type: ignore[arg-type]

    def renamed(self, names: Iterable[str]) -> "Variables":
        """A column that gets another name is another variable, with no unit."""
        names = tuple(names)
        pairs = zip(names, self.names, self.units, strict=True)
        return Variables(names, tuple(unit if new == old else "" for new, old, unit in pairs))

    def frame(self, values: Array, index: Any = None) -> pd.DataFrame:
        table = pd.DataFrame(values, columns=list(self.names), index=index, copy=False)
        table.attrs["units"] = {n: u for n, u in zip(self.names, self.units, strict=True) if u}
        return table

    def pick(self, table: pd.DataFrame) -> pd.DataFrame:
        """These variables' columns of a table, in these units.

        They are found by name, or in order where names say nothing.
        """
        theirs = [str(name) for name in table.columns]
        in_order = (
            len(theirs) == len(self)
            and not any(matches(name, theirs) for name in self.names)
            and not any(
                all(map(says_what_it_is, two)) for two in zip(self.names, theirs, strict=True)
            )
        )
        columns = range(len(self)) if in_order else [find(name, theirs) for name in self.names]
        picked = table if in_order else table.iloc[:, list(columns)]
        stated = table.attrs.get("units") or {}
        names = tuple(theirs[j] for j in columns)
        factors = self.factors_from(Variables(names, tuple(stated.get(n, "") for n in names)))
        if (factors == 1).all():
            return picked
        return self.frame(floats(picked, "the table") * factors, table.index)

    def factors_from(self, other: "Variables") -> Array:
        """What turns the same columns in the other's units into these."""
        return np.array(
            [conversion(name, other.unit(j), self.unit(j)) for j, name in enumerate(other.names)]
        )

    def points(self, points: Any) -> tuple[Array, bool]:
        """States as an (n, d) array, and whether a single one was given."""
        if hasattr(points, "data_vars"):
            units = {str(n): str(own.attrs.get("units", "")) for n, own in points.data_vars.items()}
            points = points.to_dataframe()
            points.attrs["units"] = units
        single = False
        if isinstance(points, pd.Series) and points.index.inferred_type == "string":
            attrs, points = points.attrs, points.to_frame().T
            points.attrs, single = attrs, True
        if isinstance(points, Mapping):
            single = all(np.ndim(value) == 0 for value in points.values())
            points = pd.DataFrame(dict(points), index=[0] if single else None)
        values = floats(self.pick(points) if isinstance(points, pd.DataFrame) else points, "points")
        if values.ndim < 2 and (len(self) == 1 or values.size == len(self)):
            single = values.ndim == 0 or len(self) > 1
            values = values.reshape(-1, len(self))
        if values.ndim != 2 or values.shape[1] != len(self):
            raise InputError(
                f"points have shape {values.shape}. Give one column for each of"
                f" {', '.join(self.names)}."
            )
        return values, single
