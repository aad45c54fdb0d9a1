"""The core's doubts, as warnings whose remedies name Python's functions and options."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from .. import _core
from .._base import errors
from .record import Record

_OF_VALUES = ("fill_value", "negative", "zero_period", "stepped")
_OF_ROWS = ("outlier", "too_steep", "wrong_unit", "missing_season", "filtered", "stray_times")
_CATEGORIES: dict[str, type[errors.ContourxWarning]] = {
    **dict.fromkeys((*_OF_VALUES, *_OF_ROWS, "spread_steps", "times", "drift"), errors.DataWarning),
    **dict.fromkeys(("hollow", "beyond_grid", "bridged"), errors.GeometryWarning),
    **dict.fromkeys(("rescaled_far", "few_states", "undetermined"), errors.ExtrapolationWarning),
    **dict.fromkeys(("below_range", "above_range", "breaking"), errors.UnphysicalWarning),
    "far_beyond": errors.FarBeyondWarning,
}
POPULATIONS = "fit them apart with populations= (--cyclones), and let validate compare the two."
_REMEDIES = {
    "fill_value": "If so, set it to NaN, or read with missing=[{value:g}].",
    "stepped": "Spread them with contourx.debin, or --debin.",
    "spread_steps": "Use contourx.debin, or --debin, to do that yourself.",
    "wrong_unit": "Check that they are a height and a period, and state their units, as in 'Hs (ft)'.",
    "missing_season": "Use whole years, or fill that time from a hindcast. To study a season, give"
    " the whole record with where=, or use by_month.",
    "filtered": "Give the whole record with where=, or use by_sector.",
    "bridged": "Use space='wind-curve'.",
    "mixed": f"If they are of another kind, {POPULATIONS}",
    "few_samples": "Raise n_samples if memory allows.",
    "poor_fit": "See fit.diagnostics.plot.tail, and try a lower exceedance.",
}
_DROP = "If that is a fault, drop it with contourx.drop_spikes, or --drop-spikes."

_doubting = ContextVar("doubting", default=True)


@dataclass(frozen=True)
class Doubt:
    """`kind`, `column` and `value` are the core's."""

    kind: str
    column: int
    value: float
    text: str
    finding: str = field(default="", compare=False)  # The text without its remedy.
    calm: bool = field(
        default=False, compare=False
    )  # It is about states that are milder than usual.


def worded(found: _core.Doubt, remedies: Mapping[str, str] | None = None) -> Doubt:
    """`remedies` are for the kinds of which the caller knows more."""
    usual = _DROP if found.columns else _REMEDIES.get(found.kind, "").format(value=found.value)
    remedy = (remedies or {}).get(found.kind, usual)
    text = f"{found.finding} {remedy}" if remedy else found.message
    return Doubt(found.kind, found.column, found.value, text, found.finding, found.hint == "calm")


def warn_of(doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        errors.warn(doubt.text, _CATEGORIES.get(doubt.kind, errors.FitWarning), doubt)


def doubts_about(record: Record) -> list[Doubt]:
    """A subset's gaps are meant, so its rows and times are judged by the whole record."""
    found = _core.record_doubts(record.core)
    if record.whole is not None:
        found += [d for d in _core.record_doubts(record.whole.core) if d.kind in _OF_ROWS]
    return [worded(doubt) for doubt in found]


@contextmanager
def without_doubts() -> Iterator[None]:
    """For fits to parts or resamples of a record that has already been judged."""
    token = _doubting.set(False)
    try:
        yield
    finally:
        _doubting.reset(token)


def is_doubting() -> bool:
    return _doubting.get()


def warn_of_doubts(record: Record, *, but: str = "") -> None:
    """`but` is a kind of doubt that the method mends itself."""
    if is_doubting():
        warn_of(doubt for doubt in doubts_about(record) if doubt.kind != but)


def warn_if_far_beyond(return_period: float, years: float) -> None:
    if doubt := _core.far_beyond(return_period, years):
        warn_of([worded(doubt)])
