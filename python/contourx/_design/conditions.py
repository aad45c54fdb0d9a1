"""The sections that give design conditions."""

import itertools
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import duration_text
from .._base.errors import FitError, InputError, collected_warnings
from .._contour.contour import Contour, view_of
from .._contour.figures import plot_contours
from .._contour.points import labelled, peak_state
from .._data.doubts import Doubt, warn_of
from .._drawing.style import plain
from .._responses.long_term import contour_estimate, long_term_response
from .._responses.rao import RAO
from .._studies.analysis import Analysis
from .._studies.validation import validated
from .._subsets.dividing import BASES, divided
from .._subsets.entry import month_division, sector_division
from .._subsets.pooling import Division, storm_rows
from .._subsets.subsets import CAPPED, Subsets
from .document import Part, Picture, Table
from .return_values import PERIOD, interval_columns, mark_populations
from .study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def peaks_table(study: Study) -> pd.DataFrame:
    variables = study.analysis.record.variables
    states = [peak_state(view_of(contour), variables.main) for contour in study.contours]
    table = pd.DataFrame(states, columns=variables.labels)
    table.insert(0, PERIOD, study.periods, allow_duplicates=True)
    if not study.anchored or study.main in study.limits:
        return table
    levels = map(study.marginals[study.main].level, study.periods)
    intervals = pd.DataFrame(map(interval_columns, levels))
    names = {name: f"{name} of {study.main}" for name in intervals if name != "doubt"}
    return pd.concat([table, intervals.rename(columns=names)], axis=1)


def _draw(study: Study, contours: list[Contour]) -> "Figure":
    figure, record = (
        plot_contours(contours, study.table[study.variables], surface=False),
        study.analysis.record,
    )
    if record.populations is None:
        return figure
    rows = storm_rows(record, np.ones(len(record), bool))
    for ax in figure.axes:
        shown = [plain(text) for text in record.variables.labels]
        if ax.get_xlabel() in shown and ax.get_ylabel() in shown:
            x, y = (
                record.values[rows, shown.index(text)]
                for text in (ax.get_xlabel(), ax.get_ylabel())
            )
            mark_populations(ax, record, rows, x, y)
            if ax.get_legend():
                ax.legend(fontsize=8, framealpha=0.85)
    return figure


def contour_section(study: Study) -> list[Part]:
    contours, longest = study.contours, max(study.periods)
    parts: list[Part] = []
    if len(study.variables) > 1:
        band: list[Contour] = []
        # A band's edge is no design condition, so its doubts are left out.
        with collected_warnings():
            try:
                band = (
                    study.contours_of(study.analysis).band(longest, study.replicates)
                    if study.replicates
                    else []
                )
            except (InputError, FitError) as error:
                parts.append(f"The contour has no confidence band: {error}")
        parts.append(
            Picture("The contours over the record", partial(_draw, study, [*contours, *band]))
        )
    parts.append(
        f"Each table starts at the contour's peak. It then gives the other variables' ends at round values of {study.main}."
    )
    return parts + [
        Table(
            f"contour {period:g}y",
            f"The {period:g}-year contour",
            labelled(contour.points()),
            "Contours",
        )
        for period, contour in zip(study.periods, contours, strict=True)
    ]


def _compact(subsets: Subsets, letters: dict[str, str]) -> tuple[pd.DataFrame, str]:
    """The table as a page has room for it, and the legend of the letters that stand for its remarks."""
    variables = view_of(next(iter(subsets.contours.values()))[0]).own
    kind, used = subsets.table.columns[0], set[str]()
    rows: dict[str, dict[str, Any]] = {}
    for record in subsets.table.to_dict("records"):
        first = {name: record[name] for name in (kind, "share (%)", "storms", "observed max")}
        row, period = rows.setdefault(record[kind], first), f"{record['return_period']:g}-year"
        notes = re.sub(r"at \S+ years", "more rarely", record["note"])
        notes = re.sub(r"the \S+-year contour of ", "", notes)
        remarks = filter(None, f"{record['flags']}; {notes}".split("; "))
        marks = sorted(
            letters.setdefault(remark, chr(ord("a") + len(letters))) for remark in remarks
        )
        used.update(marks)
        lower, upper = (record.get(end, np.nan) for end in ("lower (5%)", "upper (95%)"))
        interval = "" if np.isnan(upper) else f"{lower:.1f}\u2060–\u2060{upper:.1f}"
        for j, (name, label) in enumerate(zip(variables.names, variables.labels, strict=True)):
            row[f"{period} {label}"] = record[name]
            if j == variables.main:
                row[f"{period} interval, remarks"] = f"{interval}\u00a0{''.join(marks)}"
    legend = "; ".join(
        f"{letter}, {remark}" for remark, letter in letters.items() if letter in used
    )
    return pd.DataFrame(rows.values()), f"Remarks: {legend}." if legend else ""


