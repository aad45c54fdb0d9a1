import contourx as cx
import numpy as np
import pandas as pd
import pytest
from expected import expects
from scipy import integrate, stats

d = cx.distributions
VANEM = cx.published_model("vanem-2012")
METHODS = (cx.iform, cx.isorm, cx.highest_density)


def digits(values):
    return [float(f"{value:.4g}") for value in values]


@expects("beyond breaking")
def test_omae2020_sea_state_model(dataset_a):
    model = cx.HierarchicalModel.fit(dataset_a, structure="omae2020-hs-tz")
    assert digits(model.coefficients["Tz"].round(8)) == [3.619, 5.767, 0, 0.3239, 0.4042]
    largest = [method(model, 20).vertices.max(axis=0) for method in METHODS]
    # The check values were taken at 180 points, which pass either side of IFORM's peak of 15.847 s.
    coarse = [method(model, 20, n_points=180).vertices.max(axis=0) for method in METHODS[:2]]
    assert np.ravel(coarse) == pytest.approx([9.91, 15.84, 12.63, 18.33], abs=0.005)
    assert largest[2] == pytest.approx([11.70, 18.25], rel=0.005)


def test_omae2020_wind_wave_model(dataset_d):
    model = cx.HierarchicalModel.fit(dataset_d, structure="omae2020-wind-hs")
    assert digits(model.coefficients["V"]) == [10.00, 2.421, 0.7606]
    assert digits(model.coefficients["Hs"]) == [
        0.4876,
        0.01144,
        2.028,
        0.7140,
        1.695,
        0.3037,
        8.770,
        5,
    ]
    largest = [method(model, 50).vertices.max(axis=0) for method in METHODS]
    assert np.ravel(largest[:2]) == pytest.approx([28.59, 13.98, 30.86, 16.86], abs=0.005)
    assert largest[2] == pytest.approx([29.9, 15.5], rel=0.005)


@expects(
    "beyond breaking",
    "distinct values",
    "far beyond the record's",
    "lies far beyond",
    "no wave period is",
    "physical range",
    "repeat a time",
    "seasonally lopsided",
    "storms exceed",
    "times the record's",
)
@pytest.mark.parametrize(
    ("file", "columns", "structure"),
    [
        ("benchmark/A.txt.gz", ["Hs", "Tz"], "dnv-hs-tz"),
        ("benchmark/A.txt.gz", ["Hs", "Tz"], "hs-steepness"),
        ("benchmark/D.txt.gz", ["V", "Hs"], "dnv-hs-wind"),
        ("nora10.txt.gz", ["Hs", "Tp"], None),
        ("nora10.txt.gz", ["U10", "Hs", "Tm"], None),
        ("ndbc-44014", ["WSPD", "WVHT", "APD"], None),
        ("formats/era5.csv.gz", ["Hs", "Tp"], None),
        ("formats/era5.csv.gz", ["Hs", "Tp"], "dnv-hs-tz"),
        ("formats/coastdat2-one-year.csv", ["wind", "Hs", "Tz"], "wind-hs-tz"),
        ("formats/wind-turbulence.csv", ["U", "sigma"], None),
    ],
)
def test_ready_structures_describe_real_records(data, file, columns, structure):
    table = cx.read(data / file, columns).dropna()
    model = cx.HierarchicalModel.fit(table, structure=structure)
    for method in (cx.isorm, cx.highest_density):
        assert 0.05 < 1 - method(model, probability=0.1).contains(table).mean() < 0.2
        assert method(model, 50).contains(table).mean() > 0.985


def test_stepped_periods_are_named(nora10):
    with pytest.warns(cx.DataWarning, match="'Tp' takes only about"):
        cx.HierarchicalModel.fit(nora10[["Hs", "Tp"]])


