"""`python -m benchmarks [CASE ...]` measures the cases, and rewrites their rows in the docs."""

import argparse
import platform
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

import contourx as cx

from . import stages
from .cases import CASES, Row
from .measure import cost
from .pages import DOCS, rewrite

PAGE = DOCS / "benchmarks.md"
HEAD = "| Job | Time | Memory | Beside | Its time | Its memory | Ratio |\n|---|--:|--:|---|--:|--:|---|"


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _time(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(1000 * seconds)} ms"


def _line(row: Row, scratch: str) -> str:
    other, own = cost(row.other, scratch), cost(row.own, scratch)
    share = own.seconds / row.per / other.seconds
    ratio = f"{_figure(1 / share)} × faster" if share < 1 else f"{_figure(share)} × the time"
    cells = [
        [_time(c.seconds), f"{c.megabytes:,.0f} MB" if row.memory else ""] for c in (own, other)
    ]
    return f"| {' | '.join([row.label, *cells[0], row.beside, *cells[1], ratio])} |"


def _machine() -> str:
    cpus = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or ["unnamed CPU"]
    names = ("contourx", "numpy", "scipy", "pandas", "snoopy-bv", "virocon")
    return (
        f"{len(cpus)} cores of {cpus[0]}, {cx.build_info()['simd']} kernels, {platform.system()},"
        f" Python {platform.python_version()}; {', '.join(f'{n} {version(n)}' for n in names)}."
    )


def _put_in_table(line: str) -> None:
    lines = [*PAGE.read_text().split("<!-- table -->")[1].splitlines(), line]
    known = {own.split("|")[1].strip(): own for own in lines if own.startswith("|")}
    rows = [known[row.label] for rows in CASES.values() for row in rows if row.label in known]
    rewrite("benchmarks", "table", "\n".join([_machine(), "", HEAD, *rows]))


def main() -> None:
    names = [*CASES, "stages"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(names)}")
    chosen = parser.parse_args().cases or names
    if unknown := set(chosen) - set(names):
        parser.error(f"there is no case {', '.join(unknown)}; choose from {', '.join(names)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen:
            if name == "stages":
                print(table := stages.table(Path(scratch)))
                rewrite("benchmarks", "stages", table)
            for row in CASES.get(name, ()):
                print(line := _line(row, scratch), flush=True)
                _put_in_table(line)


if __name__ == "__main__":
    main()
