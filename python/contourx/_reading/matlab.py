"""MATLAB files: vectors, alone, in structs or as the columns of a matrix."""

import io
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, import_extra
from .._base.errors import InputError
from .._base.quantities import PERIODS, key, quantity
from .sheet import Options, Sheet, check_bytes, check_rows, some_of
from .table import Table
from .tabular import sheet_of
from .time_columns import is_time_column, rank_of_time


def _load(raw: bytes) -> Mapping[str, Any]:
    if raw.startswith(b"MATLAB 7.3"):
        h5py = import_extra("h5py", "netcdf", "reading a version 7.3 MATLAB file")
        return h5py.File(io.BytesIO(raw))
    import scipy.io

    check_bytes(sum(8 * math.prod(shape) for _, shape, _ in scipy.io.whosmat(io.BytesIO(raw))))
    return scipy.io.loadmat(io.BytesIO(raw), simplify_cells=True)


def _vectors(
    group: Mapping[str, Any], owner: str, skipped: list[str]
) -> Iterator[tuple[str, str, Array]]:
    """Each vector with the name of its struct, and its own."""
    for name, value in group.items():
        if name.startswith(("__", "#")):
            continue
        if isinstance(value, Mapping):
            yield from _vectors(value, f"{owner}.{name}".lstrip("."), skipped)
            continue
        if isinstance(value, list) and all(isinstance(item, Mapping) for item in value):
            structs = {f"{name}{number}": own for number, own in enumerate(value[:64], 1)}
            yield from _vectors(structs, owner, skipped)
            continue
        check_bytes(8 * getattr(value, "size", 0))
        numeric = getattr(value, "dtype", np.dtype(object)).kind in "fiu"
        if getattr(value, "attrs", {}).get("MATLAB_class") in (b"char", b"datetime", b"table"):
            numeric = False
        array = np.squeeze(value) if numeric else np.zeros(())
        if array.ndim == 1:
            yield owner, name, array
        elif array.ndim == 2 and 0 < min(array.shape) <= 64:
            columns = array.T if len(array) > array.shape[1] else array
            # A matrix that starts with a time is a table of its own.
            timed = columns[0][0] > 1e4 and (np.diff(columns[0]) > 0).all()
            own = f"{owner}.{name}".lstrip(".") if timed else owner
            yield from ((own, f"{name}_{j + 1}", column) for j, column in enumerate(columns))
        else:
            skipped.append(name)


def read_matlab(raw: bytes, options: Options) -> Sheet:
    skipped: list[str] = []
    try:
        vectors = list(_vectors(_load(raw), "", skipped))
    except InputError:
        raise
    except Exception as error:  # scipy and h5py raise many kinds for a damaged file.
        raise InputError(f"the MATLAB file is truncated or damaged ({error}).") from None
    if not vectors:
        raise InputError(
            "it holds no numeric vectors. MATLAB tables and datetimes cannot be read elsewhere:"
            " save plain vectors, with the time as a datenum."
        )
    check_rows(max(len(values) for *_, values in vectors))
    groups: dict[tuple[str, int], list[tuple[str, Array]]] = {}
    for owner, name, values in vectors:
        groups.setdefault((owner, len(values)), []).append((name, values))
    timed = {own: found for own, group in groups.items() if (found := _times(group, options))}
    if not timed:
        lengths = Counter(len(values) for *_, values in vectors)
        timed = {max(groups, key=lambda own: own[1] * lengths[own[1]]): []}
    for own in [own for own in groups if own not in timed]:
        # A struct without a time shares the only one of its length.
        hosts = [host for host in timed if host[1] == own[1]]
        if len(hosts) == 1:
            groups[hosts[0]] += groups[own]
        else:
            skipped += [name for name, _ in groups[own]]

    tables = [
        (owner, table)
        for (owner, rows), times in timed.items()
        if len(groups[owner, rows]) > len(times) or len(timed) == 1
        for table in _by_time(_table(groups[owner, rows]), times, options)
    ]
    if not tables:
        raise InputError("it has no columns but the time.")
    sheet = sheet_of([t for _, t in tables], "MATLAB", options, labels=[o for o, _ in tables])
    if skipped:
        sheet.notes.append(
            f"these are not vectors with a time of their length: {some_of(skipped)}."
        )
    return sheet


def _table(group: list[tuple[str, Array]]) -> Table:
    names = [name for name, _ in group]
    cells = [pd.Series(np.asarray(values, float), copy=False) for _, values in group]
    named = not names[0].endswith("_1")
    return Table(names, [""] * len(names), cells, lambda row: f"row {row + 1}", named=named)


def _times(group: list[tuple[str, Array]], options: Options) -> list[int]:
    """The vectors that are times, without those that repeat the first."""
    table = _table(group)
    found = [
        j for j, name in enumerate(table.names)
        if name == options.time or (is_time_column(table, j) and rank_of_time(name) < 3)
    ]  # fmt: skip
    return found[:1] + [j for j in found[1:] if not table.cells[j].equals(table.cells[found[0]])]


def _by_time(table: Table, times: list[int], options: Options) -> list[Table]:
    """Loose vectors come in no order, so only their names can say which time is whose."""
    others = [j for j in range(len(table.names)) if j not in times]
    subjects = {j: re.sub("time|datenum|date|^t|t$", "", key(table.names[j])) for j in times}
    if len(times) < 2 or not any(subjects.values()):
        return [table]

    def owner(column: int) -> int | None:
        name, kind = key(table.names[column]), quantity(table.names[column]) or ""
        about = "wind" if "wind" in kind else "wave" if kind in ("hs", *PERIODS) else kind
        fits = [
            j for j, own in subjects.items()
            if (name.endswith(own) if own.isdigit() else own and (own in name or own.rstrip("s") in about))
        ]  # fmt: skip
        plain = [j for j, own in subjects.items() if not own]
        return next((own[0] for own in (fits, plain if kind else []) if len(own) == 1), None)

    owners = {j: owner(j) for j in others}
    if options.time is None and set(times) - set(owners.values()):
        owners = dict.fromkeys(others)  # A time without a vector shows that the names misled.
    for named in (j for j in times if table.names[j] == options.time):
        owners = {j: named if own is None else own for j, own in owners.items()}
    if unsure := [table.names[j] for j, own in owners.items() if own is None]:
        raise InputError(
            f"it has the times {some_of(table.names[j] for j in times)}, and nothing says which is"
            f" that of {some_of(unsure)}. Name it with time=, or save each time in a struct with"
            " its own vectors."
        )
    return [table.of_columns([j, *(k for k in others if owners[k] == j)]) for j in times]
