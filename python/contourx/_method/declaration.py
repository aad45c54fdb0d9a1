"""A method's declaration. Each method's folder has its own in `method.py`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._contour.bands import Bands
from .._data.record import Record
from .options import Option

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What happens once in a contour's return period.
STORMS_BEYOND_EACH_PLANE = "storms beyond each plane"
STATES_BEYOND_EACH_PLANE = "states beyond each plane"
STATES_OUTSIDE = "states outside"


@dataclass(frozen=True, eq=False)
class Fitting:
    """How a model is fitted. Methods with the same one share the fit."""

    fit: Callable[..., Any]  # Of the record, and the options.
    options: tuple[Option, ...]
    plot: Callable[[Any, Record], "Figure"]  # The main diagnostic.
    plot_title: str
    bootstrap: Callable[..., Bands] | None = None  # Of the fit, the replicates, seed and threads.
    storms_per_year: Callable[[Any], float] | None = None  # For methods that count storms.


@dataclass(frozen=True)
class Method:
    name: str
    fitting: Fitting
    exceedance: str
    contours: Callable[..., Any]  # Of the fit, the return periods, and the options.
    options: tuple[Option, ...] = ()
    one_period: bool = False  # `contours` takes one return period, and gives one contour.
    compared: bool = False  # Whether `compare` runs it unasked.
    least_variables: int = 2
    most_variables: float = math.inf

    @property
    def all_options(self) -> tuple[Option, ...]:
        return (*self.fitting.options, *self.options)

    def default_of(self, option: Option) -> str:
        return option.default_in(
            self.fitting.fit if option in self.fitting.options else self.contours
        )
