"""Every method and option, by name. A new method's folder gets one line here."""

from collections.abc import Iterable
from importlib import import_module

from .._base.arguments import choice
from .._method.declaration import Method

_FOLDERS = (
    "_direct_iform",
    "_model_methods",
    "_spar",
    "_resampling",
)  # fmt: skip

METHODS: dict[str, Method] = {
    method.name: method
    for folder in _FOLDERS
    for method in import_module(f"contourx.{folder}.method").METHODS
}
OPTIONS = {option.name: option for method in METHODS.values() for option in method.all_options}


def chosen_methods(names: Iterable[str] | None, variables: int) -> list[str]:
    """Those that were named, or else the usual ones that suit so many variables."""
    if names is None:
        return [
            n
            for n, m in METHODS.items()
            if m.compared and m.least_variables <= variables <= m.most_variables
        ]
    listed = [names] if isinstance(names, str) else names
    return list(dict.fromkeys(choice(name, "method", METHODS) for name in listed))
