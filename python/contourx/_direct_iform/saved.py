"""The formats in which this package's objects are saved."""

from typing import Any

import numpy as np

from .. import _core
from .._base import expecting as e
from .._base.arguments import HOURS_PER_YEAR, Array
from .._base.saving import declare, expect
from .._data.record import Record
from .._data.space import Space
from .fit import DirectIFORM, DirectIFORMBootstrap, fitted_of
from .fitted import Fitted
from .options import TAILS

_OF_TAILS = ("directions", "center", "spread", "years", "curves")
_OPTIONS = ("separation", "exceedance", "shape_bounds", "tail", "shape_prior", "smoothing", "block")


def _fit(record: Record, space: Space, tails: Array, **state: Any) -> DirectIFORM:
    options = _core.DirectIformOptions()
    for name in _OPTIONS:
        setattr(options, name, state[name])
    directions, center, spread, years, curves = (state[name] for name in _OF_TAILS)
    block_years = options.block / HOURS_PER_YEAR if options.tail == "block-maxima" else 0
    fit = _core.DirectIform(
        directions, tails, center, spread, years, curves, block_years, state["others"]
    )
    model = _core.ContourModel.restored(record.core, space.core, options, fit)
    return DirectIFORM(Fitted(model, record, space))


def _population(label: int, tails: Array, lowest: Array, curves: Array | None) -> _core.Population:
    return _core.Population(label, tails, lowest, curves)


def _errors(again: DirectIFORMBootstrap) -> Array:
    errors = again._replicates.errors  # noqa: SLF001
    return errors.reshape(again.replicates, -1, len(again.fit.directions))


def _bootstrap(fit: DirectIFORM, errors: Array) -> DirectIFORMBootstrap:
    rows = errors.reshape(len(errors), -1)
    return DirectIFORMBootstrap(fit, _core.DirectIformBootstrap(fitted_of(fit).core, rows))


declare(
    "population", _core.Population, "label tails lowest curves", build=_population, in_core=True
)
declare(
    "direct-iform",
    DirectIFORM,
    "directions center spread years separation exceedance shape_bounds tails space record",
    within="_fit",
    attributes={
        **{name: f"_fit.core.fit.{name}" for name in _OF_TAILS},
        **{name: f"_fit.core.options.{name}" for name in _OPTIONS},
        "others": lambda fit: tuple(fitted_of(fit).core.fit.others),
        "tails": "_fit.core.fit.table",
    },
    added={
        "tail": "likelihood",
        "shape_prior": None,
        "smoothing": 5,
        "curves": None,
        "block": 8766.0,
        "others": (),
    },
    build=_fit,
    in_core=True,
)
declare(
    "direct-iform-bootstrap",
    DirectIFORMBootstrap,
    "fit errors",
    attributes={"errors": _errors},
    build=_bootstrap,
    in_core=True,
)

expect(
    "population",
    label=e.whole(),
    tails=e.array("n", None, finite=False),
    lowest=e.array("n"),
    curves=e.maybe(e.array("n", _core.curve_knots, low=0)),
)
expect(
    "direct-iform",
    lambda fit: fit.time_step
    and np.isfinite([fit.threshold, fit.scale, fit.shape]).all()
    and (fit.scale > 0).all()
    and (fit.tail == "predictive") == (fitted_of(fit).core.fit.curves is not None),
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
    others=e.many(e.an(_core.Population)),
    curves=e.maybe(e.array("n", _core.curve_knots, low=0)),
    space=e.an(Space, d=lambda space: space.size),
    record=e.an(Record, d=lambda record: len(record.variables)),
)
expect(
    "direct-iform-bootstrap",
    fit=e.an(
        DirectIFORM,
        n=lambda fit: len(fit.directions),
        parts=lambda fit: 4 * max(len(fit.populations), 1),
    ),
    errors=e.array("replicates", "parts", "n"),
)
