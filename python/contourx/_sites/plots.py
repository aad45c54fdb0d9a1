"""A map of many sites' return values."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import InputError
from .._data.variables import Variables
from .._drawing.style import colour, label, panels, plain
from .._reading.cf import position_names
from .job import STATUSES

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from xarray import Dataset


_LAND = "#d9d4c7"


def _in_one_piece(longitudes: Array) -> Array:
    """With the seam in their widest gap, so that a region across Greenwich or the date line is whole."""
    known = np.unique(longitudes[np.isfinite(longitudes)] % 360)
    gaps = np.diff(known, append=known[:1] + 360)
    if len(known) < 2 or np.nanmax(longitudes) - np.nanmin(longitudes) < 360 - gaps.max() + 1e-3:
        return longitudes
    west = known[(gaps.argmax() + 1) % len(known)]
    return (longitudes % 360 - west) % 360 + (west - 360 if west > 180 else west)


def _draw_map(ax: Any, field: Any, position: list[Array], statuses: Array, text: str) -> None:
    from matplotlib.colors import ListedColormap

    y, x, values = position[0], _in_one_piece(position[1]), field.to_numpy()
    land, failed = (statuses == STATUSES.index(name) for name in ("no_data", "failed"))
    if field.ndim == 2 and min(field.shape) > 1:
        order = np.ix_(
            *(
                np.arange(n)
                if np.ptp(x, axis=1 - k).any()
                else np.argsort(x.mean(axis=1 - k), kind="stable")
                for k, n in enumerate(x.shape)
            )
        )
        drawn = ax.pcolormesh(x[order], y[order], values[order], shading="nearest")
        if land.any():
            ax.pcolormesh(
                x[order],
                y[order],
                np.where(land, 1, np.nan)[order],
                shading="nearest",
                cmap=ListedColormap([_LAND]),
            )
            ax.plot([], [], "s", color=_LAND, label="land or no data")
    else:
        drawn = ax.scatter(x, y, c=values, s=30)
        if land.any():
            ax.plot(x[land], y[land], "s", color=_LAND, label="land or no data")
    if failed.any():
        ax.plot(x[failed], y[failed], "x", color=colour(1), label="failed")
    ax.figure.colorbar(drawn, ax=ax, label=plain(text))


def plot_sites(result: "Dataset", return_period: float | None = None) -> "Figure":
    """Map each variable's return value, and for a wave period, its value at the contour's peak.

    Sites without data are grey, and failed ones are crossed.

    Args:
        result: What `map_sites` gave, or its file opened with xarray.
        return_period: In years. By default the longest.

    Returns:
        The matplotlib Figure.
    """
    periods = result["return_period"].to_numpy().tolist()
    if return_period not in (None, *periods):
        raise InputError(f"return_period is {return_period!r}. The result holds {periods}.")
    chosen = result.sel(return_period=return_period or max(periods))
    fields = {}
    for name in (str(name) for name in chosen.data_vars if str(name).startswith("return_value_")):
        stem = name.removeprefix("return_value_")
        paired = f"associated_{stem}" in chosen and Variables.named([stem]).periods
        fields[stem] = chosen[f"associated_{stem}" if paired else name]
    position = position_names(result)
    figure, axes = panels(len(fields), size=(5.2, 4.0))
    statuses = result["status"].to_numpy()
    for ax, (name, field) in zip(axes, fields.items(), strict=True):
        unit = f" ({field.attrs['units']})" if "units" in field.attrs else ""
        text = name + unit
        title = f"{float(chosen['return_period']):g} years: {field.attrs['long_name']}"
        if position is not None:
            places = [
                result[axis].broadcast_like(field).transpose(*field.dims).to_numpy()
                for axis in position
            ]
            _draw_map(ax, field, places, statuses, text)
            label(ax, "longitude (°E)", "latitude (°N)", title, legend=True)
            continue
        numbers = np.arange(field.size)
        ax.bar(numbers, field.to_numpy().ravel(), color=colour(0))
        if field.ndim == 1 and field.size <= 40:
            ax.set_xticks(
                numbers,
                [plain(str(n)) for n in field[field.dims[0]].to_numpy()],
                rotation=90,
                fontsize=7,
            )
        if len(failed := numbers[statuses.ravel() == STATUSES.index("failed")]):
            ax.plot(failed, 0 * failed, "x", color=colour(1), label="failed")
        label(ax, "site", text, title, legend=True)
    return figure
