"""Writes the examples of the current format version, and what they answer. Old ones must stay.

Run as `python tests/saved/write.py` after adding an example. It leaves existing files as they are.
"""

import json
import lzma
import sys
import warnings
from pathlib import Path

import contourx as cx
import numpy as np
from contourx import distributions as d
from contourx import responses as r
from contourx._base.saving import FORMAT_VERSION
from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[1]))
from base.test_saving import answers


def direct_iform(sea):
    fit = cx.DirectIFORM.fit(
        sea[["U10", "Hs", "dir_rel"]], space="wind-wave", resolution=3, exceedance=0.3
    )
    yield "direct-iform-bootstrap", fit.bootstrap(3)
    yield "direct-iform-contour", fit.contour(5, limits={"U10": (0, None)})
    yield "sliced-contour", fit.contour(5).slice(U10=8)
    labels = np.arange(len(sea)) % 100 < 30
    apart = cx.DirectIFORM.fit(
        sea[["U10", "Hs"]], resolution=2, exceedance=0.4, tail="predictive", populations=labels
    )
    yield "direct-iform-populations", apart.bootstrap(3)
    space = cx.spaces.custom(np.sqrt, np.square)
    waves = cx.DirectIFORM.fit(sea[["Hs", "Tm"]], space=space, resolution=3, exceedance=0.3)
    yield "own-space-contour", waves.contour(1)
    waves = cx.DirectIFORM.fit(sea[["Hs", "Tm"]], resolution=3, exceedance=0.3)
    yield "direct-iform", waves
    windy = cx.DirectIFORM.fit(sea[["U10", "Hs"]], space="wind-curve", resolution=3, exceedance=0.3)
    yield "wind-curve-contour", windy.contour(5)
    yield (
        "bridged-contour",
        cx.DirectIFORM.fit(sea[["U10", "Hs"]], resolution=3, exceedance=0.3).contour(5),
    )
    yield "doubted-contour", waves.contour(1000)
    yield "reviewed-contour", waves.contour(50)
    options = {"tail": "predictive", "shape_prior": (0, 0.1), "smoothing": 10}
    yield (
        "direct-iform-predictive",
        cx.DirectIFORM.fit(sea[["Hs", "Tm"]], resolution=3, exceedance=0.3, **options),
    )
    yield "steepness-limited-contour", waves.contour(1, limits={"steepness": 0.08})


def joint_models(sea):
    model = cx.HierarchicalModel.fit(sea[["Hs", "Tm"]])
    yield "hierarchical-model", model
    yield "iform-contour", cx.iform(model, 1, n_points=24)
    yield "density-contour", cx.highest_density(model, 1, cells=30, mild={"Hs": (None, 1)})
    yield "limited-contour", cx.iform(model, 1, n_points=24, limits={"Tm": (None, 9)})
    again = model.bootstrap(3)
    yield "model-bootstrap", again
    yield "stretched-contour", again.contour(1, quantile=0.9, n_points=24)
    yield (
        "winter-model",
        cx.HierarchicalModel.fit(sea[["Hs", "Tm"]], where=sea.index.month % 12 < 6),
    )
    yield "and-contour", cx.and_contour(model, 1)
    yield "empirical-model", cx.EmpiricalModel.fit(sea[["Hs", "Tm"]], bins=8)
    yield "directional-model", cx.published_model("directional-hs")
    yield "turbulence-model", cx.published_model("iec-1a-turbulence")
    yield (
        "scipy-model",
        cx.HierarchicalModel.fit(sea[["Hs"]], structure=[cx.Variable(stats.gumbel_r)]),
    )
    own = cx.DensityModel(stats.multivariate_normal([0, 0, 0]).pdf, [(-3, 3)] * 3)
    yield "own-density-contour", cx.highest_density(own, probability=0.1, cells=8)
    for family in (d.Normal, d.GeneralizedGamma, d.BetaSecondKind, d.GeneralizedPareto, d.GEV):
        yield family.__name__.lower(), family.fit(sea.Hs)
    yield "scipy-distribution", d.ScipyFamily("gumbel_r").fit(sea.Hs)