def test_density_marginal_and_rosenblatt_by_hand():
    def tz_given(hs):
        return stats.lognorm(
            0.04 + 0.1748 * np.exp(-0.2243 * hs), scale=np.exp(0.1 + 1.489 * hs**0.1901)
        )

    hs = stats.weibull_min(1.471, 0.8888, 2.776)
    assert VANEM.pdf([4, 9]) == pytest.approx(hs.pdf(4) * tz_given(4).pdf(9))
    assert VANEM.rosenblatt([4, 9]) == pytest.approx(
        stats.norm.ppf([hs.cdf(4), tz_given(4).cdf(9)])
    )
    u = np.random.default_rng(0).uniform(-4, 7, (100, 2))
    assert VANEM.rosenblatt(VANEM.inverse_rosenblatt(u)) == pytest.approx(u, abs=1e-8)
    beyond = integrate.quad(
        lambda h: hs.pdf(h) * tz_given(h).sf(17), 0.9, 40, epsabs=0, points=[5, 20]
    )[0]
    assert VANEM.marginal("Tz").sf(17) == pytest.approx(beyond, rel=1e-5)
    assert VANEM.marginal("Tz").isf(beyond) == pytest.approx(17, rel=1e-6)


@pytest.mark.parametrize(
    "bins",
    [cx.Bins(width=0.5, at="mean"), cx.Bins(number=12, at="mean"), cx.Bins(count=9000, at="mean")],
)
def test_own_structure_recovers_known_coefficients(bins):
    random = np.random.default_rng(0)
    x, y = random.gamma(5, 0.5, 100_000), random.uniform(0, 4, 100_000)
    table = pd.DataFrame(
        {"x": x, "y": y, "z": random.normal(10 + 0.3 * x - 0.2 * y, 0.2 * (10 + 0.3 * x - 0.2 * y))}
    )
    mean = cx.Dependence(
        lambda x, y, a, b, c: a + b * x + c * y,
        fixed={"a": 10},
        bounds={"c": (None, 0)},
        weights="count",
    )
    spread = cx.Dependence(lambda x, y, share, mu: share * mu, uses="mu")
    structure = [
        cx.Variable(stats.gamma, parameters={"loc": 0}),
        cx.Variable(stats.uniform(0, 4)),
        cx.Variable(
            d.Normal, given=["x", "y"], parameters={"sigma": spread, "mu": mean}, bins=bins
        ),
    ]
    model = cx.HierarchicalModel.fit(table, structure=structure)
    assert model.coefficients["z"].tolist() == pytest.approx([0.2, 10, 0.3, -0.2], rel=0.03)
    assert model.coefficients["x", "a", ""] == pytest.approx(5, rel=0.02)
    assert model.marginal("z").cdf(12) == pytest.approx((table.z < 12).mean(), abs=0.005)
    panel = next(ax for ax in model.plot(table).axes if ax.get_ylabel() == "mu of z")
    fitted, estimated = panel.lines[0].get_data()
    assert np.ptp(fitted) > 1 and np.median(np.abs(fitted - estimated)) < 0.1


@expects("give a steepness")
def test_columns_in_the_wrong_order():
    table = VANEM.sample(30_000)
    usual, turned = (
        cx.HierarchicalModel.fit(t, structure="dnv-hs-tz") for t in (table, table[["Tz", "Hs"]])
    )
    assert turned.pdf(table[:9]) == pytest.approx(usual.pdf(table[:9]))
    assert cx.iform(turned, probability=1e-4).extent().Hs.tolist() == pytest.approx(
        cx.iform(usual, probability=1e-4).extent().Hs.tolist()
    )
    with pytest.raises(cx.InputError, match="wrong order"):
        cx.HierarchicalModel.fit(table.to_numpy()[:, ::-1], structure="omae2020-hs-tz")
    with pytest.raises(cx.InputError, match="needs columns for wind, hs"):
        cx.HierarchicalModel.fit(table, structure="omae2020-wind-hs")


@expects("give a steepness")
def test_zeros_nan_and_few_bins():
    table = VANEM.sample(30_000)
    clean = cx.iform(cx.HierarchicalModel.fit(table), 1, state_duration=3).vertices
    table.iloc[:5, 0], table.iloc[5:50, 1] = 0, np.nan
    assert cx.iform(cx.HierarchicalModel.fit(table), 1, state_duration=3).vertices.max(
        axis=0
    ) == pytest.approx(clean.max(axis=0), rel=0.01)
    with pytest.raises(cx.InputError, match="fitting Tz: only . bins are filled"):
        cx.HierarchicalModel.fit(table[:300])


