"""What is running."""

import sys
from typing import Any

from .. import _core


def build_info() -> dict[str, Any]:
    """The version, the compiler, the vector path in use ("simd") and those available.

    Returns:
        Each fact by its name.
    """
    return {**_core.build_info(), "threads": _core.available_threads()}


def versions() -> dict[str, str]:
    import numpy
    import pandas
    import scipy

    info = build_info()
    libraries = {module.__name__: module.__version__ for module in (numpy, scipy, pandas)}
    python = sys.version.split()[0]
    return {"contourx": info["version"], "simd": info["simd"], "python": python, **libraries}
