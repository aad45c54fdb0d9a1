"""The names and units that follow a record through to contours, files and labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, floats
from .._base.errors import InputError
from .._base.quantities import find, matches, quantity, split_unit

Column = str | int


@dataclass(frozen=True)
class Variables:
    names: tuple[str, ...]
    units: tuple[str, ...]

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

    def index(self, column: Column) -> int:
        return find(column, self.names)

    def select(self, columns: Iterable[int]) -> "Variables":
        chosen = list(columns)
        return Variables(tuple(self.names[i] for i in chosen), tuple(self.units[i] for i in chosen))

    def frame(self, values: Array, index: Any = None) -> pd.DataFrame:
        table = pd.DataFrame(values, columns=list(self.names), index=index, copy=False)
        table.attrs["units"] = {n: u for n, u in zip(self.names, self.units, strict=True) if u}
        return table

    def pick(self, table: pd.DataFrame) -> pd.DataFrame:
        """These variables' columns of a table: by name, or in order where names say nothing."""
        theirs = [str(name) for name in table.columns]
        found = [matches(name, theirs) for name in self.names]
        if len(theirs) == len(self) and not any(found):
            pairs = zip(self.names, theirs, strict=True)
            if not any(quantity(ours) and quantity(other) for ours, other in pairs):
                return table
        return table.iloc[:, [find(name, theirs) for name in self.names]]

    def points(self, points: Any) -> tuple[Array, bool]:
        """States as an (n, d) array, and whether a single one was given."""
        if hasattr(points, "data_vars"):
            points = points.to_dataframe()
        single = False
        if isinstance(points, pd.Series) and points.index.inferred_type == "string":
            points = points.to_dict()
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
