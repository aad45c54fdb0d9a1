"""The JSON format of saved models and contours. docs/saved-files.md describes it."""

import base64
import dataclasses
import importlib
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .errors import InputError
from .files import PathLike, replacing

FORMAT_VERSION = 1

# The only classes that a file can name. Kinds and their dataclass fields are the format.
_KINDS = {
    "variables": "_data.variables.Variables",
    "record": "_data.record.Record",
    "space": "_data.space.Space",
    "space-block": "_data.space.Block",
    "boundary": "_geometry.shape.Boundary",
    "convex-region": "_geometry.convex.ConvexRegion",
    "limit": "_geometry.limits.Limit",
    "level-region": "_geometry.level_region.LevelRegion",
    "ring-level": "_geometry.level_region.RingLevel",
    "table-level": "_geometry.level_region.TableLevel",
    "curve-level": "_model_contours.joint_exceedance.CurveLevel",
    "sphere-level": "_model_contours.normal_space.SphereLevel",
    "density-level": "_model_contours.density_level.DensityLevel",
    "hierarchical-model": "_hierarchical.model.HierarchicalModel",
    "variable": "_hierarchical.variable.Variable",
    "dependence": "_hierarchical.dependence.Dependence",
    "bins": "_hierarchical.bins.Bins",
    "bin-estimates": "_hierarchical.variable.BinEstimates",
    "empirical-model": "_joint.empirical.EmpiricalModel",
    "transformed-model": "_joint.transformed.TransformedModel",
    "polar-map": "_joint.transformed.PolarMap",
    "scipy-family": "_distributions.from_scipy.ScipyFamily",
    "scipy-distribution": "_distributions.from_scipy.ScipyDistribution",
    "von-mises-mixture": "_distributions.von_mises.VonMisesMixture",
    "exponentiated-weibull": "_distributions.weibull.ExponentiatedWeibull",
    "weibull": "_distributions.weibull.Weibull",
    "translated-weibull": "_distributions.weibull.TranslatedWeibull",
    "normal": "_distributions.normal.Normal",
    "log-normal": "_distributions.normal.LogNormal",
    "log-normal-by-moments": "_distributions.normal.LogNormalByMoments",
    "generalized-gamma": "_distributions.gamma.GeneralizedGamma",
    "beta-second-kind": "_distributions.gamma.BetaSecondKind",
    "generalized-pareto": "_distributions.extreme_value.GeneralizedPareto",
    "gev": "_distributions.extreme_value.GEV",
    "spar": "_spar.fit.SPAR",
    "spar-curves": "_spar.estimation.Curves",
    "spar-bootstrap": "_spar.bootstrap.SPARBootstrap",
    "polar-frame": "_spar.frame.PolarFrame",
    "radial-level": "_spar.radial.RadialLevel",
    "block-resampler": "_resampling.fit.BlockResampler",
    "blocks": "_resampling.blocks.Blocks",
    "peak-margin": "_resampling.margin.PeakMargin",
    "conditional-extremes": "_resampling.conditional.ConditionalExtremes",
    "piecewise-linear-gp": "_resampling.piecewise.PiecewiseLinearGP",
    "blended-peaks": "_resampling.peak_models.BlendedPeaks",
    "wind-wave-peaks": "_resampling.peak_models.WindWavePeaks",
    "emulator": "_responses.emulator.Emulator",
    "interpolated-response": "_responses.examples.Interpolated",
    "nrel-5mw": "_responses.examples.NREL5MW",
    "directional-response": "_responses.examples.Directional",
    "single-peak": "_responses.examples.SinglePeak",
    "double-peak": "_responses.examples.DoublePeak",
    "with-period": "_responses.base.WithPeriod",
    "contour": "_contour.contour.Contour",
    "direct-iform": "_direct_iform.fit.DirectIFORM",
    "direct-iform-bootstrap": "_direct_iform.bootstrap.DirectIFORMBootstrap",
}
_KIND_OF = {f"contourx.{place}": kind for kind, place in _KINDS.items()}
_OTHER_FORMATS = (".csv", ".xlsx", ".xls", ".mat", ".nc", ".npz", ".png", ".svg", ".pdf", ".html")
_LISTED_VALUES = 2000
_DTYPES = {"f": "<f8", "i": "<i8", "b": "|b1"}


class NotSaveable(InputError):
    """The object holds a function of the user's, which JSON cannot carry."""


class Saveable:
    def save(self, path: PathLike) -> None:
        """Write this as JSON, which `contourx.load` reads back."""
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
    kind = _KIND_OF.get(f"{cls.__module__}.{cls.__qualname__}")
    if kind is None:
        raise NotSaveable(
            f"this cannot be saved as JSON, because it holds {value!r}, which is not a built-in"
            " part. Save its contours instead, or build it from built-in parts."
        )
    if value is cls:
        return {"kind": "class", "name": kind}
    fields = (field.name for field in dataclasses.fields(value) if field.init)
    return {"kind": kind, **{name.lstrip("_"): encode(getattr(value, name)) for name in fields}}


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
        return _core.Polytope(state["normals"], state["offsets"], state["center"], state["spread"])
    module, _, name = _KINDS[state["name"] if kind == "class" else kind].rpartition(".")
    cls = getattr(importlib.import_module(f"contourx.{module}"), name)
    if kind == "class":
        return cls
    fields = {field.name.lstrip("_"): field.name for field in dataclasses.fields(cls) if field.init}
    return cls(**{fields[name]: item for name, item in state.items()})


def _decode_array(value: dict[str, Any]) -> np.ndarray:
    dtype = _DTYPES[np.dtype(value["dtype"]).kind]
    if "values" in value:
        array = np.array(value["values"], dtype)
    else:
        array = np.frombuffer(base64.b64decode(value["base64"], validate=True), dtype)
    array.flags.writeable = False
    return array.reshape(value["shape"])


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


def load(path: PathLike) -> Any:
    """Read a model or contour that `.save(path)` wrote as JSON. Nothing in the file is run."""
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
        return decode(document)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise InputError(f"{path} is damaged ({type(error).__name__}: {error}).") from None
