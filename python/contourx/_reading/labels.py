"""Tables whose rows say what they hold: a quantity, a unit, a height or a version."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.errors import InputError
from .._base.quantities import key, quantity, split_unit
from .._base.units import conversion
from . import providers
from .flags import is_flag_name
from .places import station_name
from .providers import is_like
from .table import Table

_MOST_LABELS = 200
_PLACES = (providers.STATION, providers.LATITUDE, providers.LONGITUDE, providers.GRID_X, providers.GRID_Y)  # fmt: skip


@dataclass(frozen=True)
class _Roles:
    """The columns of a table without its time, by what they do."""

    places: list[int]
    measured: list[int]
    flags: list[int]
    units: list[int]
    value: int | None  # The one column of numbers, where rows name their quantity.
    quantity: int | None


def widened(table: Table, times: Array | None, notes: list[str]) -> tuple[Table, Array | None]:
    """With a row for each time and place, a column for each label, and the units that cells state."""
    roles = _roles(table)
    several = roles.quantity is not None and table.cells[roles.quantity].nunique() > 1
    if times is not None and (several or not (times[1:] > times[:-1]).all()):
        moments = _combined(
            [pd.Series(times.view(np.int64)), *(table.cells[j] for j in roles.places)]
        )
        labels = [roles.quantity] if several and roles.quantity is not None else []
        labels += _levels(table, roles, moments, labels)
        if labels:
            listed = " and ".join(repr(table.names[j]) for j in labels)
            notes.append(f"rows of one time that differ in {listed} are read as one row.")
            return _pivoted(table, roles, labels, moments, times)
    if roles.quantity is not None and roles.value is not None and not several:
        name, unit = split_unit(_first(table.cells[roles.quantity]))
        units = [u or unit if j == roles.value else u for j, u in enumerate(table.units)]
        table = replace(table, units=units, described={table.names[roles.value]: name})
    return _with_stated_units(table, roles), times


def _first(cells: pd.Series) -> str:
    return next((station_name(cell) for cell in cells.dropna().iloc[:1]), "")


def _roles(table: Table) -> _Roles:
    keys = [key(name) for name in table.names]
    places = [j for j, name in enumerate(keys) if is_like("|".join(_PLACES), name)]
    flags = [j for j, name in enumerate(table.names) if is_flag_name(name)]
    others = [j for j in range(len(keys)) if j not in places + flags]
    measured = [j for j in others if table.is_numeric(j)]
    texts = [j for j in others if j not in measured and not table.mostly(j, _is_decimal)]
    units = [j for j in texts if is_like(providers.UNIT_COLUMN, keys[j])]
    values = [j for j in measured if is_like(providers.VALUE_COLUMN, keys[j])] or [
        j for j in measured if not is_like(providers.LEVEL_COLUMN, keys[j])
    ]
    if len(values) != 1 or quantity(table.names[values[0]]):
        return _Roles(places, measured, flags, units, None, None)

    def merit(column: int) -> tuple[float, int]:
        labels = table.cells[column].dropna().unique()
        known = sum(quantity(str(label)) is not None for label in labels[:_MOST_LABELS])
        return (known + is_like(providers.QUANTITY_COLUMN, keys[column]) / 2, len(labels))

    merits = {j: merit(j) for j in texts if j not in units}
    best = max(merits, key=merits.__getitem__, default=None)
    named = best is not None and merits[best][0] > 0
    return _Roles(places, measured, flags, units, values[0], best if named else None)


def _is_decimal(cell: str) -> bool:
    return re.match(r"[-+]?\d+[.,]\d", cell) is not None


def _combined(columns: Sequence[pd.Series]) -> Array:
    """A number for each distinct row of these columns, in the order of appearance."""
    marks = np.zeros(len(columns[0]), np.int64)
    for cells in columns:
        codes, distinct = pd.factorize(cells)
        marks = pd.factorize(marks * (len(distinct) + 1) + codes + 1)[0]
    return marks


def _levels(table: Table, roles: _Roles, moments: Array, labels: list[int]) -> list[int]:
    """The columns that tell apart rows of one time, where such rows are the rule and no accident."""
    marks = _combined([pd.Series(moments), *(table.cells[j] for j in labels)])
    counts = np.bincount(marks)
    if np.count_nonzero(counts > 1) < max(3, 0.1 * len(counts)):
        return []
    spared = [*roles.places, *roles.flags, *roles.units, *labels, roles.value]
    named = [j for j, name in enumerate(table.names) if is_like(providers.LEVEL_COLUMN, key(name))]
    unnamed = [
        j for j, name in enumerate(table.names)
        if j not in named and not quantity(name) and 1 < table.cells[j].nunique() <= counts.max()
        and (j not in roles.measured or not (table.numbers(j) % 1 > 0).any())
    ]  # fmt: skip
    found: list[int] = []
    for j in (*named, *unnamed):
        finer = _combined([pd.Series(marks), table.cells[j]])
        if j not in spared and finer.max() + 1 > 1.05 * (marks.max() + 1):
            found, marks = [*found, j], finer
    measures = any(j not in found for j in roles.measured)
    return found if measures and marks.max() + 1 > 0.9 * len(marks) else []


def _pivoted(
    table: Table, roles: _Roles, labels: list[int], moments: Array, times: Array
) -> tuple[Table, Array]:
    groups = _combined([table.cells[j] for j in labels])
    if groups.max() >= _MOST_LABELS:
        raise InputError(
            f"its rows differ in {table.names[labels[-1]]!r}, which takes more than the limit of"
            f" {_MOST_LABELS} values. Keep the rows that you need."
        )
    # A row that repeats its time and its labels gets a place of its own, and is reported later.
    repeats = pd.Series(moments).groupby([moments, groups]).cumcount()
    slots = _combined([pd.Series(moments), repeats])
    firsts = np.unique(slots, return_index=True)[1]
    if len(firsts) * (groups.max() + 1) > 50 * len(slots) + 1e6:
        raise InputError(f"the rows of each {table.names[labels[0]]!r} have times of their own. Keep those that you need.")  # fmt: skip

    long = roles.quantity in labels
    if long:
        apart = [j for j in (roles.value, *roles.flags) if j is not None and not re.match("pos|lat|lon|dep", key(table.names[j]))]  # fmt: skip
    elif key(table.names[labels[0]]) == providers.VERSIONS:
        apart = []
    else:
        apart = [j for j in roles.measured if j not in labels and table.cells[j].groupby(slots).nunique().max() > 1]  # fmt: skip
        apart += roles.flags if apart else []

    columns = []
    for group, marks in enumerate(_marks(table, roles, labels, groups) if apart else ()):
        rows = np.flatnonzero(groups == group)
        part = _with_stated_units(table.of_rows(rows), roles)
        taken = np.full(len(firsts), -1)
        taken[slots[rows]] = np.arange(len(rows))
        for j in apart:
            name, unit = split_unit(_name(table, roles, j, marks, long))
            columns.append(part.spread(j, taken, name, part.units[j] or unit))
    whole = table if apart else _with_stated_units(table, roles)
    for j in range(len(table.names)):
        if j not in (*apart, *labels, *roles.units):
            rows = np.flatnonzero(whole.cells[j].notna())[::-1]
            taken = np.full(len(firsts), -1)
            taken[slots[rows]] = rows
            columns.append(whole.spread(j, taken, table.names[j], whole.units[j]))
    return Table.beside(columns), times[firsts]


def _marks(table: Table, roles: _Roles, labels: list[int], groups: Array) -> list[list[str]]:
    """What each group's labels add to a name. A quantity at a single level does without the level."""
    firsts = np.unique(groups, return_index=True)[1]
    marks = []
    for j in labels:
        is_length = j in roles.measured and is_like(providers.HEIGHT_COLUMN, key(table.names[j]))
        suffix = (table.units[j] or "m") if is_length else ""
        marks.append([station_name(cell) + suffix for cell in table.cells[j].iloc[firsts]])
    found = [list(row) for row in zip(*marks, strict=True)]
    if labels[0] != roles.quantity:
        return found
    return [row if marks[0].count(row[0]) > 1 else row[:1] for row in found]


