"""One variable of a hierarchical model: its distribution, given earlier variables."""

import graphlib
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

import numpy as np

from .._base.arguments import Array, choice, floats
from .._base.errors import FitError, InputError, collected_warnings
from .._data.derive import steepness
from .._data.variables import Column
from .._distributions.base import Distribution
from .._distributions.derived import PeriodFromSteepness
from .._distributions.from_scipy import ScipyDistribution, ScipyFamily
from .bins import Bins
from .dependence import Dependence


@dataclass(frozen=True, eq=False)
class BinEstimates:
    """The distribution fitted in each filled bin."""

    places: Array  # (bin, conditioning variable)
    counts: Array
    parameters: dict[str, Array]


def family_of(distribution: Any) -> Any:
    """A built-in class or a ScipyFamily, from either of them or from one of scipy's own."""
    return distribution if hasattr(distribution, "_names") else ScipyFamily(distribution)


def resolve(parameters: Mapping[str, Any], given: Sequence[Array]) -> dict[str, Any]:
    """Each parameter's values at the given states."""
    values: dict[str, Any] = {}
    for name in in_order(parameters):
        rule = parameters[name]
        if isinstance(rule, Dependence):
            rule = floats(rule(*given, **{other: values[other] for other in rule.uses}), name)
        values[name] = rule
    return values


def in_order(parameters: Mapping[str, Any]) -> list[str]:
    """The parameters, each after those that it uses."""
    uses = {name: getattr(rule, "uses", ()) for name, rule in parameters.items()}
    if not any(uses.values()):
        return list(parameters)
    try:
        order = list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError:
        raise InputError("dependence functions use each other in a circle.") from None
    return [choice(name, "a parameter that is used", parameters) for name in order]


def fit_dependences(parameters: Mapping[str, Any], estimates: BinEstimates) -> dict[str, Any]:
    fitted, places = dict(parameters), list(estimates.places.T)
    values: dict[str, Any] = {}
    for name in in_order(fitted):
        if isinstance(rule := fitted[name], Dependence):
            used = {other: values[other] for other in rule.uses}
            fitted[name] = rule._fitted(
                places, estimates.parameters[name], estimates.counts, **used
            )
            values[name] = fitted[name](*places, **used)
        else:
            values[name] = rule
    return fitted


@dataclass(frozen=True, eq=False)
class Variable:
    """A variable's distribution, and how it depends on others.

    Args:
        distribution: A family to fit, from `contourx.distributions` or scipy.stats; or one with
            its parameters, which then stays as it is.
        given: The variable or variables that it is conditional on.
        parameters: For each parameter, a fixed number, or a `Dependence` or plain function of
            the given variables. Those left out are fitted as constants.
        bins: The `Bins` of each given variable. By default, 15 equal ones.
        method, weights: How the family is fitted, as in its `fit`.
        as_steepness: For a period given Hs: the distribution is that of the steepness.
        name: Its name in a model that is not fitted to a table.
    """

    distribution: Any
    _: KW_ONLY
    given: Any = ()
    parameters: Mapping[str, Any] = field(default_factory=dict)
    bins: Any = None
    method: str = "mle"
    weights: Any = "quadratic"
    as_steepness: bool = False
    name: str | None = None
    _estimates: BinEstimates | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        own = self.distribution
        if hasattr(own, "dist"):
            own = ScipyDistribution.of(own)
        parameters = dict(self.parameters)
        if isinstance(own, Distribution):
            parameters = {**own.parameters, **parameters}  # type: ignore[attr-defined]
            own = getattr(own, "family", type(own))
        family = family_of(own)
        for name, rule in parameters.items():
            choice(name, f"a parameter of {family.__name__}", family._names())
            parameters[name] = (
                Dependence(rule) if callable(rule) and not isinstance(rule, Dependence) else rule
            )
        given = (self.given,) if isinstance(self.given, Column) else tuple(self.given)
        if not given and any(isinstance(rule, Dependence) for rule in parameters.values()):
            raise InputError("a variable with a dependence function needs given=, to say on what.")
        for name, value in (("distribution", family), ("parameters", parameters), ("given", given)):
            object.__setattr__(self, name, value)

    def _at(self, given: Sequence[Array]) -> tuple[Distribution, dict[str, Array]]:
        """The distribution at these states, and the parameters that are invalid somewhere."""
        values = resolve(self.parameters, given)
        invalid = {}
        for name, value in values.items():
            if not (valid := self.distribution._valid(name, np.asarray(value))).all():
                invalid[name], values[name] = value, np.where(valid, value, np.nan)
        made = self.distribution._unchecked(**values)
        return PeriodFromSteepness(made, given[0]) if self.as_steepness else made, invalid

    def _fit_family(self, x: Array, fixed: Mapping[str, Any]) -> dict[str, Any]:
        options = {"weights": self.weights} if self.method == "wls" else {}
        return self.distribution.fit(x, method=self.method, **options, **fixed).parameters

    def _groups(self, given: Sequence[Array]) -> tuple[list[Array], Array]:
        """The rows of each filled bin, and where it stands."""
        rules = self.bins or Bins(number=15)
        rules = rules if isinstance(rules, Sequence) else [rules] * len(given)
        if len(rules) != len(given):
            raise InputError(f"there are {len(rules)} bins for {len(given)} given variables.")
        labels, places = zip(
            *(r._assign(x) for r, x in zip(rules, given, strict=True)), strict=True
        )
        rows = np.flatnonzero(np.min(labels, axis=0) >= 0)
        shape = [max(len(p), 1) for p in places]
        cells = np.ravel_multi_index([label[rows] for label in labels], shape)
        order = np.argsort(cells.astype(np.min_scalar_type(np.prod(shape))), kind="stable")
        groups = np.split(rows[order], np.flatnonzero(np.diff(cells[order])) + 1)
        groups = [group for group in groups if len(group) >= max(r.min_count for r in rules)]
        where = [
            [p[label[group[0]]] for p, label in zip(places, labels, strict=True)]
            for group in groups
        ]
        return groups, np.reshape(where, (len(groups), len(given)))

    def _fitted(self, x: Array, given: Sequence[Array]) -> "Variable":
        fixed = {n: rule for n, rule in self.parameters.items() if not isinstance(rule, Dependence)}
        if len(fixed) == len(self.parameters):
            return replace(self, parameters=self._fit_family(x, fixed))
        if self.as_steepness:
            x = steepness(given[0], np.where(x > 0, x, np.nan))
        groups, places = self._groups(given)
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
                    fits.append(self._fit_family(x[rows], fixed))
                except (InputError, FitError) as error:
                    raise type(error)(f"in the bin at {place.round(4).tolist()}, {error}") from None
            return {name: np.array([fit[name] for fit in fits]) for name in fits[0]}

        if constants := [n for n in self.distribution._names() if n not in self.parameters]:
            with collected_warnings():
                free = in_bins()
            fixed |= {name: float(np.median(free[name])) for name in constants}
        estimates = BinEstimates(places, counts, in_bins())
        parameters = fit_dependences({**self.parameters, **fixed}, estimates)
        return replace(self, parameters=parameters, _estimates=estimates)
