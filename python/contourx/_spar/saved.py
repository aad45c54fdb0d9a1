"""The formats in which this package's objects are saved."""

from typing import Any

import numpy as np

from .. import _core
from .._base import expecting as e
from .._base.saving import declare, expect
from .._data.record import Record
from .fit import SPAR, SPARBootstrap
from .law import AngularRadial

_OF_FIT = (
    "exceedance",
    "bandwidth",
    "penalties",
    "shape_bounds",
    "floors",
    "frame",
    "knots",
    "curves",
)


def _spar(record: Record, **state: Any) -> SPAR:
    return SPAR(
        AngularRadial(_core.SparModel(record.core, *(state[name] for name in _OF_FIT)), record)
    )


declare(
    "spar",
    SPAR,
    "exceedance bandwidth penalties frame knots curves record",
    within="_law.model.fit",
    attributes={"record": "_law.record"},
    added={"shape_bounds": (-0.95, np.inf), "floors": (-np.inf, -np.inf)},
    build=_spar,
    in_core=True,
)
declare(
    "spar-curves", _core.SparCurves, "log_threshold log_scale shape angle_density", in_core=True
)
declare(
    "spar-bootstrap",
    SPARBootstrap,
    "fit curves",
    attributes={"curves": "_curves", "positions": "_positions"},
    added={"positions": "linear"},
)
declare("polar-frame", _core.PolarFrame, "center spread norm", in_core=True)
declare("radial-level", _core.RadialRegion, "frame radii", in_core=True)

expect(
    "spar",
    lambda fit: fit.threshold([0]).shape,  # The core checks that the knots suit the curves.
    exceedance=e.SHARE,
    bandwidth=e.POSITIVE,
    penalties=e.many(e.NOT_NEGATIVE, 3),
    shape_bounds=e.many(e.END, 2),
    floors=e.many(e.END, 2),
    frame=e.an(_core.PolarFrame),
    knots=e.many(e.array(None), 3),
    curves=e.an(_core.SparCurves),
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
    lambda again: all(fit.threshold([0]).shape for fit in again.fits),
    fit=e.an(SPAR),
    positions=e.one_of("weibull", "linear"),
    curves=e.many(e.an(_core.SparCurves), "replicates"),
)
expect("polar-frame", center=e.array(2), spread=e.array(2, low=e.TINY), norm=e.one_of("L1", "L2"))
expect("radial-level", frame=e.an(_core.PolarFrame), radii=e.array("n"))
