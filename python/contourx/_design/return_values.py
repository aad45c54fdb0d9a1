"""Each variable's own return values, and the evidence for those of the main one."""

import itertools
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.errors import DataWarning, collected_warnings, warn
from .._contour.points import labelled
from .._data.doubts import Doubt, warn_of
from .._data.record import Record, as_record
from .._direct_iform.fit import fitted_of
from .._direct_iform.one_variable import Level, Marginal
from .._drawing.style import colour, label, panels, plain
from .document import Part, Picture, Table
from .study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PERIOD = "return period (years)"
_LARGEST_STORMS = 10


def interval_columns(level: Level) -> dict[str, float | str]:
    return {
        "lower (5%)": level.lower,
        "upper (95%)": level.upper,
        "best estimate": level.best,
        "doubt": "not determined by the record" if level.doubt else "",
    }


def _label(marginal: Marginal) -> str:
    return fitted_of(marginal.fit).record.variables.labels[0]


def marginal_section(study: Study) -> list[Part]:
    rows, tails, doubts = [], [], list[Doubt]()
    for name, marginal in study.marginals.items():
        fit, observed = marginal.fit, study.table[name].max()
        for period in study.periods:
            level = marginal.level(period)
            row = {"variable": _label(marginal), PERIOD: period, "value": level.value}
            rows.append({**row, **interval_columns(level), "observed max": observed})
        # The longest swell governs few designs, so its doubt stays in the table.
        if level.doubt and (name == study.main or not fitted_of(fit).record.variables.periods):
            doubts.insert(0 if name == study.main else len(doubts), level.doubt)
        tails.append(
            {
                "variable": _label(marginal),
                "observed years": fit.years,
                "storms": fit.n_peaks[0],
                "storms above the threshold": fit.n_exceedances[0],
                "threshold": marginal.physical(fit.threshold),
                "scale": fit.scale[0] * fit.spread[0],
                "shape": fit.shape[0],
            }
        )
        if study.replicates and marginal.bootstrap is None:
            warn("the record is too short for a bootstrap, so intervals are missing.", DataWarning)
    warn_of(doubts)
    text = (
        "Each variable is analysed by itself, by peaks over threshold, in all the rows that have it. So a"
        " period's return value is the longest swell, and is not the period that goes with the highest Hs."
        " The 90% confidence interval shows what the record's length leaves open, and not the errors of the data."
    )
    if any(marginal.fit.tail == "predictive" for marginal in study.marginals.values()):
        text += " The value allows for that uncertainty. The best estimate does not: the truth is as likely to lie above it as below."
    return [
        text,
        Table("marginal", "Return values of each variable", pd.DataFrame(rows), "Return values"),
        Table("tails", "The generalised Pareto tails", pd.DataFrame(tails), "Return values"),
        *_by_population(study),
        *(_evidence(study, study.marginals[study.main]) if study.main in study.marginals else ()),
    ]


def _by_population(study: Study) -> list[Part]:
    if study.analysis.record.populations is None:
        return []
    rows = []
    for marginal, period in itertools.product(study.marginals.values(), study.periods):
        with collected_warnings():
            levels = marginal.fit.population_values(period).iloc[0]
        apart = {f"{name} alone": marginal.physical(level) for name, level in levels.items()}
        rows.append(
            {
                "variable": _label(marginal),
                PERIOD: period,
                **apart,
                "combined": marginal.value(period),
            }
        )
    return [
        "Each population of storms has its own tail, and the combined value is where their rates of exceedance add up"
        " to once in the return period. A population has no value where its storms are too rare. The table of tails"
        " is for the largest population.",
        Table(
            "populations", "Return values of each population", pd.DataFrame(rows), "Return values"
        ),
    ]


def mark_populations(
    ax: Any, record: Record, rows: np.ndarray, x: np.ndarray, y: np.ndarray
) -> None:
    """Rings the storms at these rows that are not of the largest population."""
    if record.populations is None:
        return
    labels, largest = record.populations[rows], np.bincount(record.populations).argmax()
    for number in set(labels.tolist()) - {largest}:
        style = {
            "mfc": "none",
            "ms": 5,
            "color": colour(3 + number),
            "label": plain(record.population_names[number]),
        }
        ax.plot(x[labels == number], y[labels == number], "o", **style)


