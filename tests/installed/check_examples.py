"""The built examples give Python's numbers. `make test-install` builds them, and runs this."""

import io
import os
import subprocess
from pathlib import Path

import contourx as cx
import numpy as np
import pytest
from expected import expects

PROGRAMS = [f"design_conditions{end}" for end in ("", "_c", "_shared", "_fortran")]


def run(program, rows, *arguments):
    text = io.StringIO()
    np.savetxt(text, rows, "%.17g")
    path = Path(os.environ["CONTOURX_EXAMPLES_DIR"]) / program
    windows = path.with_suffix(".exe")
    command = ["wine", windows] if windows.exists() else [path]
    return subprocess.run(
        [*command, *arguments], input=text.getvalue(), text=True, capture_output=True
    )


def table(result):
    assert result.returncode == 0, result.stderr
    return np.loadtxt(io.StringIO(result.stdout))


@expects("convex hull")
def test_return_values(sea):
    fit = cx.DirectIFORM.fit(sea[["U10", "Hs", "Tm"]])
    expected = np.transpose([fit.return_values(period) for period in (1, 5, 50)])
    assert table(run("return_values", sea[["U10", "Hs", "Tm"]], "3")) == pytest.approx(
        expected, abs=1e-6
    )


# One storm stands far above the rest of these six years, so the upper bound is beyond belief.
@expects("convex hull", "far beyond", "95% quantile reaches Hs")
@pytest.mark.parametrize("program", PROGRAMS)
def test_design_conditions(program, sea):
    fit = cx.DirectIFORM.fit(sea[["U10", "Hs"]], space="sqrt-hs", tail="predictive")
    expected = fit.bootstrap().design_conditions(50, "Hs", U10=[5, 10, 15]).to_numpy()
    found = table(run(program, sea[["U10", "Hs"]]))
    assert found[:, :2] == pytest.approx(expected[:, :2], rel=1e-8)
    # The band's random numbers are the core's own.
    assert found[:, 2:] == pytest.approx(expected[:, 2:], rel=0.05)


@expects("seasonally lopsided")
@pytest.mark.parametrize("program", PROGRAMS)
def test_errors_and_doubts(program, sea):
    states = sea[["U10", "Hs"]].to_numpy(copy=True)
    with pytest.raises(cx.InputError, match="exceedances") as refusal:
        cx.DirectIFORM.fit(states[:900], time_step=1, space=cx.spaces.sqrt(1), tail="predictive")
    short = run(program, states[:900])
    assert short.returncode == 2 and str(refusal.value) in short.stderr
    states[::5000, 1] = 99
    assert "fill_value: 'Hs'" in run(program, states).stderr
    states[::5000, 1] = 1
    states[7, 0] = -1
    assert "negative: 'U10'" in run(program, states).stderr


@expects("lies far beyond")
def test_an_exported_fit(sea, tmp_path):
    fit = cx.DirectIFORM.fit(sea, space="wind-wave", tail="predictive", resolution=4)
    cx.export(fit, tmp_path / "contour.txt", 1)
    states = sea.nlargest(300, "Hs").to_numpy(copy=True)
    states[0, 0] = np.nan
    inside, periods = table(run("rate_states", states, tmp_path / "contour.txt")).T
    assert 0 < inside.sum() < 299 and not inside[0]
    assert inside.tolist() == fit.contour(1).contains(states).tolist()
    assert periods == pytest.approx(fit.return_period_of(states), rel=1e-8, nan_ok=True)
