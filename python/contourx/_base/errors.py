"""What contourx raises, and what it warns of."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class InputError(ValueError):
    """The data or an argument cannot be used. The message gives the value and the remedy."""


class FitError(RuntimeError):
    """The input was acceptable, but no trustworthy result was reached."""


class ContourxWarning(UserWarning):
    """A result stands but deserves doubt."""


class DataWarning(ContourxWarning):
    """The record looks doubtful, or part of it was not used."""


class ExtrapolationWarning(ContourxWarning):
    """The result lies far beyond what the record supports."""


class FitWarning(ContourxWarning):
    """The model describes the record poorly, or its fit ended on a limit."""


class GeometryWarning(ContourxWarning):
    """The contour leaves the physical range, or its shape does not suit the record."""


class OptionWarning(ContourxWarning):
    """An option was given that has no effect."""


class UnphysicalWarning(FitWarning, GeometryWarning):
    """A contour failed its review by leaving the physical range."""


class FarBeyondWarning(FitWarning, ExtrapolationWarning):
    """A return period is far beyond the record's length."""


_collector: ContextVar[list[ContourxWarning] | None] = ContextVar("collector", default=None)


@contextmanager
def collected_warnings() -> Iterator[list[ContourxWarning]]:
    """Gathers contourx's warnings in place of raising them. Unlike catch_warnings, it is thread-safe."""
    token = _collector.set(found := list[ContourxWarning]())
    try:
        yield found
    finally:
        _collector.reset(token)


def doubt_of(warning: ContourxWarning) -> Any:
    """The doubt behind a collected warning, or None."""
    return vars(warning).get("doubt")


def warn(message: str, category: type[ContourxWarning], doubt: Any = None) -> None:
    """Warn at the user's own line, however deep in the package the doubt arose."""
    if (found := _collector.get()) is not None:
        found.append(category(message))
        vars(found[-1])["doubt"] = doubt
        return
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
