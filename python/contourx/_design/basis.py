"""`contourx.design_basis`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd

from .._base.arguments import Duration, duration_text, hours, periods_of, whole
from .._base.errors import DataWarning, FitError, InputError, collected_warnings, warn
from .._base.progress import progress
from .._base.quantities import find, height_of, matches
from .._base.types import Labels
from .._base.versions import versions
from .._base.workbook import facts_table
from .._data.averaging import average_states
from .._data.doubts import Doubt, warn_of, without_doubts
from .._data.marks import labels_of
from .._data.record import as_frame, as_record, without_labels
from .._data.roles import check_wind_speed
from .._data.variables import Column, Variables
from .._data.wind import USUAL_EXPONENT, wind_at_height
from .._geometry.limits import parse_limits
from .._responses.base import Bound
from .._responses.waves import checked_depth
from .._studies.anchored import tail_of
from .._studies.settings import Settings
from .._subsets.dividing import settings_for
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
from .preparation import Step, decided, mended
from .return_values import marginal_section
from .severe_sea import SEVERE_PERIOD, severe_sea_section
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
    data: Any,
    *,
    variables: Sequence[Column] | None = None,
    direction: Column | None = None,
    wind: Column | None = None,
    return_periods: Any = USUAL_PERIODS,
    method: str | None = None,
    sectors: int = 12,
    convention: str | None = None,
    hub_height: float | None = None,
    wind_height: float | None = None,
    wind_exponent: float | None = None,
    response: Any = None,
    bootstrap: int = 200,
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
        variables: Those of the contours. By default, every column but the direction and the wind.
        direction: The column for the sectors. By default the only direction, if there is one.
        wind: The column for the severe sea state. By default the only wind speed, if there is one.
        return_periods: In years. The default gains 50 years where there is a wind.
        method: A name, as for `compare`. By default, Direct-IFORM with the predictive tail.
        sectors, convention: As for `by_sector`.
        hub_height: The wind is first taken to this height, from `wind_height` or that in its name,
            by a power law with `wind_exponent`.
        response: An `RAO` or another response, or several by name.
        bootstrap, splits: Replicates for the bands, and splits for the validation. 0 leaves them out.
        announce: Is told the name of each section as it starts.
        prepare: Set aside values that cannot be real, spread stepped periods, choose the space, cut
            contours at the steepest real sea, and end them at each variable's own return value.
            `tables["preparation"]` lists what was done. False takes the record and the method as they are.
        average: A duration such as "3h", into which the states are averaged once they are prepared.
        depth: Of the water, in metres, for the highest waves and their breaking. By default it is deep.
        period: The kind of the wave period, "tp", "tz", "tm01" or "te", if its name does not say.
        wind_direction: The column for the wind rose and the misalignment. By default the only one.
        populations: A label for each row, such as `near_cyclones` gives, or the name of a column of
            labels. Each population of storms then gets its own tails.
        settings: Options of the method, named as those of `contourx contour`.
    """
    check_counts(bootstrap, splits, sectors)
    periods, state_duration = periods_of(return_periods), average and hours(average, "average")
    with collected_warnings() as caught:
        method, given = settings_for(method, settings)
        table, populations = without_labels(as_frame(data), populations)
        labels = _labels(populations, table, method, given)
        table, chosen, direction, wind, wind_direction = _columns(
            table, variables, direction, wind, wind_direction
        )
        steps: list[Step] = []
        if prepare:
            step = as_record(table[chosen[:1]], time_step).step
            table, steps = mended(table, step, given.given["seed"])
        if state_duration:
            table, time_step = (
                average_states(table, state_duration, time_step=time_step),
                state_duration,
            )
            labels = None if labels is None else _at_times(labels, table.index)
        if hub_height is not None:
            wind_exponent = USUAL_EXPONENT if wind_exponent is None else wind_exponent
            table, wind = _at_hub(table, wind, wind_height, hub_height, wind_exponent)
        elif wind and (wind_height or height_of(wind)) == 10 and wind not in chosen:
            warn(
                f"{wind!r} is the wind at 10 m, but a severe sea state is for the hub. Give hub_height (--hub-height).",
                DataWarning,
            )
        given, limits = _limits(given, chosen, wind)
        if prepare:
            given, choices = decided(
                method, given, Variables.named(chosen, table.attrs.get("units"))
            )
            steps += choices
        if wind and return_periods is USUAL_PERIODS:
            periods = [*periods, float(SEVERE_PERIOD)]
        if not isinstance(response, Mapping):
            response = {} if response is None else {"response": response}
        study = Study(
            table=table,
            variables=chosen,
            direction=direction,
            wind=wind,
            periods=sorted(set(periods)),
            method=method,
            settings=given,
            time_step=time_step,
            sectors=sectors,
            convention=convention,
            asked_responses=dict(response),
            replicates=int(bootstrap),
            splits=int(splits),
            limits=limits,
            anchored=prepare and tail_of(method, given) is not None,
            populations=labels,
            wind_direction=wind_direction,
            wind_height=hub_height or wind_height,
            depth=depth if checked_depth(depth) < float("inf") else None,
            period=period,
        )
        sections = _sections(study, announce)
    caught += map(DataWarning, table.attrs.get("warnings", ()))
    doubts = {study.worded(str(doubt)): type(doubt) for doubt in digest(caught, study.anchored)}
    for text, kind in doubts.items():
        warn(text, kind)
    asked = {
        "prepare": prepare,
        "hub height (m)": hub_height,
        "wind height (m)": wind_height,
        "wind exponent": wind_exponent,
        "wind direction": wind_direction,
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
        f"Design basis for {', '.join(chosen)}",
        study.contours,
        tuple(doubts),
        {k: v for k, v in sections.items() if v},
        partial(weis_text, study),
    )


