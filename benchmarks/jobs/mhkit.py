"""The same call through MHKiT and through the adapter, on dataset A."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from contourx.compat.mhkit import environmental_contours

from ..baselines import mhkit_python
from . import Call, dataset_a

_SCRIPT = """
import sys, time, numpy
from mhkit.wave.contours import environmental_contours
x1, x2 = numpy.load(sys.argv[1])
times = []
while len(times) < 5 and sum(times) < 10:
    started = time.perf_counter()
    environmental_contours(x1, x2, 3600, 20, sys.argv[2], bandwidth=[0.25, 0.25])
    times.append(time.perf_counter() - started)
print(min(times))
"""


def contour(method: str, peer: bool) -> Call:
    x1, x2 = columns = dataset_a().dropna().to_numpy().T.copy()
    if not peer:
        return lambda: environmental_contours(x1, x2, 3600, 20, method, bandwidth=[0.25, 0.25])
    np.save(path := Path(tempfile.gettempdir()) / "dataset-a.npy", columns)
    command = [mhkit_python(), "-c", _SCRIPT, path, method]
    return lambda: {"seconds": float(subprocess.check_output(command))}
