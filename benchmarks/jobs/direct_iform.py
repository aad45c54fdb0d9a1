import compileall
import gzip
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import contourx as cx
import numpy as np
import pandas as pd
from contourx._direct_iform.fit import fitted_of

from . import DATA, Call, record

CELTIC, COLUMNS, PERIODS = "Data_Celtic_Sea.mat", ["U10", "Hs", "dir_rel", "Tm"], (1, 5, 50)


def working_variables() -> pd.DataFrame:
    wind, hs, direction, period = record(CELTIC, COLUMNS).to_numpy().T
    along, across = (np.sqrt(hs) * f(np.radians(direction)) for f in (np.cos, np.sin))
    return pd.DataFrame({"U10": wind, "HL": along, "HT": across, "Tm": period})


def snoopy() -> Call:
    from Snoopy.Statistics import DirectIform

    table = working_variables()

    def call() -> None:
        fit = DirectIform(
            table, npoints=11, duration=len(table) / 8766, window_int=97, threshold_q=0.9
        )
        fit.fit_projections()
        for period in PERIODS:
            fit.extract_contour(period)

    return call


def fit_and_contours(size: int = 1, threads: int = 2) -> Call:
    """From the same four variables that Snoopy is given, to the vertices."""
    table = pd.concat([working_variables()] * size, ignore_index=True)

    def call() -> None:
        fit = cx.DirectIFORM.fit(table, time_step="1h", threads=threads)
        for contour in fit.contours(PERIODS):
            assert len(contour.vertices)

    return call


def tail(name: str) -> Call:
    table = record(CELTIC, COLUMNS)
    return lambda: cx.DirectIFORM.fit(table, space="wind-wave", tail=name).return_values(50)


def gulf(apart: bool) -> Call:
    table = record("ndbc-42040", ["WSPD", "WVHT", "APD"])
    near = cx.near_cyclones(table.index, DATA / "cyclones-atlantic.csv.gz", point=(29.2, -88.2))
    labels = near if apart else None
    return lambda: cx.DirectIFORM.fit(
        table, space="sqrt-hs", tail="predictive", populations=labels
    ).return_values(50)


def physical() -> Call:
    table = record(CELTIC, COLUMNS)
    return lambda: [
        contour.vertices
        for contour in cx.DirectIFORM.fit(table, space="wind-wave").contours(PERIODS)
    ]


def reviews() -> Call:
    """All that the review adds to three contours. It times itself, since each needs a fresh fit."""
    table = working_variables()

    def seconds() -> float:
        fitted = fitted_of(cx.DirectIFORM.fit(table, time_step="1h"))
        bodies = [(period, fitted.core.fit.contour(period)) for period in PERIODS]
        started = time.perf_counter()
        for period, body in bodies:
            fitted.contour(body, period, None)
        return time.perf_counter() - started

    return lambda: {"seconds": min(seconds() for _ in range(15))}


def design_conditions() -> Call:
    contour = cx.DirectIFORM.fit(record(CELTIC, COLUMNS), space="wind-wave").contour(50)
    return lambda: contour.design_conditions("Hs", U10=range(4, 26), dir_rel=range(0, 181, 30))


def twelve_hourly(separation: str) -> Call:
    table = record(CELTIC, COLUMNS)[::12]
    return lambda: cx.DirectIFORM.fit(table, space="wind-wave", separation=separation)


def block_maxima(peer: bool) -> Call:
    """The 50-year contour's corners, from the annual maxima of Hs, Tm and the wind."""
    table = record(CELTIC, ["U10", "Hs", "Tm"]).reset_index(drop=True)
    if not peer:
        return (
            lambda: cx.DirectIFORM.fit(
                table, time_step=1, tail="block-maxima", shape_bounds=(-1, 1)
            )
            .contour(50)
            .vertices
        )
    from Snoopy.Statistics import DirectIformBM

    def call() -> np.ndarray:
        fit = DirectIformBM(table, npoints=11, block_size=8766, bm_kwargs={"solver": "mom"})
        fit.fit_projections()
        return np.asarray(fit.extract_contour(50 * 8766))

    return call


def bootstrap() -> Call:
    return cx.DirectIFORM.fit(record(CELTIC, COLUMNS), space="wind-wave").bootstrap


def _variables(count: int) -> np.ndarray:
    """The record's four, and then its wind, Hs and period of other years."""
    four = working_variables().to_numpy()
    return np.asfortranarray(np.c_[four, np.roll(four[:, [0, 1, 3]], 50_000, axis=0)][:, :count])


def fit(dimensions: int) -> Call:
    values = _variables(dimensions)
    return lambda: cx.DirectIFORM.fit(values, time_step="1h")


def seven_dimensional_view(sliced: bool) -> Call:
    # The cost follows the planes and not the rows, so ten years make the setting up shorter.
    values = _variables(7)[:87_660]
    fitted = cx.DirectIFORM.fit(values, time_step="1h")

    def call() -> None:
        contour = fitted.contour(50)
        middle = dict(enumerate(np.median(values, axis=0)[2:], 2))
        assert len((contour.slice(middle) if sliced else contour.project([0, 1])).vertices)

    return call


def _python(*arguments: str) -> Call:
    command = [sys.executable, *arguments]
    return lambda: subprocess.run(command, check=True, capture_output=True)


def imports() -> Call:
    return _python("-c", "import pandas, scipy.io")


def command() -> Call:
    # pip does this for an ordinary install, but not for an editable one.
    compileall.compile_dir(Path(cx.__file__).parent, quiet=1)
    options = ["--space", "wind-wave", "--return-periods", "1", "5", "50", "--no-plots"]
    arguments = [str(DATA / CELTIC), "--vars", *COLUMNS, *options, "--out", tempfile.mkdtemp()]
    return _python("-m", "contourx", "contour", *arguments)


def read_ndbc() -> Call:
    return lambda: cx.read(DATA / "ndbc-44014", ["WSPD", "WVHT", "APD"])


def bare_read_csv() -> Call:
    def header_lines(path: Path) -> int:
        with gzip.open(path, "rt") as file:
            return 1 + file.readline().startswith("#")

    paths = {path: header_lines(path) for path in sorted((DATA / "ndbc-44014").glob("*.gz"))}
    return lambda: [
        pd.read_csv(path, sep=r"\s+", skiprows=skipped, header=None, names=range(18))
        for path, skipped in paths.items()
    ]
