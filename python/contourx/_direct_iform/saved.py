"""The formats in which this package's objects are saved."""

from typing import Any

from .._base.arguments import Array
from .._base.saving import declare
from .fit import DirectIFORM, DirectIFORMBootstrap
from .tails import Tails


def _fit(tails: Array, **state: Any) -> DirectIFORM:
    return DirectIFORM(Tails(table=tails, **state))


declare(
    "direct-iform",
    DirectIFORM,
    "directions center spread years separation exceedance shape_bounds tails space record",
    within="_tails",
    attributes={"tails": "_tails.table"},
    added={"tail": "likelihood", "shape_prior": None, "smoothing": 5, "curves": None},
    build=_fit,
)
declare(
    "direct-iform-bootstrap", DirectIFORMBootstrap, "fit errors", attributes={"errors": "_errors"}
)
