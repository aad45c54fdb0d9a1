"""The same calls through contourx and through virocon."""

import importlib
from typing import Any

import contourx as cx
import numpy as np

from . import Call, dataset_a, record

ALPHA = 1 / (20 * 8766)
CUBE = [(0, 40), (0, 20), (0, 25)]


def _package(peer: bool) -> Any:
    return importlib.import_module("virocon" if peer else "contourx.compat.virocon")


def _fitted(package: Any, structure: str, values: np.ndarray) -> Any:
    distributions, fitting, _ = getattr(package, structure)()
    model = package.GlobalHierarchicalModel(distributions)
    model.fit(values, fitting)
    return model


def fit(size: int = 1) -> Call:
    table = dataset_a(size)
    return lambda: cx.HierarchicalModel.fit(table, structure="omae2020-hs-tz")


def peer_fit() -> Call:
    values, virocon = dataset_a().dropna().to_numpy(), _package(True)
    return lambda: _fitted(virocon, "get_OMAE2020_Hs_Tz", values)


def contour(method: str, **options: Any) -> Call:
    model = fit()()
    return lambda: getattr(cx, method)(model, 20, **options).vertices


def tenfold_samples(method: str) -> Call:
    usual = getattr(cx, method)(fit()(), 20).details["n_samples"]
    return contour(method, n_samples=10 * usual)


def peer_contour(kind: str, **options: Any) -> Call:
    model, virocon = peer_fit()(), _package(True)
    return lambda: getattr(virocon, kind)(model, ALPHA, **options).coordinates


def _three_variables(package: Any) -> Any:
    """The OMAE2020 models of wind and Hs on dataset D, and of Tz given Hs on dataset A."""
    wind = _fitted(package, "get_OMAE2020_V_Hs", _dataset_d())
    waves = _fitted(package, "get_OMAE2020_Hs_Tz", dataset_a().dropna().to_numpy())
    first, second = package.get_OMAE2020_V_Hs()[0]
    third = package.get_OMAE2020_Hs_Tz()[0][1] | {"conditional_on": 1}
    model = package.GlobalHierarchicalModel([first, second, third])
    model.distributions = [*wind.distributions, waves.distributions[1]]
    return model


def cube(peer: bool) -> Call:
    package = _package(peer)
    model, sizes = _three_variables(package), [high / 400 for _, high in CUBE]
    if peer:
        return lambda: package.HighestDensityContour(model, ALPHA, CUBE, sizes).coordinates
    native = model.native
    return lambda: cx.highest_density(native, probability=ALPHA, limits=CUBE, cells=400).vertices


def _dataset_d() -> np.ndarray:
    return record("benchmark/D.txt.gz", ["V", "Hs"]).dropna().to_numpy()


def listing(peer: bool) -> Call:
    """The fit and the four contours of listing 6.5 of Haselsteiner (2022)."""
    package, values = _package(peer), _dataset_d()
    kinds = ("IFORMContour", "ISORMContour", "DirectSamplingContour", "HighestDensityContour")

    def call() -> None:
        model = _fitted(package, "get_OMAE2020_V_Hs", values)
        for kind in kinds:
            assert len(getattr(package, kind)(model, 1 / (50 * 8766)).coordinates)

    return call


def comparison(size: int = 1) -> Call:
    table = dataset_a(size)
    return lambda: cx.compare(table, return_period=20, bootstrap=0)


def nora10_comparison() -> Call:
    table = record("nora10.txt.gz", ["Hs", "Tp"])
    methods = [
        "direct-iform",
        "iform",
        "isorm",
        "direct-sampling",
        "highest-density",
        "spar",
        "block-resampling",
    ]
    return lambda: cx.compare(table, methods=methods, return_period=100)
