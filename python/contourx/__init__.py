"""Environmental contours for offshore design."""

import importlib as _importlib
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from . import _core, spaces
from ._contours.contour import Contour
from ._errors import (
    ContourxWarning,
    DataWarning,
    ExtrapolationWarning,
    FitError,
    FitWarning,
    GeometryWarning,
    InputError,
)
from ._models.direct_iform import DirectIFORM, return_value
from ._models.extremes import GPFit, decluster, fit_gp
from ._reading import read
from ._saving import load
from ._table.derive import debin, relative_direction
from ._table.synthetic import synthetic_record
from ._versions import build_info

if _TYPE_CHECKING:
    from ._plots.contours import plot_contours, plot_slices

__version__: str = _core.version

# These load on first use, because what they import is slow to load.
_LAZY = {"plot_contours": "._plots.contours", "plot_slices": "._plots.contours"}

__all__ = [
    "Contour",
    "ContourxWarning",
    "DataWarning",
    "DirectIFORM",
    "ExtrapolationWarning",
    "FitError",
    "FitWarning",
    "GPFit",
    "GeometryWarning",
    "InputError",
    "build_info",
    "debin",
    "decluster",
    "fit_gp",
    "load",
    "plot_contours",
    "plot_slices",
    "read",
    "relative_direction",
    "return_value",
    "spaces",
    "synthetic_record",
]


def __getattr__(name: str) -> _Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'contourx' has no attribute {name!r}")
    module = _importlib.import_module(_LAZY[name], __name__)
    return module if _LAZY[name] == f".{name}" else getattr(module, name)


def __dir__() -> list[str]:
    return __all__
