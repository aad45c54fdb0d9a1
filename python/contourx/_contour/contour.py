"""The result of every method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base import saving as _saving
from .._base.arguments import Array, Duration, choice, number
from .._base.errors import GeometryWarning, InputError, warn
from .._base.files import PathLike, write_csv
from .._data.space import Space
from .._data.variables import Column, Variables
from .._geometry.convex import ConvexRegion
from .._geometry.level_region import LevelRegion
from .._geometry.shape import EmptyRegion, Fixed, Region, Shape, signed_area


@dataclass(frozen=True, eq=False, repr=False)
class Contour:
    """The boundary of a design region, in the data's own variables and units.

    `method` names how it was made, `return_period` is in years, and `details` holds what is
    particular to the method, such as the radius `beta` of an IFORM contour.
    """

    _region: Region
    _variables: Variables
    method: str
    return_period: float | None
    _details: dict[str, Any] = field(default_factory=dict)
    _fixed: Fixed = field(default_factory=dict)
    _kept: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not self._kept:
            object.__setattr__(self, "_kept", tuple(range(len(self._variables))))

    def __repr__(self) -> str:
        return f"<Contour of {', '.join(self.names)}: {self._title}>"

    @property
    def _title(self) -> str:
        period = "" if self.return_period is None else f", {self.return_period:.4g}-year"
        return self.method + period + (f", at {self._where}" if self._fixed else "")

    @property
    def _where(self) -> str:
        return ", ".join(f"{name} = {value:g}" for name, value in self.fixed.items())

    @cached_property
    def _own(self) -> Variables:
        return self._variables.select(self._kept)

    @cached_property
    def _shape(self) -> Shape:
        return self._region.view(self._fixed, self._kept)

    @property
    def names(self) -> list[str]:
        return list(self._own.names)

    @property
    def units(self) -> list[str]:
        return list(self._own.units)

    @property
    def details(self) -> dict[str, Any]:
        return dict(self._details)

    @property
    def fixed(self) -> dict[str, float]:
        """The values at which this was sliced."""
        return {self._variables.names[column]: at for column, at in self._fixed.items()}

    @property
    def vertices(self) -> Array:
        """(k, d) points of the boundary; in 2-D, in order along it. Computed on first use."""
        return self._shape.boundary.vertices

    @property
    def parts(self) -> list[Array]:
        """The vertices of each separate ring or surface."""
        return self._shape.boundary.parts

    @property
    def triangles(self) -> Array:
        """The surface of a 3-D contour, as rows of three indices into `vertices`."""
        if len(self._kept) != 3:
            raise InputError(
                f"this contour has {len(self._kept)} variables. Project or slice it to three."
            )
        return self._shape.boundary.faces

    @property
    def area(self) -> float:
        """The area inside a closed 2-D contour; NaN for an open curve."""
        if len(self._kept) != 2:
            raise InputError(f"this contour has {len(self._kept)} variables. Project it on two.")
        return abs(sum(map(signed_area, self.parts))) if self._shape.boundary.closed else np.nan

    @property
    def working(self) -> "Contour":
        """A convex contour in the variables of its space, such as HL and HT."""
        region = self._region
        if not isinstance(region, ConvexRegion) or region.space.linear:
            return self
        if len(self._kept) < len(self._variables):
            raise InputError("take .working of the whole contour, then slice or project that.")
        variables = region.space.working_variables(self._variables)
        plain = ConvexRegion(region.polytope, Space.over(variables.names))
        return replace(self, _region=plain, _variables=variables)

    def contains(self, points: Any) -> Any:
        """Whether each state lies inside or on the contour. A state with NaN does not."""
        values, single = self._own.points(points)
        inside = np.asarray(np.isfinite(values).all(axis=1))
        if inside.any():
            inside[inside] = self._shape.contains(values if inside.all() else values[inside])
        return bool(inside[0]) if single else inside

    def support(self, direction: Any) -> Any:
        """The largest direction · x in the region, for one direction or name, or each row of many."""
        direction = {direction: 1} if isinstance(direction, str) else direction
        if isinstance(direction, Mapping):
            weights = {self._own.index(name): weight for name, weight in direction.items()}
            direction = [weights.get(column, 0) for column in range(len(self._kept))]
        directions, single = self._own.points(direction)
        if not (np.isfinite(directions).all() and directions.any(axis=1).all()):
            raise InputError("a direction is zero or not finite. Give a weight for each variable.")
        if len(self._kept) > 2 and (np.count_nonzero(directions, axis=1) == 1).all():
            columns = np.abs(directions).argmax(axis=1)
            ends = np.array([self._extent(int(column)) for column in columns])
            reach = (directions.sum(axis=1, keepdims=True) * ends).max(axis=1)
        else:
            reach = self._shape.support(directions)
        return float(reach[0]) if single or np.ndim(direction) == 1 == len(reach) else reach

    def _extent(self, column: int) -> Array:
        return self._region.view(self._fixed, [self._kept[column]]).boundary.box[:, 0]

    def extent(self) -> pd.DataFrame:
        """Each variable's least and largest value, as the rows "min" and "max"."""
        ends = np.array([self._extent(column) for column in range(len(self._kept))])
        return self._own.frame(ends.T, index=["min", "max"])

    def project(self, columns: Sequence[Column] | Column) -> "Contour":
        """The outline in these variables, whatever values the others take."""
        chosen = [columns] if isinstance(columns, str | int) else list(columns)
        kept = tuple(self._kept[self._own.index(column)] for column in chosen)
        if not kept or len(set(kept)) < len(kept):
            raise InputError(f"project on {chosen}: give one or more different variables.")
        return self if kept == self._kept else replace(self, _kept=kept)

    def slice(self, at: Mapping[Any, float] | None = None, /, **values: float) -> "Contour":
        """The cut at fixed values, as in slice(U10=11) or slice({"wind speed": 11})."""
        given = {
            self._kept[self._own.index(name)]: number(value, f"the slice's {name}")
            for name, value in {**(at or {}), **values}.items()
        }
        kept = tuple(column for column in self._kept if column not in given)
        if not given or not kept:
            raise InputError(
                f"a slice fixes some of {', '.join(self.names)}, and leaves at least one free."
                " To test a whole state, use contains."
            )
        cut = replace(self, _fixed={**self._fixed, **given}, _kept=kept)
        try:
            self._region.check(cut._fixed, kept)
        except EmptyRegion:
            ranges = ", ".join(
                "{} from {:.4g} to {:.4g}".format(self.names[i], *self._extent(i))
                for i in map(self._kept.index, given)
            )
            raise InputError(
                f"the slice at {cut._where} misses the contour, which has {ranges}."
            ) from None
        return cut

    def design_conditions(
        self,
        variable: Column | None = None,
        /,
        *,
        at: Mapping[Any, Any] | None = None,
        n: int | None = None,
        response: Callable[..., Any] | None = None,
        **values: Any,
    ) -> pd.DataFrame:
        """States to design for, in one of three ways.

        - `design_conditions("Hs", U10=range(3, 26))`, or with `at={...}`: the upper value of one
          variable at each combination of given values of others. It is NaN off the contour.
        - `design_conditions(n=12)`: so many states, well spread over the contour.
        - `design_conditions(response=f)`: the state with the largest f(*variables), and its value.
        """
        from . import design

        return design.conditions(self, variable, {**(at or {}), **values}, n, response)

    def outside(
        self, data: Any, *, separation: Duration = "48h", time_step: Duration | None = None
    ) -> pd.DataFrame:
        """The observations outside the contour, grouped into storms.

        Those within `separation` of each other are one storm. Each row has its start, end, number
        of states and hours outside, and the time and values of the state that is farthest out.
        """
        from . import design

        return design.storms_outside(self, data, separation, time_step)

    def to_frame(self) -> pd.DataFrame:
        """The vertices, with a column "part" too if there are several."""
        table = self._own.frame(self.vertices.copy())
        sizes = self._shape.boundary.sizes
        if len(sizes) > 1:
            labels = np.repeat(np.arange(len(sizes)), sizes)
            table.insert(len(self._kept), "part", labels, allow_duplicates=True)
        return table

    def save(self, path: PathLike, *, layout: str | None = None) -> None:
        """Write the vertices to a .csv file, or the whole contour as JSON for `contourx.load`.

        `layout` is "csv", "json", or "benchmark" for that of the contour benchmarking exercise.
        """
        usual = "csv" if Path(path).suffix.lower() == ".csv" else "json"
        layout = choice(layout or usual, "layout", ("csv", "json", "benchmark"))
        if layout == "benchmark":
            from .exchange import write_benchmark_layout

            write_benchmark_layout(self, path)
            return
        if layout == "csv":
            labels = dict(zip(self.names, self._own.labels, strict=True))
            write_csv(self.to_frame().rename(columns=labels), path)
            return
        try:
            _saving.save(self, path)
        except _saving.NotSaveable:
            region = LevelRegion.standing_in_for(self._shape)
            details = {**self._details, **({"sliced_at": self.fixed} if self._fixed else {})}
            _saving.save(Contour(region, self._own, self.method, self.return_period, details), path)
            if len(self._kept) > 2:
                warn(
                    "this contour depends on your own functions, which JSON cannot hold. Its"
                    " vertices are saved exactly, but contains and slice will use a grid.",
                    GeometryWarning,
                )

    def plot(self, data: Any = None, *, ax: Any = None, interactive: bool = False) -> Any:
        """Draw the contour, over the data if given. See `contourx.plot_contours`."""
        from .plots import plot_contours

        return plot_contours([self], data, ax=ax, interactive=interactive)
