"""The severe sea state: Hs and its periods at each wind speed."""

from functools import partial

import numpy as np
import pandas as pd

from .._base.errors import collected_warnings
from .._contour.contour import Contour
from .._contour.points import end_names, labelled
from .._data.transforms import wind_curve
from .._geometry.limits import parse_limits
from .._studies.analysis import Analysis
from .._studies.anchored import Anchored, tail_of
from .._studies.settings import Settings
from .document import Part, Picture, Table
from .study import Study

SEVERE_PERIOD = 50
_KEPT = (
    "separation",
    "exceedance",
    "shape_prior",
    "shape_bounds",
    "smoothing",
    "years",
    "seed",
    "threads",
)


def _contour(study: Study, wind: str, periods: list[str]) -> Contour:
    """By Direct-IFORM, which needs no model to be chosen. Only that of the wind and Hs is limited."""
    record, given = study.record(wind, study.main, *periods), study.settings.given
    settings = {name: given[name] for name in _KEPT if name in given} | {"space": wind_curve(0, 1)}
    method = (
        "direct-iform"
        if tail_of(study.method, study.settings) == "likelihood"
        else "direct-iform-predictive"
    )
    if not periods:
        settings["limits"] = {
            name: ends for name, ends in study.limits.items() if name in (wind, study.main)
        }
    analysis = Analysis(record, Settings(settings))
    return Anchored(analysis, method, {} if periods else study.marginals).contour(SEVERE_PERIOD)


def _with_periods(study: Study, table: pd.DataFrame, wind: str, periods: list[str]) -> pd.DataFrame:
    """They come from the rows that have them, and are taken to each Hs at the same steepness."""
    found, variables = (
        _contour(study, wind, periods).severe_sea_state(),
        study.analysis.record.variables,
    )
    heights = table[study.main].to_numpy()
    table = table.copy()
    for name in periods:
        least, most = np.zeros(len(table)), np.inf
        for limit in parse_limits(study.settings.given.get("limits"), variables):
            if limit.columns == (variables.index(name),):
                least, most = np.maximum(least, limit.low), limit.high
            elif limit.columns == (variables.main, variables.index(name)):
                least = np.maximum(least, limit.level(np.c_[heights, np.zeros(len(table))]))
        for column in (name, *end_names(name)):
            ratios = (found[column] / np.sqrt(found[study.main])).ffill().bfill()
            table[column] = np.clip(ratios * np.sqrt(heights), least, most)
    table.attrs = found.attrs
    return table


def severe_sea(study: Study) -> tuple[Contour, pd.DataFrame]:
    variables, wind = study.analysis.record.variables, str(study.wind)
    periods = [variables.names[j] for j in variables.periods]
    with collected_warnings():  # The return values and the contours have been doubted already.
        contour = _contour(study, wind, [])
        table = contour.severe_sea_state()
        return contour, _with_periods(study, table, wind, periods) if periods else table


def severe_sea_section(study: Study) -> list[Part]:
    variables, wind = study.analysis.record.variables, study.wind
    if wind is None or not variables.of("hs"):
        return []
    periods, (contour, table) = variables.periods, study.kept(severe_sea)
    text = (
        f"For each speed of {wind}, the table gives the highest Hs on the {SEVERE_PERIOD}-year Direct-IFORM contour of the wind and Hs."
        " That contour follows the growth of the waves with the wind, and its peak is the return value of Hs."
    )
    if periods:
        text += " Between the low and the high period, the contour keeps 90% of that Hs."
    if wind in study.variables and len(study.variables) > 2:
        text += " The contours of all the variables above are convex, and so are more cautious at moderate winds."
    title = f"The {SEVERE_PERIOD}-year severe sea state"
    return [
        text,
        Picture("Hs against the wind", partial(contour.plot, study.table[[wind, study.main]])),
        Table("severe sea state", title, labelled(table), "Severe sea state"),
    ]
