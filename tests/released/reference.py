"""What the reference lacks. `make docs` runs this as a hook, and fails on any of it."""

import inspect
import re
import sys
import warnings
from pathlib import Path

import contourx as cx

sys.path.insert(0, str(Path(__file__).parents[1]))
from released.interface import results


def callables():
    """Every public function, class and method, once, by name."""
    modules = (cx, cx.responses, cx.distributions, cx.spaces)
    things = [getattr(module, name) for module in modules for name in module.__all__]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        things += [type(result) for _, result in results()]
    for cls in list(filter(inspect.isclass, things)):
        members = (member for name, member in inspect.getmembers(cls) if name[0] != "_")
        things += [getattr(member, "__func__", member) for member in members]
    return {
        thing.__qualname__: thing
        for thing in things
        if (inspect.isfunction(thing) or inspect.isclass(thing))
        and thing.__module__.startswith("contourx")
    }


def parameters(thing):
    """None for an exception, or for a class whose objects come from `fit` or the like."""
    if inspect.isclass(thing) and issubclass(thing, BaseException):
        return []
    found = [
        p for p in inspect.signature(thing).parameters.values() if p.name not in ("self", "cls")
    ]
    return [] if any(p.name.startswith("_") for p in found) else found


def omissions(things):
    for name, thing in things.items():
        text = inspect.cleandoc(thing.__doc__ or "")
        if not text or text.startswith(f"{name}("):  # As a dataclass makes up.
            yield f"{name} has no docstring"
        for parameter in parameters(thing):
            if not re.search(rf"(?m)^    {parameter.name}: \S", text):
                yield f"{name} does not describe {parameter.name}"
        returns = inspect.isfunction(thing) and inspect.signature(thing).return_annotation
        if returns and "\nReturns:\n" not in text:
            yield f"{name} does not say what it returns"


def on_pre_build(config):
    if found := list(omissions(callables())):
        raise SystemExit("\n".join(found))
