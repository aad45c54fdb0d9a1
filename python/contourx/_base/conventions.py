"""Whether a direction is where things come from, or where they go.

"From" is the rule, so only "towards" is written down: in the column's unit, as in "deg towards".
It then follows the column wherever its unit does.
"""

import re
from collections.abc import Mapping
from typing import Any, Literal

Convention = Literal["from", "towards", "unclear", ""]

_NO_BEARING = r"(?! (?:true |magnetic |grid |the )?(?:north|n\b|east|\d))"
_TOWARDS = re.compile(
    rf"\b(?:towards?\b{_NO_BEARING}|going\b|oceanographic\b(?= conv| sense|$)|to (?:which|where)\b|to dir"
    rf"|(?:dir\w*|deg\w*|rad\w*|convention|head\w*|propagat\w*|travel\w*|mov\w*|blow\w*|flow\w*|go(?:es)?)"
    rf"(?: is| are| as)? to\b{_NO_BEARING}(?! (?:the|a|be|nearest|deg\w*|rad\w*)\b)"
    r"|(?:dir\w*) of (?:wave )?(?:propagation|travel|advance)|(?:propagation|travel) dir)|\bto$"
)
_FROM = re.compile(
    rf"\b(?:coming\b|(?:meteorological|nautical)\b(?= conv| sense|$)|from (?:which|where)\b|from dir"
    rf"|(?:dir\w*|deg\w*|rad\w*|convention|comes?|blow\w*|arriv\w*|approach\w*)(?: is| are| as)? from\b{_NO_BEARING}"
    r"(?! (?:the|a)\b))|\bfrom$"
)
_NO_COMPASS = re.compile(r"\b(?:cartesian|mathematical|(?:anti|counter) ?clockwise|ccw)\b")


def convention_in(text: str) -> Convention:
    """What a name, a unit or a remark about a direction says."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:1000]).replace("°", " deg ")
    words = " ".join(re.findall(r"[^\W_]+", spaced)).lower()
    words = re.sub(r"\b(?:not|rather than|instead of) (?:going |coming )?\w+", "", words).strip()
    towards, origin = _TOWARDS.search(words), _FROM.search(words)
    if _NO_COMPASS.search(words) or (towards and origin):
        return "unclear"
    return "towards" if towards else "from" if origin else ""


def is_towards(unit: str) -> bool:
    return convention_in(unit) == "towards"


def as_towards(unit: str) -> str:
    return unit if is_towards(unit) else f"{without_convention(unit) or 'deg'} towards"


def without_convention(unit: str) -> str:
    return re.sub(r"(?i)[\s_,(]+(?:going|coming|towards?|to|from)\b.*", "", unit)


def stated_convention(*remarks: str) -> Convention:
    """That of the first remark that states one."""
    return next(filter(None, map(convention_in, remarks)), "")


def unit_of_attributes(attributes: Mapping[str, Any]) -> str:
    """The unit of an xarray variable."""
    unit, *names = (str(attributes.get(n, "")) for n in ("units", "standard_name", "long_name"))
    towards = "direction" in " ".join(names).lower() and stated_convention(*names) == "towards"
    return as_towards(unit) if towards else unit
