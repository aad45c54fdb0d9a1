"""A record in other units gives the same answers, converted."""

import functools
import warnings

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._data.record import as_record
from contourx._studies.analysis import Analysis
from contourx._studies.methods import METHODS
from contourx._studies.settings import Settings
from expected import expects
from scipy import constants

SIZES = {"ft": constants.foot, "cm": 0.01, "kn": constants.knot, "km/h": constants.kmh,
         "rad": np.degrees(1), "s": 1, "ms": 1e-3}  # fmt: skip
IMPERIAL = {"Hs": "ft", "U10": "kn", "dir_rel": "rad", "Tm": "s"}
SMALL = {"Hs": "cm", "U10": "km/h", "dir_rel": "rad", "Tm": "ms"}


@pytest.fixture(scope="module")
def sea():
    return cx.synthetic_record(6, seed=1).iloc[::3]


def converted(table, units=IMPERIAL):
    sizes = np.array([SIZES[units[name]] for name in table])
    other = table / sizes
    other.attrs["units"] = {name: units[name] for name in table}
    return other, sizes


def reach(contour, sizes, spread):
    """The support in SI along many directions."""
    directions = np.random.default_rng(0).normal(size=(30, len(sizes))) / spread
    return (directions @ (contour.vertices * sizes).T).max(axis=1)


CASES = [
    *((method, "Hs Tm", {}) for method in METHODS),
    *((method, "U10 Hs", {}) for method in ("direct-iform", "iform", "block-resampling")),
    ("direct-iform", "Hs Tm", {"limits": {"steepness": 0.05}}),
    ("direct-iform", "Hs Tm", {"limits": {"steepness": 0.05}, "space": "sqrt-hs"}),
    ("direct-iform", "Hs Tm", {"limits": {"steepness": 0.05}, "space": "hs-steepness"}),
    ("direct-iform", "Hs Tm", {"space": "hs-hst"}),
    ("direct-iform", "Hs dir_rel", {"space": "wind-wave"}),
    ("direct-iform", "U10 dir_rel", {"space": "components"}),
    ("iform", "U10 Hs Tm", {}),
    ("iform", "Hs Tm", {"model": "dnv-hs-tz"}),
    ("iform", "Hs U10", {"model": "dnv-hs-wind"}),
    ("iform", "Hs Tm", {"model": "hs-steepness"}),
    ("block-resampling", "Hs Tm", {"peak_model": "general"}),
]


@expects(
    "beyond breaking",
    "convex hull",
    "far beyond the record's",
    "fits poorly",
    "held at a shape",
    "lies far beyond",
    "mild sea states exceed",
    "ran to its limit",
    "stand apart",
    "storms exceed",
)
@pytest.mark.parametrize(("method", "names", "options"), CASES, ids=str)
def test_every_method_gives_the_same_contour(sea, method, names, options):
    def contour(table):
        short = {"years": 100} if method == "block-resampling" else {}
        short |= {"block": "91d"} if "maxima" in method else {}
        analysis = Analysis(as_record(table), Settings.of(options | short))
        return analysis.contours(method, [1])[0]

    table = sea[names.split()]
    spread = table.std().to_numpy()
    expected = reach(contour(table), np.ones(len(spread)), spread)
    for units in (IMPERIAL, SMALL):
        other, sizes = converted(table, units)
        assert reach(contour(other), sizes, spread) == pytest.approx(expected, abs=2e-3)


@expects("lies far beyond", "mild sea states exceed", "ran to its limit")
@pytest.mark.parametrize("name", ["Hs (ft)", "Hs [feet]", "Hs_ft", "wave_height_ft"])
def test_a_unit_in_the_name(sea, name):
    feet = pd.DataFrame({name: sea["Hs"] / constants.foot, "Tm": sea["Tm"]})
    feet.attrs = {}
    ours, theirs = (cx.iform(cx.HierarchicalModel.fit(t), 1) for t in (feet, sea[["Hs", "Tm"]]))
    assert ours.vertices * [constants.foot, 1] == pytest.approx(theirs.vertices, rel=1e-4)


@expects("convex hull", "lies far beyond")
@pytest.mark.parametrize("unit", ["furlongs", "m/s"])
def test_a_strange_unit_is_refused_only_where_it_matters(sea, unit):
    table = sea[["Hs", "Tm"]].copy()
    table.attrs["units"] = {"Hs": unit}
    fit = cx.DirectIFORM.fit(table)
    assert fit.contour(1).units[0] == unit
    for use in (
        lambda: fit.contour(1, limits={"steepness": 0.1}),
        lambda: cx.HierarchicalModel.fit(table),
        lambda: cx.BlockResampler.fit(table),
    ):
        with pytest.raises(cx.InputError, match="no known unit of length. Convert it to m"):
            use()


