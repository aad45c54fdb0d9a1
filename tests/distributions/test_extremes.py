import contourx as cx
import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats


@given(st.lists(st.sampled_from([0.0, 1.0, 2.0, 3.0, np.nan]), max_size=80), st.integers(0, 90))
def test_decluster_with_ties_gaps_and_ends(values, half_window):
    expected = plain.decluster(np.array(values), half_window)
    assert cx.decluster(values, half_window).tolist() == expected


def test_a_maximum_stays_if_its_equal_is_no_maximum():
    assert cx.decluster([9, 0, 5, 0, 5, 0, 0], 2).tolist() == [0, 4]


@given(
    st.integers(0, 10**6),
    st.sampled_from([3, 10, 30, 250, 3000]),
    st.floats(-1.3, 0.8),
    st.sampled_from([(-1, 0), (-1, 1), (-0.5, 0.25), (0.1, 0.4), (-0.6, -0.2), (0, 0)]),
    st.sampled_from([1e-6, 1, 1e6]),
)
def test_gp_fit_reaches_the_constrained_optimum(seed, size, shape, bounds, scale):
    excesses = stats.genpareto.rvs(shape, scale=scale, size=size, random_state=seed)
    fit = cx.fit_gp(excesses, shape_bounds=bounds)
    assert bounds[0] <= fit.shape <= bounds[1]
    assert fit.on_bound == (fit.shape in bounds)
    assert fit.nll == pytest.approx(plain.gp_nll(excesses, fit.scale, fit.shape), abs=1e-7)
    assert fit.nll <= plain.least_gp_nll(excesses, *bounds) + 1e-7


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cx.fit_gp([]), "at least 2"),
        (lambda: cx.fit_gp([1, -1, 2]), "not negative"),
        (lambda: cx.fit_gp([1, np.nan, 2]), "finite"),
        (lambda: cx.fit_gp([1, 2, 3], shape_bounds=(-2, 0)), "shape_bounds"),
        (lambda: cx.decluster([1, 2], -1), "half_window"),
        (lambda: cx.decluster([1, np.inf], 1), "infinite"),
        (lambda: cx.decluster([[1, 2]], 1), "one-dimensional"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(cx.InputError, match=words):
        call()