def _subset_parts(
    study: Study, found: dict[str, Subsets], name: str, titles: Mapping[str, str]
) -> list[Part]:
    alone, sheet, kind = found["alone"], name.capitalize(), name[:-1]
    parts: list[Part] = [Picture(f"The peaks by {kind}", alone.plot)]
    for basis, title in titles.items():
        key = name if basis == "alone" else f"{name} {basis}"
        shown, legend = _compact(found[basis], study.remark_letters)
        parts.append(Table(key, title, found[basis].summary().reset_index(), sheet, shown=shown))
        parts += [legend] if legend else []
        parts.append(
            Table(
                f"{key} points", title, found[basis].points(), f"{kind.capitalize()} points", False
            )
        )
    if len(next(iter(alone.contours.values()))[0].names) > 1:
        parts.append(Picture(f"The contours by {kind}", alone.plot_contours))
    doubts = pd.concat(subsets.table.assign(basis=basis) for basis, subsets in found.items())
    doubts = doubts.loc[doubts["doubts"] != "", [kind, "basis", "return_period", "doubts"]]
    if len(doubts):
        doubts = doubts.rename(columns={"return_period": PERIOD}).reset_index(drop=True)
        parts.append(
            Table(f"{name} doubts", f"Warnings about single {name}", doubts, "Review", False)
        )
    return parts


def _divided(
    study: Study, divide: Callable[[list[str]], Division], bases: list[str]
) -> dict[str, Subsets]:
    """`divide` gives the division of some columns."""
    division = divide(study.variables)
    same = list(division.whole.variables.names) == study.variables
    contours = study.contours_of(
        study.analysis if same else Analysis(division.whole, study.settings)
    )
    with collected_warnings():
        heights = divide([study.main]) if study.anchored else None
    return divided(division, contours, study.periods, bases, heights)


def month_subsets(study: Study) -> Subsets:
    return _divided(study, lambda names: month_division(study.record(*names), None), ["alone"])[
        "alone"
    ]


def month_section(study: Study) -> list[Part]:
    if study.analysis.record.start is None:
        return []
    found = {"alone": month_subsets(study)}
    text = (
        "A 10-year January is exceeded in one January of ten. Each row gives the state at the peak of"
        " that month's contour, and none exceeds the whole year's. The workbook has each contour's points,"
        " and each warning in full."
    )
    return [text, *_subset_parts(study, found, "months", {"alone": "Each month alone"})]


def sectors_of(
    study: Study, names: list[str], direction: str | None = None, convention: str | None = None
) -> Division:
    direction = direction or str(study.direction)
    table = study.table[list(dict.fromkeys([*names, direction]))]
    return sector_division(
        table,
        direction,
        study.sectors,
        convention or study.convention,
        study.time_step,
        populations=study.populations,
    )


def sector_subsets(study: Study, bases: list[str]) -> dict[str, Subsets]:
    return _divided(study, partial(sectors_of, study), bases)


