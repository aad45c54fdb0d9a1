import math

import pytest
from contourx import InputError
from contourx._base.units import conversion, factor
from scipy import constants

SPELLINGS = [
    ("length", 1, "m|M|meters|metre|(m)"),
    ("length", constants.foot, "ft|feet|Foot|ft."),
    ("length", 0.01, "cm|centimeters"),
    ("time", 1, "s|sec|seconds|Second"),
    ("speed", 1, "m/s|m s-1|m s**-1|m.s-1|ms-1|m s⁻¹|m s^{-1}|meter second-1|metres per second"),
    ("speed", 0.01, "cm/s|cm s-1"),
    ("speed", constants.knot, "kn|kt|kts|Knots"),
    ("speed", constants.kmh, "km/h|kph|km h-1|kilometres per hour"),
    ("speed", constants.mph, "mph|mp/h|miles per hour"),
    ("angle", 1, "deg|degT|degrees_true|Degree true|°|º|°N|deg, TN|degrees clockwise from north"),
    ("angle", math.degrees(1), "rad|radians"),
]


@pytest.mark.parametrize(("kind", "size", "spellings"), SPELLINGS)
def test_providers_spellings(kind, size, spellings):
    for unit in spellings.split("|"):
        assert factor("x", unit, kind) == pytest.approx(size), unit
    assert factor("x", "", kind) == 1


@pytest.mark.parametrize(
    ("unit", "kind"),
    [("s", "length"), ("fathoms?", "length"), ("Hz", "time"), ("Beaufort", "speed"),
     ("m", "speed"), ("degC", "angle"), ("°F", "angle"), ("degrees_Celsius", "angle")],
)  # fmt: skip
def test_a_unit_of_another_kind_is_refused(unit, kind):
    with pytest.raises(InputError, match=f"no known unit of {kind}. Convert"):
        factor("x", unit, kind)


def test_conversion():
    assert conversion("x", "m", "ft") == pytest.approx(1 / constants.foot)
    assert conversion("x", "hPa", "hpa") == conversion("x", "", "ft") == 1
    with pytest.raises(InputError, match="Convert it"):
        conversion("x", "m", "s")