@expects("lies far beyond")
def test_a_table_in_other_units_is_converted(sea):
    table = sea[["U10", "Hs"]]
    other = converted(table)[0]
    contour = cx.DirectIFORM.fit(table).contour(1)
    assert 0 < (~contour.contains(table)).sum() < 200
    assert (contour.contains(other) == contour.contains(table)).all()
    assert contour.contains(other.iloc[0]) is True
    pd.testing.assert_frame_equal(contour.outside(other), contour.outside(table))
    figure = cx.plot_contours([contour, cx.DirectIFORM.fit(other).contour(1)], other)
    first, second = (line.get_xydata().max(axis=0) for line in figure.axes[0].lines[-2:])
    assert first == pytest.approx(second, rel=1e-4)


@expects("lies far beyond")
def test_the_benchmark_layout_is_in_its_own_units(sea, tmp_path):
    other, sizes = converted(sea[["U10", "Hs"]])
    contour = cx.DirectIFORM.fit(other).contour(1)
    contour.save(tmp_path / "a.txt", layout="benchmark")
    written = pd.read_csv(tmp_path / "a.txt", sep=";")
    assert list(written) == ["wind speed (m/s)", "significant wave height (m)"]
    assert written.to_numpy() == pytest.approx(contour.vertices * sizes)


def test_breaking_is_warned_of_in_feet_too(sea):
    def said(table):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cx.DirectIFORM.fit(table).contour(20)
        return [str(w.message) for w in caught if "beyond breaking" in str(w.message)]

    steep = sea[["Hs", "Tm"]] * [3, 1]
    assert said(steep) == said(converted(steep)[0]) != []


def grid_response():
    states = pd.MultiIndex.from_product([[-20.0, 10, 60], [-5.0, 3, 30]], names=["U10", "Hs"])
    table = states.to_frame(index=False).eval("load = U10 + Hs**2")
    table.attrs["units"] = {"U10": "m/s", "Hs": "m"}
    return cx.responses.Interpolated.from_table(table)


@expects(
    "does not determine",
    "held at a shape",
    "lies far beyond",
    "mild sea states exceed",
    "wind at its hub",
)
@pytest.mark.parametrize(
    "response", [cx.responses.WithPeriod(cx.responses.NREL5MW(), 0.03), grid_response()]
)
def test_responses_convert_for_themselves(sea, response):
    def loads(table):
        model = cx.HierarchicalModel.fit(table)
        contour = cx.iform(model, 1)
        return [
            cx.responses.contour_estimate(contour, response)["response"],
            contour.design_conditions(response=response)["response"][0],
            cx.responses.long_term_response(table, response, 1, stochastic=False),
        ]

    table = sea[["Hs", "U10"]]
    assert loads(converted(table)[0]) == pytest.approx(loads(table), rel=1e-3)


def test_a_function_with_a_period_gets_the_users_units():
    response = cx.responses.WithPeriod(lambda hs, tp: hs + 1000 * tp, 0.03).in_units(["ft"])
    assert response(10) == pytest.approx(10 + 1000 * np.sqrt(2 * np.pi * 3.048 / 9.81 / 0.03))


def test_relative_direction_from_radians():
    table = pd.DataFrame({"wind": [0.1, 6.0], "waves (deg)": [90.0, 10]})
    table.attrs["units"] = {"wind": "rad"}
    found = cx.relative_direction(table["wind"], table["waves (deg)"], wind="from", waves="from")
    assert list(found) == pytest.approx([90 - np.degrees(0.1), 370 - np.degrees(6)])


@pytest.fixture(scope="module")
def compass(sea):
    turns = np.degrees(np.random.default_rng(0).vonmises(-0.3, 1.5, len(sea)))
    return pd.DataFrame({"Hs": sea["Hs"] * (1.3 + 0.3 * np.cos(np.radians(turns))), "mwd": turns})


def directional_model(table):
    fourier = cx.Dependence("fourier", {"a0": 1, "a1": 0, "b1": 0})
    height = cx.Variable(cx.distributions.Weibull, given=1, parameters={"alpha": fourier})
    structure = [height, cx.Variable(cx.distributions.VonMisesMixture)]
    return cx.HierarchicalModel.fit(table, structure=structure)


