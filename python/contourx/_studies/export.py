"""Contours as plain text, for programs in C++, C and Fortran. exported.hpp gives the format."""

from contextlib import suppress
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._base.errors import InputError, collected_warnings
from .._base.files import PathLike, replacing
from .._contour.contour import Contour, doubts_of, view_of
from .._data.space import Space
from .._direct_iform.fit import DirectIFORM, fitted_of
from .._geometry.convex import ConvexRegion

# In years. Between two of these contours, a state's return period is interpolated.
_LADDER = 10 ** np.arange(-1, 4.01, 0.125)


def export(source: Any, path: PathLike, return_period: float | None = None, **options: Any) -> None:
    """Write a contour as text that `contourx::ExportedContour` and the C interface read.

    Args:
        source: A contour, which then tells whether a state is inside. Or a fit, which also tells a
            state's return period. A contour must be convex in its space, or have two variables.
        path: The file to write.
        return_period: In years, of the fit's contour.
        options: Those of the fit's `contour`.
    """
    if isinstance(source, Contour):
        if return_period is not None or options:
            raise InputError(
                "a contour has its return period already. Give only the path, or export the fit."
            )
        contours = [source]
    elif hasattr(source, "contours") and return_period is not None:
        contours = [source.contour(return_period, **options)]
        if not (
            isinstance(source, DirectIFORM) and _convex(contours[0]) and not source.populations[1:]
        ):
            contours += _ladder(source, return_period, options)
    else:
        raise InputError("export takes a contour, or a fit and a return period.")
    space, center, spread = _frame(contours[0])
    blocks = [block for block in space.blocks if block.formula != "linear"]
    lines = [
        "contourx-export 2",
        f"variables {len(center)}",
        *map(_line, contours[0].names),
        *_description(contours[0], source),
    ]
    lines += [f"blocks {len(blocks)}"]
    lines += [
        f"{b.formula} {b.columns[0]} {b.columns[-1]} {float(b.scale)!r} {float(-180 if b.seam is None else b.seam)!r} {b.mirrored:d}"
        + (f" knots {len(b.curve) // 2} {_rows(np.array([b.curve]))}" if b.curve else "")
        for b in blocks
    ]
    lines += [
        "center " + _rows(center[None]),
        "spread " + _rows(spread[None]),
        f"contours {len(contours)}",
    ]
    lines += [_outline(contour, center, spread) for contour in contours]
    lines += [
        _tails(source)
        if isinstance(source, DirectIFORM) and len(contours) == 1
        else "tails 0 knots 0 years 0 block 0",
        "end",
        "",
    ]
    with replacing(path) as scratch:
        scratch.write_text("\n".join(lines), encoding="utf-8")


def _ladder(fit: Any, return_period: float, options: dict[str, Any]) -> list[Contour]:
    found = []
    for period in np.union1d(
        _LADDER[np.abs(np.log(_LADDER / return_period)) > 0.01], [return_period]
    ):
        with collected_warnings(), suppress(InputError):  # A model need not reach every period.
            found.append(fit.contour(period, **options))
    return found


def _line(text: str) -> str:
    return " ".join(text.split()) or "-"


def _description(contour: Contour, source: Any) -> list[str]:
    """The units, the turns in which directions are given, and the doubts."""
    view, doubts = view_of(contour), doubts_of(contour)
    middles = {j: view.middles[view.kept[j]] for j in view.own.turns}
    if isinstance(source, DirectIFORM):
        middles |= {turn.column: turn.middle for turn in fitted_of(source).core.turns}
    return [
        "units",
        *(_line(view.own.unit(j)) for j in range(len(view.own))),
        f"turns {len(middles)}",
        *(f"{j} {view.own.turns[j]!r} {float(middle)!r}" for j, middle in middles.items()),
        f"doubts {len(doubts)}",
        *(f"{d.kind} {d.column} {float(np.nan_to_num(d.value))!r} {_line(d.text)}" for d in doubts),
    ]


def _rows(table: Array) -> str:
    return _core.text_rows(table, " ").rstrip("\n")


def _convex(contour: Contour) -> ConvexRegion | None:
    view = view_of(contour)
    whole = view.kept == tuple(range(len(view.variables)))
    region = view.region
    return (
        region
        if isinstance(region, ConvexRegion)
        and whole
        and not region.limits
        and not region.space.custom
        else None
    )


def _frame(contour: Contour) -> tuple[Space, Array, Array]:
    if region := _convex(contour):
        return region.space, region.polytope.center, region.polytope.spread
    if len(contour.names) != 2 or not view_of(contour).shape.boundary.closed:
        raise InputError(
            "only a closed contour of two variables, or a whole one that is convex in a built-in space,"
            " can be exported. Project or slice it to two, or use Direct-IFORM or direct sampling."
        )
    box = view_of(contour).shape.boundary.box
    return Space.over(contour.names), box.mean(axis=0), np.ptp(box, axis=0)


def _outline(contour: Contour, center: Array, spread: Array) -> str:
    if region := _convex(contour):
        own = region.polytope
        normals = own.normals / own.spread
        form, rows = (
            "planes",
            np.c_[normals * spread, own.offsets + normals @ (own.center - center)],
        )
    else:
        form, rows = (
            "edges",
            ((view_of(contour).shape.boundary.edges() - center) / spread).reshape(-1, 4),
        )
    return f"years {float(contour.return_period or 0)!r} {form} {len(rows)}\n{_rows(rows)}"


def _tails(fit: DirectIFORM) -> str:
    own = fitted_of(fit).core.rating
    curves = np.zeros((len(own.directions), 0)) if own.curves is None else own.curves
    rows = np.c_[own.directions, own.n_exceedances, own.threshold, own.scale, own.shape, curves]
    return f"tails {len(rows)} knots {curves.shape[1]} years {float(own.years)!r} block {own.block_years!r}\n{_rows(rows)}"
