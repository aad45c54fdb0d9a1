"""The sections that describe the record itself."""

import itertools

import numpy as np
import pandas as pd

from .._base.arguments import duration_text
from .._base.errors import DataWarning, collected_warnings, warn
from .._base.quantities import PERIODS
from .._base.workbook import facts_table
from .._contour.bands import band_quantiles
from .._contour.points import round_step
from .._data.drift import DRIFT_LEVEL, drift_doubts, drift_table
from .._data.quality import quality
from .._direct_iform.fit import DirectIFORM
from .._studies.methods import METHODS
from .document import Part, Table
from .study import Study


def record_section(study: Study) -> list[Part]:
    table = study.table
    found = quality(table, study.analysis.record.time_step)
    facts = (
        {"files": table.attrs["sources"], **found.facts}
        if table.attrs.get("sources")
        else found.facts
    )
    with collected_warnings():
        drift = drift_table(study.record(*study.variables, study.wind))
    for doubt in [*found.doubts, *drift_doubts(drift)]:
        warn(doubt, DataWarning)
    parts: list[Part] = [
        Table("record", "The record", facts_table(facts), "Record"),
        Table("ranges", "Ranges", found.ranges.rename_axis("variable").reset_index(), "Record"),
    ]
    if notes := list(table.attrs.get("notes", [])):
        parts.append(Table("notes", "Notes on reading", pd.DataFrame({"note": notes}), "Record"))
    if len(found.coverage):
        parts.append(
            Table(
                "coverage",
                "Coverage (%)",
                found.coverage.T.rename_axis("season").reset_index(),
                "Record",
            )
        )
    if not len(drift):
        return [*parts, "The record has too few whole years to look for a drift."]
    text = f"The methods assume a steady climate. A drift is reported where its p-value is under {DRIFT_LEVEL:g}."
    return [*parts, Table("drift", "Drift in the yearly means and maxima", drift, "Record"), text]


def scatter_section(study: Study) -> list[Part]:
    record = study.analysis.record
    if len(record.variables) < 2:
        return []
    up = record.variables.main
    across = (record.variables.of(*PERIODS) or [int(up == 0)])[0]
    edges = []
    for x in record.values.T[[up, across]]:
        step = round_step(np.ptp(x), 20)
        edges.append(
            (np.arange(np.floor(x.min() / step), np.floor(x.max() / step + 1e-9) + 2) * step).round(
                12
            )
        )
    counts = np.histogramdd(record.values[:, [up, across]], edges)[0].astype(np.int64)
    rows, columns = ([f"{a:g}–{b:g}" for a, b in itertools.pairwise(own)] for own in edges)
    table = pd.DataFrame(counts, rows, columns).assign(all=counts.sum(axis=1))
    table.loc["all"] = table.sum()
    labels = record.variables.labels
    title = f"States of {duration_text(record.step)} by {labels[up]}, down, and {labels[across]}, across"
    return [
        Table("scatter", title, table.rename_axis(labels[up]).reset_index(), "Scatter"),
        "Each class holds its lower end.",
    ]


def marginal_section(study: Study) -> list[Part]:
    rows = []
    for name in dict.fromkeys([*study.variables, *filter(None, [study.wind])]):
        if study.described(name).is_direction:
            continue
        analysis = study.analysis_with(name)
        options = analysis.settings.arguments(METHODS["direct-iform-predictive"].fitting.options)
        tail = "likelihood" if study.storm_method == "direct-iform" else "predictive"
        fit = DirectIFORM.fit(analysis.record, directions=[[1.0]], tail=tail, **options)
        again = (
            fit.bootstrap(study.replicates, seed=study.settings.given["seed"])
            if study.replicates
            else None
        )
        for period in study.periods:
            levels = [fit.return_values(period)[0]]
            levels += [
                again.return_values(period, quantile=q)[0] if again else np.nan
                for q in band_quantiles(0.9)
            ]
            rows.append(
                (analysis.record.variables.labels[0], period, *(fit.center + fit.spread * levels))
            )
    table = pd.DataFrame(
        rows, columns=["variable", "return period (years)", "value", "lower (5%)", "upper (95%)"]
    )
    text = (
        "Each variable is analysed by itself, from the peaks of its storms. The band shows what the"
        " record's length leaves open, and not the errors of the data. A contour's peak can differ a"
        " little, because it also rests on the neighbouring directions."
    )
    return [text, Table("marginal", "Return values of each variable", table, "Return values")]
