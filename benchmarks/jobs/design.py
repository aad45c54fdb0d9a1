import subprocess
import sys
import tempfile

import contourx as cx
import numpy as np

from . import DATA, Call, record


def command() -> Call:
    options = [
        "--vars",
        "Hs",
        "Tp",
        "--direction",
        "DIRM",
        "--wind",
        "W10",
        "--out",
        tempfile.mkdtemp(),
    ]
    words = [sys.executable, "-m", "contourx", "design", str(DATA / "nora10.txt.gz"), *options]
    return lambda: subprocess.run(words, check=True, capture_output=True)


def _states() -> np.ndarray:
    return np.random.default_rng(0).uniform([0, 3], [12, 15], (1_000_000, 2)).T


def ship() -> Call:
    hs, tz = _states()
    return lambda: cx.responses.RAO.read(DATA / "raos/B22_roll.rao", heading=90).maximum(hs, tz=tz)


def crests() -> Call:
    hs, tz = _states()
    return lambda: cx.responses.CrestHeight(depth=110).quantile(0.5, hs, 1.4 * tz + hs / 2)


def fatigue() -> Call:
    table = record("Data_Celtic_Sea.mat", ["U10", "Hs", "Tm"])
    return lambda: cx.fatigue_cases(table, n=100)


def interpolation() -> Call:
    hs, tz = _states()
    return lambda: hs * np.interp(tz, np.linspace(3, 15, 1500), np.ones(1500))
