"""A method's declaration. Each method's folder has its own in `method.py`."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._contour.bands import Bands
from .options import Option

# What happens once in a contour's return period.
STORMS_BEYOND_EACH_PLANE = "storms beyond each plane"
STATES_BEYOND_EACH_PLANE = "states beyond each plane"
STATES_OUTSIDE = "states outside"


@dataclass(frozen=True, eq=False)
class Fitting:
    """How a model is fitted. Methods with the same one share the fit."""

    fit: Callable[..., Any]  # Of the record, and the options.
    options: tuple[Option, ...]
    plot_title: str  # Of the fit's own `plot`.
    bootstrap: Callable[..., Bands]  # Of the fit, the replicates, seed and threads.
    storms_per_year: Callable[[Any], float] | None = None  # For methods that count storms.


@dataclass(frozen=True)
class Method:
    name: str
    fitting: Fitting
    exceedance: str
    contours: Callable[..., Any]  # Of the fit, the return periods, and the options.
    options: tuple[Option, ...] = ()
    selects: Mapping[str, Any] = field(default_factory=dict)  # Among the contours of a shared fit.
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
