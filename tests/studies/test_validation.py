import json

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._cli import main
from contourx._data.record import as_record
from contourx._studies.held_out import interval
from expected import expects

from benchmarks.calibration import held_out

BOTH = ["direct-iform", "direct-iform-predictive"]


@pytest.fixture(scope="module")
def waves():
    return cx.synthetic_record(12, seed=2)[["Hs", "Tm"]][::3]


@expects("give a steepness", "lone spike", "repeat a time")
def test_ten_real_records(data):
    found = held_out(BOTH)
    paper, predictive = (found.loc[method] for method in BOTH)
    assert paper.ratio.tolist() == pytest.approx([1.01, 2.27, 4.11], rel=0.02)
    assert paper.severe[50] == pytest.approx(2.51, rel=0.02)
    for ratios in (predictive.ratio, predictive.severe):
        assert 0.85 < ratios[1] < 1.15
        assert ratios[[20, 50]].between(0.7, 1.4).all()
    assert predictive.loss[50] <= 0.95


def test_against_a_plain_count(waves):
    row = cx.validate(waves, methods="iform", return_periods=0.5, splits=1, seed=5).table.iloc[0]
    years = (waves.index - pd.DateOffset(months=6)).year
    first = years.isin(np.random.default_rng(5).permutation(np.unique(years))[:6])
    angles = np.arange(16) * np.pi / 8
    weights = np.array([np.cos(angles), np.sin(angles)]) / waves.std().to_numpy()[:, None]
    levels = (waves - waves.median()).to_numpy() @ weights
    storms, states, loss = np.zeros(16), 0, 0
    for half in (first, ~first):
        contour = cx.iform(cx.HierarchicalModel.fit(waves[half]), 0.5)
        reach = ((contour.vertices - waves.median().to_numpy()) @ weights).max(axis=0)
        states += (levels[~half] > reach).sum() / 16
        for k, own in enumerate(levels.T):
            rows = cx.decluster(own, 16)
            beyond = own[rows[~half[rows]]] - reach[k]
            storms[k] += (beyond > 0).sum()
            loss += (~half).sum() * 3 / 8766 / 0.5 * reach[k] + beyond[beyond > 0].sum()
    assert (row.observed, row.expected) == pytest.approx((storms.mean(), 24))
    assert row.severe_ratio == pytest.approx(storms[np.cos(angles) > 0.01].mean() / 24)
    assert (row.states_observed, row.states_promised) == pytest.approx((states, 24))
    assert row.loss == pytest.approx(loss / 16)


def test_a_storm_that_many_probes_share_counts_once_in_the_interval():
    record = as_record(np.zeros(10_000), 1)
    apart, shared = np.arange(48) * 200, np.repeat([100, 101, 3000, 3001, 9000, 9001], 8)
    assert interval(record, shared, 1 / 16) == pytest.approx(
        (0.818, 7.754), abs=0.001
    )  # Poisson's, for 3.
    assert np.ptp(interval(record, apart, 1 / 16)) < 3


@pytest.mark.parametrize("columns", [["Hs"], ["U10", "Hs", "Tm"], ["U10", "Hs", "dir_rel", "Tm"]])
def test_any_number_of_variables(sea, columns):
    space = "wind-wave" if "dir_rel" in columns else None
    row = cx.validate(
        sea[columns], methods=BOTH[0], return_periods=0.5, splits=2, resolution=4, space=space
    ).table.iloc[0]
    assert row.lower < 1 < row.upper and row.verdict == "holds"


@expects("seasonally lopsided")
def test_a_short_record_says_so(sea):
    with pytest.warns(cx.ExtrapolationWarning, match="too short to tell"):
        found = cx.validate(sea[["Hs", "Tm"]].to_numpy(), methods=BOTH[1], time_step=1)
    assert found.table.verdict.iloc[-1] == "too short to tell"
    with pytest.raises(cx.InputError, match="too short to validate"):
        cx.validate(sea[["Hs", "Tm"]][:10_000])


def test_a_method_that_fails_leaves_its_reason(sea):
    with pytest.warns(cx.FitWarning, match="iform failed on 2 of 2 halves: no ready structure"):
        found = cx.validate(
            sea[["U10", "Tm"]], methods=["iform", BOTH[0]], return_periods=1, splits=1
        )
    assert found.table.verdict.tolist() == ["failed", "holds"]


def test_the_plot_shows_the_table(waves):
    found = cx.validate(waves, methods=BOTH, return_periods=[1, 2], splits=1)
    (ax,) = found.plot().axes
    drawn = np.concatenate([line.get_ydata() for line in ax.lines[:2]])
    assert drawn == pytest.approx(found.table.ratio)


@expects("too short to tell")
def test_command(waves, tmp_path):
    waves.to_csv(tmp_path / "sea.csv")
    job = ["--vars", "Hs", "Tm", "--methods", *BOTH, "--splits", "1", "--out", str(tmp_path)]
    assert main(["validate", str(tmp_path / "sea.csv"), *job]) == 0
    expected = cx.validate(waves, methods=BOTH, splits=1).table.ratio
    assert pd.read_csv(tmp_path / "validation.csv").ratio.tolist() == pytest.approx(expected)
    assert len(json.loads((tmp_path / "summary.json").read_text())["table"]) == 6


def test_the_comparison_report_includes_it(waves, tmp_path):
    comparison = cx.compare(waves, methods=BOTH, bootstrap=0)
    comparison.save(tmp_path / "report.html")
    assert (
        f"<td>{comparison.validation.table.ratio[0]:.2f}</td>"
        in (tmp_path / "report.html").read_text()
    )
