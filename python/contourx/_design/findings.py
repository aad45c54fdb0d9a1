"""The warnings of a design basis: one for each cause, and the worst first."""

from collections.abc import Sequence

from .._base.errors import ContourxWarning, DataWarning, doubt_of
from .._data.doubts import POPULATIONS
from .._data.record import OF_THE_GRID
from .._reading.joining import REPEATED_ALIKE

# From those that make every value wrong, to those about a part. "" is for a warning with no kind.
_ORDER = (
    "wrong_unit", "fill_value", "missing_season", "filtered", "outlier", "section", "undetermined", "capped",
    "storms_beyond", "validation", "reach", "breaking", "below_range", "drift", "poor_fit", "", "far_beyond", "subsets",
)  # fmt: skip
_SAME_CAUSE = {"mixed": "storms_beyond", "farthest_storm": "storms_beyond", "above_range": "reach"}
# Each of these has something of its own to say, so their findings are joined.
_JOINED = {
    "section": "",
    "drift": "Every method assumes a steady climate. Look for a change of instrument or model, or use the later years.",
    "subsets": "The column 'doubts' of their tables says why.",
    "fill_value": "If so, set it to NaN.",
}
# Where the design basis chose the method's settings, they are no longer the user's to change.
_REMEDIES = {
    "storms_beyond": f"Look at the table of the largest storms, which may be faults. If they are of another kind, {POPULATIONS}",
    "reach": "Look at the plot of the contours, and do not design to that part without a longer record.",
    "poor_fit": "Look at the return-level plot, and at the threshold's effect beside it.",
    "far_beyond": "",
}


def digest(warnings: Sequence[ContourxWarning], decided: bool) -> list[ContourxWarning]:
    """Of warnings with one cause the first is kept, so give the most telling first."""
    causes: dict[tuple[str, str], list[ContourxWarning]] = {}
    for warning in warnings:
        doubt = doubt_of(warning)
        if doubt is OF_THE_GRID:
            continue  # Each choice of columns repeats those, which the record's section gives once.
        if str(warning).endswith(REPEATED_ALIKE):
            continue  # It changes no value, and is listed among the record's notes.
        if doubt is None or doubt.kind == "times":
            causes.setdefault(("", str(warning)), []).append(warning)
        elif not (doubt.calm or (decided and doubt.kind == "hollow")):
            causes.setdefault((_SAME_CAUSE.get(doubt.kind, doubt.kind), ""), []).append(warning)
    found = []
    for (kind, _), (first, *others) in causes.items():
        text = str(first)
        if kind in _JOINED:
            findings = dict.fromkeys(doubt_of(warning).finding for warning in (first, *others))
            text = " ".join([" Also, ".join(findings), _JOINED[kind]])
        elif decided and kind in _REMEDIES:
            text = f"{doubt_of(first).finding} {_REMEDIES[kind]}"
        rank = _ORDER.index(kind if kind in _ORDER else "")
        warning = type(first)(text.strip())
        vars(warning).update(vars(first))  # Which keeps its doubt.
        found.append((rank, not isinstance(first, DataWarning), warning))
    return [warning for *_, warning in sorted(found, key=lambda entry: entry[:2])]
