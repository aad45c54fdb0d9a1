"""Checks of Direct-IFORM's own options."""

from typing import Any

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, duration_text, number
from .._base.errors import InputError, OptionWarning, warn
from .._data.record import Record

TAILS = ("likelihood", "predictive", "block-maxima")
SMOOTHING = 5


def mean_and_deviation(value: Any, name: str) -> tuple[float, float]:
    try:
        mean, deviation = value
    except (TypeError, ValueError):
        raise InputError(
            f"{name} is {value!r}. Give (mean, standard deviation), such as (0, 0.2)."
        ) from None
    return number(mean, f"the mean of {name}", -1, 1), number(
        deviation, f"the deviation of {name}", 0
    )


def warn_of_idle_options(asked: _core.DirectIformOptions, record: Record) -> None:
    predictive = asked.tail == "predictive"
    if not record.steps_in(asked.separation) and asked.separation:
        warn(
            f"a separation of {duration_text(asked.separation)} is less than the time step of"
            f" {duration_text(record.step)}, so every state counts as a peak. 48h is usual.",
            OptionWarning,
        )
    if predictive and asked.shape_bounds != (-1, 0):
        warn("shape_bounds has no effect on the predictive tail. Give shape_prior.", OptionWarning)
    if not predictive and (asked.shape_prior is not None or asked.smoothing != SMOOTHING):
        warn("shape_prior and smoothing have no effect without tail='predictive'.", OptionWarning)
    if asked.tail != "block-maxima" and asked.block != HOURS_PER_YEAR:
        warn("block has no effect without tail='block-maxima'.", OptionWarning)
