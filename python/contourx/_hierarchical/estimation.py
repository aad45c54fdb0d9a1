"""Fitting a variable: its distribution in each bin, and then its dependence functions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arguments import Array
from .._base.errors import FitError, InputError, collected_warnings
from .._data.derive import steepness
from .._distributions.family import family_of
from .bins import Bins, assign
from .dependence import Dependence
from .least_squares import fit_dependence
from .variable import BinEstimates, Variable, in_order, size_of


def fit_dependences(parameters: Mapping[str, Any], estimates: BinEstimates) -> dict[str, Any]:
    fitted, places = dict(parameters), list(estimates.places.T)
    values: dict[str, Any] = {}
    for name in in_order(fitted):
        if isinstance(rule := fitted[name], Dependence):
            used = {other: values[other] for other in rule.uses}
            fitted[name] = fit_dependence(
                rule, places, estimates.parameters[name], estimates.counts, **used
            )
            values[name] = fitted[name](*places, **used)
        else:
            values[name] = rule
    return fitted


def _fit_family(variable: Variable, x: Array, fixed: Mapping[str, Any]) -> dict[str, Any]:
    options = {"weights": variable.weights} if variable.method == "wls" else {}
    return variable.distribution.fit(x, method=variable.method, **options, **fixed).parameters


def _groups(variable: Variable, given: Sequence[Array]) -> tuple[list[Array], Array]:
    """The rows of each filled bin, and where it stands."""
    rules = variable.bins or Bins(number=15)
    rules = rules if isinstance(rules, Sequence) else [rules] * len(given)
    if len(rules) != len(given):
        raise InputError(f"there are {len(rules)} bins for {len(given)} given variables.")
    labels, places = zip(*(assign(r, x) for r, x in zip(rules, given, strict=True)), strict=True)
    rows = np.flatnonzero(np.min(labels, axis=0) >= 0)
    shape = [max(len(p), 1) for p in places]
    cells = np.ravel_multi_index([label[rows] for label in labels], shape)
    order = np.argsort(cells.astype(np.min_scalar_type(np.prod(shape))), kind="stable")
    groups = np.split(rows[order], np.flatnonzero(np.diff(cells[order])) + 1)
    groups = [group for group in groups if len(group) >= max(r.min_count for r in rules)]
    where = [
        [p[label[group[0]]] for p, label in zip(places, labels, strict=True)] for group in groups
    ]
    return groups, np.reshape(where, (len(groups), len(given)))


def fit_variable(variable: Variable, x: Array, given: Sequence[Array]) -> Variable:
    fixed = {n: rule for n, rule in variable.parameters.items() if not isinstance(rule, Dependence)}
    if variable.as_steepness:
        x = steepness(given[0], np.where(x > 0, x, np.nan))
    if size_of(variable) != 1:
        x = x * size_of(variable)
    if len(fixed) == len(variable.parameters):
        return replace(variable, parameters=_fit_family(variable, x, fixed))
    groups, places = _groups(variable, given)
    varied = [k for k, rows in enumerate(groups) if np.nanmin(x[rows]) < np.nanmax(x[rows])]
    groups, places = [groups[k] for k in varied], places[varied]
    if len(groups) < 2:
        raise InputError(
            f"only {len(groups)} bins are filled, too few for a dependence. Use narrower bins,"
            " a lower min_count or a longer record."
        )
    counts = np.array([len(rows) for rows in groups])

    def in_bins() -> dict[str, Array]:
        fits = []
        for rows, place in zip(groups, places, strict=True):
            try:
                fits.append(_fit_family(variable, x[rows], fixed))
            except (InputError, FitError) as error:
                raise type(error)(f"in the bin at {place.round(4).tolist()}, {error}") from None
        return {name: np.array([fit[name] for fit in fits]) for name in fits[0]}

    if constants := [
        n for n in family_of(variable.distribution).parameters if n not in variable.parameters
    ]:
        with collected_warnings():
            free = in_bins()
        fixed |= {name: float(np.median(free[name])) for name in constants}
    estimates = BinEstimates(places, counts, in_bins())
    parameters = fit_dependences({**variable.parameters, **fixed}, estimates)
    return replace(variable, parameters=parameters, _estimates=estimates)
