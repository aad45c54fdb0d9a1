import os

import contourx as cx
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from contourx._cli import main
from expected import expects

QUICK = {"scheduler": "serial", "return_periods": 1, "resolution": 2}


@pytest.fixture(scope="module")
def one(sea):
    return sea[["U10", "Hs"]][:26_298:6].rename_axis("time")


@pytest.fixture(scope="module")
@expects("lies far beyond")
def level(one):
    return cx.DirectIFORM.fit(one, resolution=2).contour(1).extent().loc["max"]


def heights(source, variables=("U10", "Hs"), **options):
    result = cx.map_sites(source, variables, **QUICK, **options)
    return result.return_value_Hs.to_numpy().ravel()


def listed(one, factors=(1.0, 2, 3)):
    dims = ("time", "station")
    variables = {name: (dims, np.outer(own, factors)) for name, own in one.items()}
    return xr.Dataset(variables, {"time": one.index.to_numpy()})


def batch(source, out, *more):
    return main(["batch", str(source), "--out", str(out), "--scheduler", "serial", "--no-plots",
                 "--return-periods", "1", *(more or ("--vars", "U10", "Hs"))])  # fmt: skip


@pytest.mark.parametrize("chunked", [False, True])
def test_wind_and_waves_on_their_own_grids(one, level, tmp_path, chunked):
    for name, step, series in (("u10", 0.25, 0.6 * one.U10), ("v10", 0.25, -0.8 * one.U10),
                               ("swh", 0.5, one.Hs)):  # fmt: skip
        lats, lons = np.arange(51, 50.4, -step), np.arange(0, 1.1, step)
        values = series.to_numpy()[:, None, None] * (lats[:, None] - 49 + lons)
        dims = ("valid_time", "latitude", "longitude")
        coordinates = dict(zip(dims, (one.index.to_numpy(), lats, lons), strict=True))
        encoding = {name: {"chunksizes": (500, 1, 1)}} if chunked else {}
        xr.Dataset({name: (dims, values)}, coordinates).to_netcdf(
            tmp_path / f"{name}.nc", encoding=encoding
        )
    result = cx.map_sites(tmp_path, ["U10", "Hs"], **QUICK).squeeze()
    factors = np.array([[2, 2.5, 3], [1.5, 2, 2.5]])
    assert result.return_value_Hs.to_numpy() == pytest.approx(factors * level.Hs)
    assert result.return_value_U10.to_numpy() == pytest.approx(factors * level.U10)


@pytest.mark.parametrize("known_by", ["name", "position"])
def test_stations_in_another_order(one, level, tmp_path, known_by):
    marks = {"station_name": ("station", ["A", "B", "C"])}
    if known_by == "position":
        marks = {"lat": ("station", [50.0, 51, 52]), "lon": ("station", [3.0] * 3)}
    whole = listed(one).assign(marks)
    whole.isel(time=slice(2000)).to_netcdf(tmp_path / "0.nc")
    whole.isel(time=slice(2000, None), station=[2, 0, 1]).to_netcdf(tmp_path / "1.nc")
    assert heights(tmp_path) == pytest.approx(level.Hs * np.arange(1, 4))
    whole.isel(station=[0, 1]).to_netcdf(tmp_path / "2.nc")
    with pytest.raises(cx.InputError, match="its places are not those of"):
        heights(tmp_path)


def test_a_long_table_of_places(one, level, tmp_path):
    rows = pd.concat([(k * one).assign(lat=50 + k, lon=3) for k in (1, 2)])
    rows.to_csv(tmp_path / "long.csv")
    assert heights(tmp_path / "long.csv") == pytest.approx([level.Hs, 2 * level.Hs])


@expects("lies far beyond", "taken as gaps")
def test_a_grid_is_screened_as_a_file_is(one, tmp_path):
    data = listed(one)
    data["Hs_QC"] = xr.ones_like(data.Hs, "i1")
    data.Hs[100], data.Hs_QC[100], data.Hs[200] = 22, 4, 50
    data.Hs.attrs["valid_max"] = 40.0
    data.to_netcdf(tmp_path / "flagged.nc")
    alone = cx.read(tmp_path / "flagged.nc", ["U10_0", "Hs_0"])
    assert alone.Hs_0.isna().sum() == 2
    expected = cx.DirectIFORM.fit(alone, resolution=2).contour(1).extent().Hs_0["max"]
    assert heights(tmp_path / "flagged.nc")[0] == pytest.approx(expected)


