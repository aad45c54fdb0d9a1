"""Checking and converting the arguments that every method shares."""

import datetime
import importlib
import math
import numbers
import re
from collections.abc import Collection, Iterator, Set
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import _core
from .errors import InputError

Array = NDArray[Any]
Values = float | Array  # One number for one input, and otherwise an array.
Duration = str | float | datetime.timedelta | np.timedelta64
Seed = int | np.random.Generator | None

HOURS_PER_YEAR = 365.25 * 24
GRAVITY = 9.81

_thread_limit = ContextVar("thread_limit", default=0)


def hours(duration: Duration, name: str, *, allow_zero: bool = False) -> float:
    """A duration in hours, from "48h", a timedelta or a number of hours."""
    try:
        if isinstance(duration, datetime.timedelta | np.timedelta64):
            value = pd.Timedelta(duration).total_seconds() / 3600
        elif isinstance(duration, str) and re.search(r"[\d\s][a-zA-Z]|:", duration):
            value = _parse_hours(duration)
        else:
            value = float(duration)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not (math.isfinite(value) and (value > 0 or (allow_zero and value == 0))):
        raise InputError(
            f"{name} is {duration!r}. Give a positive duration, such as '48h', '10min', '5d' or a"
            " number of hours."
        )
    return value


def _parse_hours(text: str) -> float:
    if years := re.fullmatch(r"([\d.]+) *(y|yr|years?)", text.strip().lower()):
        return float(years[1]) * HOURS_PER_YEAR
    return pd.Timedelta(re.sub(r"d\b", "D", text.lower())).total_seconds() / 3600


def duration_text(value: float) -> str:
    """Hours as a person would write them."""
    if value < 1 / 60:
        return f"{value * 3600:g} s"
    return f"{value * 60:g} min" if value < 1 else f"{value:g} h"


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """A number strictly between two ends."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, numbers.Real) and low < float(value) < high:
        return float(value)
    above = "a finite number" + (f" above {low:g}" if low > -math.inf else "")
    wanted = above if high == math.inf else f"between {low:g} and {high:g}"
    raise InputError(f"{name} is {value!r}; it must be {wanted}.")


def whole(value: Any, name: str, least: int = 1, most: float = 2**53) -> int:
    if isinstance(value, numbers.Real) and least <= float(value) <= most and value % 1 == 0:
        return int(cast(float, value))
    ceiling = f" and at most {most:,.0f}" if most < 2**53 else ""
    raise InputError(f"{name} is {value!r}; it must be a whole number, at least {least}{ceiling}.")


def choice(value: Any, name: str, options: Collection[str]) -> str:
    if isinstance(value, str) and value in options:
        return value
    raise InputError(f"{name} is {value!r}. Choose from: {', '.join(options)}.")


def pair(value: Any, name: str) -> tuple[float, float]:
    """A lower and an upper end, where None is no end."""
    try:
        low, high = value
        ends = (-math.inf if low is None else float(low), math.inf if high is None else float(high))
    except (TypeError, ValueError):
        ends = (math.nan, math.nan)
    if not ends[0] <= ends[1]:
        raise InputError(f"{name} is {value!r}. Give (lower, upper), with None for no end.")
    return ends


def floats(values: Any, name: str) -> Array:
    """An array of doubles, with NaN for what is masked or missing."""
    try:
        if isinstance(values, pd.DataFrame | pd.Series):
            return values.to_numpy(dtype=float, na_value=np.nan)
        if np.ma.isMaskedArray(values):
            return np.ma.filled(values.astype(float), np.nan)
        return np.require(values, float, ["ALIGNED", "ENSUREARRAY"])
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers only: {error}.") from None


def series(values: Any, name: str) -> Array:
    array = np.atleast_1d(floats(values, name))
    if array.ndim != 1:
        raise InputError(f"{name} has shape {array.shape}; it must be one-dimensional.")
    return array


def periods_of(return_periods: Any) -> list[float]:
    """One or more return periods, in years."""
    loose = isinstance(return_periods, Iterator | Set)
    listed = list(return_periods) if loose else return_periods
    periods = series(listed, "return_periods").tolist()
    if not periods:
        raise InputError("return_periods is empty. Give one or more, in years.")
    return [number(period, "return_period", 0) for period in periods]


def rows_of(values: Any, name: str, columns: int) -> Array:
    array = floats(values, name)
    if array.shape[1:] != (columns,) or not len(array):
        raise InputError(f"{name} has shape {array.shape}; give one or more rows of {columns}.")
    return array


def thread_count(threads: int | None = None) -> int:
    if threads is None:
        return _thread_limit.get() or _core.available_threads()
    return whole(threads, "threads", most=4096)


@contextmanager
def thread_limit(threads: int | None) -> Iterator[None]:
    """Sets the default of `threads`, also for the work that has no such argument."""
    token = _thread_limit.set(thread_count(threads))
    try:
        yield
    finally:
        _thread_limit.reset(token)


def generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed is {seed!r}; it must be a whole number, at least 0.") from None


def frozen(values: Array) -> Array:
    """A read-only view, for the arrays of immutable results."""
    view = values.view()
    view.flags.writeable = False
    return view


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs the package {module}. It is in contourx's extra '{extra}'. Run:"
            f" pip install {' '.join(_requirements(extra))}"
        ) from None


def _requirements(extra: str) -> list[str]:
    """Named one by one, the packages install however contourx itself was."""
    from importlib.metadata import PackageNotFoundError, requires

    try:
        lines = [line.partition(";") for line in requires("contourx") or ()]
    except PackageNotFoundError:
        lines = []
    found = []
    for name in (
        name.strip() for name, _, marker in lines if marker.replace('"', "'").endswith(f"'{extra}'")
    ):
        found += _requirements(name[9:-1]) if name.startswith("contourx[") else [f'"{name}"']
    return found or [f'"contourx[{extra}]"']


def centres_of(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def box_axes(box: Array, nodes: int) -> list[Array]:
    """Even nodes along each axis of a box, whose rows are its lower and upper ends."""
    return [np.linspace(low, high, nodes) for low, high in box.T]


class CachesCore:
    """Leaves a cached object of the core out of a pickle. It is made again when it is next needed."""

    def __getstate__(self) -> dict[str, Any]:
        kept = vars(self).items()
        return {name: value for name, value in kept if type(value).__module__ != _core.__name__}
