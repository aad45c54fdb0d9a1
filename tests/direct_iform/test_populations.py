"""Storms of several populations, each with its own tail."""

from unittest import mock

import contourx as cx
import numpy as np
import pandas as pd
import pytest
from contourx._cli import main
from expected import expects
from matplotlib.figure import Figure
from scipy import stats

SITE = (20.0, 179.5)


@pytest.fixture(scope="module")
def mixed():
    """Thirty years with a cyclone in each."""
    table, random = cx.synthetic_record(30)[["Hs", "Tm"]][::3].copy(), np.random.default_rng(3)
    near = pd.Series(False, table.index, name="cyclones")
    for year in range(30):
        rows = slice(middle := 2922 * year + 1900 - 8, middle + 17)
        hs = (4 + random.exponential(3)) * np.exp(-((np.arange(-8, 9) / 4) ** 2)) + 0.5
        table.iloc[rows] = np.c_[hs, 3.6 * np.sqrt(hs) + 1]
        near.iloc[rows] = True
    return table, near


def test_the_rates_add_up(mixed):
    table, near = mixed
    fit = cx.DirectIFORM.fit(table.Hs, directions=[[1]], populations=near, shape_bounds=(-1, 1))
    level = cx.return_value(table.Hs, 3, populations=near, shape_bounds=(-1, 1))
    rows, rate = cx.decluster(table.Hs.to_numpy(), 16), 0
    for label, share in ((False, 0.1), (True, 0.6)):
        peaks = table.Hs.to_numpy()[rows][near.to_numpy()[rows] == label]
        threshold = np.quantile(peaks, 1 - share, method="weibull")
        excesses = peaks[peaks > threshold] - threshold
        rate += (
            len(excesses)
            / fit.years
            * stats.genpareto(*stats.genpareto.fit(excesses, floc=0)).sf(level - threshold)
        )
    assert rate == pytest.approx(1 / 3, rel=1e-3)
    assert fit.populations == ["other", "cyclones"]
    assert fit.return_period_of(level) == pytest.approx(3)
    assert (fit.population_values(3).to_numpy() < fit.return_values(3)).all()


@expects("convex hull", "held at a shape", "stand apart")
@pytest.mark.parametrize("tail", ["likelihood", "predictive"])
def test_one_label_changes_nothing(sea, tail):
    one, none = (
        cx.DirectIFORM.fit(sea[["Hs", "Tm"]], tail=tail, populations=labels)
        for labels in (["a"] * len(sea), None)
    )
    assert (one.return_values(50) == none.return_values(50)).all()


@pytest.mark.parametrize("tail", ["likelihood", "predictive"])
def test_contours_bands_and_files(mixed, tail, tmp_path):
    table, near = mixed
    fit = cx.DirectIFORM.fit(
        table.assign(kind=np.where(near, "TC", "ET")),
        populations="kind",
        space="sqrt-hs",
        tail=tail,
    )
    contour, again = fit.contour(20), fit.bootstrap(40)
    assert contour.extent().Hs["max"] == pytest.approx(4.5 + 3 * np.log(20), rel=0.2)
    assert fit.return_period_of(contour.vertices[contour.vertices[:, 0] > 6]) == pytest.approx(
        20, rel=1e-6
    )
    low, high = (edge.extent().Hs["max"] for edge in again.band(20))
    assert low < 0.95 * contour.extent().Hs["max"] < high / 1.1
    again.save(tmp_path / "fit.json")
    loaded = cx.load(tmp_path / "fit.json")
    assert (
        loaded.return_values(20) == again.return_values(20)
    ).all() and loaded.fit.populations == ["ET", "TC"]
    cx.export(fit, tmp_path / "contour.txt", 20)
    assert (tmp_path / "contour.txt").read_text().count(" planes ") > 20


def test_too_few_storms(mixed):
    table, near = mixed
    early = table.index.year < table.index.year[0] + 6
    with pytest.raises(cx.InputError, match=r"'cyclones' has 6 storms.*longer record"):
        cx.return_value(table.Hs, 50, populations=near & early)
    with pytest.warns(cx.FitWarning, match="fitted with the others"):
        cx.DirectIFORM.fit(table.Hs, directions=[[1]], populations=near, where=early)
    with pytest.raises(cx.InputError, match="label for each"):
        cx.return_value(table.Hs, 50, populations=[True, False])


