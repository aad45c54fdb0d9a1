"""The parts of an HTML report that needs no network and prints well."""

import base64
import html
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.files import PathLike, replacing
from .._base.workbook import facts_table
from .._drawing.style import save_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; max-width: 68em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 2em }
table { border-collapse: collapse; font-size: 13px; margin: .8em 0; font-variant-numeric: tabular-nums }
th, td { border-bottom: 1px solid #ddd; padding: .2em .55em; text-align: right; vertical-align: top }
thead th { border-bottom: 1px solid #555; vertical-align: bottom }
td.text:first-child { white-space: nowrap }
.text { text-align: left; overflow-wrap: break-word }
.facts td { text-align: left; overflow-wrap: anywhere }
td.text:only-child { white-space: normal }
.facts td:first-child { font-weight: 600; white-space: nowrap }
.wide { overflow-x: auto }
.dense { font-size: 11px } .dense th, .dense td { padding: .15em .3em }
img { max-width: 100%; max-height: 40em }
nav a { margin-right: 1em; white-space: nowrap }
@page { margin: 15mm }
@media print {
  body { font-size: 10pt; margin: 0; max-width: none } nav { display: none }
  table { font-size: 8pt } .dense { font-size: 6.5pt } .wide { overflow: visible } img { max-height: 11cm }
  img, table { break-inside: avoid } h2, h3 { break-after: avoid }
}
"""
_MOST_COLUMNS = 24


def tag(name: str, text: Any) -> str:
    return f"<{name}>{html.escape(str(text))}</{name}>"


def bullets(items: Iterable[Any]) -> str:
    return "<ul>" + "".join(tag("li", item) for item in items) + "</ul>"


def shown(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return (
            "–"
            if np.isnan(value)
            else f"{value:,.0f}"
            if 1e3 <= abs(float(value)) < 1e6
            else f"{value:.4g}"
        )
    return "–" if value is None else str(value)


def _cells(column: pd.Series) -> list[str]:
    """The same decimals down a column of like numbers."""
    if column.dtype.kind == "f":
        sizes = column.abs()[np.isfinite(column)]
        if len(sizes) and 0.1 <= sizes.max() < 1000 and (sizes % 1).any():
            return ["–" if np.isnan(x) else f"{x:.2f}" for x in column]
    return [shown(cell) for cell in column]


def table_html(table: pd.DataFrame, css: str = "") -> str:
    """A table that is too wide for a page goes on below, with its first column again."""
    if table.shape[1] > _MOST_COLUMNS:
        parts = np.array_split(
            np.arange(1, table.shape[1]), -(-table.shape[1] // (_MOST_COLUMNS - 1))
        )
        return "".join(table_html(table.iloc[:, [0, *part]], css) for part in parts)
    sides = [' class="text"' * (dtype.kind in "Ob") for dtype in table.dtypes]

    def row(name: str, cells: Iterable[Any]) -> str:
        own = (
            f"<{name}{side}>{html.escape(str(cell))}</{name}>"
            for side, cell in zip(sides, cells, strict=True)
        )
        return f"<tr>{''.join(own)}</tr>"

    head = "" if css == "facts" else f"<thead>{row('th', table.columns)}</thead>"
    body = "".join(
        row("td", cells)
        for cells in zip(*(_cells(column) for _, column in table.items()), strict=True)
    )
    return f'<div class="wide"><table class="{css or "dense" * (table.shape[1] > 12)}">{head}{body}</table></div>'


def facts_html(facts: Mapping[str, Any]) -> str:
    return table_html(facts_table(facts), "facts")


def image(figure: "Figure", description: str) -> str:
    buffer = io.BytesIO()
    save_figure(figure, buffer, format="png", dpi=110, pil_kwargs={"compress_level": 3})
    encoded = base64.b64encode(buffer.getvalue()).decode()
    return f'<p><img alt="{html.escape(description)}" src="data:image/png;base64,{encoded}"></p>'


def write_page(title: str, parts: Sequence[str], path: PathLike) -> None:
    """Each <h2> among the parts gets a link at the top."""
    body, links = list(parts), []
    for number, part in enumerate(parts):
        if part.startswith("<h2>"):
            body[number] = f'<h2 id="s{number}">{part[4:]}'
            links.append(f'<a href="#s{number}">{part[4:-5]}</a>')
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">{tag("title", title)}<style>{_STYLE}</style>'
    )
    lines = [
        '<!DOCTYPE html><html lang="en">',
        f"<head>{head}</head><body>",
        tag("h1", title),
        f"<nav>{' '.join(links)}</nav>",
        *body,
        "</body></html>\n",
    ]
    with replacing(path) as scratch:
        scratch.write_text("\n".join(lines), encoding="utf-8", errors="replace")
