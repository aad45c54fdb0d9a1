"""Builds and runs stages.cpp on the Celtic Sea record."""

import subprocess
import sys
from pathlib import Path

from .jobs.direct_iform import working_variables

ROOT = Path(__file__).parents[1]


def _output(*command: object) -> str:
    return subprocess.run(
        list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def table(scratch: Path) -> str:
    working_variables().to_numpy().tofile(scratch / "record")
    library = Path(_output(sys.executable, "-m", "contourx", "--cmake-dir").strip()).parents[1]
    flags = [
        "-O3",
        "-march=native",
        "-std=c++17",
        "-pthread",
        f"-I{ROOT}/cpp/include",
        f"-I{ROOT}/cpp/src",
    ]
    source, program = ROOT / "benchmarks" / "stages.cpp", scratch / "stages"
    _output("c++", *flags, source, library / "libcontourx.a", "-o", program)
    return (
        "| Stage | Time on one thread |\n|---|--:|\n" + _output(program, scratch / "record").strip()
    )
