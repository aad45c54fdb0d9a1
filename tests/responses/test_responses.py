import warnings

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._distributions.family import unchecked
from expected import expects
from scipy import integrate, optimize, stats

r, d = cx.responses, cx.distributions
VANEM = cx.published_model("vanem-2012")

# Haselsteiner (2022), table A.3: Hs, and Tp at the median and the greatest steepness, from 3 m/s.
CONDITIONS = {
    "iform": (
        [4.60, 4.96, 5.18, 5.52, 5.82, 6.23, 6.77, 7.45, 8.28, 9.08, 9.98, 10.86, 11.64, 12.30, 12.79, 13.10, 12.83, 11.46],
        [14.35, 14.17, 13.56, 12.99, 12.45, 12.17, 12.19, 12.47, 12.94, 13.43, 14.01, 14.57, 15.06, 15.47, 15.76, 15.95, 15.78, 14.92],
        [10.60, 10.35, 10.01, 9.82, 9.64, 9.57, 9.60, 9.72, 9.91, 10.38, 10.88, 11.35, 11.75, 12.08, 12.31, 12.47, 12.34, 11.66],
    ),
    "hd": (
        [5.49, 5.74, 6.06, 6.63, 6.73, 6.99, 7.58, 8.36, 9.16, 9.96, 11.08, 11.99, 12.73, 13.51, 14.20, 14.72, 14.94, 14.75, 13.47],
        [15.68, 15.23, 14.65, 14.24, 13.38, 12.9, 12.9, 13.21, 13.61, 14.06, 14.76, 15.31, 15.75, 16.21, 16.61, 16.91, 17.03, 16.92, 16.17],
        [11.58, 11.13, 10.82, 10.77, 10.37, 10.14, 10.16, 10.3, 10.43, 10.87, 11.46, 11.92, 12.29, 12.66, 12.98, 13.21, 13.31, 13.23, 12.64],
    ),
}  # fmt: skip


@pytest.mark.parametrize(
    ("depth", "expected"), [(30, [274.6, 291.7, 323.7, 338.5]), (10, [113.7, 115.0, 125.1, 129.2])]
)
def test_turbine_emulators(depth, expected):
    largest = [
        r.NREL5MW(depth=depth).quantile(0.5, 3 + 2 * np.arange(len(hs)), hs, tp).max() / 1e6
        for hs, *periods in CONDITIONS.values()
        for tp in periods
    ]
    assert largest == pytest.approx(expected, abs=0.05)


def test_directional_example():
    model, response, alpha = cx.published_model("directional-hs"), r.Directional(), 3 / 8766
    assert model.base.marginal("Hs").isf(alpha) == pytest.approx(8.65, abs=0.005)
    assert r.long_term_response(model, response, 1) == pytest.approx(10.68, abs=0.01)
    highest = r.contour_estimate(cx.highest_density(model, 1), response)
    assert highest.response == pytest.approx(11.49, rel=0.005)
    assert np.hypot(highest.hx, highest.hy) == pytest.approx(9.7, abs=0.05)
    assert r.failure_probability(model, response, 11.49) / alpha == pytest.approx(0.23, abs=0.005)
    others = [
        r.contour_estimate(method(model, 1), response).response
        for method in (cx.iform, cx.direct_sampling)
    ]
    assert others == pytest.approx([10.33, 10.20], rel=0.005)


def test_stochastic_integration_against_scipy():
    response = r.ShortTerm(lambda hs: stats.gumbel_r(1.7 * hs, 0.15 * hs), ["Hs"], duration="1h")
    hs = stats.weibull_min(1.471, 0.8888, 2.776)

    def beyond(level):
        def integrand(h):
            return hs.pdf(h) * -np.expm1(3 * stats.gumbel_r.logcdf(level, 1.7 * h, 0.15 * h))

        return integrate.quad(integrand, 0.9, 30, epsabs=0)[0]

    expected = optimize.brentq(lambda level: beyond(level) - 3 / 8766 / 25, 20, 50)
    assert r.long_term_response(VANEM, response, 25, state_duration=3) == pytest.approx(
        expected, rel=2e-3
    )
    contour = cx.iform(VANEM, 25, state_duration=3)
    at_quantile = stats.gumbel_r.ppf(0.9 ** (1 / 3), 1.7 * 15.2324, 0.15 * 15.2324)
    assert r.contour_estimate(contour, response, quantile=0.9).response == pytest.approx(
        at_quantile, rel=1e-4
    )