def _labels(
    populations: Labels | None, table: pd.DataFrame, method: str, settings: Settings
) -> pd.Series | None:
    if populations is None:
        return None
    if tail_of(method, settings) is None:
        raise InputError(
            f"populations need peaks over a threshold, which {method} does not fit. Leave out method."
        )
    rows = np.flatnonzero(table.notna().any(axis=1))
    numbers, names = labels_of(populations, table.index, rows)
    every = np.full(len(table), -1)
    every[rows] = numbers
    return pd.Series(pd.Categorical.from_codes(every, names), table.index)


def _at_times(labels: pd.Series, times: pd.Index) -> pd.Series:
    if labels.index.dtype.kind != times.dtype.kind:
        raise InputError("averaging populations needs a time index. Give the data one.")
    known = labels.dropna()
    return known[~known.index.duplicated()].sort_index().reindex(times, method="nearest")


def check_counts(bootstrap: int, splits: int, sectors: int) -> None:
    if whole(bootstrap, "bootstrap", 0, 100_000) == 1:
        raise InputError("bootstrap is 1, which gives no interval. Give at least 2, or 0 for none.")
    whole(splits, "splits", 0, 100)
    whole(sectors, "sectors", 2, 72)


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


def _limits(
    settings: Settings, variables: list[str], wind: str | None
) -> tuple[Settings, dict[str, Any]]:
    """The settings with the limits that suit the variables, and every limit by its column's name."""
    given, names = (
        settings.given.get("limits"),
        list(dict.fromkeys(filter(None, [*variables, wind]))),
    )
    if not isinstance(given, Mapping):
        parse_limits(given, Variables.named(names))  # Refuses anything but None.
        return settings, {}
    limits = {
        key if key == "steepness" and not matches(key, names) else names[find(key, names)]: ends
        for key, ends in given.items()
    }
    parse_limits(limits, Variables.named(names))
    of_variables = {
        name: ends for name, ends in limits.items() if name != wind or wind in variables
    }
    return replace(settings, given={**settings.given, "limits": of_variables}), limits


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


def _columns(
    table: pd.DataFrame,
    variables: Sequence[Column] | None,
    direction: Column | None,
    wind: Column | None,
    wind_direction: Column | None,
) -> tuple[pd.DataFrame, list[str], str | None, str | None, str | None]:
    columns = Variables.named(table.columns, table.attrs.get("units"))
    names = list(columns.names)

    def column(given: Column | None, likely: Sequence[int]) -> str | None:
        if given is not None:
            return names[find(given, names)]
        return names[likely[0]] if len(likely) == 1 and variables is None else None

    compass = [j for j in columns.directions if j not in columns.of("relative direction")]
    of_waves = [j for j in compass if j not in columns.of("wind direction")]
    sector, speed = column(direction, of_waves or compass), column(wind, columns.of("wind"))
    veer = column(wind_direction, columns.of("wind direction"))
    if veer is None and sector and names.index(sector) in columns.of("wind direction"):
        veer = sector
    if variables is not None:
        chosen = [names[find(name, names)] for name in variables]
    else:
        chosen = [
            name
            for j, name in enumerate(names)
            if name not in (speed, sector) and j not in columns.directions
        ]
        chosen = [speed, *chosen] if speed and len(chosen) < 2 else chosen
    if not 1 <= len(chosen) <= 4:
        raise InputError(
            f"a design basis takes one to four variables, not {len(chosen)}. Choose them with variables=."
        )
    used = list(dict.fromkeys(filter(None, [*chosen, sector, speed, veer])))
    return table.set_axis(names, axis=1)[used], chosen, sector, speed, veer


def _at_hub(
    table: pd.DataFrame, wind: str | None, height: float | None, hub: float, exponent: float
) -> tuple[pd.DataFrame, str]:
    if wind is None or (height := height or height_of(wind)) is None:
        raise InputError(
            "hub_height needs a wind and its height. Give wind and wind_height (--wind, --wind-height)."
        )
    speeds = cast(pd.Series, wind_at_height(table[wind], height, hub, exponent=exponent))
    name = str(speeds.name)
    raised = table.assign(**{name: speeds})
    note = f"{name} is {wind} taken from {height:g} m to {hub:g} m by a power law with the exponent {exponent:g}."
    raised.attrs = {
        **table.attrs,
        "units": {**table.attrs.get("units", {}), **speeds.attrs["units"]},
        "notes": [*table.attrs.get("notes", []), note],
    }
    return raised, name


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
    text = f"The conditions rest on {record.years:.3g} observed years, and are for states of {duration_text(record.step)}. The method is {study.method}."
    if study.contours[0].details.get("tail") == "predictive":
        text += " Its levels allow for the fit's own uncertainty, so they are somewhat above a best estimate, and by more where the record is short."
    title = f"The peak of each contour, for all directions and the whole year (states of {duration_text(record.step)})"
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
