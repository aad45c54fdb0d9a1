"""The highest wave and crest, against published values and plain NumPy."""

import itertools

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx import _core
from contourx.distributions import LogNormal, TranslatedWeibull
from contourx.responses import (
    CrestHeight,
    WaveHeight,
    contour_shortfall,
    long_term_response,
    storm_extremes,
)
from expected import expects
from scipy.optimize import brentq


@pytest.fixture(scope="module")
def waves():
    return cx.synthetic_record(20)[["Hs", "Tm"]][::3].rename(columns={"Tm": "Tz"})


@pytest.mark.parametrize(
    ("response", "state", "expected"),
    [
        (CrestHeight(depth=110), (12, 14), [12.30, 12.64, 14.27]),
        (CrestHeight(depth=110, long_crested=True), (12, 14), [12.47, 12.82, 14.49]),
        (CrestHeight(depth=30), (9, 13), [10.02, 10.31, 11.68]),
        (WaveHeight(), (12, 14), [20.28, 20.78]),
    ],
)
def test_one_sea_state(response, state, expected):
    found = response.quantile(np.array([np.exp(-1), 0.5, 0.9][: len(expected)]), *state)
    assert found == pytest.approx(expected, abs=0.006)


def test_rayleigh_and_the_kinds_of_period():
    height = WaveHeight(model="rayleigh", period="tz", duration="1h").quantile(np.exp(-1), 10, 9)
    assert height == pytest.approx(10 * np.sqrt(np.log(400) / 2), rel=1e-3)
    for kind, ratio in zip(("tz", "tm01", "te"), _core.period_ratios(2.5), strict=True):
        crest = CrestHeight(gamma=2.5, period=kind)(8, 12 * ratio)
        assert crest == pytest.approx(CrestHeight(gamma=2.5)(8, 12), rel=1e-3)


def test_breaking_and_the_formulas_range():
    k = brentq(lambda k: 9.81 * k * np.tanh(15 * k) - (2 * np.pi / 9) ** 2, 1e-4, 1)
    assert WaveHeight(depth=15)(8, 10) == pytest.approx(0.142 * 2 * np.pi / k * np.tanh(15 * k))
    assert WaveHeight(depth=10)(8, 20) == pytest.approx(7.8)
    with pytest.warns(cx.ExtrapolationWarning, match="too steep or too shallow"):
        assert CrestHeight(depth=8)(5, 16) <= 0.78 * 8
    with pytest.raises(cx.InputError, match="--depth"):
        WaveHeight(depth=-30)


def test_a_period_of_unknown_kind(waves):
    with pytest.raises(cx.InputError, match="period="):
        long_term_response(waves.rename(columns={"Tz": "T"}), WaveHeight(), 10)


@expects("beyond breaking")
def test_the_north_sea_model():
    period = {
        "mu": lambda hs: 1.557 + 0.403 * hs**0.408,
        "sigma": lambda hs: np.sqrt(0.005 + 0.137 * np.exp(-0.454 * hs)),
    }
    chain = [
        cx.Variable(TranslatedWeibull(1.9536, 1.2550, 0.5026), name="Hs"),
        cx.Variable(LogNormal, given="Hs", parameters=period, name="Tp"),
    ]
    model = cx.HierarchicalModel(chain, state_duration="3h")
    for response, expected in (
        (CrestHeight(depth=110), [11.79, 17.18, 22.67]),
        (WaveHeight(depth=110), [19.31, 27.76, 36.08]),
    ):
        assert [long_term_response(model, response, t) for t in (1, 100, 10_000)] == pytest.approx(
            expected, rel=0.005
        )
    contour, crest = cx.iform(model, 100), CrestHeight(depth=110)
    found = contour_shortfall(contour, model, crest)
    assert 0.05 < found["shortfall"] < 0.1
    made_up = cx.responses.contour_estimate(contour, crest, quantile=found["quantile"])
    assert made_up["response"] == pytest.approx(17.18, rel=0.005)


def test_storms_against_a_plain_sum(waves):
    law = WaveHeight(period="tz").distribution(waves.Hs, waves.Tz)
    peaks, hs = cx.decluster(waves.Hs.to_numpy(), 16), waves.Hs.to_numpy()
    starts = [0, *(a + hs[a:b].argmin() for a, b in itertools.pairwise(peaks))]
    plain = brentq(lambda x: (1 - np.multiply.reduceat(law.cdf(x), starts)).sum() - 20, 3, 40)
    found = storm_extremes(waves, WaveHeight(), [1, 50], tail="predictive")
    assert found.value[1] == pytest.approx(plain, rel=0.02)
    assert ((found.lower < found.value) & (found.value < found.upper)).all()
    in_feet = pd.DataFrame({"Hs (ft)": waves.Hs / 0.3048, "Tz": waves.Tz})
    assert long_term_response(in_feet, WaveHeight(), 50, tail="predictive") == pytest.approx(
        found.value[50]
    )


@expects("looks filtered")
def test_long_gaps_leave_the_storms_whole(waves):
    kept = np.arange(len(waves)) % 60 < 41
    found = long_term_response(waves[kept], WaveHeight(), 1)
    assert found == pytest.approx(long_term_response(waves, WaveHeight(), 1), rel=0.06)


def test_saving(tmp_path):
    CrestHeight(depth=40, duration="1h", long_crested=True).save(tmp_path / "crest.json")
    assert cx.load(tmp_path / "crest.json")(9, 13) == CrestHeight(
        depth=40, duration=1, long_crested=True
    )(9, 13)


@expects("distinct values")
def test_nora10(nora10):
    found = [
        long_term_response(nora10[["Hs", "Tp"]], kind(depth=110), 1)
        for kind in (CrestHeight, WaveHeight)
    ]
    assert found == pytest.approx([10.44, 17.13], rel=0.015)
