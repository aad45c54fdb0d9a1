"""The linear response of a ship or floater, from its response amplitude operator."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Values, choice, floats, frozen, hours, number, series
from .._base.conventions import is_towards
from .._base.errors import DataWarning, InputError, warn
from .._base.files import PathLike
from .._base.quantities import quantity
from .._base.types import Numbers
from .._distributions.base import Distribution
from .._distributions.family import unchecked
from .._distributions.weibull import ExponentiatedWeibull
from .base import Response
from .headings import heading_weights
from .rao_files import Operator, check_size, in_radians, read_operator

_PERIODS = np.geomspace(0.5, 100, 1500)  # The peak periods at which the moments are tabulated.
_KINDS = ("tp", "tz", "tm01", "te")
_SPECTRA = ("jonswap", "pierson-moskowitz")
_STATISTICS = ("maximum", "significant")
_UNITS = ("rad/s", "Hz", "s")
_LEAST_ENERGY = 2 / 3  # The share of the seas' energy that the frequencies should span.


@dataclass(frozen=True, eq=False, repr=False)
class RAO(Response):
    """The response to a JONSWAP sea of a structure with this amplitude for each metre of wave.

    As a response it takes Hs and a period, and then a direction if `heading` names a column.

    Args:
        frequency: In `unit`: "rad/s", "Hz", or "s" for wave periods.
        amplitude: One for each frequency, or a column for each of `headings`. It is linear between
            the frequencies, and zero outside them.
        unit: Of `frequency`: "rad/s", "Hz", or "s" for wave periods.
        headings: In degrees: 180 is head seas, and 90 is seas from starboard.
        heading: A fixed heading, or the name of the column that holds each state's.
        bow: The compass course of the bow. The column then holds the direction that waves come
            from, unless its name or unit says "towards".
        spectrum: "jonswap", or "pierson-moskowitz", which has a peak enhancement of 1.
        gamma: JONSWAP's peak enhancement.
        spreading: The exponent n of a cos^n spreading over ±90°, or None for long-crested seas.
        period: The kind of the period: "tp", "tz", "tm01" or "te". By default its column's name
            says.
        statistic: "maximum" is the Rayleigh maximum of a state, and "significant" is 4 sqrt(m0).
        response_unit: For labels, such as "deg".
        symmetric: Whether port and starboard are alike, so that a table from 0 to 180 is mirrored.
    """

    frequency: Array
    amplitude: Array
    _: KW_ONLY
    unit: str = "rad/s"
    headings: Any = None
    heading: float | str | None = None
    bow: float | None = None
    spectrum: str = "jonswap"
    gamma: float = 3.3
    spreading: float | None = None
    period: str | None = None
    statistic: str = "maximum"
    response_unit: str = ""
    symmetric: bool = True
    duration = "3h"

    def __post_init__(self) -> None:
        for name, known in (("unit", _UNITS), ("spectrum", _SPECTRA), ("statistic", _STATISTICS)):
            choice(getattr(self, name), name, known)
        choice(self.period or "tp", "period", _KINDS)
        frequency, amplitude = (
            series(self.frequency, "frequency"),
            floats(self.amplitude, "amplitude"),
        )
        headings = (
            None if self.headings is None else frozen(series(self.headings, "headings").copy())
        )
        check_size(len(frequency), 0 if headings is None else len(headings))
        shape = (len(frequency),) if headings is None else (len(frequency), len(headings))
        if amplitude.shape != shape:
            raise InputError(
                f"amplitude has shape {amplitude.shape}, not {shape}. Give a row for each frequency, and a column for each of headings."
            )
        if not (np.isfinite(amplitude).all() and (amplitude >= 0).all()):
            raise InputError(
                "an amplitude is missing or negative. Give amplitudes, without phases."
            )
        if (
            len(set(frequency)) < max(len(frequency), 2)
            or not (frequency >= 0).all()
            or (self.unit == "s" and frequency.min() == 0)
        ):
            raise InputError("the frequencies must be two or more, different and positive.")
        for name, value in (
            ("frequency", frozen(frequency.copy())),
            ("amplitude", frozen(amplitude.copy())),
            ("headings", headings),
        ):
            object.__setattr__(self, name, value)
        several = headings is not None and len(headings) > 1
        if several and self.heading is None:
            raise InputError(
                "this operator has several headings. Give heading=, such as 180 for head seas."
            )
        if not several and (self.spreading or isinstance(self.heading, str)):
            raise InputError(
                "spreading and a varying heading need an operator with several headings."
            )
        if self.bow is not None and not isinstance(self.heading, str):
            raise InputError("bow needs the waves' direction. Name its column as heading=.")
        _ = self._moments

    @classmethod
    def read(
        cls,
        path: PathLike,
        *,
        unit: str | None = None,
        depth: float | None = None,
        response: str | None = None,
        **options: Any,
    ) -> "RAO":
        """Read an operator from a HydroStar .rao file, or a table of frequency and then amplitudes.

        With several amplitudes, each header holds a heading. Amplitudes for a foot of wave, or for
        a unit of wave slope, are converted to those for a metre.

        Args:
            path: The file.
            unit: Of the frequencies, "rad/s", "Hz" or "s", in place of what the file says.
            depth: In metres, for an operator per wave slope. By default the file's, or deep water.
            response: A word of the headers, such as "roll", where a table has several responses.
            options: Those of the class.

        Returns:
            The operator.
        """
        choice(unit or "Hz", "unit", _UNITS)
        return rao_of(read_operator(path, unit, depth, response), options, cls)

    def __repr__(self) -> str:
        heading = "" if self.heading is None else f", heading {self.heading}"
        return f"<RAO{heading}: {self.spectrum}, gamma {self._gamma:g}, {self.statistic}>"

    @property
    def variables(self) -> Sequence[str]:  # type: ignore[override]
        return ("Hs", "period", self.heading) if isinstance(self.heading, str) else ("Hs", "period")

    @property
    def variable_units(self) -> Sequence[str]:  # type: ignore[override]
        return ("m", "s", "deg")[: len(self.variables)]

    def in_units(self, units: Sequence[str]) -> Response:
        """The same operator, for sea states in these units.

        Args:
            units: The unit of each variable, such as "m".

        Returns:
            The response that takes those units.
        """
        if self.bow is not None and len(units) == 3 and is_towards(units[2]):
            turned = copy.copy(self)  # Which keeps the moments.
            object.__setattr__(turned, "bow", self.bow + 180)
            return Response.in_units(turned, units)
        return super().in_units(units)

    def at_heading(self, heading: float) -> "RAO":
        """The same operator at another fixed heading, in degrees.

        Args:
            heading: In degrees, where 180 is head seas.

        Returns:
            The operator.
        """
        turned = copy.copy(self)
        vars(turned).update(heading=number(heading, "heading"), bow=None)
        vars(turned)["_moments"] = self._moments_at(turned.heading)
        return turned

    def for_columns(self, names: Sequence[str]) -> "RAO":
        """Bind the operator to its columns, whose names tell it the kind of the period.

        Args:
            names: The names of the columns that it is given, in order.

        Returns:
            The bound operator.
        """
        kind = quantity(names[1])
        if self.period is not None:
            if kind in _KINDS and kind != self.period:
                raise InputError(
                    f"the operator was given period={self.period!r}, but the column is {names[1]!r}."
                )
            return self
        if kind not in _KINDS:
            warn(
                f"{names[1]!r} does not say which period it is, so the spectrum takes it as Tz. Give period='tp', 'tz', 'tm01' or 'te' (--rao-period).",
                DataWarning,
            )
        other = copy.copy(self)  # Which keeps the moments.
        object.__setattr__(other, "period", kind if kind in _KINDS else "tz")
        return other

    @property
    def _gamma(self) -> float:
        return number(self.gamma, "gamma") if self.spectrum == "jonswap" else 1.0

    @cached_property
    def ratios(self) -> dict[str, float]:
        """Each kind of period as a share of Tp, in this spectrum."""
        return dict(zip(_KINDS, (1.0, *_core.period_ratios(self._gamma)), strict=True))

    @cached_property
    def _tabulated(self) -> Array:
        """m0 and m2 for Hs = 1, as (moment, peak period, tabulated heading)."""
        radians = in_radians(self.frequency, self.unit)
        order = np.argsort(radians)
        table = self.amplitude.reshape(len(order), -1)[order]
        return np.array(_core.response_moments(radians[order], table, self._gamma, _PERIODS))

    @cached_property
    def _energy_spanned(self) -> Array:
        """The share of a sea's energy that lies within the frequencies, for each peak period."""
        ends = np.sort(in_radians(self.frequency, self.unit))[[0, -1]]
        m0, _ = _core.response_moments(ends, np.ones((2, 1)), self._gamma, _PERIODS)
        return 16 * m0[:, 0]

    def _check_span(self, hs: Array, rows: Array) -> None:
        energy, spanned = np.broadcast_arrays(np.nan_to_num(hs) ** 2, self._energy_spanned[rows])
        if np.vdot(energy, spanned) < _LEAST_ENERGY * energy.sum():
            warn(
                f"the operator's frequencies, {self.frequency.min():.3g} to {self.frequency.max():.3g} {self.unit},"
                " miss much of these seas' energy, and the response there is taken as zero. Check their"
                " unit, or extend the table.",
                DataWarning,
            )

    @cached_property
    def _moments(self) -> Array:
        return self._moments_at(self.heading)

    def _moments_at(self, heading: float | str | None) -> Array:
        """As `_tabulated`, for a fixed heading or for each whole degree."""
        moments = self._tabulated
        if self.headings is None or len(self.headings) == 1:
            if self.headings is not None and heading not in (None, self.headings[0]):
                raise InputError(f"this operator is only for a heading of {self.headings[0]:g}°.")
            return moments
        varies = isinstance(heading, str)
        wanted = np.arange(361.0) if varies else np.array([number(heading, "heading")])
        return moments @ heading_weights(self.headings, wanted, self.spreading, self.symmetric)

    def _at(self, hs: Any, period: Any, kind: str, direction: Any) -> tuple[Array, Array]:
        """The response's standard deviation, and its cycles in an hour."""
        if isinstance(self.heading, str) == (direction is None):
            raise InputError("give direction= if, and only if, heading names a column.")
        with np.errstate(all="ignore"):
            place = np.log(
                np.clip(floats(period, "the period") / self.ratios[kind], _PERIODS[0], _PERIODS[-1])
                / _PERIODS[0]
            ) / np.log(_PERIODS[1] / _PERIODS[0])
            row = np.minimum(np.nan_to_num(place).astype(np.intp), len(_PERIODS) - 2)

            def along(column: Any) -> list[Array]:
                return [
                    m[row, column] + (place - row) * (m[row + 1, column] - m[row, column])
                    for m in self._moments
                ]

            if direction is None:
                m0, m2 = along(0)
            else:
                angle = floats(direction, "direction")
                angle = (angle if self.bow is None else 180 - (angle - self.bow)) % 360
                degree = np.minimum(np.nan_to_num(angle).astype(np.intp), 359)
                m0, m2 = (
                    a + (angle - degree) * (b - a)
                    for a, b in zip(along(degree), along(degree + 1), strict=True)
                )
            self._check_span(np.where(np.isnan(place), 0, floats(hs, "Hs")), row)
            cycles = 3600 / (2 * np.pi) * np.sqrt(np.where(m0 > 0, m2 / m0, 1))
            return np.maximum(floats(hs, "Hs"), 0) * np.sqrt(m0), cycles

    def significant(
        self,
        hs: Numbers,
        *,
        tz: Numbers | None = None,
        tp: Numbers | None = None,
        direction: Numbers | None = None,
    ) -> Values:
        """The significant double amplitude, 4 sqrt(m0), for metres and seconds.

        Args:
            hs: The significant wave height, in metres.
            tz: The zero-crossing period, in seconds. Give this or `tp`.
            tp: The peak period, in seconds.
            direction: In degrees, if `heading` names a column.

        Returns:
            The double amplitude, in the response's unit.
        """
        return (4 * self._at(hs, *_one_period(tz, tp), direction)[0])[()]

    def maximum(
        self,
        hs: Numbers,
        *,
        tz: Numbers | None = None,
        tp: Numbers | None = None,
        direction: Numbers | None = None,
        duration: Duration = "3h",
        quantile: float = 0.5,
    ) -> Values:
        """A quantile of the largest single amplitude in a sea state. 0.368 is the most probable.

        Args:
            hs: The significant wave height, in metres.
            tz: The zero-crossing period, in seconds. Give this or `tp`.
            tp: The peak period, in seconds.
            direction: In degrees, if `heading` names a column.
            duration: Of the sea state.
            quantile: The probability of not exceeding the result.

        Returns:
            The amplitude, in the response's unit.
        """
        deviation, cycles = self._at(hs, *_one_period(tz, tp), direction)
        return _rayleigh_maximum(deviation, cycles * hours(duration, "duration")).ppf(
            number(quantile, "quantile", 0, 1)
        )

    def _short_term(self, *state: Array) -> Distribution | Array:
        if self.period is None:
            raise InputError(
                "the operator cannot tell which period this is. Give it period='tp' or 'tz', or call significant(hs, tz=...)."
            )
        deviation, cycles = self._at(
            state[0], state[1], self.period, state[2] if len(state) > 2 else None
        )
        if self.statistic == "significant":
            return 4 * deviation
        return _rayleigh_maximum(deviation, cycles * hours(self.duration, "duration"))


def rao_of(found: Operator, options: Mapping[str, Any], kind: type[RAO] = RAO) -> RAO:
    stated = {
        name: getattr(found, name) for name in ("unit", "headings", "response_unit", "symmetric")
    }
    return kind(found.frequency, found.amplitude, **{**stated, **options})


def _one_period(tz: Any, tp: Any) -> tuple[Any, str]:
    if (tz is None) == (tp is None):
        raise InputError("give one period: tz= or tp=.")
    return (tz, "tz") if tp is None else (tp, "tp")


def _rayleigh_maximum(deviation: Array, cycles: Array) -> Distribution:
    """F(x) = (1 - exp(-x² / (2 m0))) ** cycles."""
    return unchecked(
        ExponentiatedWeibull,
        alpha=np.maximum(np.sqrt(2) * deviation, 1e-100),
        beta=2.0,
        delta=cycles,
    )
