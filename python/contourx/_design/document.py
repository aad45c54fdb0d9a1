"""A design basis as sections, which the report and the workbook both show."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from .._base.arguments import choice
from .._base.errors import collected_warnings
from .._base.files import PathLike, replacing
from .._base.notebook import notebook_html
from .._base.workbook import write_workbook
from .._contour.contour import Contour
from .._studies.page import bullets, image, table_html, tag, write_page

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Table:
    name: str  # Its key in `DesignBasis.tables`.
    title: str
    table: pd.DataFrame
    sheet: str  # Empty for a table that only the report shows.
    in_report: bool = True
    shown: pd.DataFrame | None = None  # In the report, if that is not the table itself.


@dataclass(frozen=True, eq=False)
class Picture:
    description: str
    draw: Callable[[], "Figure"]


Part = str | list[str] | Table | Picture


@dataclass(frozen=True, eq=False, repr=False)
class DesignBasis:
    """`design_basis` makes it. `contours` are those of all directions and the whole year."""

    title: str
    contours: list[Contour]
    warnings: tuple[str, ...]
    _sections: dict[str, list[Part]]
    _weis: Callable[[], str]

    def _repr_html_(self) -> str:
        return notebook_html(
            self.title,
            {table.title: table.table for table in self._tables if table.sheet == "Summary"},
        )

    def __repr__(self) -> str:
        return f"<{self.title}: {', '.join(self.tables)}>"

    @property
    def _tables(self) -> list[Table]:
        return [
            part for parts in self._sections.values() for part in parts if isinstance(part, Table)
        ]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table by name, with units in its headers."""
        return {own.name: own.table.copy() for own in self._tables}

    def save(self, path: PathLike) -> None:
        """Write the design basis to a file.

        Args:
            path: Ending in .xlsx for the workbook, .html for the self-contained report, or .yaml
                for the metocean conditions that WEIS reads.

        Raises:
            InputError: For .yaml, if the design basis lacks Tp or a wind at the hub.
        """
        ending = choice(
            Path(path).suffix.lower(),
            "the file's ending",
            (".xlsx", ".html", ".htm", ".yaml", ".yml"),
        )
        if ending in (".yaml", ".yml"):
            text = self._weis()
            with replacing(path) as scratch:
                scratch.write_text(text, encoding="utf-8")
            return
        if ending == ".xlsx":
            sheets: dict[str, list[tuple[str, pd.DataFrame]]] = {}
            for own in (own for own in self._tables if own.sheet):
                sheets.setdefault(own.sheet, []).append((own.title, own.table))
            write_workbook(sheets, path)
            return
        with collected_warnings():  # They are in the report.
            body = [
                text
                for title, parts in self._sections.items()
                for text in (tag("h2", title), *map(_html, parts))
            ]
        write_page(self.title, body, path)


def _html(part: Part) -> str:
    if isinstance(part, Picture):
        figure = part.draw()
        if figure.get_layout_engine():
            figure.set_layout_engine("tight")  # These simple figures need no second pass.
        return image(figure, part.description)
    if isinstance(part, Table):
        css = "facts" if list(part.table.columns) == ["item", "value"] else ""
        table = part.table if part.shown is None else part.shown
        return tag("h3", part.title) + table_html(table, css) if part.in_report else ""
    return tag("p", part) if isinstance(part, str) else bullets(part)
