"""The highest wave and crest for each return period."""

import numpy as np
import pandas as pd

from .._base.errors import collected_warnings, warn
from .._data.record import as_record
from .._responses.long_term import contour_estimate, matching_quantile
from .._responses.storm_waves import storm_extremes
from .._responses.waves import CrestHeight, WaveHeight
from .._studies.anchored import tail_of
from .document import Part, Table
from .return_values import PERIOD
from .study import Study

_OF_THE_TAIL = ("separation", "exceedance", "years", "shape_prior", "shape_bounds", "seed")


def _with_every_storm(study: Study, hs: str, period: str) -> pd.DataFrame:
    """A sea state with no period takes that of the high seas' usual steepness."""
    table = study.table[[hs, period]]
    known = table.dropna()
    high = known[known[hs] >= known[hs].quantile(0.99)]
    usual = (high[period] / np.sqrt(high[hs])).median() * np.sqrt(table[hs].clip(lower=0))
    return table.assign(**{period: table[period].fillna(usual)})


def highest_waves_section(study: Study) -> list[Part]:
    if study.waves is None:
        return []
    if study.period_kind is None:
        text = f"{study.waves[1]!r} does not say which period it is, so the highest waves and the load cases are left out. Give period= (--period)."
        return [text]
    given = study.settings.given
    options = {name: given[name] for name in _OF_THE_TAIL if name in given}
    options["tail"] = tail_of(study.method, study.settings) or "predictive"
    options["replicates"] = study.replicates if study.marginals[study.waves[0]].bootstrap else 0
    with collected_warnings():
        record = as_record(
            _with_every_storm(study, *study.waves), study.time_step, populations=study.populations
        )
    table = pd.DataFrame({PERIOD: study.periods})
    shortfalls, breaking = [], []
    for name, kind in (("height", WaveHeight), ("crest", CrestHeight)):
        response = kind(depth=study.depth, period=study.period_kind)
        with collected_warnings() as doubts:
            found = storm_extremes(record, response, study.periods, **options)
        for doubt in doubts:
            if "Forristall" in str(doubt):  # The other sections give the rest.
                warn(str(doubt), type(doubt))
        table[f"{name} (m)"] = found["value"].to_numpy()
        table[f"{name}, lower (5%)"] = found["lower"].to_numpy()
        table[f"{name}, upper (95%)"] = found["upper"].to_numpy()
        if kind is WaveHeight:
            table["period (s)"] = found["period"].to_numpy()
        breaking.append(np.where(found["breaks"], name, ""))
        for contour, (years, value) in zip(study.contours, found["value"].items(), strict=True):
            outline = contour.project(list(study.waves))
            with collected_warnings():
                estimate = contour_estimate(outline, response)["response"]
            quantile = matching_quantile(outline, response, value)
            shortfalls.append(
                (name, years, estimate, value, 100 * (1 - estimate / value), quantile)
            )
    table["limited by breaking"] = [
        " and ".join(filter(None, names)) for names in zip(*breaking, strict=True)
    ]
    columns = [
        "quantity",
        PERIOD,
        "median on the contour (m)",
        "long-term (m)",
        "shortfall (%)",
        "quantile that makes up for it",
    ]
    return [
        "Heights follow Forristall (1978), and crests Forristall (2000) for short-crested seas. They come from whole"
        " storms (Tromans and Vanderschuren, 1995), and a crest is above still water, without tide or surge. The wave's"
        f" period is 0.9 of the Tp that is typical of the largest storms. {_on_depth(study, table)}",
        Table("highest waves", "The highest wave and crest", table, "Highest waves"),
        "A milder sea state may hold the highest wave, so the median of a contour's worst sea state falls short.",
        Table(
            "contour shortfall",
            "The same from the contours",
            pd.DataFrame(shortfalls, columns=columns),
            "Highest waves",
        ),
    ]


def _on_depth(study: Study, table: pd.DataFrame) -> str:
    if study.depth is None:
        return "The water is taken as deep. Give depth (--depth) to allow for the bottom and for breaking."
    limited = table.loc[table["limited by breaking"] != "", PERIOD]
    if not len(limited):
        return f"In {study.depth:g} m of water, breaking limits none of these waves."
    return f"In {study.depth:g} m of water, breaking limits the waves from a return period of {limited.min():g} years."
