"""Tools that cannot share this environment. Each is put in `build` on first use."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def mhkit_python() -> Path:
    if not (python := ROOT / "build/mhkit/bin/python").exists():
        subprocess.run([sys.executable, "-m", "venv", python.parents[1]], check=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "mhkit[wave]==1.1.2"], check=True
        )
    return python
