"""The result of every method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _core
from .._base import saving
from .._base.arguments import Array, Duration, Values, choice, number
from .._base.errors import GeometryWarning, InputError, warn
from .._base.files import PathLike, write_csv
from .._base.notebook import notebook_html
from .._base.types import Numbers, States, TableLike
from .._base.workbook import facts_table, write_workbook
from .._data.doubts import Doubt, warn_of, worded
from .._data.record import as_record
from .._data.space import Space
from .._data.variables import Column
from .._geometry.convex import ConvexRegion
from .._geometry.level_region import LevelRegion
from .._geometry.shape import signed_area
from .benchmark_layout import write_benchmark_layout
from .checks import Check, Evidence, checks_of, table_of
from .design import conditions, storms_outside
from .plots import Curve, draw_contours
from .points import labelled, points_table, severe_states
from .view import View

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_KINDS = {
    "storms beyond": "storms_beyond",
    "farthest storm": "farthest_storm",
    "reach": "reach",
    "return period": "far_beyond",
    "fit of the tails": "poor_fit",
}


@dataclass(frozen=True, eq=False, repr=False)
class Contour:
    """The boundary of a design region, in the data's own variables and units.

    `method` names how it was made, `return_period` is in years, and `details` holds what is
    particular to the method, such as the radius `beta` of an IFORM contour.
    """

    _view: View
    method: str
    return_period: float | None
    _details: dict[str, Any] = field(default_factory=dict)
    _checks: tuple[Check, ...] = ()
    _doubts: tuple[Doubt, ...] = ()  # Of the record, the fit and the review.
    _envelope: tuple[Array, Array, float] | None = None  # As `Evidence.envelope`.

    def _repr_html_(self) -> str:
        tables = {"Each variable's range": labelled(self.extent())}
        if len(self.names) == 2 and self._view.shape.boundary.closed:
            tables["The peak, and the ends at round heights"] = labelled(self.points())
        return notebook_html(repr(self), tables)

    def __repr__(self) -> str:
        period = "" if self.return_period is None else f", {self.return_period:.4g}-year"
        where = f", at {self._view.where}" if self.fixed else ""
        return f"<Contour of {', '.join(self.names)}: {self.method}{period}{where}>"

    @property
    def names(self) -> list[str]:
        return list(self._view.own.names)

    @property
    def units(self) -> list[str]:
        return list(self._view.own.units)

    @property
    def details(self) -> dict[str, Any]:
        return dict(self._details)

    @property
    def fixed(self) -> dict[str, float]:
        """The values at which this was sliced."""
        return self._view.fixed_by_name

    @property
    def vertices(self) -> Array:
        """(k, d) points of the boundary; in 2-D, in order along it. Computed on first use."""
        return self._view.shape.boundary.vertices

    @property
    def parts(self) -> list[Array]:
        """The vertices of each separate ring or surface."""
        return self._view.shape.boundary.parts

    @property
    def triangles(self) -> Array:
        """The surface of a 3-D contour, as rows of three indices into `vertices`."""
        if len(self._view.kept) != 3:
            raise InputError(
                f"this contour has {len(self._view.kept)} variables. Project or slice it to three."
            )
        return self._view.shape.boundary.faces

    @property
    def area(self) -> float:
        """The area inside a closed 2-D contour; NaN for an open curve."""
        if len(self._view.kept) != 2:
            raise InputError(
                f"this contour has {len(self._view.kept)} variables. Project it on two."
            )
        return (
            abs(sum(map(signed_area, self.parts))) if self._view.shape.boundary.closed else np.nan
        )

    @property
    def working(self) -> "Contour":
        """A convex contour in the variables of its space, such as HL and HT."""
        region = self._view.region
        if not isinstance(region, ConvexRegion) or region.space.linear:
            return self
        if len(self._view.kept) < len(self._view.variables):
            raise InputError("take .working of the whole contour, then slice or project that.")
        variables = region.space.working_variables(self._view.variables)
        plain = ConvexRegion(region.with_all_planes or region.polytope, Space.over(variables.names))
        return replace(self, _view=replace(self._view, region=plain, variables=variables))

    def contains(self, points: States) -> bool | Array:
        """Whether each state lies inside or on the contour. A state with NaN does not.

        Args:
            points: One sea state, or a table with one in each row, in the data's units.

        Returns:
            True or False for each sea state.
        """
        values, single = self._view.own.points(points)
        inside = self._view.contains(values)
        return bool(inside[0]) if single else inside

    def support(self, direction: Any) -> Values:
        """The largest direction · x in the region, for one direction or name, or each row of many.

        Args:
            direction: A variable's name, or a weight for each variable, or rows of such weights.

        Returns:
            The largest value in each direction.
        """
        direction = {direction: 1} if isinstance(direction, str) else direction
        if isinstance(direction, Mapping):
            weights = {self._view.own.index(name): weight for name, weight in direction.items()}
            direction = [weights.get(column, 0) for column in range(len(self._view.kept))]
        directions, single = self._view.own.points(direction)
        if not (np.isfinite(directions).all() and directions.any(axis=1).all()):
            raise InputError("a direction is zero or not finite. Give a weight for each variable.")
        if len(self._view.kept) > 2 and (np.count_nonzero(directions, axis=1) == 1).all():
            columns = np.abs(directions).argmax(axis=1)
            ends = np.array([self._view.extent(int(column)) for column in columns])
            reach = (directions.sum(axis=1, keepdims=True) * ends).max(axis=1)
        else:
            reach = self._view.shape.support(directions)
        return float(reach[0]) if single or np.ndim(direction) == 1 == len(reach) else reach

    def extent(self) -> pd.DataFrame:
        """Each variable's least and largest value, as the rows "min" and "max".

        Returns:
            A column for each variable, in its own unit.
        """
        ends = np.array([self._view.extent(column) for column in range(len(self._view.kept))])
        return self._view.own.frame(ends.T, index=["min", "max"])

    def project(self, columns: Sequence[Column] | Column) -> "Contour":
        """The outline in these variables, whatever values the others take.

        Args:
            columns: The names or positions of the variables to keep.

        Returns:
            The contour, in the data's own variables and units.
        """
        view = self._view.project(columns)
        return self if view is self._view else replace(self, _view=view)

    def slice(self, at: Mapping[Any, float] | None = None, /, **values: float) -> "Contour":
        """The cut at fixed values, as in slice(U10=11) or slice({"wind speed": 11}).

        Args:
            at: The fixed values by name, in the variables' own units.
            values: The same, as keywords.

        Returns:
            The contour, in the data's own variables and units.
        """
        return replace(self, _view=self._view.slice({**(at or {}), **values}))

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
        - `design_conditions(n=12)`: so many states: the peak of Hs, and then others around
          the contour, closest together among the high seas.
        - `design_conditions(response=f)`: the state with the largest f(*variables), and its value.

        Args:
            variable: The one whose upper value is wanted.
            at: Values of the other variables by name, in their own units.
            n: How many sea states to spread around the contour.
            response: A vectorised function of the variables, whose largest value is sought.
            values: As `at`, as keywords.

        Returns:
            A sea state in each row, in the data's units.
        """
        return conditions(self._view, variable, {**(at or {}), **values}, n, response)

    def points(self, variable: Column | None = None, *, step: float | None = None) -> pd.DataFrame:
        """A table to hand over: the peak, and then each other variable's ends at round heights.

        The heights are those of `variable`, by default Hs, and `step` apart.

        Args:
            variable: The one whose round values the rows are at. By default, Hs.
            step: Between the rows, in that variable's unit.

        Returns:
            A row for each height, with a low and a high column for each other variable.
        """
        return points_table(self._view, variable, step)

    def severe_sea_state(
        self, wind_speeds: Numbers | None = None, *, share: float = 0.9
    ) -> pd.DataFrame:
        """For each wind speed, by default 3 to 25 m/s, the highest Hs and its period.

        The low and high periods are those between which the contour keeps this `share` of that Hs.
        Fit with space="wind-curve". In other spaces a convex contour lies far above the record at
        moderate winds, which gives a `GeometryWarning`.

        Args:
            wind_speeds: In the wind's own unit.
            share: Of the highest Hs, at which the range of the period is read.

        Returns:
            A row for each wind speed. It has NaN where the contour does not reach that wind.
        """
        table = severe_states(self._view, wind_speeds, number(share, "share", 0, 1))
        if self._envelope and self.return_period:
            winds, heights, *_ = table.to_numpy().T
            envelope = _core.WindEnvelope(*self._envelope)
            if doubt := envelope.bridged(winds, heights, self.return_period):
                warn_of([worded(doubt)])
        return table

    def outside(
        self, data: TableLike, *, separation: Duration = "48h", time_step: Duration | None = None
    ) -> pd.DataFrame:
        """The observations outside the contour, grouped into storms.

        Those within `separation` of each other are one storm. Each row has its start, end, number
        of states and hours outside, and the time and values of the state that is farthest out.

        Args:
            data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in
                each row.
            separation: Observations within this time of each other are one storm.
            time_step: Such as "1h". It is needed where the data has no time index.

        Returns:
            A row for each storm.
        """
        return storms_outside(self._view, data, separation, time_step)

    def review(
        self, data: TableLike | None = None, *, time_step: Duration | None = None
    ) -> pd.DataFrame:
        """Each check of the contour against its record and against physics, with its verdict.

        A failed check was also a `FitWarning` when the contour was made. With `data`, the checks
        are against that record. A slice or a projection has the review of the whole contour.

        Args:
            data: Another time series to check against. By default, the one that was fitted.
            time_step: Such as "1h". It is needed where the data has no time index.

        Returns:
            A row for each check, with what was found, its limit and the verdict.
        """
        if data is None and self._checks:
            return table_of(self._checks)
        record = None if data is None else as_record(data, time_step, like=self._view.variables)
        evidence = None if record is None else Evidence(record)
        return table_of(checks_of(self._view, self.return_period, self._details, evidence)[0])

    def to_frame(self) -> pd.DataFrame:
        """The vertices, with a column "part" too if there are several.

        Returns:
            A vertex in each row, in the data's units.
        """
        table = self._view.own.frame(self.vertices.copy())
        sizes = self._view.shape.boundary.sizes
        if len(sizes) > 1:
            labels = np.repeat(np.arange(len(sizes)), sizes)
            table.insert(len(self._view.kept), "part", labels, allow_duplicates=True)
        return table

    def save(self, path: PathLike, *, layout: str | None = None) -> None:
        """Write the vertices to .csv, a workbook to .xlsx, or the whole contour as JSON.

        `layout` is "csv", "xlsx", "json", "points" for the table of `points` as CSV, or "benchmark"
        for that of the contour benchmarking exercise. `contourx.load` reads the JSON.

        Args:
            path: The file to write.
            layout: "csv", "xlsx", "json", "points" or "benchmark". By default, the file's ending
                says.
        """
        usual = {".csv": "csv", ".xlsx": "xlsx"}.get(Path(path).suffix.lower(), "json")
        layout = choice(layout or usual, "layout", ("csv", "xlsx", "json", "points", "benchmark"))
        if layout == "points":
            basis = {"state duration (h)": self._details.get("state_duration")}
            write_csv(labelled(self.points()).assign(**basis), path)
            return
        if layout == "xlsx":
            about = {
                "method": self.method,
                "return period (years)": self.return_period,
                **self.fixed,
                **self.details,
            }
            about["state duration (h)"] = about.pop("state_duration", None)
            tables = {
                "Points": labelled(self.points()),
                "Vertices": labelled(self.to_frame()),
                "Review": self.review(),
                "About": facts_table(about),
            }
            write_workbook({name: [("", table)] for name, table in tables.items()}, path)
            return
        if layout == "benchmark":
            write_benchmark_layout(self._view, path)
            return
        if layout == "csv":
            labels = dict(zip(self.names, self._view.own.labels, strict=True))
            write_csv(self.to_frame().rename(columns=labels), path)
            return
        try:
            saving.save(self, path)
        except saving.NotSaveable:
            region = LevelRegion.standing_in_for(self._view.shape)
            details = {**self._details, **({"sliced_at": self.fixed} if self._view.fixed else {})}
            saving.save(replace(self, _view=View(region, self._view.own), _details=details), path)
            if len(self._view.kept) > 2:
                warn(
                    "this contour depends on your own functions, which JSON cannot hold. Its"
                    " vertices are saved exactly, but contains and slice will use a grid.",
                    GeometryWarning,
                )

    def plot(
        self, data: TableLike | None = None, *, ax: "Axes | None" = None, interactive: bool = False
    ) -> "Figure":
        """Draw the contour, over the data if given. See `contourx.plot_contours`.

        Args:
            data: The time series to draw under the contour.
            ax: The matplotlib Axes to draw on. By default, a new figure is made.
            interactive: Whether to give a surface as a plotly Figure.

        Returns:
            The matplotlib Figure.
        """
        return draw_contours([curve_of(self)], data, ax=ax, interactive=interactive)


def view_of(contour: Contour) -> View:
    return contour._view  # noqa: SLF001


def doubts_of(contour: Contour) -> tuple[Doubt, ...]:
    """An older saved contour holds only the texts of its failed checks, so physics is asked again."""
    doubts, checks = contour._doubts, contour._checks  # noqa: SLF001
    if doubts or not any(check.doubt for check in checks):
        return doubts
    physical = checks_of(view_of(contour), contour.return_period, contour.details, None)[1]
    others = [c for c in checks if c.doubt and c.name in _KINDS]
    return (*physical, *(Doubt(_KINDS[c.name], 0, c.found, c.doubt) for c in others))


def curve_of(contour: Contour) -> Curve:
    quantile = contour.details.get("quantile")
    return Curve(view_of(contour), contour.method, contour.return_period, quantile)


def with_details(contour: Contour, **details: Any) -> Contour:
    return replace(contour, _details={**contour.details, **details})
