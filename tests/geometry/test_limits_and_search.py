"""Limits on any contour, the largest response, and folded directions."""

import contourx as cx
import numpy as np
import pytest
from expected import expects

LIMITS = {"Hs": (1, 12), "Tz": (None, 12.5), "steepness": 0.06}


def within(states):
    hs, tz = states[["Hs", "Tz"]].to_numpy().T
    slack = 1 + 1e-6
    return (
        (hs * slack >= 1)
        & (hs <= 12 * slack)
        & (tz <= 12.5 * slack)
        & (2 * np.pi * hs / 9.81 / tz**2 <= 0.06 * slack)
    )


@pytest.fixture(scope="module")
def model(sea):
    return cx.HierarchicalModel.fit(sea[["U10", "Hs", "Tm"]].rename(columns={"Tm": "Tz"}))


@expects("beyond breaking")
@pytest.mark.parametrize(
    "draw", [cx.iform, cx.isorm, cx.constant_density, cx.direct_sampling, cx.highest_density]
)
def test_limits_on_a_model_s_contour(draw, tmp_path):
    vanem = cx.published_model("vanem-2012")
    whole, cut = (draw(vanem, 25, state_duration=3, limits=own) for own in (None, LIMITS))
    states = (
        whole.to_frame()
        .iloc[:0]
        .assign(
            **dict(
                zip(
                    ["Hs", "Tz"], np.random.default_rng(0).uniform(0, 18, (2, 100_000)), strict=True
                )
            )
        )
    )
    expected = whole.contains(states) & within(states)
    cut.save(tmp_path / "cut.json")
    assert (cx.load(tmp_path / "cut.json").contains(states) == expected).all()
    assert cut.area == pytest.approx(expected.mean() * 18**2, rel=0.025)
    assert within(cut.to_frame()).all() and cut.extent().Tz["max"] == pytest.approx(12.5)


def test_limits_on_a_surface_and_an_open_curve(model):
    whole, cut = (cx.iform(model, 5, limits=own) for own in (None, {"Tz": (5, 9)}))
    assert cut.extent().Tz.tolist() == pytest.approx([5, 9])
    assert cut.slice(Tz=8).area == pytest.approx(whole.slice(Tz=8).area, rel=0.01)
    curve = cx.and_contour(
        cx.published_model("vanem-2012"), 1, state_duration=3, limits={"Hs": (4, 9)}
    )
    assert curve.extent().Hs.tolist() == pytest.approx([4, 9])
    with pytest.raises(cx.InputError, match="leave nothing"):
        cx.iform(model, 5, limits={"Tz": (90, 99)})


@pytest.fixture(scope="module")
@expects("convex hull", "lies far beyond")
def solids(sea, sea_fit, model):
    fit = cx.DirectIFORM.fit(sea[["U10", "Hs", "Tm"]], space="sqrt-hs")
    linear = cx.DirectIFORM.fit(sea[["U10", "Hs", "Tm"]]).contour(5, limits={"steepness": 0.06})
    contours = fit.contour(5), sea_fit.contour(5), cx.iform(model, 5), linear
    return [(contour, contour.project(["Hs", contour.names[-1]])) for contour in contours]


@pytest.mark.parametrize(
    ("natural", "damping"),
    np.random.default_rng(0).uniform([3, 0.01], [11, 0.05], (8, 2)).round(3).tolist(),
)
def test_a_narrow_resonance_is_found(solids, natural, damping):
    def response(hs, period):
        ratio = natural / np.maximum(period, 0.1)
        return hs / np.hypot(1 - ratio**2, 2 * damping * ratio)

    for contour, outline in solids:
        edge = np.linspace(outline.vertices, np.roll(outline.vertices, -1, axis=0), 200).reshape(
            -1, 2
        )
        found = contour.design_conditions(response=response).iloc[0]
        assert found["response"] == pytest.approx(response(*edge.T).max(), rel=0.02)


@expects("lies far beyond")
@pytest.mark.parametrize(
    "columns", [["Hs", "dir_rel"], ["U10", "Hs", "dir_rel"], ["U10", "Hs", "dir_rel", "Tm"]]
)
def test_folded_directions_reach_the_fold(sea, columns):
    signed = sea[columns].assign(
        dir_rel=sea.dir_rel * np.where(np.arange(len(sea)) // 240 % 2, 1, -1)
    )
    fits = [
        cx.DirectIFORM.fit(table, space="wind-wave", resolution=6)
        for table in (sea[columns], signed)
    ]
    at = {"U10": [11]} if "U10" in columns else {}
    folded, mirrored = (fit.contour(2).design_conditions("Hs", dir_rel=[0], **at) for fit in fits)
    assert folded.Hs[0] == pytest.approx(mirrored.Hs[0], rel=0.04)
    contour = fits[0].contour(2)
    if "Tm" in columns:
        assert contour.project(columns[:3]).contains(folded).all()
        period = contour.slice(U10=11, dir_rel=0, Hs=0.999 * folded.Hs[0]).vertices.mean()
        folded = folded.assign(Hs=0.999 * folded.Hs, Tm=period)
    assert (
        contour.contains(folded).all()
        and not contour.contains(folded.assign(Hs=1.02 * folded.Hs)).any()
    )
    assert fits[0].return_period_of(folded) == pytest.approx(2, rel=0.03)


def test_aligned_seas_of_the_celtic_sea(celtic_fit):
    found = celtic_fit.contour(50).design_conditions("Hs", U10=[11], dir_rel=[0])
    assert found.Hs[0] == pytest.approx(7.31, rel=0.03)


def test_a_resonance_at_three_seconds_in_the_celtic_sea(celtic):
    def response(hs, tm):
        return hs / np.hypot(1 - (3 / tm) ** 2, 0.04 * 3 / tm)

    contour = cx.DirectIFORM.fit(celtic[["U10", "Hs", "Tm"]], space="sqrt-hs").contour(50)
    found, flat = (
        c.design_conditions(response=response).iloc[0, -1]
        for c in (contour, contour.project(["Hs", "Tm"]))
    )
    assert found >= 0.9999 * flat and found == pytest.approx(27.5, rel=0.01)