def _evidence(study: Study, marginal: Marginal) -> list[Part]:
    name, longest = study.main, max(study.periods)
    peaks = marginal.fit.diagnostics.peaks(0).sort_values("level", ascending=False)
    with collected_warnings():
        trials = marginal.fit.diagnostics.stability(0, longest, separations=()).dropna()
    thresholds = pd.DataFrame(
        {
            "share of the storms": trials["value"],
            "storms above the threshold": trials["n_exceedances"].astype(int),
            "threshold": trials["threshold"],
            "shape": trials["shape"],
            f"{longest:g}-year {_label(marginal)}": trials["return_value"],
        }
    )
    draw = partial(_draw, marginal, peaks[name], trials, longest)
    return [
        Picture(f"Return levels of {name}, and the effect of the threshold", draw),
        Table("thresholds", "The effect of the threshold", thresholds, "Return values", False),
        Table(
            "largest storms",
            f"The largest storms, by {name}",
            _storms(study, peaks[name]),
            "Return values",
        ),
    ]


def _storms(study: Study, peaks: pd.Series) -> pd.DataFrame:
    """With the other columns at each peak, where they are known."""
    largest = peaks[:_LARGEST_STORMS]
    numbered = study.table[[study.main]].assign(row=np.arange(len(study.table)))
    with collected_warnings():
        record = as_record(numbered, study.time_step)
    rows = pd.Series(record.values[:, 1].astype(int), record.times())[largest.index]
    table = labelled(study.table.iloc[rows.to_numpy()]).reset_index(drop=True)
    table.insert(0, "time", largest.index.astype(str), allow_duplicates=True)
    if (labelled_record := study.record(study.main)).populations is not None:
        labels = labelled_record.populations[labelled_record.times().get_indexer(largest.index)]
        table["population"] = [labelled_record.population_names[number] for number in labels]
    return table


def _draw(marginal: Marginal, peaks: pd.Series, trials: pd.DataFrame, longest: float) -> "Figure":
    fit, (figure, (levels_axes, threshold_axes)) = marginal.fit, panels(2, size=(4.8, 3.6))
    record = fitted_of(fit).record
    count = (
        np.count_nonzero(peaks > marginal.physical(fit.threshold))
        if fit.populations
        else fit.n_exceedances[0]
    )
    periods = np.geomspace(
        1.01 * fit.years / fit.n_exceedances[0], max(longest, 1.2 * fit.years), 25
    )
    levels = pd.DataFrame(map(marginal.level, periods))
    levels_axes.fill_between(
        periods, levels.lower, levels.upper, color="#dddddd", label="90% interval"
    )
    levels_axes.semilogx(periods, levels.value, color=colour(0), label="return value")
    if fit.tail == "predictive":
        levels_axes.plot(periods, levels.best, "--", color=colour(0), lw=1, label="best estimate")
    # The storm of rank k is exceeded k times in count + 1, on average.
    observed = fit.years * (count + 1) / count / np.arange(1, count + 1)
    levels_axes.plot(observed, peaks[:count], ".", color="#222222", ms=4, label="observed storms")
    if fit.populations:
        rows = record.times().get_indexer(peaks.index[:count])
        mark_populations(levels_axes, record, rows, observed, peaks[:count].to_numpy())
    levels_axes.xaxis.set_major_formatter("{x:g}")
    label(levels_axes, PERIOD, _label(marginal), "Return levels", legend=True)

    level = marginal.level(longest)
    if np.isfinite(level.upper):
        threshold_axes.axhspan(level.lower, level.upper, color="#dddddd", label="90% interval")
    threshold_axes.plot(trials["threshold"], trials["return_value"], "o-", ms=4, color=colour(0))
    threshold_axes.axvline(
        marginal.physical(fit.threshold), color=colour(1), label="threshold used"
    )
    title = "The effect of the threshold"
    label(
        threshold_axes,
        f"threshold of {_label(marginal)}",
        f"{longest:g}-year {_label(marginal)}",
        title,
        True,
    )
    return figure
