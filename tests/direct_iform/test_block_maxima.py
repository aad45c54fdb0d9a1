"""Block maxima against scipy's GEV and a known truth."""

import contourx as cx
import numpy as np
import pytest
from expected import expects
from scipy import optimize, stats

OPTIONS = {"time_step": 1, "tail": "block-maxima", "block": 100}


def test_against_scipy():
    states = np.random.default_rng(0).normal(size=(30_000, 2))
    fit = cx.DirectIFORM.fit(states, resolution=2, **OPTIONS)
    maxima = (
        ((states - fit.center) / fit.spread @ fit.directions.T).reshape(300, 100, -1).max(axis=1)
    )
    for own, level in zip(maxima.T, fit.return_values(2), strict=True):
        best = optimize.minimize(
            stats.genextreme.nnlf, [0.1, 2.4, 0.4], (own,), "Nelder-Mead", tol=1e-9
        ).x
        assert level == pytest.approx(
            stats.genextreme.ppf(np.exp(-100 / (2 * 8766)), *best), rel=1e-5
        )
    contour = fit.contour(2)
    assert fit.return_period_of(contour.vertices) == pytest.approx(2, rel=1e-6)
    inner, outer = fit.bootstrap(30, block=1000).band(2)
    assert inner.area < contour.area < outer.area
    table = fit.diagnostics.tail(0)
    assert table.fitted.between(table.lower, table.upper).mean() > 0.9
    assert len(fit.plot().axes[0].lines[0].get_xdata()) == 300


@expects("looks filtered")
def test_thin_blocks_count_by_their_coverage():
    """Taken in full, blocks that are 60% empty would lower every level by half a scale."""
    values = np.random.default_rng(1).gumbel(size=(4000, 100))
    values[::2, 40:] = np.nan
    level = cx.return_value(values.reshape(-1, 1), 100 / 8766 * 2, **OPTIONS)
    assert level == pytest.approx(np.log(200), abs=0.06)


def test_too_few_blocks(sea):
    with pytest.raises(cx.InputError, match="block"):
        cx.DirectIFORM.fit(sea[["Hs", "Tm"]][:20_000], tail="block-maxima")
