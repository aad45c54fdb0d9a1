import os
import pickle
import subprocess
import sys

import contourx as cx
import numpy as np
import pandas as pd
import plain
import pytest
from expected import expects
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from scipy.spatial import HalfspaceIntersection, cKDTree

PERIODS = (1, 5, 50)


@pytest.mark.parametrize("path", cx.build_info()["simd_available"])
def test_the_celtic_sea_on_every_vector_path(data, celtic, tmp_path, path):
    program = (
        "import sys, contourx as cx; print(cx.build_info()['simd']);"
        "table = cx.read(sys.argv[1], ['U10', 'Hs', 'dir_rel', 'Tm']);"
        "cx.DirectIFORM.fit(table, space='wind-wave').save(sys.argv[2])"
    )
    command = [sys.executable, "-c", program, data / "Data_Celtic_Sea.mat", tmp_path / "fit.json"]
    printed = subprocess.check_output(command, env={**os.environ, "CONTOURX_SIMD": path}, text=True)
    assert printed.strip() == path
    fit = cx.load(tmp_path / "fit.json")
    angle, root = np.radians(celtic.dir_rel), np.sqrt(celtic.Hs)
    working = np.c_[celtic.U10, root * np.cos(angle), root * np.sin(angle), celtic.Tm]
    normalised = (working - np.median(working, axis=0)) / working.std(axis=0, ddof=1)
    levels = np.transpose([fit.return_values(period) for period in PERIODS])
    for k in range(7, 2720, 97):
        peaks, exceedances, threshold, expected = plain.tail_of(
            normalised @ fit.directions[k], 48, 0.1, len(celtic) / 8766, PERIODS
        )
        assert (fit.n_peaks[k], fit.n_exceedances[k]) == (peaks, exceedances)
        assert fit.threshold[k] == pytest.approx(threshold, abs=1e-9)
        assert levels[k] == pytest.approx(expected, abs=1e-4)


def test_the_celtic_sea_against_another_implementation(celtic_fit, references):
    fit, reference = celtic_fit, pd.read_csv(references / "celtic-sea-directions.csv")
    weights = reference.iloc[:, :4].to_numpy()
    assert fit.directions == pytest.approx(weights / np.linalg.norm(weights, axis=1)[:, None])
    assert (fit.n_peaks == reference.n_peaks).all()
    assert (fit.n_exceedances == reference.n_exceedances).all()
    assert np.abs(fit.threshold - reference.threshold).max() < 1e-9
    assert (fit.nll - reference.nll).max() < 1e-6
    for period in PERIODS:
        assert np.abs(fit.return_values(period) - reference[f"rv_{period}"]).max() < 1e-4
    assert [(fit.shape == 0).sum(), (fit.shape == -1).sum(), fit.on_bound.sum()] == [5, 1, 6]


def test_celtic_sea_contours(celtic_fit):
    fit = celtic_fit
    contours = fit.contours(PERIODS)
    assert [c.vertices[:, 1].max() for c in contours] == pytest.approx(
        [7.080, 8.327, 9.511], abs=5e-4
    )
    largest = contours[2].working.vertices.max(axis=0)
    assert largest == pytest.approx([24.055, 3.0559, 2.4117, 15.010], abs=5e-4)
    for period, contour in zip(PERIODS, contours, strict=True):
        ours = (contour.working.vertices - fit.center) / fit.spread
        planes = np.c_[fit.directions, -fit.return_values(period)]
        theirs = HalfspaceIntersection(planes, np.zeros(4)).intersections
        assert 12_000 <= len(ours) <= 16_000
        assert cKDTree(ours).query(theirs)[0].max() < 1e-8
        assert cKDTree(theirs).query(ours)[0].max() < 1e-8


def test_celtic_sea_hs_against_misalignment(celtic_fit):
    contour = celtic_fit.contour(50)
    aligned, across, opposed = (
        contour.design_conditions("Hs", dir_rel=sector)["Hs"].max()
        for sector in (range(16), [90], range(165, 181))
    )
    assert aligned == pytest.approx(9.5, abs=0.05)
    assert 5.7 < across < 6
    assert opposed == pytest.approx(4, abs=0.15)


@expects("convex hull", "seasonally lopsided")
@given(st.integers(0, 10**6), st.integers(1, 5), st.integers(0, 30), st.booleans(), st.booleans())
def test_fit_against_numpy(seed, dimensions, half_window, rounded, gaps):
    random = np.random.default_rng(seed)
    values = signal.lfilter([1], [1, -0.8], random.normal(size=(3000, dimensions)), axis=0)
    values = values.round(1) if rounded else values
    if gaps:
        values[random.random(3000) < 0.1, 0] = values[1000:1100] = np.nan
    directions = random.normal(size=(2, dimensions))
    fit = cx.DirectIFORM.fit(
        values, time_step="30min", separation=half_window / 2, exceedance=0.4,
        directions=[*directions, -directions[0]],
    )  # fmt: skip
    valid = values[~np.isnan(values).any(axis=1)]
    assert (fit.center == np.median(valid, axis=0)).all()
    assert fit.spread == pytest.approx(valid.std(axis=0, ddof=1), rel=1e-12)
    steps = np.diff(np.flatnonzero(~np.isnan(values).any(axis=1)))
    assert fit.years == (1 + np.where(steps <= 24, steps, 1).sum()) / 2 / 8766
    for k, direction in enumerate(fit.directions):
        series = sum(
            u * y for u, y in zip(direction, ((values - fit.center) / fit.spread).T, strict=True)
        )
        peaks = series[plain.decluster(series, half_window)]
        threshold = np.quantile(peaks, 0.6, method="weibull")
        excesses = peaks[peaks > threshold + 1e-12] - threshold
        assert (fit.n_peaks[k], fit.n_exceedances[k]) == (len(peaks), len(excesses))
        assert fit.threshold[k] == pytest.approx(threshold, abs=1e-12)
        assert fit.nll[k] == pytest.approx(cx.fit_gp(excesses).nll, abs=1e-7)


