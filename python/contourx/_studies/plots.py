"""The plot of a validation."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._drawing.style import colour, label, method_title, new_figure, one_panel, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_RATIO = 0.03


def draw_validation(table: pd.DataFrame, years: float, ax: Any) -> "Figure":
    figure, ax = one_panel(ax or new_figure(8, 4.4).add_subplot())
    periods = list(dict.fromkeys(table["return_period"]))
    methods = table.dropna(subset="ratio").groupby("method", sort=False)
    for number, (name, own) in enumerate(methods):
        shift = 0.7 * ((number + 0.5) / len(methods) - 0.5)
        x = np.array([periods.index(period) for period in own["return_period"]]) + shift
        low, ratio, high = own[["lower", "ratio", "upper"]].clip(lower=_LEAST_RATIO).to_numpy().T
        ax.vlines(x, low, high, color=colour(number), linewidth=1.5)
        ax.plot(x, ratio, "o", color=colour(number), label=plain(method_title(name)), clip_on=False)
    ax.axhline(1, color="#444444", linewidth=1, linestyle="--", label="as promised")
    ax.set_yscale("log")
    ax.set_ylim(_LEAST_RATIO, max(ax.get_ylim()[1], 10))
    ax.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    ax.set_xticks(range(len(periods)), [f"{period:g}" for period in periods])
    ax.set_xlim(-0.5, len(periods) - 0.5)
    title = f"Storms beyond the contour in held-out halves of {years:.3g} years, with 90% intervals"
    label(ax, "return period (years)", "observed ÷ expected", title)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1.01, 1))
    return figure
