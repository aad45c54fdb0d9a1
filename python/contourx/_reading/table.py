"""Raw columns, as text, workbooks, MATLAB and Parquet files all hold them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .cells import Where, clean, is_number, to_numbers


@dataclass(frozen=True)
class Table:
    names: list[str]
    units: list[str]
    cells: list[pd.Series]
    where: Where
    decimal: str | None = None
    named: bool = True
    described: Mapping[str, str] = field(default_factory=dict)  # What the rows call a column.
    wheres: Sequence[Where] = ()  # For each column, where they come from different lines.

    @classmethod
    def beside(cls, tables: Sequence["Table"]) -> "Table":
        """Of tables with one column each."""
        return replace(
            tables[0],
            names=[table.names[0] for table in tables],
            units=[table.units[0] for table in tables],
            cells=[table.cells[0] for table in tables],
            wheres=[table.where for table in tables],
        )

    def spread(self, column: int, rows: Array, name: str, unit: str) -> "Table":
        """These rows of one column, with an empty cell for -1."""
        cells = self.cells[column].reset_index(drop=True).reindex(rows).reset_index(drop=True)
        where = self.where
        return Table([name], [unit], [cells], lambda row: where(int(rows[row])), self.decimal)

    def numbers(self, column: int) -> Array:
        where = self.wheres[column] if self.wheres else self.where
        return to_numbers(self.cells[column], self.decimal, self.names[column], where)

    def with_words_numbered(self, column: int, words: list[str]) -> "Table":
        """The column holds its words' places in the list, which gains those that are new."""
        marks, found = pd.factorize(self.cells[column])
        texts = [str(word).strip() for word in found]
        places = {text: k for k, text in enumerate(dict.fromkeys([*words, *texts]))}
        words[:] = places
        cells = list(self.cells)
        cells[column] = pd.Series(np.array([*map(places.get, texts), np.nan])[marks])
        return replace(self, cells=cells)

    def mostly(self, column: int, test: Callable[[str], bool]) -> bool:
        cells = self.cells[column]
        sample = cells.iloc[:: len(cells) // 20 + 1].dropna()
        sample = sample if len(sample) else cells.dropna().iloc[:20]
        return 2 * sum(test(clean(str(cell))) for cell in sample) > len(sample)

    def is_numeric(self, column: int) -> bool:
        return self.cells[column].dtype.kind in "fiu" or self.mostly(column, is_number)

    def of_columns(self, columns: Sequence[int]) -> "Table":
        return replace(
            self,
            names=[self.names[j] for j in columns],
            units=[self.units[j] for j in columns],
            cells=[self.cells[j] for j in columns],
        )

    def of_rows(self, rows: Array) -> "Table":
        where = self.where
        cells = [column.iloc[rows] for column in self.cells]
        return replace(self, cells=cells, where=lambda row: where(int(rows[row])))
