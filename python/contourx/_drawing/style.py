"""What all plots share."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._base.arguments import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Told apart with any common kind of colour blindness (Okabe and Ito).
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C6D31")
_GREYS = np.linspace(0.7, 0.25, 10)


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def plain(text: str) -> str:
    """Users' text, safe from being read as mathematics or hidden from a legend."""
    text = "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def new_figure(width: float, height: float, fixed: bool = False) -> "Figure":
    """A `fixed` layout is the caller's to adjust, and is drawn in half the time."""
    import matplotlib.pyplot as plt

    return plt.figure(figsize=(width, height), layout=None if fixed else "constrained")


def panels(
    count: int, columns: int = 3, size: tuple[float, float] = (4.4, 3.6)
) -> tuple["Figure", list[Any]]:
    columns = 2 if count == 4 else min(columns, count)
    rows = -(-count // columns)
    scale = 1.4 if count == 1 else 1
    figure = new_figure(scale * size[0] * columns, scale * size[1] * rows)
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def one_panel(ax: Any = None) -> tuple["Figure", Any]:
    if ax is not None:
        return ax.figure, ax
    figure, (ax,) = panels(1)
    return figure, ax


def label(ax: Any, x: str, y: str, title: str = "", legend: bool = False) -> None:
    ax.set(xlabel=plain(x), ylabel=plain(y))
    if title:
        ax.set_title(plain(title), fontsize=10)
    ax.grid(alpha=0.25, linewidth=0.5)
    if legend and ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize=8, framealpha=0.85, loc="best")


def draw_states(ax: Any, x: Array, y: Array) -> None:
    """One dot for each small cell that holds states, darker where it holds more."""
    if not len(x):
        return
    cells = [((v - v.min()) / (np.ptp(v) or 1) * 249).astype(np.int32) for v in (x, y)]
    _, first, counts = np.unique(cells[0] * 250 + cells[1], return_index=True, return_counts=True)
    shades = (np.log(counts) / np.log(counts.max() + 1) * len(_GREYS)).astype(int)
    for shade, grey in enumerate(_GREYS):
        dots = first[shades == shade]
        ax.plot(x[dots], y[dots], "o", ms=2, mew=0, color=f"{grey:.2f}", rasterized=True, zorder=1)


def draw_rings(ax: Any, rings: Sequence[Array], closed: bool = True, **style: Any) -> None:
    for ring in rings:
        ax.plot(*(np.vstack([ring, ring[:1]]) if closed else ring).T, **style)
        style.pop("label", None)


def draw_quantiles(ax: Any, table: pd.DataFrame, name: str, legend: bool, title: str = "") -> None:
    """Observed and fitted values against their exceedance probability, with any band."""
    if "lower" in table:
        ax.fill_betweenx(
            table["probability"],
            table["lower"],
            table["upper"],
            color="#dddddd",
            label="95% confidence band",
        )
    ax.semilogy(
        table["observed"], table["probability"], ".", color="#444444", ms=4, label="observed"
    )
    ax.semilogy(table["fitted"], table["probability"], color=colour(1), label="model")
    label(ax, name, "exceedance probability", title, legend)


def save_figure(figure: "Figure", path: Any, **options: Any) -> None:
    import matplotlib.pyplot as plt

    if engine := figure.get_layout_engine():
        # Laid out once beforehand, the figure need not be drawn twice.
        engine.execute(figure)
        figure.set_layout_engine(None)
    figure.savefig(path, **{"dpi": 130, **options})
    plt.close(figure)


def method_title(name: str) -> str:
    """A method's name in words, such as "Direct-IFORM, predictive" for direct-iform-predictive."""
    words = re.sub(
        r"\b(iform|isorm|spar|pca|^and$|^or$)\b",
        lambda found: found[0].upper(),
        name.replace("-", " "),
    )
    words = re.sub(r"\b(gaussian|gumbel|clayton)\b", lambda found: found[0].title(), words)
    words = words.replace("direct IFORM ", "direct IFORM, ").replace("direct IFORM", "direct-IFORM")
    is_ours = re.fullmatch(r"[a-z-]+(, \d populations)?", name)
    return (words[0].upper() + words[1:]).replace("Lonowe", "LoNoWe") if is_ours else name