@expects("does not determine")
def test_help_to_choose(mixed):
    table, near = mixed
    with pytest.warns(cx.FitWarning, match="stand apart.*populations="):
        cx.DirectIFORM.fit(table, tail="predictive")
    found = cx.validate(
        table, methods=["direct-iform-predictive"], return_periods=[20], populations=near
    ).table
    assert found.populations.tolist() == [1, 2] and found.severe_ratio[1] < found.severe_ratio[0]
    values = (
        cx.design_basis(table, populations=near, bootstrap=0, splits=0)
        .tables["populations"]
        .query("variable == 'Hs'")
    )
    assert (values["combined"] >= values[["other alone", "cyclones alone"]].max(axis=1)).all()


@expects("does not determine", "deserve doubt")
def test_labels_follow_averaged_states_into_the_report(mixed, tmp_path):
    table, near = mixed
    basis = cx.design_basis(table, populations=near, average="6h", bootstrap=0, splits=0)
    storms = basis.tables["largest storms"]
    assert (storms.population == "cyclones").tolist() == near[pd.to_datetime(storms.time)].tolist()
    with mock.patch.object(Figure, "savefig", autospec=True, side_effect=Figure.savefig) as saved:
        basis.save(tmp_path / "report.html")
    lines = [line for call in saved.call_args_list for ax in call.args[0].axes for line in ax.lines]
    tops = [line.get_ydata().max() for line in lines if line.get_label() == "cyclones"]
    assert tops == pytest.approx([storms.filter(regex="^Hs").max().item()] * 2)


def test_a_column_of_labels_on_the_command_line(mixed, tmp_path):
    table, near = mixed
    table.assign(kind=np.where(near, "TC", "ET")).to_csv(tmp_path / "sea.csv")
    job = [
        "--vars",
        "Hs",
        "Tm",
        "--populations",
        "kind",
        "--save-model",
        "--no-plots",
        "--out",
        str(tmp_path),
    ]
    assert main(["contour", str(tmp_path / "sea.csv"), *job]) == 0
    assert cx.load(tmp_path / "model.json").populations == ["ET", "TC"]


@pytest.fixture
def tracks(tmp_path):
    """A storm crosses the date line at 1° an hour, with blank winds between two known ones."""
    rows = [
        "SID,BASIN,ISO_TIME,LAT,LON,WMO_WIND,USA_WIND",
        " , , ,degrees_north,degrees_east,kts,kts",
    ]
    for hour, longitude, wind in ((0, 170, 50), (6, 176, " "), (12, -178, " "), (18, -172, 50)):
        rows.append(f"A,NA,2001-08-10 {hour:02}:00:00,20,{longitude},{wind}, ")
    rows += ["weak,NA,2001-09-01 00:00:00,20,179.5, ,25", "far,NA,2003-09-01 00:00:00,35,150,90,90"]
    (tmp_path / "tracks.csv").write_text("\n".join(rows) + "\n")
    return tmp_path / "tracks.csv"


def test_near_cyclones(tracks):
    times = pd.date_range("2001-01-01", "2001-12-31", freq="h")
    near = cx.near_cyclones(times, tracks, point=SITE, radius=200, window="2h")
    assert (
        near.index[near].tolist()
        == pd.date_range("2001-08-10 06:00", "2001-08-10 13:00", freq="h").tolist()
    )
    zoned = cx.near_cyclones(
        times.tz_localize("UTC").tz_convert("Asia/Tokyo"),
        tracks,
        point=(20, -180.5),
        radius=200,
        window="2h",
    )
    assert zoned.tolist() == near.tolist()


def test_tracks_must_cover_the_record(tracks):
    with pytest.raises(cx.InputError, match="2001 to 2003.*such as 1999"):
        cx.near_cyclones(pd.date_range("1999", "2002", freq="D"), tracks, point=SITE)
    with pytest.warns(cx.DataWarning, match="no cyclone anywhere in 2002"):
        cx.near_cyclones(pd.date_range("2001", "2003", freq="D"), tracks, point=SITE)
    with pytest.raises(cx.InputError, match="basin"):
        cx.near_cyclones(pd.date_range("2001", "2003", freq="D"), tracks, point=(29, -88))


@expects("repeat a time", "rows were dropped")
def test_the_gulf_of_mexico(data):
    heights = cx.read(data / "ndbc-42040", "Hs")
    near = cx.near_cyclones(heights.index, data / "cyclones-atlantic.csv.gz", point=(29.2, -88.2))
    found = cx.validate(
        heights, methods=["direct-iform-predictive"], return_periods=[50], populations=near
    ).table
    assert found.severe_ratio[1] < 2 < found.severe_ratio[0] and found.loss[1] < found.loss[0]
