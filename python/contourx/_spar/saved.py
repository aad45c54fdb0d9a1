"""The formats in which this package's objects are saved."""

from typing import cast

import numpy as np

from .._base import expecting as e
from .._base.arguments import Array
from .._base.saving import declare, expect
from .._data.record import Record
from .._model_contours.law import law_of
from .curves import Curves
from .fit import SPAR, SPARBootstrap
from .frame import PolarFrame
from .law import AngularRadial
from .radial import RadialLevel

declare(
    "spar",
    SPAR,
    "exceedance bandwidth penalties frame knots curves record",
    within="_law",
    added={"shape_bounds": (-0.95, np.inf), "floors": (-np.inf, -np.inf)},
    build=lambda **state: SPAR(AngularRadial(**state)),
)
declare("spar-curves", Curves, "log_threshold log_scale shape angle_density")
declare(
    "spar-bootstrap",
    SPARBootstrap,
    "fit curves",
    attributes={"curves": "_curves", "positions": "_positions"},
    added={"positions": "linear"},
)
declare("polar-frame", PolarFrame, "center spread norm")
declare("radial-level", RadialLevel, "frame radii")


def _suit(knots: tuple[Array, ...], curves: Curves) -> bool:
    return list(map(len, knots)) == list(
        map(len, (curves.log_threshold, curves.log_scale, curves.shape))
    )


def _law(fit: SPAR) -> AngularRadial:
    return cast(AngularRadial, law_of(fit))


expect(
    "spar",
    lambda fit: _suit(_law(fit).knots, _law(fit).curves) and len(fit.names) == 2,
    exceedance=e.SHARE,
    bandwidth=e.POSITIVE,
    penalties=e.many(e.NOT_NEGATIVE, 3),
    shape_bounds=e.many(e.END, 2),
    floors=e.many(e.END, 2),
    frame=e.an(PolarFrame),
    knots=e.many(e.array(None), 3),
    curves=e.an(Curves),
    record=e.an(Record),
)
expect(
    "spar-curves",
    log_threshold=e.array("t"),
    log_scale=e.array("s"),
    shape=e.array("x"),
    angle_density=e.array("a", low=0),
)
expect(
    "spar-bootstrap",
    lambda own: all(_suit(_law(own.fit).knots, curves) for curves in own._curves),  # noqa: SLF001
    fit=e.an(SPAR),
    positions=e.one_of("weibull", "linear"),
    curves=e.many(e.an(Curves), "replicates"),
)
expect("polar-frame", center=e.array(2), spread=e.array(2, low=e.TINY), norm=e.one_of("L1", "L2"))
expect("radial-level", frame=e.an(PolarFrame), radii=e.array("n"))
