"""The normal sea state, the fatigue cases, and one table of all sea states to simulate."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, duration_text
from .._base.errors import collected_warnings
from .._contour.contour import view_of
from .._contour.points import end_names, ends_at, labelled, peak_state
from .._responses.fatigue import fatigue_cases
from .._responses.waves import PERIOD_KINDS
from .document import Part, Table
from .return_values import PERIOD
from .severe_sea import SEVERE_PERIOD, severe_sea
from .study import Study

OPERATING_WINDS = (3, 25)  # m/s.
_TOP_SHARE = 0.9


def _wave_columns(study: Study) -> list[str]:
    variables = study.analysis.record.variables
    return list(study.waves or (variables.names[j] for j in variables.of("hs")[:1]))


def normal_sea(study: Study) -> pd.DataFrame:
    """The wind, Hs, and then any period with its 5% and 95% quantiles, and the share of the time."""
    with collected_warnings():
        record = study.record(str(study.wind), *_wave_columns(study))
    found = _core.NormalSeaState(record.core, 0)
    table = record.variables.frame(np.c_[found.winds, found.means[:, 1:]])
    if study.waves:
        ends = end_names(study.waves[1])
        table[ends] = np.c_[found.low[:, -1], found.high[:, -1]]
        table.attrs["units"] |= dict.fromkeys(ends, record.variables.units[-1])
    table["share (%)"] = 100 * found.shares
    return table


def fatigue_of(study: Study) -> pd.DataFrame:
    names = [str(study.wind), *_wave_columns(study)]
    pair = study.direction_pair
    directed = list(dict.fromkeys([*names, *(study.columns.names[j] for j in pair or ())]))
    # Cases from the few rows that have directions would not stand for the record.
    directions = None
    if pair and len(study.table[directed].dropna()) >= 0.5 * len(study.table[names].dropna()):
        names, directions = directed, (str(study.wind_direction), str(study.direction))
    with collected_warnings():
        return fatigue_cases(
            study.record(*names),
            wind=study.wind,
            directions=directions,
            period=study.period_kind,
            seed=study.settings.given["seed"],
        )


def everyday_section(study: Study) -> list[Part]:
    if study.wind is None or not _wave_columns(study):
        return []
    text = f"The normal sea state is the mean in each 2 m/s bin of {study.wind}."
    if study.waves:
        text += " Nine tenths of a bin's periods lie between the low and the high one."
    cases = study.kept(fatigue_of)
    return [
        f"{text} Means understate fatigue, so the workbook also has {len(cases)} fatigue cases with their probabilities."
        " They keep the record's damage to structures at 0.08 to 0.38 Hz, and the distribution of the wind.",
        Table(
            "normal sea state",
            "The normal sea state",
            labelled(study.kept(normal_sea)),
            "Normal sea state",
        ),
        Table("fatigue", "The fatigue cases", labelled(cases), "Fatigue", False),
    ]


def in_si(study: Study, wind: Array, hs: Array, periods: Mapping[str, Array]) -> pd.DataFrame:
    """`periods` are of the record's kind, and become Tp under these names."""
    columns, (hs_name, period_name) = study.columns, study.waves or ("", "")
    speed = columns.factor(columns.index(study.wind), "speed") if study.wind else np.nan
    heights = np.asarray(hs, float) * columns.factor(columns.index(hs_name), "length")
    seconds, kind = (
        columns.factor(columns.index(period_name), "time"),
        PERIOD_KINDS[str(study.period_kind)],
    )
    table = pd.DataFrame({"wind (m/s)": np.asarray(wind, float) * speed, "Hs (m)": heights})
    for name, values in periods.items():
        table[name] = _core.peak_periods(heights, np.asarray(values, float) * seconds, kind)
    return table


def _ranged(study: Study, wind: Array, hs: Array, periods: Array) -> pd.DataFrame:
    """`periods` has a row of the usual, low and high one for each state."""
    names = ("Tp (s)", "Tp low (s)", "Tp high (s)")
    return in_si(study, wind, hs, dict(zip(names, np.transpose(periods), strict=True)))


def extreme_states(study: Study, periods: list[float]) -> pd.DataFrame:
    winds, heights, ranges = [], [], []
    for years in periods:
        view = view_of(study.contour(years).project(list(study.waves or ())))
        hs, period = peak_state(view, 0)
        winds.append(study.marginals[study.wind].value(years) if study.wind else np.nan)
        heights.append(hs)
        ranges.append([period, *ends_at(view.shape.boundary, _TOP_SHARE * hs)])
    return _ranged(study, np.array(winds), np.array(heights), np.array(ranges))


def by_wind(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """From a table of the wind, Hs, and the usual, low and high period."""
    hs, period = study.waves or ("", "")
    ends = end_names(period)
    return _ranged(study, table[study.wind], table[hs], table[[period, *ends]].to_numpy()).dropna()


def load_cases_section(study: Study) -> list[Part]:
    if study.period_kind is None:
        return []
    tables = [
        extreme_states(study, study.periods).assign(state="extreme", **{PERIOD: study.periods})
    ]
    text = "An extreme sea state is a contour's peak, and between its low and high Tp the contour keeps 90% of that Hs."
    if study.wind:
        severe = by_wind(study, study.kept(severe_sea)[1])
        normal = by_wind(study, study.kept(normal_sea))
        tables.append(severe.assign(state="severe", **{PERIOD: float(SEVERE_PERIOD)}))
        tables.append(normal[normal["wind (m/s)"].between(*OPERATING_WINDS)].assign(state="normal"))
        text += f" Its wind is the return value of {study.wind} alone, as a mean over {duration_text(study.analysis.record.step)}."
    table = pd.concat(tables, ignore_index=True)
    table["gamma"] = _core.usual_gamma(table["Hs (m)"].to_numpy(), table["Tp (s)"].to_numpy())
    order = [
        "state",
        PERIOD,
        "wind (m/s)",
        "Hs (m)",
        "Tp (s)",
        "Tp low (s)",
        "Tp high (s)",
        "gamma",
    ]
    if study.period_kind != "tp":
        text += " Tp is converted from the record's own period, for a JONSWAP sea."
    return [
        f"{text} JONSWAP's peak enhancement, gamma, is the usual one for each Hs and Tp.",
        Table(
            "load cases",
            "The sea states to simulate",
            table[order].dropna(axis=1, how="all"),
            "Load cases",
        ),
    ]
