"""Which columns are quality flags, what their codes mean, and which columns they judge."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from .._base.quantities import key, matches, quantity
from . import providers
from .providers import is_like
from .sheet import Codes, Field


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z\d])(?=Q|Flag|Primary|Secondary)", " ", name))


def is_flag_name(name: str) -> bool:
    return any(is_like(providers.FLAG_WORDS, word) for word in _words(name))


def codes_by_name(name: str) -> Codes | None:
    """For a column whose file does not explain it. None if it is no flag."""
    if not is_flag_name(name):
        return None
    return providers.COMMON_CODES if is_like(providers.COMMON_FLAGS, name) else Codes()


def explained(meanings: Iterable[tuple[float, int, str]]) -> Codes:
    """From each code's value, bit mask and meaning in words."""
    bad, known = [], False
    for value, mask, meaning in meanings:
        text = " ".join(_words(meaning)).lower()
        denied = re.search(r"\b(no|not|without) (?!good|valid|usable)", text)
        verdict = "" if re.search(providers.MENDED_MEANINGS, text) else text
        if re.search(providers.BAD_MEANINGS, verdict[: denied.start()] if denied else verdict):
            bad.append((float(value), int(mask), text))
        known |= bool(bad or re.search(providers.GOOD_MEANINGS, text))
    return Codes(tuple(bad), known)


def _judged(flag: str, names: Sequence[str]) -> list[int]:
    """The columns that a flag's name points to: Hs for Hs_QC, and all for QC."""
    words = [w for w in _words(flag) if not is_like(providers.FLAG_WORDS, w)]
    words = [w for w in words if not is_like(providers.FLAG_FILLERS, w)]
    stem, keys = key("".join(words)), [key(name) for name in names]
    if not stem or stem in ("time", "date"):
        return list(range(len(names)))
    if stem not in keys and (same := matches(" ".join(words), names)):
        return same
    # A test's name may follow, as in Hs_qc_spike.
    for count in range(len(words), 0, -1):
        if same := [j for j, own in enumerate(keys) if own == key("".join(words[:count]))]:
            return same
    if stem in ("wave", "waves", "wind"):
        windy = ["wind" in (quantity(name) or key(name)) for name in names]
        return [j for j, own in enumerate(windy) if own == (stem == "wind")]
    return []


def with_flags_attached(fields: Sequence[Field]) -> list[Field]:
    """Gives each column the flags that judge it by name, beside those that its file declares."""
    declared = {j for own in fields for j in own.flags}
    flags = [list(own.flags) for own in fields]
    names = ["" if own.codes else own.name for own in fields]
    stems = [re.sub(r"\d+$", "", key(own.name)) if own.codes else "" for own in fields]
    for place, flag in enumerate(fields):
        if flag.codes is None or place in declared:
            continue
        judged = _judged(flag.name, names)
        twins = [j for j, stem in enumerate(stems) if stem == stems[place]]
        if len(twins) > 1 and len(judged) != 1 and all(j and names[j - 1] for j in twins):
            judged = [place - 1]  # Each column is followed by a flag of the same name.
        if not judged and not re.search("pos|lat|lon|dep", key(flag.name)):
            # Nothing shows what it judges, so it must not drop anything, nor pass in silence.
            judged, flag = list(range(len(fields))), replace(flag, codes=Codes())
            fields = [*fields[:place], flag, *fields[place + 1 :]]
        for j in judged:
            concerned = flag.codes and is_like(flag.codes.concerns, names[j])
            if names[j] and concerned and fields[j].axis == flag.axis:
                flags[j].append(place)
    return [replace(own, flags=tuple(found)) for own, found in zip(fields, flags, strict=True)]
