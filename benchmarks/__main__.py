"""`python -m benchmarks [CASE ...]` measures the cases, and rewrites their rows in the docs."""

import argparse
import platform
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

import contourx as cx

from . import stages
from .cases import CASES, USUAL, Row
from .measure import cost
from .pages import DOCS, rewrite

PAGE = DOCS / "benchmarks.md"
HEAD = "| Job | Time, memory | Beside | Its time, memory | Ratio |\n|---|--:|---|--:|---|"
GROWTH_HEAD = "| Ten times the size | Time | Memory |\n|---|--:|--:|"


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def _time(seconds: float) -> str:
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(1000 * seconds)} ms"


def _line(row: Row, scratch: str) -> str:
    other, own = cost(row.other, scratch), cost(row.own, scratch)
    share = own.seconds / row.per / other.seconds
    if row.beside == USUAL:
        return f"| {row.label} | {share:.1f}× | {own.megabytes / max(other.megabytes, 1):.1f}× |"
    ratio = f"{_figure(1 / share)}× faster" if share < 1 else f"{_figure(share)}× the time"
    ours, theirs = (
        f"{_time(c.seconds)}, {c.megabytes:,.0f} MB" if row.memory else _time(c.seconds)
        for c in (own, other)
    )
    return f"| {row.label} | {ours} | {row.beside} | {theirs} | {ratio} |"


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
    measured = [row for rows in CASES.values() for row in rows if row.label in known]
    times = [known[row.label] for row in measured if row.beside != USUAL]
    growth = [known[row.label] for row in measured if row.beside == USUAL]
    text = [_machine(), "", HEAD, *times, "", GROWTH_HEAD, *growth]
    rewrite("benchmarks", "table", "\n".join(text))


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