@expects("does not determine", "held at a shape")
def test_each_source_agrees_with_its_own_marginal(sea):
    table, height = sea[["Hs", "Tm"]], r.Deterministic(lambda hs: 2 * hs, ["Hs"])
    assert r.long_term_response(table, height, 10) == pytest.approx(2 * cx.return_value(sea.Hs, 10))
    spar = cx.SPAR.fit(table)
    assert spar.probability(Hs=r.long_term_response(spar, height, 10) / 2) == pytest.approx(
        1 / 87_660, rel=0.03
    )
    with pytest.raises(cx.InputError, match="body of the data"):
        r.failure_probability(spar, height, 2)
    storms = cx.BlockResampler.fit(table)
    series = 2 * storms.simulate(105, seed=4).Hs.to_numpy()
    found = r.resampled_responses(storms, height, 10, years=105, seed=4).deterministic
    assert found["independent states"] == np.sort(series)[-11]
    assert found["annual maxima"] == np.quantile(
        series.reshape(105, -1).max(axis=1), np.exp(-0.1), method="hazen"
    )


@expects("wind at its hub")
def test_the_signs_of_a_contours_bias(nora10):
    storms = cx.BlockResampler.fit(nora10[["W10", "Hs"]].assign(Tp=cx.debin(nora10.Tp)))
    contour = cx.iform(storms.empirical_model(2000), 10)
    bias = r.contour_bias(contour, storms, r.NREL5MW(), years=400)
    assert bias["serial correlation"] > 0.01
    assert bias["short-term variability"] < -0.05
    assert bias.iloc[2:5].sum() == pytest.approx(bias.total)
    made_up = r.contour_estimate(contour, r.NREL5MW(), quantile=bias["quantile"]).response
    assert made_up == pytest.approx(bias["true"], rel=1e-6)


def test_a_period_by_a_steepness_rule():
    attached = r.WithPeriod(r.NREL5MW(), lambda wind, hs: 0.021 + 0.0017 * wind)
    assert attached(10, 5) == pytest.approx(
        r.NREL5MW()(10, 5, np.sqrt(2 * np.pi * 5 / 9.81 / 0.038))
    )
    with pytest.raises(cx.InputError, match="needs wind, Hs, Tp.*WithPeriod"):
        r.contour_estimate(cx.iform(VANEM, 1, state_duration=3), r.NREL5MW())


def test_resonant_and_tabulated_responses():
    assert r.SinglePeak(8, 2, 3)(4, [8, 10]).tolist() == [12, 6]
    assert r.DoublePeak((6, 12), (1, 2), (1, 1))(1, 6) == 1.1
    grid = pd.DataFrame(
        [(t, h, 2 * h + t) for h in (0, 9, 20) for t in (1, 25)], columns=["Tz", "Hs", "load"]
    )
    contour = cx.iform(VANEM, 1, state_duration=3)
    for table in (grid, grid.drop(index=2)):
        estimate = r.contour_estimate(contour, r.Interpolated.from_table(table)).response
        assert estimate == pytest.approx(contour.support([2, 1]))
    with pytest.raises(cx.InputError, match=r"state \[.*beyond the response's table"):
        r.contour_estimate(contour, r.Interpolated.from_table(grid[:4]))


def test_an_emulator_recovers_known_distributions():
    states = pd.DataFrame([(u, h) for u in (5, 12, 20) for h in (1, 3, 5, 7)], columns=["U", "Hs"])
    true = stats.genextreme(
        0.1, (50 + 3 * states.U + states.Hs**2).to_numpy(), np.exp(1 + 0.2 * states.Hs).to_numpy()
    )
    maxima = true.rvs((600, 12), random_state=0).T
    own = cx.Dependence(lambda u, hs, a, b, c: a + b * u + c * hs**2)
    series = np.stack([maxima - 9, maxima], axis=2).reshape(12, -1)
    for emulator in (
        r.Emulator.fit(states, maxima),
        r.Emulator.fit(states, series, time_step="30s", location=own, shape=-0.1),
    ):
        assert emulator.quantile(0.9, states.U, states.Hs) == pytest.approx(
            true.ppf(0.9 ** (1 / 60)), rel=0.02
        )


