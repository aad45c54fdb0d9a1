"""Exported contours, as the core reads them."""

import contourx as cx
import numpy as np
import pytest
from contourx import _core
from expected import expects


def exported(source, path, *arguments, **options):
    cx.export(source, path / "contour.txt", *arguments, **options)
    return _core.ExportedContour(str(path / "contour.txt"))


def states_of(table):
    return table.nlargest(150, "Hs").to_numpy() * np.random.default_rng(0).uniform(
        0.9, 1, (150, table.shape[1])
    )


@expects("convex hull", "lies far beyond")
@pytest.mark.parametrize(
    ("columns", "options"),
    [
        (["U10", "Hs", "dir_rel"], {"space": "wind-wave", "tail": "predictive"}),
        (["Hs", "Tm"], {"space": "hs-steepness"}),
        (["Tm", "Hs"], {"tail": "block-maxima", "block": "30d"}),
    ],
)
def test_direct_iform(sea, tmp_path, columns, options):
    fit, states = cx.DirectIFORM.fit(sea[columns], resolution=4, **options), states_of(sea[columns])
    own = exported(fit, tmp_path, 0.5)
    assert 0 < sum(inside := [own.contains(state) for state in states]) < 150
    assert inside == fit.contour(0.5).contains(states).tolist()
    assert [own.return_period_of(state) for state in states] == pytest.approx(
        fit.return_period_of(states), rel=1e-9
    )


@expects("beyond breaking", "mild sea states exceed", "ran to its limit", "times the record's")
def test_a_model_rates_states_between_its_contours(sea, tmp_path):
    model = cx.HierarchicalModel.fit(sea[["Hs", "Tm"]])
    own = exported(model, tmp_path, 20)
    for period in (0.7, 15, 30, 700):
        states = model.contour(period).vertices[[0, 100, -100]]
        assert [own.return_period_of(state) for state in states] == pytest.approx(
            [period] * 3, rel=0.03
        )
        assert [own.contains(state) for state in states] == [period < 20] * 3


@expects("lies far beyond")
def test_a_contour_alone_rates_nothing(sea_fit, tmp_path):
    own = exported(sea_fit.contour(1).project(["Hs", "Tm"]), tmp_path)
    assert own.contains([2, 7]) and not own.contains([30, 7]) and not own.contains([np.nan, 7])
    with pytest.raises(cx.InputError, match="Export its fit"):
        own.return_period_of([2, 7])


def test_the_first_format_is_still_read(request):
    own = _core.ExportedContour(str(request.config.rootpath / "tests/saved/v1/exported.txt"))
    assert (
        own.contains([1, 5])
        and not own.contains([9, 5])
        and own.return_period_of([4, 8]) == pytest.approx(0.8158507)
    )


@expects("convex hull", "seasonally lopsided", "times the record's")
def test_units_doubts_and_directions_of_any_turn(tmp_path):
    table = cx.synthetic_record(6, direction=True)[["Hs", "MWD"]]
    table.attrs["units"] = {"Hs": "m", "MWD": "deg"}
    fit = cx.DirectIFORM.fit(table[table.index.month > 3], resolution=4)
    with pytest.warns(cx.ContourxWarning) as caught:
        contour = fit.contour(100)
    loaded = exported(fit, tmp_path, 100)
    assert loaded.units == ["m", "deg"]
    assert {"missing_season", "far_beyond"} <= {doubt.kind for doubt in loaded.doubts}
    assert {str(w.message) for w in caught} <= {doubt.message for doubt in loaded.doubts}
    for state in ([1, -90], [1, 270], [1, 630]):
        assert loaded.contains(state) and contour.contains(state)
    assert loaded.return_period_of([5, -90]) == pytest.approx(fit.return_period_of([5, 270]))


def test_the_second_format_is_still_read(request):
    loaded = _core.ExportedContour(str(request.config.rootpath / "tests/saved/v2/exported.txt"))
    assert loaded.contains([1, -90]) and not loaded.contains([30, -90])
    assert loaded.units == ["m", "deg"]
    assert "far_beyond" in [doubt.kind for doubt in loaded.doubts]
