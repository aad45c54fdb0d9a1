"""Changes of variables as users ask for them, before they are bound to a record."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .._base.arguments import Array
from .variables import Column


@dataclass(frozen=True)
class Recipe:
    formula: str
    columns: tuple[Column | None, ...] | None
    functions: tuple[Callable[[Array], Array], Callable[[Array], Array]] | None = None
    names: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Transform:
    """A change of some variables. Make one with the functions of `contourx.spaces`."""

    _recipe: Recipe


def recipe_of(transform: Transform) -> Recipe:
    return transform._recipe  # noqa: SLF001


def sqrt(column: Column | None = None) -> Transform:
    """The square root of Hs, which straightens the breaking limit. Name: "sqrt-hs".

    Args:
        column: The name or position of the variable. By default, Hs.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("sqrt", (column,)))


def wind_wave(hs: Column | None = None, direction: Column | None = None) -> Transform:
    """HL = √Hs cos θ and HT = √Hs sin θ, for the wind–wave misalignment θ. Name: "wind-wave".

    Args:
        hs: The name or position of Hs.
        direction: That of the misalignment.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("wind-wave", (hs, direction)))


def wind_curve(wind: Column | None = None, hs: Column | None = None) -> Transform:
    """The wind U and (√Hs − m(U)) / s(U), which follows the waves' growth. Name: "wind-curve".

    m is a smooth median of √Hs in the record, and s its spread above that median. Use this space
    for a severe sea state.

    Args:
        wind: The column of the wind speed. By default it is found by its name.
        hs: The column of Hs, likewise.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("wind-curve", (wind, hs)))


def components(magnitude: Column | None = None, direction: Column | None = None) -> Transform:
    """A magnitude and its direction as x and y components. Name: "components".

    Args:
        magnitude: The name or position of a height or a speed.
        direction: That of its direction.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("components", (magnitude, direction)))


def steepness(hs: Column | None = None, period: Column | None = None) -> Transform:
    """Hs and 2π Hs / (g T²). Name: "hs-steepness".

    Args:
        hs: The name or position of Hs.
        period: That of the period.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("steepness", (hs, period)))


def product(hs: Column | None = None, period: Column | None = None) -> Transform:
    """Hs and Hs·T. Name: "hs-hst".

    Args:
        hs: The name or position of Hs.
        period: That of the period.

    Returns:
        The transform, for `space=`.
    """
    return Transform(Recipe("product", (hs, period)))


def custom(
    forward: Callable[[Array], Array],
    inverse: Callable[[Array], Array],
    *,
    columns: Sequence[Column] | None = None,
    names: Sequence[str] | None = None,
) -> Transform:
    """Your own pair of functions, each from an (n, k) array to another.

    `columns` are the k variables that they change, by default all; `names` are the new ones'.

    Args:
        forward: Maps physical values to the space.
        inverse: Maps them back.
        columns: The names or positions of the variables that change.
        names: Of the new variables.

    Returns:
        The transform, for `space=`.
    """
    return Transform(
        Recipe(
            "custom",
            None if columns is None else tuple(columns),
            (forward, inverse),
            None if names is None else tuple(names),
        )
    )


NAMED = {
    "sqrt-hs": sqrt(),
    "wind-wave": wind_wave(),
    "wind-curve": wind_curve(),
    "components": components(),
    "hs-steepness": steepness(),
    "hs-hst": product(),
}
