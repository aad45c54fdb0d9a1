"""Everyday conditions: the share of time under each Hs, and where waves and wind come from."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.conventions import is_towards
from .._base.errors import collected_warnings
from .._contour.points import round_step
from .._drawing.style import colour, label, new_figure, plain
from .._responses.fatigue import misalignment_of
from .._subsets.entry import month_division
from .._subsets.pooling import Division
from .conditions import sectors_of
from .document import Part, Picture, Table
from .study import Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROSE_CLASSES = 7
_MISALIGNMENT_STEP = 30


def _levels(values: Array, most: int, quantile: float = 0.999) -> Array:
    """Round values, of which the last lies above this quantile."""
    top = np.quantile(values, quantile)
    step = round_step(top, most)
    return (np.arange(1, np.floor(top / step) + 2) * step).round(12)


def _counts(division: Division, edges: Array) -> Array:
    """As (subset, class), with one more class than there are edges."""
    classes = np.searchsorted(edges, division.record.values[:, 0], "right")
    shape = len(division.names), len(edges) + 1
    return np.bincount(division.labels * shape[1] + classes, minlength=shape[0] * shape[1]).reshape(
        shape
    )


def _time_under(division: Division) -> Table:
    name, levels = division.record.variables.labels[0], _levels(division.whole.values[:, 0], 16)
    counts = _counts(division, levels)
    with np.errstate(invalid="ignore"):
        shares = 100 * counts.cumsum(axis=1)[:, :-1] / counts.sum(axis=1, keepdims=True)
    table = pd.DataFrame(shares.T, columns=list(division.names))
    table[division.whole_name] = [
        100 * np.mean(division.whole.values[:, 0] < level) for level in levels
    ]
    table.insert(0, f"{name} under", levels)
    way = f" (direction {division.convention})" if division.convention else ""
    title = f"The share of each {division.kind}'s time under each {name}, in per cent{way}"
    return Table(f"time by {division.kind}", title, table, "Operating conditions")


def _rose(division: Division, direction: str) -> pd.DataFrame:
    name, edges = (
        division.record.variables.labels[0],
        _levels(division.record.values[:, 0], _ROSE_CLASSES, 0.99)[:-1],
    )
    classes = [f"{low:g}–{high:g}" for low, high in zip([0, *edges], edges, strict=False)]
    shares = 100 * _counts(division, edges) / len(division.record)
    table = pd.DataFrame(shares, columns=[*classes, f"over {max(edges, default=0):g}"])
    table.insert(0, "sector", list(division.names))
    table.attrs["title"] = f"{name} by {direction} (direction {division.convention})"
    return table


def _draw(roses: list[pd.DataFrame], misalignment: pd.DataFrame | None) -> "Figure":
    count = len(roses) + (misalignment is not None)
    figure = new_figure(4.2 * count, 4.2, fixed=True)
    figure.subplots_adjust(
        left=0.12 / count, right=1 - 0.08 / count, bottom=0.2, top=0.85, wspace=0.35
    )
    for place, rose in enumerate(roses, 1):
        ax: Any = figure.add_subplot(
            1, count, place, polar=True, theta_offset=np.pi / 2, theta_direction=-1
        )
        width, shares = 2 * np.pi / len(rose), rose.drop(columns="sector")
        angles = (
            np.arange(len(rose))[:, None] + np.linspace(-0.45, 0.45, 6)[[0, *range(6), 5]]
        ).ravel() * width
        # One outline for each class is drawn much faster than a bar for each sector.
        for k, (name, reach) in reversed(list(enumerate(shares.cumsum(axis=1).items()))):
            radii = np.outer(reach, [0, 1, 1, 1, 1, 1, 1, 0]).ravel()
            ax.fill(angles, radii, color=_shade(k, shares.shape[1]), lw=0, label=name)
        ax.set_xticks(np.radians([0, 90, 180, 270]), ["N", "E", "S", "W"])
        ax.set_rlabel_position(360 * shares.sum(axis=1).argmin() / len(rose))
        top = shares.sum(axis=1).max()
        ax.set_yticks(np.arange(1, 5) * round_step(top, 4))
        ax.set_ylim(0, 1.05 * top)
        ax.yaxis.set_major_formatter("{x:g}%")
        ax.set_title(plain(rose.attrs["title"]), fontsize=10)
        ax.legend(
            fontsize=8,
            ncols=4,
            loc="upper center",
            bbox_to_anchor=(0.5, -0.1),
            frameon=False,
            reverse=True,
        )
    if misalignment is not None:
        ax = figure.add_subplot(1, count, count)
        ax.bar(
            misalignment["misalignment (deg)"],
            misalignment["share (%)"],
            0.9 * _MISALIGNMENT_STEP,
            color=colour(0),
        )
        ax.set_xticks([-90, 0, 90, 180])
        label(
            ax,
            "wave direction less wind direction (deg)",
            "share of the time (%)",
            "Wind–wave misalignment",
        )
    return figure


def _shade(place: int, count: int) -> tuple[float, ...]:
    from matplotlib import colormaps

    return colormaps["viridis_r"]((place + 0.5) / count)


def _misalignment(study: Study) -> pd.DataFrame | None:
    if (pair := study.direction_pair) is None:
        return None
    angles = misalignment_of(study.table.to_numpy(float), study.columns, pair)
    if not len(angles := angles[np.isfinite(angles)]):
        return None
    middles = np.arange(_MISALIGNMENT_STEP - 180, 181, _MISALIGNMENT_STEP)
    classes = np.floor((angles - middles[0]) / _MISALIGNMENT_STEP + 0.5).astype(int) % len(middles)
    shares = 100 * np.bincount(classes, minlength=len(middles)) / len(angles)
    return pd.DataFrame({"misalignment (deg)": middles, "share (%)": shares})


def operating_section(study: Study) -> list[Part]:
    main = study.main
    if study.described(main).quantity not in ("hs", "wind"):
        return []
    parts: list[Part] = []
    roses = {}
    with collected_warnings():  # The sections of months and sectors have given them.
        if study.analysis.record.start is not None:
            parts.append(_time_under(month_division(study.record(main), None)))
        if study.direction:
            division = sectors_of(study, [main])
            parts.append(_time_under(division))
            roses["wave rose" if study.described(main).quantity == "hs" else "wind rose"] = _rose(
                division, study.direction
            )
        if study.wind and study.wind_direction:
            way = "towards" if is_towards(study.described(study.wind_direction).unit) else "from"
            division = sectors_of(study, [study.wind], study.wind_direction, way)
            roses["wind rose"] = _rose(division, study.wind_direction)
    misalignment = _misalignment(study)
    if roses:
        parts.append(
            Picture(
                "The roses, and the misalignment",
                partial(_draw, list(roses.values()), misalignment),
            )
        )
    for name, rose in roses.items():
        parts.append(
            Table(
                name,
                f"Per cent of the time: {rose.attrs['title']}",
                rose,
                "Operating conditions",
                False,
            )
        )
    if misalignment is not None:
        title = "The waves' direction less the wind's, by the middle of each class"
        parts.append(Table("misalignment", title, misalignment, "Operating conditions", False))
    return parts