def test_a_folder_of_sites_has_one_unit(one, level, tmp_path):
    one.to_csv(tmp_path / "a.csv", header=["U10", "Hs (m)"])
    (one / [1, 0.3048]).to_csv(tmp_path / "b.csv", header=["U10", "Hs (ft)"])
    result = cx.map_sites(tmp_path, ["U10", "Hs"], upper="Hs", at={"U10": [12]}, **QUICK)
    assert result.return_value_Hs.attrs["units"] == "m"
    assert result.return_value_Hs.to_numpy().ravel() == pytest.approx([level.Hs] * 2)
    assert np.ptp(result.upper_Hs.to_numpy()) < 1e-6


@pytest.mark.skipif(os.name == "nt" or os.uname().sysname == "Darwin", reason="names are Unicode")
def test_site_files_with_bounds_and_old_names_by_position(one, tmp_path):
    (folder := tmp_path / "sites").mkdir()
    site = one.set_axis(one.index.as_unit("ns")).to_xarray()
    site["time_bnds"] = (("time", "nv"), np.c_[site.time, site.time])
    for name in (b"a.nc", b"bou\xe9e.nc"):
        site.to_netcdf(folder / "new.nc")
        (folder / "new.nc").rename(folder / os.fsdecode(name))
    out = tmp_path / os.fsdecode(b"r\xe9sultat")
    assert batch(folder, out, "--vars", "0", "1") == 0
    result = xr.load_dataset((out / "sites.nc").rename(tmp_path / "sites.nc"))
    assert result.site.to_numpy().tolist() == ["a.nc", "bouée.nc"]
    assert (result.return_value_Hs > 3).all()


@pytest.mark.parametrize("damage", ["truncated", "chunk"])
def test_a_damaged_grid_is_refused(one, tmp_path, capsys, damage):
    path = tmp_path / "grid.nc"
    if damage == "truncated":
        listed(one).to_netcdf(path, format="NETCDF3_64BIT")
        path.write_bytes(path.read_bytes()[:-40])
    else:
        listed(one).to_netcdf(
            path, encoding={n: {"zlib": True, "chunksizes": (500, 3)} for n in one}
        )
        raw = path.read_bytes()
        path.write_bytes(raw[: len(raw) // 3] + bytes(200) + raw[len(raw) // 3 + 200 :])
    assert batch(path, tmp_path / "out") == 2
    assert "grid.nc" in (said := capsys.readouterr().err)
    assert "truncated or damaged" in said


@pytest.mark.parametrize("kind", ["dataset", "netcdf", "zarr"])
def test_a_failed_write_resumes_but_not_on_changed_data(one, tmp_path, monkeypatch, kind):
    def source(change):
        data, path = listed(one), tmp_path / "data"
        data.Hs[2000, 1] += change
        if kind == "dataset":
            return data
        times = (path.stat().st_atime_ns, path.stat().st_mtime_ns) if change else None
        data.to_zarr(path, mode="w") if kind == "zarr" else data.to_netcdf(path)
        if times:
            os.utime(path, ns=times)
        return path

    def full_disk(*_, **__):
        raise RuntimeError("NetCDF: HDF error")

    first = source(0)
    with monkeypatch.context() as patch:
        patch.setattr(xr.Dataset, "to_netcdf", full_disk)
        for _ in range(2):
            with pytest.raises(cx.InputError, match="cannot write.*resumes"):
                heights(first, out=tmp_path / "out.nc")
    with pytest.raises(cx.InputError, match="differs in: data"):
        heights(source(1), out=tmp_path / "out.nc")


def test_a_run_without_a_contour_keeps_the_earlier_result(one, tmp_path, capsys):
    listed(one).to_netcdf(tmp_path / "good.nc")
    listed(one[:40]).to_netcdf(tmp_path / "short.nc")
    assert batch(tmp_path / "good.nc", tmp_path / "out") == 0
    before = (tmp_path / "out/sites.nc").read_bytes()
    assert batch(tmp_path / "short.nc", tmp_path / "out") == 1
    assert "The earlier sites.nc is kept" in capsys.readouterr().err
    assert (tmp_path / "out/sites.nc").read_bytes() == before
