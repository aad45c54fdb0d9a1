"""The one step from users' data to valid states on a regular time grid."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, Array, CachesCore, Duration, floats, frozen, hours
from .._base.conventions import unit_of_attributes
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import find
from .calendars import real_times
from .marks import labels_of, marks_of
from .time_grid import Grid, put_on_grid
from .variables import Variables

OF_THE_GRID = object()  # Marks the warnings of putting rows on their time grid.
GridOfStep = Callable[[float | None], Grid]


@dataclass(frozen=True, eq=False, repr=False)
class Record(CachesCore):
    """Rows without a missing value. `slots` counts time steps, so a gap takes no room."""

    values: Array
    slots: Array
    time_step: float | None  # Hours.
    start: float | None  # Slot 0, in seconds since 1970; None if the record has no calendar.
    variables: Variables
    share: float = 1.0  # For a subset: its share of the whole record's rows.
    calendar_years: float | None = None  # For a subset: the whole record's observed time.
    populations: Array | None = None  # Each row's, as its place among the names.
    population_names: tuple[str, ...] = ()
    whole: "Record | None" = field(default=None, init=False)  # Known until a subset is resampled.

    def __post_init__(self) -> None:
        if self.values.shape != (len(self.slots), len(self.variables)):
            raise InputError("a record needs a slot for each row and a name for each column.")

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def core(self) -> _core.Series:
        timing = self.time_step or 0, self.start
        subset = self.share, self.calendar_years or 0
        labels = np.zeros(0, np.int32) if self.populations is None else self.populations
        return _core.Series(
            self.values,
            self.slots,
            *timing,
            self.variables.core,
            *subset,
            labels,
            self.population_names,
        )

    @property
    def step(self) -> float:
        """The time step, for work that cannot do without it."""
        if self.time_step is None:
            raise InputError(
                "the data has no DatetimeIndex, so its time step is unknown."
                " Give time_step=, such as '1h'."
            )
        return self.time_step

    @cached_property
    def years(self) -> float:
        """The time in which a storm would have been seen. Short gaps hide none."""
        return self.calendar_years or _core.observed_years(self.slots, self.step)

    @property
    def sampled_years(self) -> float:
        """The time that the rows themselves stand for."""
        return len(self) * self.step / HOURS_PER_YEAR

    def select(self, rows: Array) -> "Record":
        labels = None if self.populations is None else self.populations[rows]
        return replace(
            self,
            values=np.asfortranarray(self.values[rows]),
            slots=self.slots[rows],
            populations=labels,
        )

    def as_one_population(self) -> "Record":
        return (
            self
            if self.populations is None
            else replace(self, populations=None, population_names=())
        )

    def column(self, column: int) -> "Record":
        return self.with_values(self.values[:, [column]], self.variables.select([column]))

    def subset(self, chosen: Array) -> "Record":
        """The marked rows, whose return periods stay in the years of this record."""
        if chosen.all():
            return self
        if not chosen.any():
            raise InputError("where selects none of the record's states. Check its condition.")
        years = self.years if self.time_step else None
        share = self.share * float(chosen.mean())
        part = replace(self.select(chosen), share=share, calendar_years=years)
        object.__setattr__(part, "whole", self.whole or self)
        return part

    def steps_in(self, duration: float) -> int:
        return int(duration / self.step + 1e-9)

    def times(self, rows: Any = slice(None)) -> pd.Index:
        """Rows' times on the grid, or the time elapsed if there is no calendar."""
        seconds = np.round(self.slots[rows] * self.step * 3600 + (self.start or 0)).astype(np.int64)
        return pd.Index(seconds.view("m8[s]" if self.start is None else "M8[s]"), name="time")

    def months(self) -> Array:
        """Each row's, from 0, for a record with a calendar."""
        return self.times().to_numpy().astype("M8[M]").astype(np.int64) % 12

    def places(self, longest_gap: int) -> Array:
        """The slots, with longer gaps cut to this many steps."""
        return np.cumsum(np.minimum(np.diff(self.slots, prepend=self.slots[0]), longest_gap + 1))

    def storm_starts(self, rows: Array, reach: int) -> Array:
        """Which of these ascending rows lie more than `reach` steps after the one before."""
        return np.flatnonzero(np.diff(self.slots[rows], prepend=-reach - 1) > reach)

    def with_values(self, values: Array, variables: Variables | None = None) -> "Record":
        other = replace(self, values=values, variables=variables or self.variables)
        object.__setattr__(other, "whole", self.whole)
        return other

    def holding(self, series: _core.Series) -> "Record":
        """With the rows that the core made of this record's."""
        other = replace(self, values=series.values, slots=series.slots, populations=None)
        vars(other).update(whole=self.whole, core=series)
        return other


