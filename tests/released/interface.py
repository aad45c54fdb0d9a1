"""The public names, members, arguments and command-line flags, as pairs of a name and a fact.

After adding to it on purpose, run `python tests/released/interface.py` to list that in added.txt.
"""

import argparse
import inspect
import pkgutil
from importlib import import_module
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import contourx as cx
from contourx._cli import _parser
from contourx.compat import virocon

FOLDER = Path(__file__).parent
_PLAIN = (str, int, float, tuple, range, type(None))


def listed(pattern):
    lines = (line for path in FOLDER.glob(pattern) for line in path.read_text().splitlines())
    return {
        (name, fact) for name, *facts in (line.split(" | ") for line in lines) for fact in facts
    }


def _arguments(name, function):
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return
    if any(p.name.startswith("_") for p in parameters):
        return  # Such objects come from `fit` or the like.
    for place, p in enumerate(p for p in parameters if p.name != "self"):
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield name, f"{place}: {p.name}"
        if p.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield name, f"{p.name}="
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            yield name, "*" if p.kind is p.VAR_POSITIONAL else "**"
        elif isinstance(p.default, _PLAIN):
            yield name, f"{p.name}={p.default!r}"


def _members(name, thing):
    cls = thing if isinstance(thing, type) else type(thing)
    declared = {field for base in cls.__mro__ for field in vars(base).get("__annotations__", ())}
    for member in {*dir(thing), *declared} - set(dir(Exception)):
        if not member.startswith("_"):
            yield name, f".{member}"
            if inspect.isroutine(found := getattr(cls, member, None)):
                yield from _arguments(f"{name}.{member}", found)


def _names(module):
    for name in getattr(module, "__all__", None) or dir(module):
        thing, full = getattr(module, name), f"{module.__name__}.{name}"
        home = getattr(thing, "__module__", getattr(thing, "__name__", "contourx"))
        if name.startswith("_") or not home.startswith("contourx"):
            continue
        if module.__package__ == virocon.__name__ and not home.startswith(virocon.__name__):
            continue
        yield module.__name__, f".{name}"
        if module.__name__.startswith(f"{virocon.__name__}.") and hasattr(virocon, name):
            continue
        if callable(thing):
            yield from _arguments(full, thing)
        if isinstance(thing, type):
            yield from _members(full, thing)
            for base in thing.__mro__[1:]:
                if base.__name__ in (*cx.__all__, "Distribution", "Response", "ValueError"):
                    yield full, f"is a {base.__name__}"


def results():
    """Objects that are public only because something public returns them."""
    sea = cx.synthetic_record(2, seed=3)[["Hs", "Tm"]][::6]
    fits = {
        "DirectIFORM": cx.DirectIFORM.fit(sea, resolution=2, exceedance=0.3),
        "SPAR": cx.SPAR.fit(sea, threshold_knots=8, scale_knots=6, shape_knots=1),
        "BlockResampler": cx.BlockResampler.fit(sea, separation="2d"),
    }
    for name, fit in fits.items():
        yield name, fit
        yield f"{name}.diagnostics", fit.diagnostics
        yield f"{name}.diagnostics.plot", fit.diagnostics.plot
        if hasattr(fit, "bootstrap"):
            yield f"{name}.bootstrap()", fit.bootstrap(2)
    yield "BlockResampler.accumulate()", fits["BlockResampler"].accumulate(2)
    yield "HierarchicalModel.marginal()", cx.HierarchicalModel.fit(sea).marginal(1)
    yield "EmpiricalModel.marginal()", cx.EmpiricalModel.fit(sea).marginal(1)
    yield "ScipyFamily.fit()", cx.distributions.ScipyFamily("gumbel_r").fit(sea.Hs)


def _flags(name, parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, own in action.choices.items():
                yield from _flags(f"{name} {command}", own)
            continue
        for flag in action.option_strings or [action.dest]:
            yield f"{name} {flag}", f"takes {action.nargs}"
            yield f"{name} {flag}", f"defaults to {action.default!r}"
            yield from ((f"{name} {flag}", choice) for choice in action.choices or ())


def _modules():
    found = pkgutil.iter_modules(virocon.__path__)
    parts = [import_module(f"{virocon.__name__}.{part.name}") for part in found]
    return cx, cx.spaces, cx.distributions, cx.responses, virocon, *parts


def current():
    facts = set(_flags("contourx", _parser()))
    for module in _modules():
        facts.update(_names(module))
    for name, result in results():
        facts.update(_members(f"contourx.{name}", result))
    return facts


def public_functions():
    """Functions, methods and the getters of properties, by name."""
    things = {
        f"{m.__name__}.{n}": getattr(m, n) for m in _modules() for n in getattr(m, "__all__", ())
    }
    things |= {name: type(result) for name, result in results()}
    for name, thing in things.items():
        members = inspect.getmembers(thing) if isinstance(thing, type) else [("", thing)]
        for member, found in members:
            function = getattr(found, "fget", getattr(found, "__func__", found))
            if inspect.isfunction(function) and not member.startswith("_"):
                yield f"{name}.{member}", function


if __name__ == "__main__":
    added = sorted(current() - listed("release-*.txt"))
    lines = ([name, *(fact for _, fact in own)] for name, own in groupby(added, itemgetter(0)))
    (FOLDER / "added.txt").write_text("".join(" | ".join(line) + "\n" for line in lines))
