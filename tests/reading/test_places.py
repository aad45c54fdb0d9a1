import zipfile

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xarray as xr
from expected import expects

TIMES = pd.date_range("2000-01-01", periods=12, freq="h").as_unit("ns")
LATS, NAMES = np.array([55.0, 55.5, 60]), ["A", "B", "C"]
LONG = pd.DataFrame(
    {"time": TIMES.repeat(3), "station": NAMES * 12, "lat": np.tile(LATS, 12), "lon": 3.0,
     "Hs": np.tile([1.0, 2, 3], 12)}
)  # fmt: skip


def stations(layout):
    marks = {"lat": ("station", LATS), "lon": ("station", [3.0] * 3)}
    marks["name"] = ("station", np.array(NAMES, "S4"), {"cf_role": "timeseries_id"})
    rows = LONG.sort_values("station") if layout == "contiguous" else LONG
    series = {name: ("obs", rows[name].to_numpy()) for name in ("time", "Hs")}
    if layout == "contiguous":
        return xr.Dataset(
            series | marks | {"n": ("station", [12] * 3, {"sample_dimension": "obs"})}
        )
    if layout == "indexed":
        index = ("obs", [0, 1, 2] * 12, {"instance_dimension": "station"})
        return xr.Dataset(series | marks | {"i": index})
    if layout == "flat":
        return xr.Dataset(
            {
                name: ("row", np.array(own.tolist() if name == "station" else own))
                for name, own in LONG.items()
            }
        )
    square = {name: (("station", "obs"), own.reshape(12, 3).T) for name, (_, own) in series.items()}
    return xr.Dataset(square | marks)


@pytest.mark.parametrize("layout", ["csv", "parquet", "contiguous", "indexed", "flat", "own times"])
def test_one_of_several_places(tmp_path, layout):
    path = tmp_path / "stations"
    if layout in ("csv", "parquet"):
        getattr(LONG, f"to_{layout}")(path, index=False)
    else:
        stations(layout).to_netcdf(path)
    for options in ({"point": (55.4, 3)}, {"station": "b"}):
        table = cx.read(path, "Hs", **options)
        assert (table.Hs.tolist(), table.index.tolist()) == ([2] * 12, TIMES.tolist())
        assert table.attrs["point"] == (55.5, 3)
    with pytest.raises(cx.InputError, match="3 places: 'A' at 55° N, 3° E; 'B'.*point="):
        cx.read(path)
    with pytest.raises(cx.InputError, match="no station 'D'"):
        cx.read(path, station="D")


@expects("km from the point")
def test_places_known_by_one_thing_only(read):
    by_position, by_name = (LONG.drop(columns=own) for own in ("station", ["lat", "lon"]))
    assert read(by_position.to_csv(index=False), "Hs", point=(59, 3)).Hs.tolist() == [3] * 12
    in_turn = by_position.sort_values("lat").assign(time=pd.date_range("2000", periods=36))
    for table, words in ((by_position, "point="), (by_name, "station="), (in_turn, "places")):
        with pytest.raises(cx.InputError, match=words):
            read(table.to_csv(index=False))


@expects("follow one another")
def test_columns_that_only_sound_like_stations(read):
    table = pd.DataFrame({"buoy": np.arange(12) / 7, "model": 1.0}, TIMES.rename("time"))
    assert read(table.to_csv()).shape == (12, 2)
    replaced = table.assign(buoy=["old"] * 6 + ["new"] * 6, lat=50.0, lon=3.0).to_csv()
    assert (len(read(replaced, "model")), len(read(replaced, "model", station="new"))) == (12, 6)


@expects("taken as gaps")
def test_a_buoy_on_its_mooring_is_one_place(read, tmp_path):
    swing = 50 + np.random.default_rng(0).normal(0, 0.001, 12)
    table = pd.DataFrame({"lat": np.r_[swing[:-1], 9999], "lon": -5.0, "Hs": 1.0}, TIMES)
    assert len(read(table.to_csv(index_label="time"), "Hs")) == 12

    heights = np.full((12, 3), np.nan)
    heights[:, 1] = 2
    flags = np.where(np.isnan(heights), 9, 1).astype("i1")
    flags[4, 1] = 4
    variables = {"VHM0": (("TIME", "DEPTH"), heights), "VHM0_QC": (("TIME", "DEPTH"), flags)}
    coordinates = {"TIME": TIMES, "LATITUDE": swing, "LONGITUDE": swing - 55}
    xr.Dataset(variables, coordinates).to_netcdf(tmp_path / "mooring.nc")
    found = cx.read(tmp_path / "mooring.nc", "Hs").Hs
    assert found.fillna(0).tolist() == [2] * 4 + [0] + [2] * 7