@dataclass(frozen=True, eq=False)
class TimedColumns:
    """A table that was read, before it is a DataFrame. A grid's sites never need one."""

    times: Array  # Milliseconds.
    values: Array  # A row for each name.
    names: list[str]
    attrs: dict[str, Any]
    shared_grid: GridOfStep | None = None  # Of all the times, where other sites have the same.

    def frame(self) -> pd.DataFrame:
        """Indexed in nanoseconds, which every library expects, unless the years do not fit in them."""
        ticks = self.times.view(np.int64)
        fits = max(-ticks[0], ticks[-1]) < 9e12
        stamps = (ticks * 1_000_000).view("M8[ns]") if fits else ticks.view("M8[ms]")
        index = pd.DatetimeIndex(stamps, name="time", copy=False)
        table = pd.DataFrame(self.values.T, index=index, columns=self.names, copy=False)
        table.attrs = self.attrs
        return table


def as_frame(data: Any) -> pd.DataFrame:
    """A DataFrame of the variables, with any time as its index."""
    if isinstance(data, str | os.PathLike):
        raise InputError(f"the data is {str(data)!r}, not a table. Read a file with contourx.read.")
    if hasattr(data, "to_dataset") and not hasattr(data, "data_vars"):
        data = data.to_dataset(name=data.name or "x0")
    if hasattr(data, "data_vars"):
        dataset = data.squeeze(drop=True)
        if len(dataset.sizes) != 1:
            raise InputError(
                f"the Dataset has dimensions {tuple(dataset.sizes)}. Select one point first, or"
                " use map_sites."
            )
        names = [name for name, values in dataset.data_vars.items() if values.ndim]
        data = dataset.to_dataframe()[names]
        data.attrs["units"] = {str(n): unit_of_attributes(dataset[n].attrs) for n in names}
    if isinstance(data, pd.Series):
        attrs, data = data.attrs, data.to_frame()
        data.attrs = attrs
    if isinstance(data, dict):
        data = pd.DataFrame(data)
    if not isinstance(data, pd.DataFrame):
        values = floats(data, "data")
        if values.ndim not in (1, 2):
            raise InputError(f"data has shape {values.shape}. Give one row for each state.")
        if values.ndim == 2 and 0 < len(values) < values.shape[1] > 64:
            raise InputError(f"data has shape {values.shape}. Transpose it: a row is a state.")
        return pd.DataFrame(values, copy=False)
    if isinstance(data.index, pd.PeriodIndex):
        data = data.to_timestamp()
    if hasattr(data.index, "calendar"):
        doubts: list[str] = []
        data = data.set_axis(pd.DatetimeIndex(real_times(data.index.to_numpy(), doubts)))
        data = data[data.index.notna()]
        for doubt in doubts:
            warn(doubt, DataWarning)
    stamps = [name for name, dtype in data.dtypes.items() if dtype.kind == "M"]
    if len(stamps) == 1 and data.index.dtype.kind not in "mM":
        data = data.set_index(stamps[0])
    if data.index.dtype.kind in "mM" and not hasattr(data.index, "asi8"):  # As pyarrow's times.
        kind = pd.DatetimeIndex if data.index.dtype.kind == "M" else pd.TimedeltaIndex
        data = data.set_axis(kind(data.index))
    return data


def without_labels(table: pd.DataFrame, populations: Any) -> tuple[pd.DataFrame, Any]:
    """The variables, and the labels themselves if `populations` names their column."""
    if not isinstance(populations, str):
        return table, populations
    column = table.columns[find(populations, list(map(str, table.columns)))]
    return table.drop(columns=column), table[column]


