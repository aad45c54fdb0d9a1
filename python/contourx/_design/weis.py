"""The metocean conditions as WEIS reads them."""

from typing import Any

import numpy as np

from .._base.errors import InputError, collected_warnings
from .._base.quantities import is_at_hub
from .._data.variables import Variables
from .._responses.fatigue import misalignment_of
from .load_cases import OPERATING_WINDS, by_wind, extreme_states, fatigue_of, in_si, normal_sea
from .severe_sea import SEVERE_PERIOD, severe_sea
from .study import Study

_LOWEST_HUB = 30  # Metres.
_HIGHEST_WAVES = 100  # Metres, in WEIS's schema.


def _check(study: Study) -> None:
    lacking = []
    if study.period_kind != "tp":
        lacking.append(
            "Hs and Tp among the variables (or period='tp', if the period's name does not say)"
        )
    height = study.wind and (study.wind_height or study.described(study.wind).height)
    if not (study.wind and (is_at_hub(study.wind) or (height or 0) >= _LOWEST_HUB)):
        lacking.append("a wind at the hub (give wind and hub_height, or --wind and --hub-height)")
    if lacking:
        raise InputError(f"WEIS needs {', and '.join(lacking)}.")


def _text(values: Any, decimals: int = 3) -> str:
    """Without exponents, which YAML 1.1 reads as text."""
    if np.ndim(values):
        return f"[{', '.join(_text(value, decimals) for value in values)}]"
    return f"{values + 0.0:.{decimals}f}"


def _conditions(study: Study) -> dict[str, Any]:
    severe, normal = (
        by_wind(study, study.kept(severe_sea)[1]),
        by_wind(study, study.kept(normal_sea)),
    )
    extremes = extreme_states(study, [1, SEVERE_PERIOD])
    if not len(severe) or extremes["Hs (m)"].max() > _HIGHEST_WAVES:
        raise InputError("the sea states lie outside the range that WEIS takes. Check the units.")
    found = {"wind_speed": severe["wind (m/s)"]}
    for key, column in (("wave_height", "Hs (m)"), ("wave_period", "Tp (s)")):
        usual = np.interp(severe["wind (m/s)"], normal["wind (m/s)"], normal[column])
        found |= {f"{key}_NSS": usual, f"{key}_fatigue": usual, f"{key}_SSS": severe[column]}
        found |= dict(zip((f"{key}1", f"{key}{SEVERE_PERIOD}"), extremes[column], strict=True))
    return found


def _fatigue(study: Study) -> dict[str, str]:
    cases, (hs, period) = study.kept(fatigue_of), study.waves or ("", "")
    table = in_si(study, cases[study.wind], cases[hs], {"Tp (s)": cases[period]})
    variables = Variables.named(cases.columns, cases.attrs["units"])
    directions = [str(name) for name in (study.wind_direction, study.direction) if name in cases]
    pair = (
        (variables.index(directions[0]), variables.index(directions[1]))
        if study.direction_pair and directions[1:]
        else None
    )
    # A compass turns clockwise, and the simulator's headings turn the other way.
    table["heading"] = -misalignment_of(cases.to_numpy(), variables, pair) if pair else 0.0
    table["probability"] = cases["probability"]
    table = table[table["wind (m/s)"].between(*OPERATING_WINDS)]
    return {
        "wind_speed": _text(table["wind (m/s)"]),
        "wave_height": _text(table["Hs (m)"]),
        "wave_period": _text(table["Tp (s)"]),
        "wave_heading": _text(table["heading"], 1),
        "wave_gamma": _text(np.ones(len(table)), 1),
        "probabilities": _text(table["probability"], 8),
    }


def weis_text(study: Study) -> str:
    _check(study)
    with collected_warnings():  # The design basis has given them.
        conditions, fatigue = _conditions(study), _fatigue(study)
    lines = [
        "# Written by contourx. Winds are at the hub, in m/s. Heights are Hs in m, and periods are Tp in s.",
        "DLC_driver:",
        "  metocean_conditions:",
        *(f"    {key}: {_text(values)}" for key, values in conditions.items()),
        "  DLCs:",
        f"    # The fatigue cases of {OPERATING_WINDS[0]} to {OPERATING_WINDS[1]} m/s. Probabilities are shares of all the time, and",
        "    # headings are in degrees anticlockwise from the wind's.",
        "    - DLC: '1.2'",
        *(f"      {key}: {values}" for key, values in fatigue.items()),
    ]
    return "\n".join([*lines, ""])