@expects("convex hull", "held at a shape", "lies far beyond")
@pytest.mark.parametrize("seam", [0, -180])
@pytest.mark.parametrize("kind", ["components", "linear", "model"])
def test_minus_30_is_330(compass, seam, kind):
    table = compass.assign(mwd=(compass["mwd"] - seam) % 360 + seam)
    if kind == "model":
        model = directional_model(table)
        assert model.pdf([2, -30]) == pytest.approx(model.pdf([2, 330])) and model.pdf([2, -30]) > 0
        assert model.marginal("mwd").pdf(-30) == pytest.approx(model.marginal("mwd").pdf(330))
        contour = cx.iform(model, 1)
    else:
        fit = cx.DirectIFORM.fit(table, space=None if kind == "linear" else kind)
        contour = fit.contour(1)
        for sector in ((-30, 30), (330, 30), (330, 390)):
            limited = fit.contour(1, limits={"mwd": sector})
            inside = limited.contains([[1.5, angle] for angle in (-20, 340, 20, 40, 320, 180)])
            assert list(inside) == [True] * 3 + [False] * 3
    assert contour.contains([[1.5, -30], [1.5, 330], [1.5, 690]]).all()
    upper = contour.design_conditions("Hs", mwd=[-30, 330])
    assert list(upper["mwd"]) == [-30, 330] and upper["Hs"][0] == pytest.approx(upper["Hs"][1])
    for angle in (-30, 330):
        assert contour.slice(mwd=angle).vertices.max() == pytest.approx(upper["Hs"][0])


@expects("lies far beyond")
def test_a_directional_model_in_radians(compass):
    radians = compass.assign(mwd=np.radians(compass["mwd"])).rename(columns={"mwd": "mwd (rad)"})
    radians.attrs = {}
    ours, theirs = (cx.iform(directional_model(t), 1) for t in (radians, compass))
    assert ours.vertices * [1, np.degrees(1)] == pytest.approx(theirs.vertices, rel=1e-4)


@expects("lies far beyond", "mild sea states exceed", "ran to its limit")
def test_a_sheltered_site_gets_narrower_bins(sea):
    calm = sea[["Hs", "Tm"]] * [0.15, np.sqrt(0.15)]
    largest = cx.iform(cx.HierarchicalModel.fit(calm), 1).vertices.max(axis=0)
    usual = cx.iform(cx.HierarchicalModel.fit(sea[["Hs", "Tm"]]), 1).vertices.max(axis=0)
    assert largest == pytest.approx(usual * [0.15, np.sqrt(0.15)], rel=0.1)


def load(hs, tp):
    return hs + 0.01 * tp


@functools.wraps(load)
def wrapper(*state):
    return load(*state)


@expects("convex hull", "lies far beyond")
@pytest.mark.parametrize(
    "response",
    [
        load,
        wrapper,
        np.vectorize(load),
        functools.partial(np.vectorize(lambda gain, hs, tp: gain * load(hs, tp)), 1),
        functools.partial(lambda hs, gain, tp: gain * load(hs, tp), gain=1),
        cx.responses.Deterministic(lambda hs, *, tp: load(hs, tp)),
    ],
)
def test_arguments_get_their_own_quantity(sea, response):
    def worst(other):
        table = sea[["Tm", "Hs"]].set_axis([other, "Hs"], axis=1)
        contour = cx.DirectIFORM.fit(table).contour(1)
        return contour.design_conditions(response=response).iloc[0]

    state = worst("Tp")
    assert state["response"] == pytest.approx(load(state["Hs"], state["Tp"]))
    for other in ("Tz", "U10", "Hmax", "mwd"):
        with pytest.raises(cx.InputError, match="the response takes"):
            worst(other)


@expects("convex hull", "lies far beyond")
@pytest.mark.parametrize("other", ["Tz", "U10", "gust", "swell_period"])
def test_the_right_place_is_not_enough(sea, other):
    contour = cx.DirectIFORM.fit(sea[["Hs", "Tm"]].set_axis(["Hs", other], axis=1)).contour(1)
    with pytest.raises(cx.InputError, match=f"tp would get '{other}'"):
        contour.design_conditions(response=load)
    assert len(contour.design_conditions(response=lambda u, v: u + v)) == 1


@expects("lies far beyond", "wind at its hub")
def test_a_wind_component_is_no_speed(sea):
    angle = np.random.default_rng(0).uniform(0, 7, len(sea))
    table = sea[["Hs"]].assign(u10=sea["U10"] * np.cos(angle), v10=sea["U10"] * np.sin(angle))
    turbine = cx.responses.WithPeriod(cx.responses.NREL5MW(), 0.03)
    outline = cx.DirectIFORM.fit(table, resolution=4).contour(1).project(["u10", "Hs"])
    for use in (
        lambda: cx.responses.contour_estimate(outline, turbine),
        lambda: cx.responses.long_term_response(table[["u10", "Hs"]], turbine, 1),
        lambda: cx.HierarchicalModel.fit(table[["u10", "Hs"]]),
    ):
        with pytest.raises(cx.InputError, match="component"):
            use()
