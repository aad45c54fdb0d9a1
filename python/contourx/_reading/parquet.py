"""Parquet tables."""

import io
import json
from typing import Any

import pandas as pd

from .._base.arguments import import_extra
from .._base.errors import InputError
from .._base.quantities import split_unit
from .sheet import NothingHere, Options, Sheet, check_bytes, check_rows
from .table import Table
from .tabular import sheet_of
from .time_columns import side_by_side


def read_parquet(raw: bytes, options: Options) -> Sheet:
    arrow = import_extra("pyarrow", "parquet", "reading Parquet")
    parquet = import_extra("pyarrow.parquet", "parquet", "reading Parquet")
    try:
        file = parquet.ParquetFile(io.BytesIO(raw))
        check_rows(file.metadata.num_rows)
        check_bytes(8 * file.metadata.num_rows * file.metadata.num_columns)
        whole = file.read(use_threads=False)
        kept = [j for j, own in enumerate(whole.schema) if not arrow.types.is_nested(own.type)]
        cells = [_plain(whole.column(j), arrow) for j in kept]
        listed = _listed_units(whole.schema.metadata or {})
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"the Parquet file is truncated or damaged ({error}).") from None
    if not whole.num_rows or not kept:
        raise NothingHere("it has no rows of data, only a header.")
    names: list[str] = []
    units = []
    for j in kept:
        own = whole.schema.field(j)
        name, unit = split_unit(own.name)
        stated = (own.metadata or {}).get(b"units", b"").decode(errors="replace")
        names.append(f"column {len(names)}" if name.startswith("__index_level_") else name)
        aware = getattr(own.type, "tz", None)
        units.append("UTC" if aware else unit or stated or str(listed.get(own.name, "")))
    # pandas writes its index last, where the rows' numbers would count as a measurement.
    own_columns = [
        j for j, name in enumerate(names) if name != f"column {j}" or cells[j].dtype.kind != "i"
    ]
    table = Table(names, units, cells, lambda row: f"row {row + 1}", options.decimal)
    return sheet_of(side_by_side(table.of_columns(own_columns), options), "Parquet", options)


def _plain(column: Any, arrow: Any) -> pd.Series:
    """In NumPy's types, with times in UTC."""
    if arrow.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if arrow.types.is_timestamp(column.type):
        column = column.cast(arrow.timestamp(column.type.unit))
    elif arrow.types.is_decimal(column.type):
        column = column.cast(arrow.float64())
    return column.to_pandas(date_as_object=False)


def _listed_units(metadata: dict[bytes, bytes]) -> dict[str, Any]:
    """The units of a table that pandas saved with its attrs."""
    try:
        return dict(json.loads(metadata[b"PANDAS_ATTRS"])["units"])
    except (KeyError, TypeError, ValueError):
        return {}
