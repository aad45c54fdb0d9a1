"""A map of many sites' return values."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.errors import InputError
from .._drawing.style import colour, label, panels, plain
from .._reading.cf import position_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_sites(result: Any, return_period: float | None = None) -> "Figure":
    """Each variable's return value in a result of `map_sites`, by default the longest period's.

    Sites without data are left blank, and failed ones are crossed.
    """
    periods = result["return_period"].to_numpy().tolist()
    if return_period not in (None, *periods):
        raise InputError(f"return_period is {return_period!r}. The result holds {periods}.")
    chosen = result.sel(return_period=return_period or max(periods))
    fields = [own for name, own in chosen.data_vars.items() if name.startswith("return_value_")]
    position = position_names(result)
    figure, axes = panels(len(fields), size=(5.2, 4.0))
    failed = (result["status"] == 3).to_numpy().ravel()
    for ax, field in zip(axes, fields, strict=True):
        unit = f" ({field.attrs['units']})" if "units" in field.attrs else ""
        title = f"{float(chosen['return_period']):g}-year contour: {field.attrs['long_name'].removesuffix(' on the contour')}{unit}"
        values = field.to_numpy()
        if position is None:
            x, y = np.arange(values.size), np.zeros(values.size)
            ax.bar(x, values.ravel(), color=colour(0))
            if field.ndim == 1 and values.size <= 40:
                ax.set_xticks(
                    x,
                    [plain(str(n)) for n in field[field.dims[0]].to_numpy()],
                    rotation=90,
                    fontsize=7,
                )
            label(ax, "site", "", title)
        else:
            y, x = (
                result[name].broadcast_like(field).transpose(*field.dims).to_numpy()
                for name in position
            )
            if field.ndim == 2 and min(field.shape) > 1:
                drawn = ax.pcolormesh(x, y, values, shading="nearest")
            else:
                drawn = ax.scatter(x, y, c=values, s=30)
            figure.colorbar(drawn, ax=ax)
            label(ax, "longitude (°E)", "latitude (°N)", title)
        if failed.any():
            ax.plot(x.ravel()[failed], y.ravel()[failed], "x", color=colour(1), label="failed")
            ax.legend(fontsize=8, loc="upper left")
    return figure
