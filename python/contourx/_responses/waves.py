"""The largest wave and crest of a sea state."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, choice, hours, number
from .._base.errors import ExtrapolationWarning, InputError, warn
from .._base.quantities import quantity
from .._data.doubts import is_doubting
from .._distributions.base import Distribution
from .._distributions.derived import Capped
from .._distributions.family import unchecked
from .._distributions.weibull import ExponentiatedWeibull
from .base import Response

PERIOD_KINDS: dict[str, _core.PeriodKind] = dict(_core.PeriodKind.__members__)


def period_kind(name: str, given: str | None) -> str:
    """The kind of period in the column of this name, which `given` must not contradict."""
    kind = quantity(name)
    if given is None and kind not in PERIOD_KINDS:
        raise InputError(
            f"{name!r} does not say which period it is. Give period='tp', 'tz', 'tm01' or 'te' (--period)."
        )
    if given and kind in PERIOD_KINDS and kind != given:
        raise InputError(f"period={given!r} was given, but the column is {name!r}.")
    return choice(given or kind, "period", PERIOD_KINDS)


def checked_depth(depth: float | None) -> float:
    """Infinite for deep water."""
    if depth is None or depth == math.inf:
        return math.inf
    if not number(depth, "depth") > 0:
        raise InputError(
            f"depth is {depth!r}. Give the depth of the water in metres as a positive number (--depth)."
        )
    return float(depth)


def warn_of_range(subject: str) -> None:
    warn(
        f"{subject} too steep or too shallow for the crest formulas of Forristall (2000), which are held"
        " at a steepness of 0.1 and an Ursell number of 1. Check such crests with a nonlinear wave theory.",
        ExtrapolationWarning,
    )


@dataclass(frozen=True, eq=False)
class LargestWave(Response):
    _: KW_ONLY
    depth: float | None = None
    duration: Duration = "3h"
    model: str = "forristall"
    period: str | None = None
    gamma: float | None = None
    variables = ("Hs", "period")
    variable_units = ("m", "s")
    response_unit: ClassVar[str] = "m"

    def __post_init__(self) -> None:
        options_of(self)

    def for_columns(self, names: Sequence[str]) -> "LargestWave":
        """Bind the response to its columns, whose names tell it the kind of the period.

        Args:
            names: The names of the columns that it is given, in order.

        Returns:
            The bound response.
        """
        return replace(self, period=period_kind(names[1], self.period))

    def _short_term(self, *state: Array) -> Distribution:
        if len(state) != 2:
            raise InputError(f"give Hs and a period, not {len(state)} arrays.")
        hs, period = state
        *found, doubted = _core.largest_waves(hs, period, options_of(self))
        if len(doubted) and is_doubting():
            first = doubted[hs.ravel()[doubted].argmax()]
            warn_of_range(
                f"{len(doubted):,} sea state(s), such as Hs = {hs.flat[first]:.3g} m at {period.flat[first]:.3g} s, are"
            )
        scale, shape, waves, limit = (values.reshape(hs.shape) for values in found)
        free = unchecked(ExponentiatedWeibull, alpha=scale, beta=shape, delta=waves)
        return Capped(free, limit) if np.isfinite(checked_depth(self.depth)) else free


@dataclass(frozen=True, eq=False)
class WaveHeight(LargestWave):
    """The height of the largest wave in a sea state, in metres, from Hs in metres and a period in seconds.

    Args:
        depth: Of the water, in metres. No wave then exceeds the breaking height. By default it is
            deep.
        duration: Of the sea state.
        model: "forristall" (1978), or "rayleigh" for the linear law, which gives higher waves.
        period: The kind of the period: "tp", "tz", "tm01" or "te". By default a column's name says,
            and plain numbers are Tp.
        gamma: JONSWAP's peak enhancement, from 1 to 7, which relates the kinds of period. By
            default it follows Tp / sqrt(Hs).

    Examples:
        >>> round(float(cx.responses.WaveHeight().quantile(0.5, 12.0, 14.0)), 2)
        20.78
    """


@dataclass(frozen=True, eq=False)
class CrestHeight(LargestWave):
    """The highest crest above still water in a sea state, in metres, from Hs in metres and a period in seconds.

    An `ExtrapolationWarning` says if a sea state is too steep or too shallow for the formulas.

    Args:
        depth: Of the water, in metres. No crest then exceeds the breaking height. By default it is
            deep.
        duration: Of the sea state.
        model: "forristall" (2000) for second-order crests, or "rayleigh" for linear ones, which are
            lower.
        period: The kind of the period: "tp", "tz", "tm01" or "te". By default a column's name says,
            and plain numbers are Tp.
        gamma: JONSWAP's peak enhancement, from 1 to 7, which relates the kinds of period. By
            default it follows Tp / sqrt(Hs).
        long_crested: Whether all waves travel one way. By default the sea is short-crested.

    Examples:
        >>> round(float(cx.responses.CrestHeight(depth=110).quantile(0.5, 12.0, 14.0)), 2)
        12.64
    """

    _: KW_ONLY
    long_crested: bool = False


def options_of(wave: LargestWave) -> _core.WaveOptions:
    if wave.gamma is not None and not 1 <= number(wave.gamma, "gamma") <= 7:
        raise InputError(
            f"gamma is {wave.gamma!r}. Give one from 1 to 7, or None for the usual one."
        )
    return _core.WaveOptions(
        isinstance(wave, CrestHeight),
        choice(wave.model, "model", ("forristall", "rayleigh")) == "rayleigh",
        isinstance(wave, CrestHeight) and bool(wave.long_crested),
        checked_depth(wave.depth),
        hours(wave.duration, "duration"),
        PERIOD_KINDS[choice(wave.period or "tp", "period", PERIOD_KINDS)],
        wave.gamma or 0,
    )
