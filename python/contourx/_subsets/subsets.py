"""What `by_sector` and `by_month` give."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._base.arguments import choice
from .._base.files import PathLike, write_csv
from .._base.notebook import notebook_html
from .._base.workbook import facts_table, write_workbook
from .._contour.contour import Contour, view_of
from .._contour.points import labelled
from .._data.variables import Column
from .plots import draw_panels, draw_peaks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CAPPED = "Capped sectors keep the total rate only within a factor of two: together they may be exceeded twice in the return period."


def _by_period(records: list[dict[str, Any]], labels: dict[str, str]) -> dict[str, float]:
    return {
        f"{record['return_period']:g}-year {label}": record[name]
        for record in records
        for name, label in labels.items()
    }


def _flags(records: list[dict[str, Any]]) -> str:
    periods: dict[str, list[str]] = {}
    for record in records:
        for flag in filter(None, record["flags"].split("; ")):
            periods.setdefault(flag, []).append(f"{record['return_period']:g}")
    return "; ".join(f"{flag} ({', '.join(years)} y)" for flag, years in periods.items())


@dataclass(frozen=True, eq=False, repr=False)
class Subsets:
    """Contours for each sector or month, and last for the whole record.

    `table` has a row for each subset and return period, with the state at the contour's peak, the
    subset's observed maximum, and any `doubts`, which `flags` gives in a few words.
    `contours` holds a list of them for each subset's name. On this `basis`, a subset is rated at
    `multiple` times the return period. A sector's `convention` is "from" or "towards".

    Args:
        table: A row for each subset and return period.
        contours: Each subset's contours, by its name.
        basis: "alone", "together" or "together-capped".
        multiple: Of the return period, at which each subset is rated.
        convention: Of the sectors' direction: "from" or "towards".
    """

    table: pd.DataFrame
    contours: dict[str, list[Contour]]
    basis: str
    multiple: float
    convention: str = ""

    def _repr_html_(self) -> str:
        return notebook_html(f"Basis: {self.basis}", {"The peak of each contour": self.summary()})

    def __repr__(self) -> str:
        text = self.summary().to_string(float_format=lambda value: f"{value:.4g}", na_rep="-")
        return f"{text}\n{CAPPED}" if self.basis == "together-capped" else text

    def summary(self) -> pd.DataFrame:
        """A row for each subset, with the peak's state at each return period side by side.

        Returns:
            A row for each subset.
        """
        kind, rows = self.table.columns[0], []
        labels = dict(zip(self.table.columns, labelled(self.table).columns, strict=True))
        variables = next(iter(self.contours.values()))[0].names
        ends = [name for name in ("lower (5%)", "upper (95%)") if name in labels]
        for _, subset in self.table.groupby(kind, sort=False):
            records = subset.to_dict("records")
            notes = (note for record in records for note in record["note"].split("; ") if note)
            rows.append(
                {
                    **{name: records[0][name] for name in (kind, "share (%)", "storms")},
                    **_by_period(records, {name: labels[name] for name in variables}),
                    "note": "; ".join(
                        dict.fromkeys(re.sub(r"(?<=capped) by the .*", "", n) for n in notes)
                    ),
                    labels["observed max"]: records[0]["observed max"],
                    **_by_period(records, {name: name for name in ends}),
                    "doubts": _flags(records),
                }
            )
        return pd.DataFrame(rows).set_index(kind)

    def points(self) -> pd.DataFrame:
        """The table of points of every contour, one under another.

        Returns:
            A row for each subset, return period and height.
        """
        kind = self.table.columns[0]
        parts = {
            (name, c.return_period): labelled(c.points())
            for name, own in self.contours.items()
            for c in own
        }
        return (
            pd.concat(parts, names=[kind, "return period (years)"])
            .reset_index([0, 1])
            .reset_index(drop=True)
        )

    def plot(self, variable: Column | None = None) -> "Figure":
        """The peaks' Hs, or another variable, around the compass or through the year.

        Args:
            variable: A variable's name, or its position from 0.

        Returns:
            The matplotlib Figure.
        """
        variables = view_of(next(iter(self.contours.values()))[0]).own
        name = variables.names[variables.main if variable is None else variables.index(variable)]
        return draw_peaks(self.table, name, self.convention)

    def plot_contours(self) -> "Figure":
        """A panel for each subset, with the whole record's longest contour behind it.

        Returns:
            The matplotlib Figure.
        """
        return draw_panels(self.contours)

    def save(self, path: PathLike) -> None:
        """Write the table as .csv, or with the summary and the points as .xlsx.

        Args:
            path: The file to write.
        """
        if choice(Path(path).suffix.lower(), "the file's ending", (".csv", ".xlsx")) == ".csv":
            write_csv(labelled(self.table), path)
            return
        first = next(iter(self.contours.values()))[0]
        about = {
            "method": first.method,
            "basis": self.basis,
            "rated at so many return periods": self.multiple,
            "directions": self.convention or None,
            "state duration (h)": first.details.get("state_duration"),
        }
        if self.basis == "together-capped":
            about["note"] = CAPPED
        tables = {
            "Summary": self.summary().reset_index(),
            "Peaks": labelled(self.table),
            "Points": self.points(),
            "About": facts_table(about),
        }
        write_workbook({name: [("", table)] for name, table in tables.items()}, path)
