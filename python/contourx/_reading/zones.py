"""Time zones as files state them, and local times in UTC."""

import re
import zoneinfo
from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._base.arguments import Array
from .._base.quantities import key

# Hours ahead of UTC. CST, IST, AST and the like are left out, as each names several zones.
_ABBREVIATIONS = {
    "UTC": 0, "GMT": 0, "UT": 0, "Z": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "MET": 1, "MEZ": 1,
    "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "SAST": 2, "SGT": 8, "HKT": 8, "AWST": 8,
    "JST": 9, "KST": 9, "ACST": 9.5, "AEST": 10, "ACDT": 10.5, "AEDT": 11, "NZST": 12, "NZDT": 13,
    "BRT": -3, "NST": -3.5, "EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7,
    "PST": -8, "AKDT": -8, "AKST": -9, "HST": -10,
}  # fmt: skip
_HOURS = r"(\d\d?)(?::?(\d\d)|[.,](\d+))?(?![\d:/-])"
_OFFSET = re.compile(rf"(?i)(?<![a-z/])(?:UTC|GMT) ?([+-]) ?{_HOURS}")
_BARE_OFFSET = re.compile(rf" *([+-]?){_HOURS}")
_REGION = re.compile(
    r"\b(?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Brazil|Chile)"
    r"/[A-Z][a-z]+[\w/-]*|Etc/GMT[+-]\d+"
)
_LOCAL = re.compile(r"(?i:local|lokal|ortszeit)|\b(?:L[SD]?T|[CIA]ST)\b")
_ZONE_NAMES = (
    r"time.?zone|tz(?:.?cd)?|(?:utc|gmt).?offset|offset.(?:from|to).(?:utc|gmt)|zeitzone|tijdzone"
    r"|fuseau(?:.horaire)?|zona.horaria|tidss?one|tidszon"
)
_NAMED = re.compile(rf"(?i)(?<![a-z])({_ZONE_NAMES})(?: ?\([a-z ]*\))?(?: is\b|[\s:=,;\"'])+(.+)")
_SAID = re.compile(r"(?i)\b(?:time ?stamps?|times?|dates?)\b(?:[a-z /]{0,25}? (?:in|are|is)\b| ?[:=(]| reference| standard)(.+)")  # fmt: skip


def zone_in(text: str) -> str:
    """The zone that a header or a remark names, such as "UTC+10" or "CET"; "local" if it is vague."""
    text = text.replace("−", "-")
    if found := _OFFSET.search(text) or _REGION.search(text):
        return found[0]
    words = re.findall(r"[A-Za-z]+", text)
    # In a name such as time_utc the case says nothing, but "west" and "met" are also words.
    known = [w.upper() for w in words if w in _ABBREVIATIONS or (w.upper() in _ABBREVIATIONS and w.lower() not in ("west", "met", "wet", "est", "z", "ut"))]  # fmt: skip
    if len(set(known)) == 1 and not (_ABBREVIATIONS[known[0]] == 0 and _LOCAL.search(text)):
        return known[0]
    vague = _LOCAL.search(text) or len({_ABBREVIATIONS[word] for word in known}) > 1
    return "local" if vague else next(iter(known), "")


def states_zone(name: str, value: str) -> bool:
    """Whether an entry is a time zone. Tz is also the zero-crossing period, so it must spell one."""
    if key(name) == "tz":
        return bool(zone_in(value) or re.fullmatch(r" *[+-]\d\d:\d\d *", value))
    return re.fullmatch(_ZONE_NAMES, key(name)) is not None


def zone_of_value(value: str) -> str:
    """From what follows a word such as "timezone", which may be a bare number of hours."""
    value = value.replace("−", "-").strip()
    if found := _BARE_OFFSET.match(value):
        return f"UTC{found[1] or '+'}{found[0].strip(' +-')}"
    return zone_in(re.split(r"\s{2,}|\w+=", value)[0]) or value[:40]


def stated_zone(lines: Iterable[str]) -> str:
    """What the lines above a table say of its times. A remark on the times goes before the site's zone."""
    named, said = [], []
    for line in lines:
        if (found := _NAMED.search(line[:1000])) and states_zone(found[1], found[2]):
            named.append(zone_of_value(found[2]))
        elif (found := _SAID.search(line[:1000])) and not re.search(
            r"\d{4}[-/]|\d\d[-/.]\d{4}", line
        ):
            said.append(zone_in(re.split(r"[;.] ", found[1])[0]))
    zones = [zone for zone in (*said, *named) if zone]
    return next((zone for zone in zones if zone != "local"), next(iter(zones), ""))


def _offset(zone: str) -> float | None:
    if found := _OFFSET.fullmatch(zone):
        hours = int(found[2]) + int(found[3] or 0) / 60 + float(f"0.{found[4] or 0}")
        return (-hours if found[1] == "-" else hours) if hours <= 14 else None
    return _ABBREVIATIONS.get(zone)


def is_known(zone: str) -> bool:
    return _offset(zone) is not None or _region(zone) is not None


def _region(zone: str) -> zoneinfo.ZoneInfo | None:
    try:
        return zoneinfo.ZoneInfo(zone) if _REGION.fullmatch(zone) else None
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return None


def in_utc(times: Array, zone: str, notes: list[str], warnings: list[str]) -> Array:
    if not zone or times.dtype.kind != "M" or (hours := _offset(zone)) == 0:
        return times
    if not is_known(zone):
        warnings.append(
            f"its time zone is given as {zone!r}, which says no offset, so the times are taken as"
            " UTC. Give time_zone (--time-zone), such as 'UTC+10' or 'Europe/Oslo'."
        )
        return times
    notes.append(f"the times are converted from {zone} to UTC.")
    if hours is not None:
        return times - np.timedelta64(round(hours * 60), "m")
    # The hour that the clocks repeat is summer time where it first occurs.
    local = pd.DatetimeIndex(times)
    aware = local.tz_localize(
        _region(zone), ambiguous=~local.duplicated(), nonexistent="shift_forward"
    )
    return aware.tz_convert(None).to_numpy().astype(times.dtype)
