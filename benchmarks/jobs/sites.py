import multiprocessing
import tempfile
from pathlib import Path

import contourx as cx
import numpy as np
import xarray as xr
from distributed import Client, LocalCluster

from ..measure import peak_memory
from . import Call


def _write_years(folder: Path, rows: int) -> None:
    """Thirty hourly years at rows × 10 sites, chunked by time as ERA5 is."""
    folder.mkdir()
    factors = np.linspace(1, 1.5, rows * 10, dtype="f4").reshape(rows, 10)
    sea = cx.synthetic_record(30)
    for year, part in sea.groupby(sea.index.year):
        dims = ("time", "latitude", "longitude")
        grid = xr.Dataset(
            {n: (dims, part[n].to_numpy("f4")[:, None, None] * factors) for n in ("U10", "Hs")},
            {"time": part.index.to_numpy("M8[ns]"), dims[1]: range(rows), dims[2]: range(10)},
        )
        chunks = {"chunksizes": (min(744, len(part)), rows, 10)}
        grid.to_netcdf(folder / f"{year}.nc", encoding=dict.fromkeys(grid, chunks))


def _files(sites: int) -> Path:
    folder = Path(tempfile.gettempdir()) / f"grid-{sites}"  # The jobs of a run share it.
    if not folder.exists():
        # What the writing leaves in memory must not count against the job.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply(_write_years, (folder, sites // 10))
    return folder


def bare_read(sites: int) -> Call:
    """The floor: every value is read once, in the order in which it is stored."""
    paths = sorted(_files(sites).iterdir())

    def call() -> None:
        for path in paths:
            xr.load_dataset(path)

    return call


def grid(sites: int, workers: int, design: bool = False) -> Call:
    folder = _files(sites)
    cluster = LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None)
    client = Client(cluster)
    client.run(lambda: cx.map_sites.__name__)

    def call() -> dict[str, float]:
        result = cx.map_sites(folder, ["U10", "Hs"], client=client, design=design, space="sqrt-hs")
        assert np.isfinite(result["return_value_Hs"]).all()
        return {"memory": max(peak_memory(), *client.run(peak_memory).values())}

    return call
