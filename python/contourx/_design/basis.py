"""`contourx.design_basis`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd

from .._base.arguments import Duration, duration_text, hours, periods_of, whole
from .._base.errors import DataWarning, FitError, InputError, collected_warnings, warn
from .._base.progress import progress
from .._base.types import Labels, Periods, ResponseLike, TableLike
from .._base.versions import versions
from .._base.workbook import facts_table
from .._data.doubts import Doubt, warn_of, without_doubts
from .._data.roles import check_wind_speed
from .._data.variables import Column
from .._data.wind import USUAL_EXPONENT
from .._drawing.style import method_title
from .._responses.base import Bound
from .._subsets.dividing import settings_for
from .._subsets.entry import sector_count
from .climate import record_section, scatter_section
from .conditions import (
    contour_section,
    month_section,
    peaks_table,
    response_section,
    sector_section,
    sectors_of,
    trust_section,
)
from .document import DesignBasis, Part, Table
from .findings import digest
from .highest_waves import highest_waves_section
from .load_cases import everyday_section, load_cases_section
from .operating import operating_section
from .preparation import Step
from .request import USUAL_REPLICATES, study_of
from .return_values import marginal_section
from .severe_sea import severe_sea_section
from .study import Study
from .weis import weis_text

USUAL_PERIODS = (1, 10, 100)
_SECTIONS: dict[str, Callable[[Study], list[Part]]] = {
    "The record and its quality": record_section,
    "Scatter diagram": scatter_section,
    "Return values": marginal_section,
    "Contours": contour_section,
    "Months": month_section,
    "Sectors": sector_section,
    "Severe sea state": severe_sea_section,
    "Highest waves": highest_waves_section,
    "Normal sea state and fatigue": everyday_section,
    "Operating conditions": operating_section,
    "Load cases": load_cases_section,
    "Responses": response_section,
    "Review and validation": trust_section,
}


def design_basis(
    data: TableLike,
    *,
    variables: Sequence[Column] | None = None,
    direction: Column | None = None,
    wind: Column | None = None,
    return_periods: Periods = USUAL_PERIODS,
    method: str | None = None,
    sectors: int = 12,
    convention: str | None = None,
    hub_height: float | None = None,
    wind_height: float | None = None,
    wind_exponent: float | None = None,
    response: ResponseLike | Mapping[str, ResponseLike] | None = None,
    bootstrap: int = USUAL_REPLICATES,
    splits: int = 4,
    time_step: Duration | None = None,
    announce: Callable[[str], None] | None = None,
    prepare: bool = True,
    average: Duration | None = None,
    depth: float | None = None,
    period: str | None = None,
    wind_direction: Column | None = None,
    populations: Labels | None = None,
    **settings: Any,
) -> DesignBasis:
    """Return values, contours, months, sectors and the rest, as tables, a workbook and a report.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        variables: Those of the contours. By default, every column but the direction and the wind.
        direction: The column for the sectors. By default the only direction, if there is one.
        wind: The column for the severe sea state. By default the only wind speed, if there is one.
        return_periods: In years. The default gains 50 years where there is a wind.
        method: A name, as for `compare`. By default, Direct-IFORM with the predictive tail.
        sectors: How many equal sectors of the direction there are.
        convention: Whether the direction is "from" or "towards", if its file does not say.
        hub_height: The wind is first taken to this height, from `wind_height` or that in its name,
            by a power law with `wind_exponent`.
        wind_height: Of the wind, in metres, if its name does not say.
        wind_exponent: Of the power law. By default, 0.14.
        response: An `RAO` or another response, or several by name.
        bootstrap: Replicates for the confidence intervals. 0 leaves them out.
        splits: Of the years, for the validation. 0 leaves it out.
        time_step: Such as "1h". It is needed where the data has no time index.
        announce: Is told the name of each section as it starts.
        prepare: Set aside values that cannot be real, spread stepped periods, choose the space, cut
            contours at the steepest real sea, and end them at each variable's own return value.
            `tables["preparation"]` lists what was done. False takes the record and the method as
            they are.
        average: A duration such as "3h", into which the states are averaged once they are prepared.
        depth: Of the water, in metres, for the highest waves and their breaking. By default it is
            deep.
        period: The kind of the wave period, "tp", "tz", "tm01" or "te", if its name does not say.
        wind_direction: The column for the wind rose and the misalignment. By default the only one.
        populations: A label for each row, such as `near_cyclones` gives, or the name of a column of
            labels. Each population of storms then gets its own tails.
        settings: Options of the method, named as those of `contourx contour`.

    Returns:
        The design basis, with its `tables`, `contours` and `save`.

    Raises:
        InputError: If the data or an option cannot be used. The message gives the remedy.
        FitError: If the fit does not converge.

    Examples:
        >>> basis = cx.design_basis(cx.synthetic_record(15)[["Hs", "Tm"]], bootstrap=0, splits=0)
        >>> basis.tables["summary"]["return period (years)"].tolist()
        [1.0, 10.0, 100.0]
    """
    check_counts(bootstrap, splits, sectors)
    periods, state_duration = (
        periods_of(return_periods),
        hours(average, "average") if average else None,
    )
    with collected_warnings() as caught:
        method, given = settings_for(method, settings)
        if hub_height is not None and wind_exponent is None:
            wind_exponent = USUAL_EXPONENT
        study, steps = study_of(
            data,
            method,
            given,
            periods=periods,
            with_severe_period=return_periods is USUAL_PERIODS,
            variables=variables,
            direction=direction,
            wind=wind,
            wind_direction=wind_direction,
            sectors=sectors,
            convention=convention,
            hub_height=hub_height,
            wind_height=wind_height,
            wind_exponent=wind_exponent or 0.0,
            response=response,
            replicates=int(bootstrap),
            splits=int(splits),
            time_step=time_step,
            prepare=prepare,
            state_duration=state_duration,
            depth=depth,
            period=period,
            populations=populations,
        )
        sections = _sections(study, announce)
    caught += map(DataWarning, study.table.attrs.get("warnings", ()))
    doubts = {study.worded(str(doubt)): type(doubt) for doubt in digest(caught, study.anchored)}
    for text, kind in doubts.items():
        warn(text, kind)
    asked = {
        "prepare": prepare,
        "hub height (m)": hub_height,
        "wind height (m)": wind_height,
        "wind exponent": wind_exponent,
        "wind direction": study.wind_direction,
        "depth (m)": study.depth,
        "period": period,
    }
    sections = {
        "Summary": _summary(study, list(doubts)),
        "Preparation": _preparation(study, steps) if prepare else [],
        **sections,
        "Settings": _settings(study, asked),
    }
    return DesignBasis(
        f"Design basis for {', '.join(study.variables)}",
        study.contours,
        tuple(doubts),
        {k: v for k, v in sections.items() if v},
        partial(weis_text, study),
    )


def check_counts(bootstrap: int, splits: int, sectors: int) -> None:
    if whole(bootstrap, "bootstrap", 0, 100_000) == 1:
        raise InputError("bootstrap is 1, which gives no interval. Give at least 2, or 0 for none.")
    whole(splits, "splits", 0, 100)
    sector_count(sectors)


def _sections(study: Study, announce: Callable[[str], None] | None) -> dict[str, list[Part]]:
    sections = {}
    with without_doubts(), progress(None if announce else "sections") as report:
        _check_request(study)
        for number, (title, section) in enumerate(_SECTIONS.items()):
            report(number, len(_SECTIONS))
            if announce:
                announce(title)
            try:
                sections[title] = section(study)
            except (InputError, FitError) as error:
                text = f"the section {title!r} is left out: {error}"
                warn_of([Doubt("section", 0, 0, text, text)])
    return sections


def _preparation(study: Study, steps: list[Step]) -> list[Part]:
    if study.anchored and len(study.variables) > 1:
        finding = "A contour's ends also rest on its space, and on only the rows that have every variable."
        action = f"Set each contour's peak to the return value of {study.main} alone, and cut it at the others' own."
        steps = [*steps, Step(study.main, None, finding, action)]
    if not steps:
        return ["The record needed no preparation."]
    table = pd.DataFrame(map(asdict, steps)).astype({"values": object})
    table["values"] = [step.values or "" for step in steps]
    return [
        Table("preparation", "What was done before any fit, for every section", table, "Record")
    ]


def _check_request(study: Study) -> None:
    """A mistake in the request ends the run at once. Only a failed fit leaves out its section."""
    _ = study.contours, study.period_kind
    if study.direction:
        with collected_warnings():  # Its section gives them.
            sectors_of(study, [study.main])
    if study.wind:
        wind = study.described(study.wind)
        if wind.quantity not in ("wind", None) or wind.is_direction:
            raise InputError(f"{study.wind!r} is no wind speed. Name the column of wind speeds.")
        check_wind_speed(study.record(study.wind), 0, "the severe sea state")
    for response in study.responses.values():
        Bound(response, study.analysis.record.variables, None)


def _summary(study: Study, doubts: list[str]) -> list[Part]:
    with collected_warnings():  # The sections have given them.
        record = study.record(study.main)
    text = f"The conditions rest on {record.years:.3g} observed years, and are for sea states of {duration_text(record.step)}. The method is {method_title(study.method)}."
    if study.contours[0].details.get("tail") == "predictive":
        text += " Its levels allow for the fit's own uncertainty, so they are somewhat above a best estimate, and by more where the record is short."
    title = f"The peak of each contour, omnidirectional and all-year (sea states of {duration_text(record.step)})"
    return [
        text,
        Table("summary", title, peaks_table(study), "Summary"),
        Table("warnings", "Warnings", pd.DataFrame({"warning": doubts or ["None."]}), "Summary"),
    ]


def _settings(study: Study, asked: Mapping[str, Any]) -> list[Part]:
    facts = {
        "command": study.table.attrs.get("command"),
        "variables": study.variables,
        "direction": study.direction,
        "sectors": study.direction and study.sectors,
        "wind": study.wind,
        **asked,
        "return periods (years)": study.periods,
        "state duration (h)": study.analysis.record.step,
        "method": study.method,
        **study.settings.given,
        **study.analysis.model(study.method).settings,
        "bootstrap": study.replicates,
        "splits": study.splits,
        **{
            f"response {name}": getattr(own, "__name__", repr(own))
            for name, own in study.responses.items()
        },
        **versions(),
    }
    return [
        Table(
            "settings",
            "Every setting, with durations in hours",
            facts_table({k: v for k, v in facts.items() if v is not None}),
            "Settings",
        )
    ]
