"""Results as tables in a notebook."""

import html
from collections.abc import Mapping

import pandas as pd


def notebook_html(title: str, tables: Mapping[str, pd.DataFrame]) -> str:
    """Each table under its caption. All text is escaped."""
    parts = [f"<p><b>{html.escape(title.strip('<>'))}</b></p>"]
    for caption, table in tables.items():
        numbered = isinstance(table.index, pd.RangeIndex)
        with pd.option_context("display.max_colwidth", None):
            shown = table.to_html(index=not numbered, float_format="{:.4g}".format, na_rep="–")
        parts.append(f"<p>{html.escape(caption)}</p>{shown}")
    return "".join(parts)
