"""The JSON format of saved models and contours. docs/saved-files.md describes it."""

import base64
import copyreg
import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .errors import InputError
from .expecting import Rule, Sizes, array
from .files import PathLike, replacing

FORMAT_VERSION = 1

_OTHER_FORMATS = (".csv", ".xlsx", ".xls", ".mat", ".nc", ".npz", ".png", ".svg", ".pdf", ".html")
_LISTED_VALUES = 2000
_DTYPES = {"f": "<f8", "i": "<i8", "b": "|b1"}
_POLYTOPE = {
    "normals": array("n", "d"),
    "offsets": array("n"),
    "center": array("d"),
    "spread": array("d"),
}


Place = str | Callable[[Any], Any]  # An attribute's dotted name, or a function of the object.


@dataclass(frozen=True)
class Kind:
    name: str
    cls: type
    attributes: Mapping[str, Place]  # Where each key's value is found.
    added: Mapping[str, Any]
    build: Callable[..., Any] | None
    rules: dict[str, Rule] = field(default_factory=dict)
    checks: list[Callable[[Any], Any]] = field(default_factory=list)

    def state_of(self, value: Any) -> dict[str, Any]:
        return {
            key: place(value) if callable(place) else attrgetter(place)(value)
            for key, place in self.attributes.items()
        }

    def make(self, state: Mapping[str, Any]) -> Any:
        state = {**self.added, **state}
        if differing := set(state) ^ set(self.attributes):
            raise KeyError(f"{self.name}: {min(differing)}")
        sizes: Sizes = {}
        for key, rule in self.rules.items():
            if not rule(state[key], sizes):
                raise ValueError(f"{self.name} has a wrong type, size or value for {key}")
        if self.build is not None:
            made = self.build(**state)
        else:
            made = self.cls(**{str(self.attributes[key]): value for key, value in state.items()})
        if not all(check(made) for check in self.checks):
            raise ValueError(f"the parts of {self.name} do not fit together")
        return made


# The only classes that a file can name. Each package declares its own in its `saved.py`.
KINDS: dict[str, Kind] = {}
_KIND_OF: dict[type, Kind] = {}


def declare(
    name: str,
    cls: type,
    keys: str,
    *,
    within: str = "",
    attributes: Mapping[str, Place] | None = None,
    added: Mapping[str, Any] | None = None,
    build: Callable[..., Any] | None = None,
    in_core: bool = False,
) -> None:
    """Write down a kind's format. Its name and keys, once released, never change.

    Args:
        keys: Those of the file, parted by spaces.
        within: The attribute that holds the values, if the object does not hold them itself.
        attributes: The attribute of each key that is not named as the key is.
        added: Later keys, with the value that a file means by lacking them. It is not written.
        build: Makes the object from its keys, where the constructor does not take the attributes.
        in_core: The object is the core's, or holds one. It is then pickled by the same keys.
    """
    prefix = f"{within}." if within else ""
    places: dict[str, Place] = {key: prefix + key for key in (*keys.split(), *(added or ()))}
    kind = Kind(name, cls, {**places, **(attributes or {})}, added or {}, build)
    KINDS[name] = _KIND_OF[cls] = kind
    if in_core:
        copyreg.pickle(cls, lambda value: (_built, (build or cls, kind.state_of(value))))


def _built(build: Callable[..., Any], state: dict[str, Any]) -> Any:
    return build(**state)


def expect(name: str, check: Callable[[Any], Any] | None = None, /, **rules: Rule) -> None:
    """What a declared kind's keys must hold, in this order, and what is true of the whole object."""
    KINDS[name].rules.update(rules)
    KINDS[name].checks.extend([check] if check else [])


class NotSaveable(InputError):
    """The object holds a function of the user's, which JSON cannot carry."""


class Saveable:
    def save(self, path: PathLike) -> None:
        """Write this as JSON, which `contourx.load` reads back.

        Args:
            path: The file to write.
        """
        save(self, path)