@pytest.mark.parametrize("form", ["nc", "csv", "title"])
def test_files_of_distant_places_do_not_join(tmp_path, form):
    for k, lat in enumerate((50.0, 59.0)):
        table = pd.DataFrame({"Hs": k + 1.0}, (TIMES + pd.Timedelta(days=k)).rename("time"))
        if form == "nc":
            table.to_xarray().assign_coords(lat=lat, lon=3.0).to_netcdf(tmp_path / f"{k}.nc")
        elif form == "csv":
            table.assign(lat=lat, lon=3.0).to_csv(tmp_path / f"{k}.csv")
        else:
            (tmp_path / f"{k}.csv").write_text(f"# Lat: {lat} Lon: 3.0\n{table.to_csv()}")
    with pytest.raises(cx.InputError, match="1,001 km away"):
        cx.read(tmp_path, "Hs")
    assert cx.read(tmp_path, "Hs", point=(59, 3)).Hs.tolist() == [2] * 12


@pytest.mark.parametrize("located", [True, False])
def test_stations_in_another_order(tmp_path, located):
    for k, order in enumerate(([0, 1, 2], [2, 0, 1])):
        variables = {"Hs": (("time", "station"), np.tile(np.add(order, 1.0), (12, 1)))}
        variables["station_name"] = ("station", np.array(NAMES)[order])
        if located:
            variables |= {"lat": ("station", LATS[order]), "lon": ("station", [3.0] * 3)}
        coordinates = {"time": TIMES + pd.Timedelta(days=k), "station": [1, 2, 3]}
        xr.Dataset(variables, coordinates).to_netcdf(tmp_path / f"{k}.nc")
    assert cx.read(tmp_path, "Hs", station="B").Hs.tolist() == [2] * 24
    other = cx.read(tmp_path, "Hs", point=(55.5, 3)).Hs if located else cx.read(tmp_path).Hs_B
    assert other.tolist() == [2] * 24


def test_structs_with_one_name_are_told_apart(tmp_path):
    days = 730486 + np.arange(12) / 24
    sites = {
        "north": {"time": days, "Hs": days * 0 + 1},
        "south": {"time": days[:5], "Hs": [2] * 5},
    }
    scipy.io.savemat(tmp_path / "sites.mat", sites)
    assert cx.read(tmp_path / "sites.mat").count().to_dict() == {"north.Hs": 12, "south.Hs": 5}
    with pytest.raises(cx.InputError, match="north.Hs.*south.Hs"):
        cx.read(tmp_path / "sites.mat", "Hs")


def on_grid(step, **variables):
    lats, lons = np.arange(51, 49.9, -step), np.arange(0, 1.1, step)
    field = np.ones((12, 1, 1)) * (lats[:, None] - 49 + lons / 10)
    dims = ("valid_time", "latitude", "longitude")
    arrays = {name: (dims, factor * field) for name, factor in variables.items()}
    return xr.Dataset(arrays, dict(zip(dims, (TIMES, lats, lons), strict=True)))


@pytest.mark.parametrize("zipped", [False, True])
def test_wind_and_waves_on_their_own_grids(tmp_path, zipped, recwarn):
    for name, step, factor in (("u10", 0.25, -3), ("v10", 0.25, -4), ("swh", 0.5, 1)):
        on_grid(step, **{name: factor}).to_netcdf(tmp_path / f"{name}.nc")
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        for path in tmp_path.glob("*.nc"):
            archive.write(path, path.name)
    source = tmp_path / ("era5.zip" if zipped else "*.nc")
    table = cx.read(source, ["U10", "Hs", "wind direction"], point=(50.3, 0.3))
    assert table.iloc[0].tolist() == pytest.approx([5 * 1.275, 1.55, 36.87], abs=1e-3)
    assert len(table) == 12
    assert not [w for w in recwarn if w.category is cx.DataWarning]