def sector_section(study: Study) -> list[Part]:
    if study.direction is None:
        return []
    found = sector_subsets(study, list(BASES))
    n, way = found["together"].multiple, found["alone"].convention
    text = (
        f"Sectors of {study.direction} are {360 / study.sectors:g}° wide, and named by their middle:"
        f" the direction {way}, clockwise from north. A structure that is designed to each sector's"
        f" own value fails up to {n:g} times as often as the return period T says. So the second table rates"
        " each sector more rarely, and keeps the probability of all directions. The third is a"
        f" usual compromise, which never exceeds the omnidirectional value. {CAPPED}"
    )
    titles = {
        "alone": f"Each sector alone: exceeded once in T (direction {way})",
        "together": f"Sectors together: each exceeded once in {n:g} T (direction {way})",
        "together-capped": f"Sectors together, capped: once in {found['together-capped'].multiple:g} T, and at most the value of all directions (direction {way})",
    }
    return [text, *_subset_parts(study, found, "sectors", titles)]


def response_section(study: Study) -> list[Part]:
    parts: list[Part] = []
    record = study.analysis.record
    for name, response in study.responses.items():
        kinds = {"median response": response}
        if isinstance(response, RAO):
            kinds = {
                "significant response": replace(response, statistic="significant"),
                f"median maximum in {duration_text(record.step)}": replace(
                    response, statistic="maximum"
                ),
            }
        unit = f" ({response.response_unit})" if getattr(response, "response_unit", "") else ""
        rows = []
        for (kind, own), (period, contour) in itertools.product(
            kinds.items(), zip(study.periods, study.contours, strict=True)
        ):
            *state, estimate = contour_estimate(contour, own)
            based = long_term_response(record, own, period, stochastic=False, tail="predictive")
            rows.append((kind, period, *state, estimate, based))
        columns = [
            "statistic",
            "return period (years)",
            *record.variables.labels,
            f"on the contour{unit}",
            f"from its own peaks{unit}",
        ]
        parts.append(
            Table(f"response {name}", name, pd.DataFrame(rows, columns=columns), "Responses")
        )
    text = (
        "Each row gives the worst state on the contour, and the response there. Beside it is the return"
        " value of the response's own series, which should be near it. Neither allows for the scatter"
        " of the maximum within a state, for which a high quantile such as 0.9 is usual."
    )
    return [text, *parts] if parts else []


def trust_section(study: Study) -> list[Part]:
    reviews = {
        period: contour.review()
        for period, contour in zip(study.periods, study.contours, strict=True)
    }
    table = (
        pd.concat(reviews, names=["return period (years)"]).reset_index(0).reset_index(drop=True)
    )
    table["note"] = table["note"].map(study.worded)
    longest = table[table[PERIOD] == max(study.periods)].drop(columns=PERIOD).reset_index(drop=True)
    parts: list[Part] = [
        f"Each contour was set against the record and against physics. {(table.verdict == 'failed').sum()} of {len(table)} checks failed.",
        Table("review", "Every check", table, "Review", False),
        Table(
            "review of the longest",
            f"The checks of the {max(study.periods):g}-year contour",
            longest,
            "",
        ),
    ]
    if not study.splits:
        return parts
    try:
        found = validated(
            study.analysis.record,
            [study.method],
            study.periods,
            study.splits,
            study.settings,
            study.anchored,
        )
    except InputError as error:
        return [*parts, f"No validation was run: {error}"]
    used = found.table[-len(study.periods) :]  # With populations, the rows before are without them.
    for period in used.query("verdict == 'passed too often'").return_period:
        text = f"in years that its fit never saw, the {period:g}-year contour is exceeded too often. See the validation."
        warn_of([Doubt("validation", 0, period, text, text)])
    kept = found.table[
        ["return_period", "observed", "expected", "ratio", "lower", "upper", "verdict", "failure"]
        + (["populations", "loss"] if "populations" in found.table else [])
    ]
    names = {
        "return_period": "return period (years)",
        "ratio": "observed ÷ expected",
        "lower": "lower (5%)",
        "upper": "upper (95%)",
    }
    text = (
        f"The years were split at random into halves {found.splits} times, and each half was fitted in turn."
        " The table counts the storms of the other half that exceed the contour, as a mean over directions. A ratio of 1 is as promised."
    )
    return [
        *parts,
        Table(
            "validation",
            "Storms in years that the fit never saw",
            table := kept.loc[:, kept.ne("").any()].rename(columns=names),
            "Review",
            shown=table.replace(
                {
                    "passed too often": "exceeded too often",
                    "passed less often": "exceeded less often",
                }
            ),
        ),
        text,
    ]
