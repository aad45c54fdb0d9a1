"""`contourx.design_basis`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

import pandas as pd

from .._base.arguments import Duration, duration_text, periods_of, whole
from .._base.errors import DataWarning, FitError, FitWarning, InputError, collected_warnings, warn
from .._base.progress import progress
from .._base.quantities import find, height_of
from .._base.versions import versions
from .._base.workbook import facts_table
from .._data.doubts import without_doubts
from .._data.record import as_frame
from .._data.roles import check_wind_speed
from .._data.variables import Column, Variables
from .._data.wind import wind_at_height
from .._responses.base import Bound
from .._subsets.dividing import settings_for
from .._subsets.entry import sector_division
from .climate import marginal_section, record_section, scatter_section
from .conditions import (
    contour_section,
    month_section,
    peaks_table,
    response_section,
    sector_section,
    severe_sea_section,
    trust_section,
)
from .document import DesignBasis, Part, Table
from .study import Study

_SECTIONS: dict[str, Callable[[Study], list[Part]]] = {
    "The record and its quality": record_section,
    "Scatter diagram": scatter_section,
    "Return values": marginal_section,
    "Contours": contour_section,
    "Months": month_section,
    "Sectors": sector_section,
    "Severe sea state": severe_sea_section,
    "Responses": response_section,
    "Review and validation": trust_section,
}


def design_basis(
    data: Any,
    *,
    variables: Sequence[Column] | None = None,
    direction: Column | None = None,
    wind: Column | None = None,
    return_periods: Any = (1, 10, 100),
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
    **settings: Any,
) -> DesignBasis:
    """Return values, contours, months, sectors and the rest, as tables, a workbook and a report.

    Args:
        variables: Those of the contours. By default, every column but the direction and the wind.
        direction: The column for the sectors. By default the only direction, if there is one.
        wind: The column for the severe sea state. By default the only wind speed, if there is one.
        method: A name, as for `compare`. By default, Direct-IFORM with the predictive tail.
        sectors, convention: As for `by_sector`.
        hub_height: The wind is first taken to this height, from `wind_height` or that in its name,
            by a power law with `wind_exponent`.
        response: An `RAO` or another response, or several by name.
        bootstrap, splits: Replicates for the bands, and splits for the validation. 0 leaves them out.
        announce: Is told the name of each section as it starts.
        settings: Options of the method, named as those of `contourx contour`.
    """
    with collected_warnings() as caught:
        table, chosen, direction, wind = _columns(as_frame(data), variables, direction, wind)
        if hub_height is not None:
            table, wind = _at_hub(table, wind, wind_height, hub_height, wind_exponent)
        elif wind and (wind_height or height_of(wind)) == 10 and wind not in chosen:
            warn(
                f"{wind!r} is the wind at 10 m, but a severe sea state is for the hub. Give hub_height (--hub-height).",
                DataWarning,
            )
        named = (
            dict(response)
            if isinstance(response, Mapping)
            else {"response": response}
            if response is not None
            else {}
        )
        study = Study(
            table,
            chosen,
            direction,
            wind,
            sorted(set(periods_of(return_periods))),
            *settings_for(method, settings),
            time_step,
            sectors,
            convention,
            named,
            whole(bootstrap, "bootstrap", 0),
            whole(splits, "splits", 0, 100),
        )
        _check_request(study)
        sections = {}
        with progress(None if announce else "sections") as report:
            for number, (title, section) in enumerate(_SECTIONS.items()):
                report(number, len(_SECTIONS))
                if announce:
                    announce(title)
                try:
                    with without_doubts():  # The first section gives them.
                        sections[title] = section(study)
                except (InputError, FitError) as error:
                    warn(f"the section {title!r} is left out: {error}", FitWarning)
    doubts = {str(doubt): type(doubt) for doubt in caught}
    doubts |= dict.fromkeys(table.attrs.get("warnings", ()), DataWarning)
    for text, kind in doubts.items():
        warn(text, kind)
    asked = {
        "hub height (m)": hub_height,
        "wind height (m)": wind_height,
        "wind exponent": wind_exponent,
    }
    sections = {
        "Summary": _summary(study, list(doubts)),
        **sections,
        "Settings": _settings(study, asked),
    }
    return DesignBasis(
        f"Design basis for {', '.join(chosen)}",
        study.contours,
        tuple(doubts),
        {k: v for k, v in sections.items() if v},
    )


def _columns(
    table: pd.DataFrame,
    variables: Sequence[Column] | None,
    direction: Column | None,
    wind: Column | None,
) -> tuple[pd.DataFrame, list[str], str | None, str | None]:
    columns = Variables.named(table.columns)
    names = list(columns.names)

    def column(given: Column | None, likely: Sequence[int]) -> str | None:
        if given is not None:
            return names[find(given, names)]
        return names[likely[0]] if len(likely) == 1 and variables is None else None

    compass = [j for j in columns.directions if j not in columns.of("relative direction")]
    sector, speed = column(direction, compass), column(wind, columns.of("wind"))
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
    used = list(dict.fromkeys(filter(None, [*chosen, sector, speed])))
    return table.set_axis(names, axis=1)[used], chosen, sector, speed


def _at_hub(
    table: pd.DataFrame, wind: str | None, height: float | None, hub: float, exponent: float | None
) -> tuple[pd.DataFrame, str]:
    if wind is None or (height := height or height_of(wind)) is None:
        raise InputError(
            "hub_height needs a wind and its height. Give wind and wind_height (--wind, --wind-height)."
        )
    speeds = cast(pd.Series, wind_at_height(table[wind], height, hub, exponent=exponent))
    name = str(speeds.name)
    raised = table.assign(**{name: speeds})
    note = f"{name} is {wind} taken from {height:g} m to {hub:g} m by a power law."
    raised.attrs = {
        **table.attrs,
        "units": {**table.attrs.get("units", {}), **speeds.attrs["units"]},
        "notes": [*table.attrs.get("notes", []), note],
    }
    return raised, name


def _check_request(study: Study) -> None:
    """A mistake in the request ends the run at once. Only a failed fit leaves out its section."""
    _ = study.contours
    if study.direction:
        sector_division(
            study.table[[study.main, study.direction]],
            study.direction,
            study.sectors,
            study.convention,
            study.time_step,
        )
    if study.wind:
        wind = study.described(study.wind)
        if wind.quantity not in ("wind", None) or wind.is_direction:
            raise InputError(f"{study.wind!r} is no wind speed. Name the column of wind speeds.")
        check_wind_speed(study.record(study.wind), 0, "the severe sea state")
    for response in study.responses.values():
        Bound(response, study.analysis.record.variables, None)


def _summary(study: Study, doubts: list[str]) -> list[Part]:
    record = study.analysis.record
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
