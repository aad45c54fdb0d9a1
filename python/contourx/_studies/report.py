"""A comparison as one HTML file that needs no network."""

from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import FitError, InputError, collected_warnings
from .._base.files import PathLike
from .._base.versions import versions
from .._contour.contour import view_of
from .._contour.figures import plot_contours
from .._data.quality import quality
from .._drawing.style import method_title, panels, plain
from .findings import Findings
from .methods import METHODS
from .page import bullets, facts_html, image, shown, table_html, tag, write_page

_GUIDANCE = (
    "If failure comes from one direction of the variables, as for a single resonance, the failure"
    " region is convex or nearly so. A contour with its exceedance beyond each plane then suits:"
    " Direct-IFORM, IFORM or direct sampling.",
    "If the structure can fail in several ways, has several resonances or is optimised by"
    " direction, or if you do not know, use a contour with its exceedance outside it in all: ISORM,"
    " highest density or SPAR. It is safe for any failure region. From one and the same model it is"
    " the larger, but SPAR has a model of its own, so it can come out smaller than the others.",
    "Only Direct-IFORM counts storms. The others count every state as independent, which errs on"
    " the safe side if their model is right. No contour includes the response's short-term variability: take a high quantile of it.",
)


def _indexed(table: pd.DataFrame) -> str:
    return table_html(table.rename_axis(table.index.name or "").reset_index(allow_duplicates=True))


def _results(comparison: Findings) -> list[str]:
    table = comparison.labelled_table
    parts = [tag("h2", "Contours")]
    if comparison.contours:
        parts.append(image(comparison.plot(), "The contours over the record"))
    done = table[table["failure"] == ""].drop(columns="failure")
    counts = [c for c in done if c.endswith(("outside", "expected"))]
    parts += [_indexed(done.drop(columns=counts))]
    if len(comparison.by_period) > 1:
        parts += [
            tag("h3", "Largest values at each return period"),
            table_html(comparison.largest_by_period),
        ]
    if comparison.response_based is not None:
        parts.append(
            tag("p", f"Each response is the largest median along the contour. The ratio is to"
                 f" {shown(comparison.response_based)}, from the peaks of the response's own series.")
        )  # fmt: skip
    parts.append(
        bullets(f"{name} failed: {reason}" for name, reason in table["failure"].items() if reason)
    )
    parts += [
        tag("h3", "Observations outside"),
        _indexed(done[counts]),
        tag("p", "Each kind of contour fixes either hours or storms. Hours come in clusters, so their"
             " count scatters far more than for independent events. For contours with an exceedance"
             " beyond each plane, the number expected is that for a sphere in normal space."),
    ]  # fmt: skip
    return parts


def _uncertainty(comparison: Findings) -> list[str]:
    parts = [tag("h2", "Uncertainty")]
    if not comparison.bands:
        return [*parts, tag("p", "No bootstrap was run, so the sampling uncertainty is not shown.")]
    drawn = [
        c for name, band in comparison.bands.items() for c in (comparison.contours[name], *band)
    ]
    largest = (
        pd.DataFrame(
            {
                f"{c.method}, {c.details.get('quantile', 'estimate')}": c.extent().loc["max"]
                for c in drawn
            }
        )
        .T.set_axis(comparison.analysis.record.variables.labels, axis=1)
        .add_prefix("largest ")
    )
    text = (
        f"The 5% and 95% quantiles from {comparison.replicates} block-bootstrap replicates. They show"
        " what the record's length leaves open, and not the error of a model or of the data."
    )
    if len(drawn[0].names) > 2:
        figure = plot_contours(drawn[:3], comparison.data, surface=False)
    else:
        figure, axes = panels(len(comparison.bands), size=(3.8, 3.1))
        for number, ax in enumerate(axes):
            plot_contours(drawn[3 * number : 3 * number + 3], comparison.data, ax=ax)
            ax.set_title(plain(method_title(drawn[3 * number].method)), fontsize=10)
    return [*parts, tag("p", text), image(figure, "Confidence contours"), _indexed(largest)]


def _validation(comparison: Findings) -> list[str]:
    parts = [tag("h2", "Do the contours hold in years that they never saw?")]
    if (found := comparison.validation) is None:
        return [*parts, tag("p", "No validation was run. It needs four years or more.")]
    text = (
        f"The years were split at random into halves {found.splits} times, and each half was fitted"
        " in turn. The table counts the storms of the other half that exceed the contour, as a mean"
        " over probe directions. A ratio of 1 is as promised, and its 90% interval allows for storms"
        " that exceed several probes. A relative loss under 1 is better than the paper's Direct-IFORM."
        " Methods that count states have their own promise beside that."
    )
    table = found.table.set_index("method")
    failures = (f"{name} {reason}" for name, reason in table["failure"].items() if reason)
    kept = table.drop(columns=["loss", "paper_loss", "failure"]).rename(
        columns=lambda name: name.replace("_", " ")
    )
    figure = image(found.plot(), "Observed over expected storms")
    return [*parts, tag("p", text), figure, _indexed(kept), bullets(dict.fromkeys(failures))]


def _design_conditions(comparison: Findings) -> list[str]:
    from matplotlib.ticker import MaxNLocator

    variables = comparison.analysis.record.variables
    target = (variables.of("hs") or [1])[0]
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
    return [tag("h2", "Design conditions"), tag("p", text), _indexed(table)]


def _record(comparison: Findings) -> list[str]:
    found = quality(comparison.data, comparison.analysis.record.time_step)
    facts: dict[str, Any] = dict(found.facts)
    if sources := comparison.data.attrs.get("sources"):
        facts = {"files": sources, **facts}
    if (held := comparison.holdout) is not None:
        facts["held out"] = "{} to {}, {:.3g} years observed".format(
            *held.times([0, -1]), held.years
        )
    notes = [*(doubt.text for doubt in found.doubts), *comparison.data.attrs.get("notes", [])]
    parts = [tag("h2", "The record"), facts_html(facts), _indexed(found.ranges), bullets(notes)]
    if len(found.coverage):
        parts += [tag("h3", "Coverage (%)"), _indexed(found.coverage.T)]
    return parts


def _fits(comparison: Findings) -> list[str]:
    analysis, parts = comparison.analysis, [tag("h2", "The fits")]
    for fitting, method in {
        METHODS[m].fitting: m for m in comparison.contours if m in METHODS
    }.items():
        parts.append(tag("h3", fitting.plot_title))
        try:
            parts.append(image(analysis.plot(method), fitting.plot_title))
        except (InputError, FitError) as error:
            parts.append(tag("p", f"No plot: {error}"))
        parts.append(facts_html(analysis.model(method).settings))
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
    if command := comparison.data.attrs.get("command"):
        settings["command"] = command
    if comparison.response is not None:
        settings["response"] = getattr(comparison.response, "__name__", comparison.response)
    body = [
        *results,
        tag("h2", "Which contour suits which structure"),
        bullets(_GUIDANCE),
        tag("h2", "Warnings"),
        bullets(dict.fromkeys(doubts) or ["None."]),
        *background,
        tag("h2", "Settings and versions"),
        facts_html(
            {"return periods (years)": list(comparison.by_period), **settings, **versions()}
        ),
    ]
    write_page(title, body, path)
