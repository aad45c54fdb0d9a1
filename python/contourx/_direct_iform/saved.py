"""The formats in which this package's objects are saved."""

from typing import Any

import numpy as np

from .. import _core
from .._base import expecting as e
from .._base.arguments import Array
from .._base.saving import declare, expect
from .._data.record import Record
from .._data.space import Space
from .fit import DirectIFORM, DirectIFORMBootstrap, tails_of
from .tails import TAILS, Tails


def _fit(tails: Array, **state: Any) -> DirectIFORM:
    return DirectIFORM(Tails(table=tails, **state))


declare(
    "direct-iform",
    DirectIFORM,
    "directions center spread years separation exceedance shape_bounds tails space record",
    within="_tails",
    attributes={"tails": "_tails.table"},
    added={
        "tail": "likelihood",
        "shape_prior": None,
        "smoothing": 5,
        "curves": None,
        "block": 8766.0,
    },
    build=_fit,
)
declare(
    "direct-iform-bootstrap", DirectIFORMBootstrap, "fit errors", attributes={"errors": "_errors"}
)

expect(
    "direct-iform",
    lambda fit: fit.time_step
    and np.isfinite([fit.threshold, fit.scale, fit.shape]).all()
    and (fit.scale > 0).all()
    and tails_of(fit).predictive == (tails_of(fit).curves is not None)
    and tails_of(fit).engine(),
    directions=e.array("n", "d"),
    center=e.array("d"),
    spread=e.array("d", low=e.TINY),
    years=e.POSITIVE,
    separation=e.NOT_NEGATIVE,
    exceedance=e.SHARE,
    shape_bounds=e.many(e.END, 2),
    tails=e.array("n", None, finite=False),
    tail=e.one_of(*TAILS),
    shape_prior=e.maybe(e.row(e.REAL, e.POSITIVE)),
    smoothing=e.real(0, 20),
    block=e.POSITIVE,
    curves=e.maybe(e.array("n", _core.curve_knots, low=0)),
    space=e.an(Space, d=lambda space: space.size),
    record=e.an(Record, d=lambda record: len(record.variables)),
)
expect(
    "direct-iform-bootstrap",
    fit=e.an(DirectIFORM, n=lambda fit: len(fit.directions)),
    errors=e.array("replicates", 4, "n"),
)