@pytest.mark.parametrize("method", [*METHODS, cx.direct_sampling])
def test_a_scale_that_turns_negative_is_named(method):
    period = cx.Variable(
        d.LogNormal,
        given="Hs",
        parameters={"mu": 2, "sigma": lambda hs: 0.3 - 0.03 * hs},
        name="Tz",
    )
    model = cx.HierarchicalModel([VANEM.variables[0], period], state_duration=3)
    with pytest.raises(cx.InputError, match="for sigma of Tz gives -.* at Hs = 1"):
        method(model, 25)


@expects("ran to its limit")
def test_plots(sea):
    model = cx.HierarchicalModel.fit(sea[["Hs", "Tm"]])
    ax = model.plot(sea).axes[0]
    heights, drawn = ax.lines[1].get_data()
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Hs (m)", "mu of Tm")
    assert drawn == pytest.approx(model.conditional("Tm", Hs=heights).mu)
    assert len(model.plot_density(sea, levels=[1e-2, 1e-4]).axes[0].get_legend().texts) == 2
    for kind in ("qq", "weibull", "density"):
        assert "Hs" in model.marginal("Hs").plot(sea.Hs, kind=kind).axes[0].get_xlabel()


@pytest.mark.parametrize("wrong", ["units", "variable_names"])
def test_a_model_needs_a_name_and_a_unit_for_each_variable(wrong):
    with pytest.raises(cx.InputError, match="1 .* for 2 variables"):
        cx.EmpiricalModel(np.ones((2, 2)), [range(3)] * 2, **{wrong: ["m"]})
    with pytest.raises(cx.InputError, match="1 .* for 2 variables"):
        cx.DensityModel(np.sum, [(0, 1)] * 2, **{wrong: ["m"]})


def test_a_tail_that_the_record_contradicts_gets_a_warning(dataset_a, recwarn):
    cx.HierarchicalModel.fit(dataset_a, structure="omae2020-hs-tz")
    assert not [w for w in recwarn if w.category is cx.FitWarning]
    with pytest.warns(cx.FitWarning, match="tail of Hs is too light"):
        cx.HierarchicalModel.fit(dataset_a, structure="dnv-hs-tz")


@pytest.mark.parametrize("beyond", [3e-3, 1e-5, 1e-8])
def test_the_cdf_keeps_its_tail(beyond):
    model = cx.published_model("vanem-2012")
    for column, name in enumerate(model.names):
        state = np.full(2, 1e3)
        state[column] = model.marginal(name).isf(beyond)
        assert 1 - model.cdf(state) == pytest.approx(beyond, rel=0.03)


@expects("beyond breaking", "mild sea states exceed")
def test_the_usual_fit_by_moments_is_offered_and_pointed_to(dataset_a):
    with pytest.warns(cx.FitWarning, match="dnv-hs-tz-moments"):
        cx.HierarchicalModel.fit(dataset_a, structure="dnv-hs-tz")
    model = cx.HierarchicalModel.fit(dataset_a, structure="dnv-hs-tz-moments")
    own = model.marginal("Hs")
    found = stats.weibull_min(own.beta, own.gamma, own.alpha).stats("mvs")
    assert found == pytest.approx(
        [dataset_a.Hs.mean(), dataset_a.Hs.var(ddof=0), stats.skew(dataset_a.Hs)], rel=1e-4
    )
    assert model.contour(50).extent().Hs["max"] == pytest.approx(10.3, abs=0.1)


def test_dependence_functions_hold_beyond_their_bins():
    """A nearshore sea, whose periods scatter far more in the lowest bin than in the others."""
    random = np.random.default_rng(0)
    hs = 0.7 * random.weibull(1.4, 60_000) + 0.02
    table = pd.DataFrame(
        {
            "Hs": hs,
            "Tz": np.exp(
                1.5 + 0.15 * hs + np.where(hs < 0.5, 0.3, 0.04) * random.normal(size=len(hs))
            ),
        }
    )
    model = cx.HierarchicalModel.fit(table, time_step=1)
    bins = model.diagnostics.dependence().query("parameter == 'sigma'")
    assert bins.estimate.iloc[0] == pytest.approx(np.log(table.Tz[hs < 0.5]).std(), rel=1e-3)
    assert model.conditional("Tz", Hs=1e-3).sigma <= 1.3 * bins.estimate.max()
    assert model.contour(50).extent().Tz["max"] < 2 * table.Tz.max()
