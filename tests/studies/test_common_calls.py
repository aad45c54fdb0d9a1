"""Every fit answers the same calls, and every method has a band."""

import json

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._cli import main
from contourx._studies.methods import METHODS
from expected import expects

FITS = [
    cx.DirectIFORM,
    cx.HierarchicalModel,
    cx.SPAR,
    cx.BlockResampler,
    cx.PCAModel,
    cx.CopulaModel,
    cx.KernelModel,
]


@pytest.fixture(scope="module")
def waves():
    return cx.synthetic_record(10, seed=4)[["Hs", "Tm"]][::3]


@pytest.fixture(scope="module", params=FITS, ids=lambda cls: cls.__name__)
def fit(request, waves):
    return request.param.fit(waves)


def top(contour):
    return contour.extent().Hs["max"]


@expects("beyond breaking", "storms exceed")
def test_contours_nest_and_are_reviewed(fit, waves):
    small, large = fit.contours([1, 5])
    assert top(small) < top(large) == pytest.approx(top(fit.contour(5)), rel=1e-9)
    assert 0.7 < top(large) / waves.Hs.max() < 1.5
    assert {"storms beyond", "reach", "physical range"} <= set(large.review().check)


@expects("beyond breaking", "storms exceed")
def test_limits(fit):
    assert top(fit.contour(5, limits={"Hs": (None, 3.5)})) == pytest.approx(3.5)


@expects("beyond breaking", "expected beyond this contour", "kernel density ends", "storms exceed")
def test_a_return_period_far_beyond_the_record_is_doubted(fit):
    options = {"years": 200} if isinstance(fit, cx.BlockResampler) else {}
    with pytest.warns(cx.FitWarning, match="times the record's"):
        fit.contour(120, **options)


@expects("beyond breaking", "storms exceed")
def test_bands(fit, tmp_path):
    again = fit.bootstrap(20, seed=1)
    inner, outer = again.band(5)
    assert again.replicates == 20
    assert top(inner) < top(fit.contour(5)) < top(outer) < 1.6 * top(inner)
    middle = outer.vertices.mean(axis=0)
    assert outer.contains(inner.vertices[[inner.vertices[:, 0].argmax()]]).all()
    assert not inner.contains(middle + 1.5 * (inner.vertices - middle)).all()
    assert top(again.band(5, limits={"Hs": (None, 4)})[1]) == pytest.approx(4)
    table = again.design_conditions(5, "Hs", Tm=[8])
    assert table.lower[0] < table.Hs[0] < table.upper[0]
    again.save(tmp_path / "again.json")
    assert top(cx.load(tmp_path / "again.json").band(5)[1]) == pytest.approx(top(outer))
    assert top(fit.bootstrap(20, seed=1, threads=1).band(5)[1]) == pytest.approx(top(outer))


def test_diagnostics_and_plot(fit):
    assert callable(getattr(fit.diagnostics.plot, "marginal", None) or fit.diagnostics.plot.tail)
    assert any(len(line.get_xdata()) > 10 for ax in fit.plot().axes for line in ax.lines)
    assert fit.names == ["Hs", "Tm"] and fit.settings


@expects("beyond breaking", "kernel density ends", "storms exceed")
def test_a_subset_keeps_calendar_years(fit, waves, tmp_path):
    """Every other year, over calendar years, is those years alone at half the return period."""
    chosen = waves.index.year % 2 == 0
    subset, alone = type(fit).fit(waves, where=chosen), type(fit).fit(waves[chosen])
    assert top(subset.contour(10)) == pytest.approx(top(alone.contour(5)), rel=0.02)
    assert top(subset.contour(10)) < top(alone.contour(10))
    subset.save(tmp_path / "subset.json")
    assert top(cx.load(tmp_path / "subset.json").contour(10)) == pytest.approx(
        top(subset.contour(10))
    )


@pytest.mark.parametrize("method", [name for name, own in METHODS.items() if own.compared])
def test_the_command_gives_every_method_a_band(method, waves, tmp_path):
    waves.to_csv(tmp_path / "waves.csv")
    command = f"contour {tmp_path}/waves.csv --vars Hs Tm --method {method} --out {tmp_path}"
    more = "--return-period 120 --simulated-years 300 --bootstrap 12 --no-plots --limit Tm=:14"
    assert main(f"{command} {more}".split()) == 0
    lower, middle, upper = (
        pd.read_csv(tmp_path / f"contour_120y{side}.csv") for side in ("_lower", "", "_upper")
    )
    assert lower.Hs.max() < middle.Hs.max() < upper.Hs.max()
    assert np.max(upper.Tm) <= 14 + 1e-6
    assert any(
        "times the record's" in text
        for text in json.loads((tmp_path / "summary.json").read_text())["warnings"]
    )
