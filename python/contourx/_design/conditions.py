"""The sections that give design conditions."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from .._base.arguments import duration_text
from .._base.errors import FitWarning, InputError, warn
from .._contour.contour import view_of
from .._contour.figures import plot_contours
from .._contour.points import labelled, peak_state
from .._responses.long_term import contour_estimate, long_term_response
from .._responses.rao import RAO
from .._studies.validation import validated
from .._subsets.dividing import BASES, divided
from .._subsets.entry import month_division, sector_division
from .._subsets.subsets import Subsets
from .document import Part, Picture, Table
from .study import Study

_SEVERE_PERIOD = 50


def peaks_table(study: Study) -> pd.DataFrame:
    variables = study.analysis.record.variables
    states = [peak_state(view_of(contour), variables.main) for contour in study.contours]
    table = pd.DataFrame(states, columns=variables.labels)
    table.insert(0, "return period (years)", study.periods, allow_duplicates=True)
    return table


def contour_section(study: Study) -> list[Part]:
    contours, longest = study.contours, max(study.periods)
    parts: list[Part] = []
    if len(study.variables) > 1:
        band = (
            study.analysis.bands(study.method, [longest], study.replicates, 0.9)[0]
            if study.replicates
            else ()
        )
        draw = partial(
            plot_contours, [*contours, *band], study.table[study.variables], surface=False
        )
        parts.append(Picture("The contours over the record", draw))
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


def _subset_parts(found: dict[str, Subsets], name: str, titles: Mapping[str, str]) -> list[Part]:
    alone, sheet = found["alone"], name.capitalize()
    parts: list[Part] = [Picture(f"The peaks by {name[:-1]}", alone.plot)]
    for basis, title in titles.items():
        key = name if basis == "alone" else f"{name} {basis}"
        parts.append(Table(key, title, found[basis].summary().reset_index(), sheet))
        parts.append(
            Table(f"{key} points", title, found[basis].points(), f"{sheet[:-1]} points", False)
        )
    if len(next(iter(alone.contours.values()))[0].names) > 1:
        parts.append(Picture(f"The contours by {name[:-1]}", alone.plot_contours))
    tables = [
        labelled(own.table).iloc[:, [0, 3, -1]].assign(basis=basis) for basis, own in found.items()
    ]
    doubts = pd.concat(tables).query("doubts != ''").drop_duplicates("doubts").iloc[:, [0, 3, 1, 2]]
    if len(doubts):
        parts.append(
            Table(
                f"{name} doubts",
                f"Doubts about single {name}",
                doubts.reset_index(drop=True),
                "Review",
            )
        )
    return parts


def month_section(study: Study) -> list[Part]:
    record = study.analysis.record
    if record.start is None:
        return []
    found = divided(
        month_division(record, None), study.method, study.settings, study.periods, ["alone"]
    )
    text = (
        "A 10-year January is passed in one January of ten. Each row gives the state at the peak of"
        " that month's contour, and none exceeds the whole year's. The workbook has each contour's points."
    )
    return [text, *_subset_parts(found, "months", {"alone": "Each month alone"})]


def sector_section(study: Study) -> list[Part]:
    if study.direction is None:
        return []
    columns = list(dict.fromkeys([*study.variables, study.direction]))
    division = sector_division(
        study.table[columns], study.direction, study.sectors, study.convention, study.time_step
    )
    found = divided(division, study.method, study.settings, study.periods, list(BASES))
    n, way = found["together"].multiple, division.convention
    text = (
        f"Sectors of {study.direction} are {360 / study.sectors:g}° wide, and named by their middle:"
        f" the direction {way}, clockwise from north. A structure that is designed to each sector's"
        f" own value fails up to {n:g} times as often as the return period T says. So the second table rates"
        " each sector more rarely, and keeps the probability of all directions. The third is a"
        " usual compromise, which never exceeds the value of all directions and keeps it only roughly."
    )
    titles = {
        "alone": f"Each sector alone: passed once in T (direction {way})",
        "together": f"Sectors together: each passed once in {n:g} T (direction {way})",
        "together-capped": f"Sectors together, capped: once in {found['together-capped'].multiple:g} T, and at most the value of all directions (direction {way})",
    }
    return [text, *_subset_parts(found, "sectors", titles)]


def severe_sea_section(study: Study) -> list[Part]:
    if study.wind is None or not study.analysis.record.variables.of("hs"):
        return []
    waves = [
        name
        for name in study.variables
        if not study.described(name).is_direction and study.described(name).quantity != "wind"
    ]
    analysis = study.analysis_with(study.wind, *waves)
    (contour,) = analysis.contours(study.storm_method, [_SEVERE_PERIOD])
    table = labelled(contour.severe_sea_state())
    text = (
        f"For each speed of {study.wind}, the highest Hs on the {_SEVERE_PERIOD}-year Direct-IFORM contour of"
        f" {', '.join(contour.names)}, and its period. Between the low and the high period the contour keeps 90% of that Hs."
    )
    draw = partial(
        contour.project([study.wind, study.main]).plot, study.table[[study.wind, study.main]]
    )
    return [
        text,
        Picture("Hs against the wind", draw),
        Table(
            "severe sea state",
            f"The {_SEVERE_PERIOD}-year severe sea state",
            table,
            "Severe sea state",
        ),
    ]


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
    longest = reviews[max(study.periods)]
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
            study.analysis.record, [study.method], study.periods, study.splits, study.settings
        )
    except InputError as error:
        return [*parts, f"No validation was run: {error}"]
    for period in found.table.query("verdict == 'passed too often'").return_period:
        warn(
            f"in years that its fit never saw, the {period:g}-year contour is passed too often. See the validation, and try the predictive tail.",
            FitWarning,
        )
    kept = found.table[
        ["return_period", "observed", "expected", "ratio", "lower", "upper", "verdict", "failure"]
    ]
    names = {
        "return_period": "return period (years)",
        "ratio": "observed ÷ expected",
        "lower": "lower (5%)",
        "upper": "upper (95%)",
    }
    text = (
        f"The years were split at random into halves {found.splits} times, and each half was fitted in turn."
        " The table counts the storms of the other half that pass the contour, as a mean over directions. A ratio of 1 is as promised."
    )
    return [
        *parts,
        Table(
            "validation",
            "Storms in years that the fit never saw",
            kept.loc[:, kept.ne("").any()].rename(columns=names),
            "Review",
        ),
        text,
    ]