def as_record(
    data: Any,
    time_step: Duration | None = None,
    *,
    like: Variables | None = None,
    where: Any = None,
    populations: Any = None,
) -> Record:
    """Drop rows with a missing value, and put the rest on their grid. Warns of what else it drops.

    With `like`, the data's columns are chosen to match those variables. `where` marks a subset.
    `populations` labels the rows, or names the column that does.
    """
    if isinstance(data, Record):
        return data if where is None else data.subset(marks_of(where, pd.RangeIndex(len(data))))
    if isinstance(data, TimedColumns):
        variables = Variables.named(data.names, data.attrs["units"])
        timing = data.times, time_step, data.attrs["calendar"], data.shared_grid
        return _on_grid(data.values.T, variables, *timing)[0]
    table, populations = without_labels(as_frame(data), populations)
    variables = like or Variables.named(table.columns, table.attrs.get("units"))
    times = None
    if table.index.dtype.kind in "mM":
        if table.index.hasnans:
            raise InputError("some times in the index are missing (NaT). Drop or mend those rows.")
        times = table.index.asi8.view(f"m8[{table.index.unit}]")
    calendar = table.index.dtype.kind == "M" and table.attrs.get("calendar", True)
    record, rows = _on_grid(
        _numbers(like.pick(table) if like else table), variables, times, time_step, calendar
    )
    if populations is not None:
        labels, names = labels_of(populations, table.index, rows)
        if len(names) > 1:
            record = replace(record, populations=frozen(labels), population_names=names)
    if where is None:
        return record
    marks = marks_of(where(table) if callable(where) else where, table.index)
    return record.subset(marks if rows is None else marks[rows])


def _on_grid(
    values: Array,
    variables: Variables,
    times: Array | None,
    time_step: Duration | None,
    calendar: bool,
    shared_grid: GridOfStep | None = None,
) -> tuple[Record, Array | None]:
    """Also gives the rows that are kept, or None if that is all of them as they are."""
    step = None if time_step is None else hours(time_step, "time_step")
    rows, start = _valid_rows(values, variables), None
    if times is None:
        slots = np.arange(len(values)) if rows is None else rows
    else:
        ticks_per_second = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}[
            np.datetime_data(times.dtype)[0]
        ]
        ticks = times.view(np.int64)
        if shared_grid and rows is None:
            grid = shared_grid(step)
        else:
            kept_ticks = ticks if rows is None else ticks[rows]
            grid = put_on_grid(kept_ticks, float(ticks_per_second), step)
        for note in grid.notes:
            warn(note, DataWarning, OF_THE_GRID)
        if grid.rows is not None:
            rows = grid.rows if rows is None else rows[grid.rows]
        slots, step, start = grid.slots, grid.step, grid.start if calendar else None
    # A copy, so that a fit does not change with the user's table.
    kept = np.array(values, order="F") if rows is None else values.T.take(rows, axis=1).T
    return Record(frozen(kept), frozen(slots), step, start, variables), rows


def _numbers(table: pd.DataFrame) -> Array:
    for place, (name, dtype) in enumerate(table.dtypes.items()):
        if dtype.kind in "mMc":
            raise InputError(f"column {name!r} holds {dtype}, not real numbers. Leave it out.")
        if dtype.kind not in "fiub":
            floats(table.iloc[:, place], f"column {name!r}")
    if all(dtype == np.float64 for dtype in table.dtypes):
        return table.to_numpy()
    return floats(table, "data")


def _valid_rows(values: Array, variables: Variables) -> Array | None:
    """The rows without NaN, or None if that is all of them."""
    if values.size == 0:
        raise InputError("the record has no rows. Check the file and the columns chosen.")
    finite = np.isfinite(values)
    if finite.all():
        return None
    for column, name in enumerate(variables.names):
        if (infinite := np.isinf(values[:, column])).any():
            raise InputError(
                f"column {name!r} is infinite in row {infinite.argmax()}."
                " Mark missing values with NaN."
            )
        if not finite[:, column].any():
            raise InputError(f"column {name!r} has no rows with a value. Leave it out.")
    rows = np.flatnonzero(finite.all(axis=1))
    if not len(rows):
        raise InputError(
            f"the record has no rows in which all of {', '.join(variables.names)} have a value."
            " Resample them to common times."
        )
    return rows


def thinned(values: Array, size: int = 8192) -> Array:
    """About `size` rows, evenly spread. An odd stride does not follow the time of day."""
    return values[:: len(values) // size | 1]