def _name(table: Table, roles: _Roles, column: int, marks: list[str], long: bool) -> str:
    name = table.names[column]
    if long and roles.value is not None:
        return "_".join([*marks, name.removeprefix(table.names[roles.value]).strip("_ ")]).rstrip(
            "_"
        )
    judged = max((n for n in table.names if n != name and name.startswith(n)), key=len, default="")
    if column in roles.flags:
        return "_".join(filter(None, [judged, *marks, name.removeprefix(judged).strip("_ ")]))
    return "_".join([name, *marks])


def _with_stated_units(table: Table, roles: _Roles) -> Table:
    """A column of units serves the column that it names, or the values, or the column before it."""
    units, cells = list(table.units), list(table.cells)
    for column in roles.units:
        stem = re.sub(providers.UNIT_WORDS, "", key(table.names[column]))
        owners = [j for j in roles.measured if key(table.names[j]) == stem]
        owners += [] if roles.value is None else [roles.value]
        owners += [j for j in reversed(roles.measured) if j < column]
        codes, stated = pd.factorize(table.cells[column])
        if not (owners and len(stated)) or units[j := owners[0]]:
            continue
        units[j] = str(stated[0]).strip()
        if len(stated) > 1:
            factors = [conversion(table.names[j], str(unit).strip(), units[j]) for unit in stated]
            cells[j] = pd.Series(table.numbers(j) * np.array([*factors, 1])[codes])
    return replace(table, units=units, cells=cells)
