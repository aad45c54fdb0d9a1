"""Tools that cannot share this environment. Each is put in `build` on first use."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE = "503c650"


def released_package() -> Path:
    if not (package := ROOT / "build/released/package").exists():
        source = f"git+{ROOT.as_uri()}@{RELEASE}"
        subprocess.run(
            [
                sys.executable,
                "-m",
                "pip",
                "install",
                "--quiet",
                "--no-deps",
                "--target",
                package,
                source,
            ],
            check=True,
        )
    return package


def mhkit_python() -> Path:
    if not (python := ROOT / "build/mhkit/bin/python").exists():
        subprocess.run([sys.executable, "-m", "venv", python.parents[1]], check=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "mhkit[wave]==1.1.2"], check=True
        )
    return python
