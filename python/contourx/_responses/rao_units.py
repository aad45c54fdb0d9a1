"""What an operator's file says of its frequencies, and of the wave that its amplitudes are for."""

import math
import re
import unicodedata
from dataclasses import dataclass

from .._base.errors import InputError
from .._base.units import size_of

# A stated unit goes before a symbol, as in "w (Hz)". 1/s serves for both kinds of frequency.
_ANGULAR = r"omega|ω|^w(?![a-z])|angular|circular|pulsation"
_FREQUENCY_UNITS = (
    ("Hz", r"(?<![a-z])(hz|hertz|cps)\b|cycles?(/| per )s"),
    ("rad/s", r"(?<![a-z])rad|r/s"),
    (None, r"(deg|°)\w*/s|rpm|min\b|[mk]hz"),
    ("s", r"[(\[]s(ec\w*)?[)\]]"),
    ("rad/s", _ANGULAR),
    ("Hz", r"1/s|s\^?-1"),
    ("s", r"period|^t(?![a-z])"),
)
_SLOPE = r"slope|steepness|^k ?[*.·]? ?(a|ζ\w?|zeta\w*)$|^m/m$"


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip()


def frequency_unit(header: str) -> str:
    text = _plain(header).lower()
    if "encounter" in text:
        raise InputError(
            f"{header!r} is not the waves' own frequency. Export the operator by that."
        )
    unit = next((unit for unit, words in _FREQUENCY_UNITS if re.search(words, text)), None)
    if unit is None:
        raise InputError(
            f"{header!r} does not say its unit. Name it as in 'frequency (Hz)', or give unit="
            " 'rad/s', 'Hz' or 's'."
        )
    return unit


@dataclass(frozen=True)
class AmplitudeUnit:
    response: str = ""
    factor: float = 1.0  # To an amplitude for each metre of wave, or for each radian of slope.
    per_slope: bool = False


def amplitude_unit(stated: str) -> AmplitudeUnit:
    """From such as "deg/ft" or "deg per wave slope". With no wave in it, it is for a metre."""
    text = re.sub(r"(?<=[A-Za-z])\.(?=[A-Za-z])", " ", _plain(stated))
    parts = re.fullmatch(r"(.*?)\s*(?:/|\bper\b)\s*(\([^()]*\)|[^/]+)", text)
    if parts is None:
        return AmplitudeUnit("" if text in ("-", "1") else text)
    response = re.sub(r"^\((.*)\)$", r"\1", parts[1])
    wave = re.sub(r"\b(of|unit|wave|amplitude|ampl?)\b", "", parts[2].lower()).strip("() ")
    if metres := size_of(wave or "m", "length"):
        return AmplitudeUnit(response, 1 / metres)
    if degrees := size_of(re.sub(_SLOPE, "", wave).strip() or "rad", "angle"):
        return AmplitudeUnit(response, math.degrees(1) / degrees, per_slope=True)
    base = re.sub(r"\s*(\^|\*\*)?2$", "", wave)
    if size_of(base, "time"):
        return AmplitudeUnit(text)
    if size_of(base, "length"):
        raise not_linear(f"is in {stated}")
    raise InputError(
        f"the amplitudes are in {stated!r}, which is not understood. Give them for a metre or a foot"
        " of wave amplitude, or for a degree or a radian of wave slope."
    )


def not_linear(evidence: str) -> InputError:
    return InputError(
        f"it {evidence}, so it grows with the square of the wave, as a drift load does. Only a"
        " linear operator can be used."
    )
