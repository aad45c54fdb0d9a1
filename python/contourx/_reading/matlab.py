"""MATLAB files: vectors of one length, alone, in structs or as the columns of a matrix."""

import io
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, import_extra
from .._base.errors import InputError
from .sheet import Options, Sheet, check_bytes, check_rows
from .time_columns import Table, find_times


def _load(raw: bytes) -> Mapping[str, Any]:
    if raw.startswith(b"MATLAB 7.3"):
        h5py = import_extra("h5py", "netcdf", "reading a version 7.3 MATLAB file")
        return h5py.File(io.BytesIO(raw))
    import scipy.io

    check_bytes(sum(8 * math.prod(shape) for _, shape, _ in scipy.io.whosmat(io.BytesIO(raw))))
    return scipy.io.loadmat(io.BytesIO(raw), simplify_cells=True)


def _vectors(group: Mapping[str, Any], skipped: list[str]) -> Iterator[tuple[str, Array]]:
    for name, value in group.items():
        if name.startswith(("__", "#")):
            continue
        if isinstance(value, Mapping):
            yield from _vectors(value, skipped)
            continue
        check_bytes(8 * getattr(value, "size", 0))
        numeric = getattr(value, "dtype", np.dtype(object)).kind in "fiu"
        if getattr(value, "attrs", {}).get("MATLAB_class") in (b"char", b"datetime", b"table"):
            numeric = False
        array = np.squeeze(value) if numeric else np.zeros(())
        if array.ndim == 1:
            yield name, array
        elif array.ndim == 2 and min(array.shape) <= 64:
            columns = array.T if len(array) > array.shape[1] else array
            yield from ((f"{name}_{j + 1}", column) for j, column in enumerate(columns))
        else:
            skipped.append(name)


def read_matlab(raw: bytes, options: Options) -> Sheet:
    skipped: list[str] = []
    try:
        vectors = list(_vectors(_load(raw), skipped))
    except InputError:
        raise
    except Exception as error:  # scipy and h5py raise many kinds for a damaged file.
        raise InputError(f"the MATLAB file is truncated or damaged ({error}).") from None
    if not vectors:
        raise InputError(
            "it holds no numeric vectors. MATLAB tables and datetimes cannot be read elsewhere:"
            " save plain vectors, with the time as a datenum."
        )
    lengths = Counter(len(values) for _, values in vectors)
    rows = max(lengths, key=lambda length: length * lengths[length])
    check_rows(rows)
    skipped += [name for name, values in vectors if len(values) != rows]
    names = [name for name, values in vectors if len(values) == rows]
    columns = [np.asarray(values, float) for _, values in vectors if len(values) == rows]
    table = Table(
        names,
        [""] * len(names),
        [pd.Series(values, copy=False) for values in columns],
        columns.__getitem__,
        lambda row: f"row {row + 1}",
        named=not names[0].endswith("_1"),
    )
    notes = [f"these are not vectors of {rows:,} numbers: {', '.join(skipped)}."] * bool(skipped)
    times, used = find_times(table, options, notes)
    kept = [j for j in range(len(names)) if j not in used]
    return Sheet(
        "MATLAB", times, [names[j] for j in kept], [""] * len(kept), lambda k: columns[kept[k]],
        notes=notes,
    )  # fmt: skip
