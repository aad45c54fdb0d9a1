"""Every method and option, by name. A new method's folder gets one line here."""

from importlib import import_module

from .._method.declaration import Method

_FOLDERS = (
    "_direct_iform",
    "_hierarchical",
    "_spar",
    "_resampling",
)  # fmt: skip

METHODS: dict[str, Method] = {
    method.name: method
    for folder in _FOLDERS
    for method in import_module(f"contourx.{folder}.method").METHODS
}
OPTIONS = {option.name: option for method in METHODS.values() for option in method.all_options}
