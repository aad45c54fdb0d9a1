"""`plot_contours` and `plot_slices`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._base.types import TableLike
from .contour import Contour, curve_of
from .plots import Curve, draw_contours, draw_slices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _curves(contours: Contour | Sequence[Contour]) -> list[Curve]:
    return [curve_of(c) for c in ([contours] if isinstance(contours, Contour) else contours)]


def plot_contours(
    contours: Contour | Sequence[Contour],
    data: TableLike | None = None,
    *,
    ax: "Axes | None" = None,
    labels: Sequence[str] | None = None,
    surface: bool | None = None,
    interactive: bool = False,
) -> "Figure":
    """Draw contours of the same variables, over the data if given.

    Two variables give one panel, three a surface, and more a panel for each pair, as do three with
    `surface=False`. `interactive=True` gives the surface as a plotly Figure.

    Args:
        contours: One contour, or several of the same variables.
        data: The time series to draw under the contours.
        ax: The matplotlib Axes to draw on. By default, a new figure is made.
        labels: For the legend, one for each contour.
        surface: Whether three variables are drawn as a surface.
        interactive: Whether to give a surface as a plotly Figure.

    Returns:
        The matplotlib Figure.
    """
    return draw_contours(
        _curves(contours), data, ax=ax, labels=labels, surface=surface, interactive=interactive
    )


def plot_slices(
    contours: Contour | Sequence[Contour],
    data: TableLike | None = None,
    *,
    at: Mapping[Any, Any] | None = None,
    **values: Any,
) -> "Figure":
    """A panel for each combination of values, as in plot_slices(contours, U10=11, Tm=[6, 8, 10]).

    The slices must leave two variables. States within a quarter of a standard deviation are shown.

    Args:
        contours: One contour, or several of the same variables.
        data: The time series, of which the sea states near each slice are drawn.
        at: One or more values of each fixed variable, by name.
        values: The same, as keywords.

    Returns:
        The matplotlib Figure.
    """
    return draw_slices(_curves(contours), data, {**(at or {}), **values})
