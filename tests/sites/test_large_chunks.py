"""A compressed chunk that is too large to hold is streamed."""

import tracemalloc

import contourx as cx
import numpy as np
import pytest
import xarray as xr
from contourx._reading import large_chunks
from contourx._reading.netcdf_files import open_dataset


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(large_chunks, "LARGE_CHUNK_BYTES", 10_000)
    monkeypatch.setattr(large_chunks, "_PIECE_BYTES", 20_000)


def written(path, shape, **encoding):
    hs = np.random.default_rng(0).gamma(4, 0.5, shape).round(2).astype("f4")
    hs[5, 1] = np.nan
    coords = {
        "time": np.arange(shape[0]).astype("M8[h]").astype("M8[ns]"),
        "lat": np.arange(shape[1]) / 4,
        "lon": np.arange(shape[2]) / 4,
    }
    xr.Dataset({"Hs": (tuple(coords), hs)}, coords).to_netcdf(
        path, encoding={"Hs": {"zlib": True, "complevel": 1, **encoding}}
    )
    return path


@pytest.mark.parametrize(
    "more",
    [
        {"shuffle": False},
        {"shuffle": True},
        {"dtype": "i2", "scale_factor": 0.01, "_FillValue": -1},
    ],
)
def test_streamed_values_are_the_librarys(tmp_path, more):
    path = written(tmp_path / "grid.nc", (700, 9, 11), chunksizes=(300, 5, 11), **more)
    ours, theirs = open_dataset(path).Hs, xr.load_dataset(path).Hs
    for key in (np.s_[:], np.s_[250:650:3, 4], np.s_[5, [7, 1, 1], -2:], np.s_[699, 8, 10]):
        np.testing.assert_array_equal(ours[key], theirs[key])
    np.testing.assert_allclose(cx.read(path, ["Hs"], point=(1, 2)).Hs, theirs[:, 4, 8], rtol=1e-6)


def test_memory_follows_the_part_and_damage_is_found(tmp_path, monkeypatch):
    path = written(tmp_path / "grid.nc", (3000, 30, 40), chunksizes=(3000, 30, 40))
    streams = []
    monkeypatch.setattr(
        large_chunks._Stream,
        "verify",
        lambda own, verify=large_chunks._Stream.verify: streams.append(verify(own)),
    )
    with open_dataset(path) as dataset:
        dataset.Hs[0, 0, 0].to_numpy()
        tracemalloc.start()
        dataset.Hs[100:110].to_numpy()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert len(streams) == 2 and peak < 3000 * 30 * 40 * 4 / 3
    content = bytearray(path.read_bytes())
    content[len(content) // 2 : len(content) // 2 + 50] = bytes(50)
    (tmp_path / "damaged.nc").write_bytes(content)
    with pytest.raises(cx.InputError, match="damaged"):
        cx.read(tmp_path / "damaged.nc", ["Hs"], point=(1, 2))