def encode(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"kind": "number", "value": str(value)}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return [encode(item) for item in value]
    if isinstance(value, dict):
        return {"kind": "mapping", "items": [encode(item) for item in value.items()]}
    if isinstance(value, np.ndarray):
        return _encode_array(value)
    if isinstance(value, _core.Polytope):
        names = ["normals", "offsets", "center", "spread"]
        return {"kind": "polytope", **{name: encode(getattr(value, name)) for name in names}}
    cls = value if isinstance(value, type) else type(value)
    kind = _KIND_OF.get(cls)
    if kind is None:
        raise NotSaveable(
            f"this cannot be saved as JSON, because it holds {value!r}, which is not a built-in"
            " part. Save its contours instead, or build it from built-in parts."
        )
    if value is cls:
        return {"kind": "class", "name": kind.name}
    state = {key: encode(item) for key, item in kind.state_of(value).items()}
    implied = [key for key, usual in kind.added.items() if state[key] == encode(usual)]
    return {"kind": kind.name, **{key: item for key, item in state.items() if key not in implied}}


def _encode_array(values: np.ndarray) -> dict[str, Any]:
    dtype = _DTYPES[values.dtype.kind]
    head = {"kind": "array", "dtype": dtype, "shape": list(values.shape)}
    if values.size <= _LISTED_VALUES and np.isfinite(values).all():
        return {**head, "values": values.ravel().tolist()}
    return {**head, "base64": base64.b64encode(values.astype(dtype).tobytes()).decode()}


def decode(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(decode(item) for item in value)
    if not isinstance(value, dict):
        return value
    kind = value["kind"]
    if kind == "array":
        return _decode_array(value)
    state = {name: decode(item) for name, item in value.items() if name != "kind"}
    if kind == "number":
        return float(state["value"])
    if kind == "mapping":
        return dict(state["items"])
    if kind == "polytope":
        sizes: Sizes = {}
        if not all(rule(state[key], sizes) for key, rule in _POLYTOPE.items()):
            raise ValueError("a polytope has a wrong type, size or value")
        return _core.Polytope(state["normals"], state["offsets"], state["center"], state["spread"])
    return KINDS[state["name"]].cls if kind == "class" else KINDS[kind].make(state)


def _decode_array(value: dict[str, Any]) -> np.ndarray:
    dtype = _DTYPES[np.dtype(value["dtype"]).kind]
    if "values" in value:
        listed = np.array(value["values"])
        if listed.size and not (listed.dtype.kind in "fib" and np.isfinite(listed).all()):
            raise ValueError("an array holds something other than numbers")
        values = listed.astype(dtype, casting="same_kind" if listed.size else "unsafe")
    else:
        values = np.frombuffer(base64.b64decode(value["base64"], validate=True), dtype)
    if not isinstance(value["shape"], list) or min(value["shape"], default=0) < 0:
        raise ValueError("an array has no shape")
    values.flags.writeable = False
    return values.reshape(value["shape"])


def save(saved: Any, path: PathLike) -> None:
    if (suffix := Path(path).suffix.lower()) in _OTHER_FORMATS:
        raise InputError(f"this is saved as JSON, not as {suffix}. End the name in .json.")
    document = {
        "format": "contourx",
        "format_version": FORMAT_VERSION,
        "written_by": _core.version,
        **encode(saved),
    }
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(document, allow_nan=False) + "\n", encoding="utf-8")


def read_saved(path: PathLike) -> Any:
    """What a file holds, if its kinds have been declared."""
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not whole JSON ({error}). Save it again, or if it is a table of points, use read_contour."
        ) from None
    if not isinstance(document, dict) or document.pop("format", None) != "contourx":
        raise InputError(f"{path} is not a saved contourx model or contour.")
    version = document.pop("format_version", None)
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version!r}, and this contourx reads up to"
            f" {FORMAT_VERSION}. Upgrade contourx."
        )
    document.pop("written_by", None)
    try:
        with np.errstate(all="ignore"):
            saved = decode(document)
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        RuntimeError,
    ) as error:
        cause = f"it lacks or misnames {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{path} is damaged: {cause.rstrip('.')}. Save it again.") from None
    if isinstance(saved, type) or not hasattr(saved, "save"):
        raise InputError(f"{path} is damaged: it holds only a part of a model. Save it again.")
    return saved
