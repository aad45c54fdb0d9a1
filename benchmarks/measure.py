"""Times one job in a process of its own."""

import ctypes
import importlib
import json
import os
import re
import subprocess
import sys
import time
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Job:
    name: str
    arguments: str
    simd: str


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def job(name: str, /, *, simd: str = "", **arguments: Any) -> Job:
    return Job(name, json.dumps(arguments), simd)


@cache
def cost(own: Job, scratch: str) -> Cost:
    environment = (
        os.environ | {"TMPDIR": scratch} | ({"CONTOURX_SIMD": own.simd} if own.simd else {})
    )
    command = [sys.executable, "-m", __name__, own.name, own.arguments]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{own} failed:\n{done.stderr}")
    return Cost(*json.loads(done.stdout.splitlines()[-1]))


def _status(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def peak_memory() -> float:
    return _status("VmHWM")


def _measure(name: str, arguments: str) -> tuple[float, float]:
    warnings.simplefilter("ignore")
    module, function = name.split(".")
    prepare = getattr(importlib.import_module(f"benchmarks.jobs.{module}"), function)
    call = prepare(**json.loads(arguments))
    ctypes.CDLL(None).malloc_trim(0)  # What the setting up freed would otherwise be reused unseen.
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, times, memory = _status("VmRSS"), [], None
    while len(times) < 15 and sum(times) < (4 if len(times) >= 6 else 10):
        started = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - started)
        if isinstance(result, dict) and "seconds" in result:
            return result["seconds"], 0
        if memory is None:
            own = isinstance(result, dict) and result.get("memory")
            memory = own or peak_memory() - before
        del result
    return min(times), memory or 0


if __name__ == "__main__":
    print(json.dumps(_measure(*sys.argv[1:])))