@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(7, 90), st.sampled_from([0.2, 1, 5]))
def test_long_records_whose_storms_grow_or_fade(seed, dimensions, half_window, growth):
    """The scan guesses from the record's start which peaks it need not list."""
    random = np.random.default_rng(seed)
    values = signal.lfilter([1], [1, -0.8], random.normal(size=(60_000, dimensions)), axis=0)
    values = (values * np.linspace(1, growth, len(values))[:, None]).round(seed % 4 + 1)
    values[random.random(len(values)) < 0.02] = np.nan
    directions = random.normal(size=(3, dimensions))
    fit = cx.DirectIFORM.fit(
        values, time_step=1, separation=half_window, directions=[*directions, *-directions]
    )
    normalised = ((values - fit.center) / fit.spread).T
    for k, direction in enumerate(fit.directions):
        series = sum(u * y for u, y in zip(direction, normalised, strict=True))
        peaks = series[cx.decluster(series, half_window)]
        threshold = np.quantile(peaks, 0.9, method="weibull")
        assert (fit.n_peaks[k], fit.n_exceedances[k]) == (
            len(peaks),
            (peaks > threshold + 1e-12).sum(),
        )
        assert fit.threshold[k] == pytest.approx(threshold, abs=1e-12)


def test_threads_do_not_change_the_result(sea):
    one, three = (cx.DirectIFORM.fit(sea[["U10", "Tm"]], threads=n) for n in (1, 3))
    assert (one.return_values(5) == three.return_values(5)).all()


@expects("convex hull")
def test_calms_end_the_tail_at_zero(sea):
    table = sea[["U10", "Tm"]].assign(U10=np.maximum(sea.U10 - 2, 0))
    assert cx.DirectIFORM.fit(table).contour(10).extent().loc["min", "U10"] == pytest.approx(
        0, abs=1e-3
    )


def test_return_period_of_states(sea_fit, sea):
    contour = sea_fit.contour(5)
    assert sea_fit.return_period_of(contour.vertices[::20]) == pytest.approx(5, rel=1e-5)
    periods = sea_fit.return_period_of(sea)
    assert ((periods <= 5) == contour.contains(sea)).all()
    assert sea_fit.return_period_of(sea.median()) == 0
    assert np.isnan(sea_fit.return_period_of([np.nan, 1, 0, 6]))


@expects("does not determine", "held at a shape")
def test_univariate_return_value_by_hand(sea):
    peaks = sea.Hs.to_numpy()[cx.decluster(sea.Hs, 48)]
    threshold = np.quantile(peaks, 0.9, method="weibull")
    excesses = peaks[peaks > threshold] - threshold
    gp = cx.fit_gp(excesses, (-1, -0.01))
    expected = threshold + gp.scale / gp.shape * ((len(excesses) / 6 * 20) ** gp.shape - 1)
    assert cx.return_value(sea.Hs, 20, shape_bounds=(-1, -0.01)) == pytest.approx(
        expected, rel=1e-6
    )


@expects("is negative in", "seasonally lopsided")
@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda t: t[:0], {}, "no rows"),
        (lambda t: t.assign(Hs=np.nan), {}, "'Hs' has no rows"),
        (lambda t: t.assign(Hs=2.1), {}, "'Hs' is constant"),
        (lambda t: t.assign(Hs=t.Hs.where(t.Hs < 4, np.inf)), {}, "'Hs' is infinite"),
        (lambda t: t.assign(Hs="high"), {}, "'Hs' must hold numbers"),
        (lambda t: t[:3000], {}, "exceedances.*at least 10"),
        (lambda t: t.to_numpy(), {}, "time_step"),
        (lambda t: t, {"resolution": 10**8}, "would not fit in memory"),
        (lambda t: t, {"directions": [[1, 0], [0, 1], [-1, 0]]}, "do not enclose"),
        (lambda t: t, {"directions": [[0, 0]]}, "not zero"),
        (lambda t: t, {"separation": "soon"}, "separation"),
        (lambda t: t, {"exceedance": 10}, "exceedance"),
        (lambda t: t, {"space": "wind"}, "Choose from"),
        (lambda t: t - 1, {"space": "sqrt-hs"}, "no value in this space"),
        (lambda t: t, {"space": (np.sqrt, np.sqrt)}, "does not undo"),
    ],
)
def test_bad_input(sea, change, options, words):
    with pytest.raises(cx.InputError, match=words):
        cx.DirectIFORM.fit(change(sea[["U10", "Hs"]]), **options).contour(5)


def test_return_periods_too_short_and_too_long(sea_fit):
    with pytest.raises(cx.InputError, match="under the threshold"):
        sea_fit.contour(0.05)
    with pytest.warns(cx.ExtrapolationWarning, match="times the record"):
        sea_fit.contour(10_000)


def test_a_fit_is_immutable_and_pickles(sea_fit):
    with pytest.raises(AttributeError):
        sea_fit.years = 3
    with pytest.raises(ValueError, match="read-only"):
        sea_fit.threshold[0] = 0
    contour = sea_fit.contour(5).project(["Hs", "Tm"])
    vertices = contour.vertices
    assert (pickle.loads(pickle.dumps(contour)).vertices == vertices).all()
    assert (pickle.loads(pickle.dumps(sea_fit)).return_values(5) == sea_fit.return_values(5)).all()


def test_import_loads_no_plotting_or_extra():
    program = "import sys, contourx; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "xarray", "plotly", "dask", "openpyxl", "scipy.stats"} & set(loaded)
