"""Describe a record: its format, span, coverage, ranges and doubts."""

import argparse

from .._data.quality import quality
from .._studies.advice import in_flags
from . import reading
from .output import Session, printable, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    reading.add_arguments(parser, needs_variables=False)


def run(options: argparse.Namespace, session: Session) -> None:
    table = reading.table(options)
    found = quality(table, reading.time_step(options), None if options.vars else [])
    for name, fact in found.facts.items():
        print(printable(f"{name + ':':11}{fact}"))
    show("Ranges", found.ranges)
    if len(found.coverage):
        rule = "all of these columns" if options.vars else "any column"
        show(f"Coverage (%), counting rows with a value in {rule}", found.coverage)
    doubts = [in_flags(doubt.text) for doubt in found.doubts]
    for title, lines in (("Notes", table.attrs["notes"]), ("Doubts", doubts or ["none"])):
        if lines:
            print(printable("\n- ".join([f"\n{title}", *lines])))
    session.caught.clear()