@pytest.mark.parametrize(
    ("response", "words"),
    [
        (lambda hs, tz: np.sqrt(5 - hs), "is nan at Hs = .*, Tz = "),
        (lambda hs, tz: np.c_[hs, tz], "returned shape .* Hs = "),
        (lambda hs, tz: 3.0, "returned shape .* Hs = "),
        (
            r.ShortTerm(lambda hs, tz: unchecked(d.Normal, mu=np.log(hs - 4), sigma=1)),
            "is nan at Hs = ",
        ),
    ],
)
def test_a_bad_response_names_the_state(response, words):
    with pytest.raises(cx.InputError, match=words):
        r.contour_estimate(cx.iform(VANEM, 1, state_duration=3), response)
    with pytest.raises(cx.InputError, match=words):
        r.long_term_response(VANEM, response, 1, state_duration=3)


@expects("convex hull", "held at a shape", "lies far beyond")
def test_a_function_gets_the_columns_that_its_arguments_name(sea):
    table = sea[["Tm", "Hs"]]
    contour = cx.DirectIFORM.fit(table).contour(5)
    for response in (lambda hs, period: hs, lambda Hs: Hs, lambda a, b: b, lambda *state: state[1]):
        assert cx.responses.long_term_response(table, response, 5) == cx.return_value(sea.Hs, 5)
        worst = contour.design_conditions(response=response).response[0]
        assert worst == pytest.approx(contour.support("Hs"))
    peak = cx.responses.SinglePeak()
    worst = contour.design_conditions(response=peak).iloc[0]
    assert worst.response == pytest.approx(peak(worst.Hs, worst.Tm))
    for wrong in (lambda hs, t: hs, lambda h: h):
        with pytest.raises(cx.InputError, match="the variables are 'Tm', 'Hs'"):
            cx.responses.contour_estimate(contour, wrong)


@expects("held at a shape")
def test_a_record_s_random_response_is_integrated_out(sea):
    """Against the mean of many plain draws, each analysed as a series of its own."""
    table, random = sea[["Hs"]][::3], np.random.default_rng(5)
    response = r.ShortTerm(lambda hs: stats.gumbel_r(2 * hs, 0.2 * hs))
    found = [r.long_term_response(table, response, 5, seed=seed) for seed in (1, 2)]
    draws = [cx.return_value(table.Hs * random.gumbel(2, 0.2, len(table)), 5) for _ in range(60)]
    assert found[0] == found[1] == pytest.approx(np.mean(draws), abs=3 * stats.sem(draws))
    calm = table.assign(Hs=table.Hs.where(np.arange(len(table)) != 7, 0))
    for family in (stats.gumbel_r, lambda at, scale: cx.distributions.GEV(at, scale, 0)):
        own = r.ShortTerm(lambda hs, family=family: family(2 * hs, 0.2 * hs))
        assert r.long_term_response(calm, own, 5) == pytest.approx(found[0], rel=1e-3)


@expects("does not determine")
def test_a_capped_tail_does_not_pass_in_silence():
    table = cx.synthetic_record(15, seed=4)[["Hs", "Tm"]][::3]
    with warnings.catch_warnings():
        warnings.simplefilter("error", cx.FitWarning)
        r.long_term_response(table, lambda hs: hs, 20)
    for row, height in zip(range(3000, 40_000, 9000), (11, 13, 15, 17, 20), strict=True):
        rise = np.maximum(
            height
            * np.exp(-((np.arange(-8, 9) / 4) ** 2))
            / table.Hs.iloc[row - 8 : row + 9].to_numpy(),
            1,
        )
        table.iloc[row - 8 : row + 9] *= np.c_[rise, np.sqrt(rise)]
    for work in (
        lambda: r.long_term_response(table, lambda hs: hs, 20),
        lambda: cx.BlockResampler.fit(table),
    ):
        with pytest.warns(cx.FitWarning, match="held at a shape of 0.*shape_bounds"):
            work()