def further_models(sea):
    waves = sea[["Hs", "Tm"]]
    yield "pca-model", cx.PCAModel.fit(waves)
    yield (
        "copula-model",
        cx.CopulaModel.fit(waves, family="gumbel", margins=["kernel", d.LogNormal]),
    )
    yield "kernel-model", cx.KernelModel.fit(waves, bandwidth=[0.4, 0.2], log=True)
    yield "lonowe-model", cx.HierarchicalModel.fit(waves, structure="lonowe-hs-tp")
    yield "lonowe", d.LoNoWe.fit(waves.Hs)
    yield "one-sided-contour", cx.one_sided_density(cx.PCAModel.fit(waves), 1)
    yield (
        "direct-iform-block-maxima",
        cx.DirectIFORM.fit(waves, resolution=3, tail="block-maxima", block="30d"),
    )


def other_methods(sea):
    spar = cx.SPAR.fit(sea[["Tm", "Hs"]], threshold_knots=8, scale_knots=6, shape_knots=1)
    yield "spar-bootstrap", spar.bootstrap(2)
    yield "spar-contour", spar.contour(probability=0.01)
    spar = cx.SPAR.fit(sea[["U10", "Hs"]][::3], threshold_knots=8, scale_knots=6, shape_knots=1)
    yield "spar-bootstrap-with-floors", spar.bootstrap(3)
    yield "wave-resampler", cx.BlockResampler.fit(sea[["Hs", "Tm"]], separation="2d")
    again = cx.BlockResampler.fit(sea[["Hs", "Tm"]], separation="2d", where=sea.U10 > 3).bootstrap(
        9
    )
    yield "resampler-bootstrap", again
    yield "warped-contour", again.contour(1, quantile=0.9)
    yield "wind-resampler", cx.BlockResampler.fit(sea[["U10", "Hs"]], separation="2d")


def responses(sea):
    states = sea[["U10", "Hs"]][:200:10]
    maxima = np.random.default_rng(0).gumbel(states[["Hs"]], size=(20, 60))
    yield "emulator", r.Emulator.fit(states, maxima)
    yield "wave-height", r.WaveHeight(depth=30)
    yield "crest-height", r.CrestHeight(depth=110, long_crested=True)
    amplitude = np.outer([0, 1, 0.5], [1, 2, 1.5, 2, 1])
    yield (
        "rao",
        r.RAO(
            [0.2, 0.8, 4],
            amplitude,
            headings=range(0, 181, 45),
            heading=90,
            spreading=2,
            period="tz",
        ),
    )
    yield "turbine", r.WithPeriod(r.NREL5MW(), 0.03)
    yield "interpolated", r.Interpolated([[0, 0], [0, 9], [9, 0], [9, 9]], [0, 1, 2, 4])
    for response in (r.Directional, r.SinglePeak, r.DoublePeak):
        yield response.__name__.lower(), response()


def other_units(sea):
    """With the keys that say how large a unit is."""
    sea = sea / [0.5144, 0.3048, np.degrees(1), 1]
    sea.attrs["units"] = {"U10": "kn", "Hs": "ft", "dir_rel": "rad", "Tm": "s"}
    yield "model-in-feet", cx.HierarchicalModel.fit(sea[["Hs", "Tm"]])
    yield "resampler-in-feet", cx.BlockResampler.fit(sea[["Hs", "Tm"]])
    fit = cx.DirectIFORM.fit(
        sea[["Hs", "dir_rel"]], space="wind-wave", exceedance=0.3, resolution=3
    )
    yield "sector-in-radians", fit.contour(1, limits={"dir_rel": (-1, 2.5)})
    table = sea[["U10", "Hs", "Tm"]][:3] * 0 + np.array([[0, 0, 1], [20, 0, 2], [0, 20, 4]])
    yield "interpolated-in-knots", r.Interpolated.from_table(table)


def write(folder):
    folder.mkdir(exist_ok=True)
    known = folder / "answers.json"
    sea, expected = (
        cx.synthetic_record(2, seed=3)[::6].round(2),
        json.loads(known.read_text()) if known.exists() else {},
    )
    for group in (
        direct_iform,
        joint_models,
        further_models,
        other_methods,
        responses,
        other_units,
    ):
        for name, saved in group(sea):
            if name in expected:
                continue
            saved.save(path := folder / f"{name}.json")
            expected[name] = answers(cx.load(path)).tolist()
            np.testing.assert_allclose(expected[name], answers(saved), rtol=0.03, err_msg=name)
            path.with_suffix(".json.xz").write_bytes(lzma.compress(path.read_bytes()))
            path.unlink()
    known.write_text(json.dumps(expected, indent=0) + "\n")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    write(Path(__file__).parent / f"v{FORMAT_VERSION}")
