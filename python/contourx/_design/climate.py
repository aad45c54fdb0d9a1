"""The sections that describe the record itself."""

import itertools

import numpy as np
import pandas as pd

from .._base.arguments import duration_text
from .._base.errors import collected_warnings
from .._base.quantities import PERIODS
from .._base.workbook import facts_table
from .._contour.points import round_step
from .._data.doubts import warn_of
from .._data.drift import DRIFT_LEVEL, drift_doubts, drift_table
from .._data.quality import quality
from .document import Part, Table
from .study import Study


def record_section(study: Study) -> list[Part]:
    table, step = study.table, study.analysis.record.time_step
    found = quality(table, step, [study.main])
    facts = {"files": table.attrs.get("sources"), **found.facts}
    with collected_warnings():
        records = {name: study.record(name) for name in table.columns}
    drift = pd.concat(
        [drift_table(records[name]) for name in study.marginals or [study.main]], ignore_index=True
    )
    # A few rows that share a time step are worth a note, and no more.
    few_lost = len(records[study.main]) > 0.99 * table[study.main].count()
    minor = [d for d in found.doubts if d.kind == "times" and "dropped" in d.text and few_lost]
    warn_of(doubt for doubt in found.doubts if doubt not in minor)
    warn_of(drift_doubts(drift))
    ranges = found.ranges.assign(
        **{"observed years": [record.years for record in records.values()]}
    )
    parts: list[Part] = [
        Table(
            "record",
            f"The record of {study.main}",
            facts_table({k: v for k, v in facts.items() if v}),
            "Record",
        ),
        Table("ranges", "Ranges", ranges.rename_axis("variable").reset_index(), "Record"),
    ]
    if notes := [*table.attrs.get("notes", []), *(doubt.text for doubt in minor)]:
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
