"""A comparison as one HTML file that needs no network."""

import base64
import html
import io
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import FitError, InputError, collected_warnings
from .._base.files import PathLike, replacing
from .._base.quantities import columns_of
from .._base.versions import versions
from .._contour.contour import view_of
from .._contour.figures import plot_contours
from .._data.quality import quality
from .._drawing.style import save_figure
from .findings import Findings
from .methods import METHODS

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; max-width: 68em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 2em }
table { border-collapse: collapse; font-size: 13px; margin: .8em 0 }
th, td { border-bottom: 1px solid #ddd; padding: .25em .7em; text-align: right; vertical-align: top }
th:first-child, .facts td { text-align: left }
.facts td { overflow-wrap: anywhere }
.wide { overflow-x: auto }
img { max-width: 100%; max-height: 46em }
@media print { img, table { break-inside: avoid } }
"""
_GUIDANCE = (
    "If failure comes from one direction of the variables, as for a single resonance, the failure"
    " region is convex or nearly so. A contour with its exceedance beyond each plane then suits:"
    " Direct-IFORM, IFORM or direct sampling.",
    "If the structure can fail in several ways, has several resonances or is optimised by"
    " direction, or if you do not know, use a contour with its exceedance outside it in all: ISORM,"
    " highest density or SPAR. It is larger, and safe for any failure region.",
    "Only Direct-IFORM counts storms. The others count every state as independent, which makes them"
    " larger. No contour includes the response's short-term variability: take a high quantile of it.",
)


def _tag(name: str, text: Any) -> str:
    return f"<{name}>{html.escape(str(text))}</{name}>"


def _list(items: Any) -> str:
    return "<ul>" + "".join(_tag("li", item) for item in items) + "</ul>"


def _number(value: Any) -> str:
    if isinstance(value, float | np.floating):
        return (
            "–"
            if np.isnan(value)
            else f"{value:,.0f}"
            if 1e3 <= abs(float(value)) < 1e6
            else f"{value:.4g}"
        )
    return str(value)


def _table(table: pd.DataFrame, css: str = "") -> str:
    head = (
        ""
        if css
        else "<tr>"
        + "".join(_tag("th", c) for c in [table.index.name or "", *table.columns])
        + "</tr>"
    )
    rows = (
        "<tr>"
        + _tag("th", _number(name))
        + "".join(_tag("td", _number(cell)) for cell in cells)
        + "</tr>"
        for name, *cells in table.itertuples()
    )
    return f'<div class="wide"><table class="{css}">{head}{"".join(rows)}</table></div>'


def _facts(facts: dict[str, Any]) -> str:
    def text(value: Any) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{name} = {text(item)}" for name, item in value.items())
        return (
            ", ".join(map(text, value))
            if isinstance(value, list | tuple | np.ndarray)
            else _number(value)
        )

    return _table(pd.DataFrame({"": {name: text(value) for name, value in facts.items()}}), "facts")


def _image(figure: Any, description: str) -> str:
    buffer = io.BytesIO()
    save_figure(figure, buffer, format="png", dpi=110)
    encoded = base64.b64encode(buffer.getvalue()).decode()
    return f'<p><img alt="{html.escape(description)}" src="data:image/png;base64,{encoded}"></p>'


def _results(comparison: Findings) -> list[str]:
    table = comparison.table
    parts = [_tag("h2", "Contours")]
    if comparison.contours:
        parts.append(_image(comparison.plot(), "The contours over the record"))
    done = table[table["failure"] == ""].drop(columns="failure")
    counts = [c for c in done if c.endswith(("outside", "expected"))]
    parts += [_table(done.drop(columns=counts))]
    if comparison.response_based is not None:
        parts.append(
            _tag("p", f"Each response is the largest median along the contour. The ratio is to"
                 f" {_number(comparison.response_based)}, from the peaks of the response's own series.")
        )  # fmt: skip
    parts.append(
        _list(f"{name} failed: {reason}" for name, reason in table["failure"].items() if reason)
    )
    parts += [
        _tag("h3", "Observations outside"),
        _table(done[counts]),
        _tag("p", "Each kind of contour fixes either hours or storms. Hours come in clusters, so their"
             " count scatters far more than for independent events. For contours with an exceedance"
             " beyond each plane, the number expected is that for a sphere in normal space."),
    ]  # fmt: skip
    return parts


def _uncertainty(comparison: Findings) -> list[str]:
    parts = [_tag("h2", "Uncertainty")]
    if not comparison.bands:
        return [
            *parts,
            _tag("p", "No bootstrap was run, so the sampling uncertainty is not shown."),
        ]
    drawn = [
        c for name, band in comparison.bands.items() for c in (comparison.contours[name], *band)
    ]
    largest = pd.DataFrame(
        {
            f"{c.method}, {c.details.get('quantile', 'estimate')}": c.extent().loc["max"]
            for c in drawn
        }
    ).T.add_prefix("largest ")
    text = (
        f"The 5% and 95% quantiles from {comparison.replicates} block-bootstrap replicates. They show"
        " what the record's length leaves open, and not the error of a model or of the data."
    )
    figure = plot_contours(drawn, comparison.data, surface=False)
    return [*parts, _tag("p", text), _image(figure, "Confidence contours"), _table(largest)]


def _validation(comparison: Findings) -> list[str]:
    parts = [_tag("h2", "Do the contours hold in years that they never saw?")]
    if (found := comparison.validation) is None:
        return [*parts, _tag("p", "No validation was run. It needs four years or more.")]
    text = (
        f"The years were split at random into halves {found.splits} times, and each half was fitted"
        " in turn. The table counts the storms of the other half that pass the contour, as a mean"
        " over probe directions. A ratio of 1 is as promised, and its 90% interval allows for storms"
        " that pass several probes. A relative loss under 1 is better than the paper's Direct-IFORM."
        " Methods that count states have their own promise beside that."
    )
    table = found.table.set_index("method")
    failures = (f"{name} {reason}" for name, reason in table["failure"].items() if reason)
    shown = table.drop(columns=["loss", "paper_loss", "failure"]).rename(
        columns=lambda name: name.replace("_", " ")
    )
    figure = _image(found.plot(), "Observed over expected storms")
    return [*parts, _tag("p", text), figure, _table(shown), _list(dict.fromkeys(failures))]


def _design_conditions(comparison: Findings) -> list[str]:
    from matplotlib.ticker import MaxNLocator

    variables = comparison.analysis.record.variables
    target = (columns_of(["hs"], variables.names) or [1])[0]
    along = int(target == 0)
    ends = np.array([view_of(c).extent(along) for c in comparison.contours.values()])
    steps = MaxNLocator(14).tick_values(ends.min(), ends.max())[1:-1]
    table = pd.DataFrame(
        {
            name: c.design_conditions(target, at={along: steps}).iloc[:, 1].to_numpy()
            for name, c in comparison.contours.items()
        },
        pd.Index(steps, name=variables.labels[along]),
    )
    text = f"The upper {variables.labels[target]} on each contour."
    return [_tag("h2", "Design conditions"), _tag("p", text), _table(table)]


def _record(comparison: Findings) -> list[str]:
    found = quality(comparison.data, comparison.analysis.record.time_step)
    facts: dict[str, Any] = dict(found.facts)
    if sources := comparison.data.attrs.get("sources"):
        facts = {"files": sources, **facts}
    if (held := comparison.holdout) is not None:
        facts["held out"] = "{} to {}, {:.3g} years observed".format(
            *held.times([0, -1]), held.years
        )
    notes = [*found.doubts, *comparison.data.attrs.get("notes", [])]
    parts = [_tag("h2", "The record"), _facts(facts), _table(found.ranges), _list(notes)]
    if len(found.coverage):
        parts += [_tag("h3", "Coverage (%)"), _table(found.coverage.T)]
    return parts


def _fits(comparison: Findings) -> list[str]:
    analysis, parts = comparison.analysis, [_tag("h2", "The fits")]
    for fitting, method in {
        METHODS[m].fitting: m for m in comparison.contours if m in METHODS
    }.items():
        parts.append(_tag("h3", fitting.plot_title))
        try:
            parts.append(_image(analysis.plot(method), fitting.plot_title))
        except (InputError, FitError) as error:
            parts.append(_tag("p", f"No plot: {error}"))
        parts.append(_facts(analysis.model(method).settings))
    return parts


def write_report(comparison: Findings, path: PathLike) -> None:
    names = comparison.analysis.record.variables.names
    title = f"{comparison.return_period:g}-year environmental contours of {', '.join(names)}"
    with collected_warnings() as later:
        results = _results(comparison) + _validation(comparison) + _uncertainty(comparison)
        results += _design_conditions(comparison) if comparison.contours else []
        background = _record(comparison) + _fits(comparison)
    doubts = [
        *comparison.warnings,
        *(str(w) for w in later if not any(str(w) in seen for seen in comparison.warnings)),
    ]
    settings = dict(comparison.analysis.settings.given)
    if comparison.response is not None:
        settings["response"] = getattr(comparison.response, "__name__", comparison.response)
    body = [
        _tag("h1", title),
        *results,
        _tag("h2", "Which contour suits which structure"),
        _list(_GUIDANCE),
        _tag("h2", "Warnings"),
        _list(dict.fromkeys(doubts) or ["None."]),
        *background,
        _tag("h2", "Settings and versions"),
        _facts({"return period (years)": comparison.return_period, **settings, **versions()}),
    ]
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">{_tag("title", title)}<style>{_STYLE}</style>'
    )
    page = "\n".join(
        ['<!DOCTYPE html><html lang="en">', f"<head>{head}</head><body>", *body, "</body></html>\n"]
    )
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
