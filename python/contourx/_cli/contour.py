"""Compute contours from files, and write them with plots and a summary."""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import duration_text, number
from .._base.errors import GeometryWarning, InputError, warn
from .._base.files import write_csv
from .._contour.bands import with_band
from .._contour.contour import Contour, view_of
from .._contour.figures import plot_contours
from .._data.record import as_record
from .._drawing.style import save_figure
from .._studies.analysis import Analysis
from .._studies.anchored import tail_of
from .._studies.methods import METHODS
from . import methods, populations, reading
from .output import Session, printable, show
from .results import results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods.add_choice(parser)
    add = parser.add_argument
    add("--out", default="out", metavar="DIR", help="default: %(default)s")
    add("--bootstrap", type=int, default=0, metavar="N", help="add confidence contours")
    add("--level", type=float, default=0.9, help="of the confidence band (default: %(default)s)")
    add("--no-plots", action="store_true")
    add("--save-model", action="store_true", help="also write the fit as model.json")
    reading.add_arguments(parser)
    populations.add_arguments(parser)
    methods.add_settings(parser)
    methods.add_design(parser)


def run(options: argparse.Namespace, session: Session) -> None:
    analyse(reading.table(options), options, session)


def analyse(table: pd.DataFrame, options: argparse.Namespace, session: Session) -> None:
    at = methods.design_request(options)
    periods = list(dict.fromkeys(options.return_periods))
    started = time.perf_counter()
    settings, storm_kinds = methods.settings(options), populations.labels(options, table)
    if storm_kinds is not None and tail_of(options.method, settings) is None:
        raise InputError("populations are for direct-iform and direct-iform-predictive.")
    record = as_record(table, reading.time_step(options), populations=storm_kinds)
    analysis = Analysis(record, settings)
    analysis.settings.warn_of_unused([options.method])
    contours = analysis.contours(options.method, periods)
    seconds = time.perf_counter() - started
    bands: Sequence[Sequence[Contour]] = [()] * len(periods)
    if options.bootstrap:
        level = number(options.level, "--level", 0, 1)
        bands = analysis.bands(options.method, periods, options.bootstrap, level)

    labels = record.variables.labels
    names = [f"{period:.12g}y" for period in periods]
    largest = pd.DataFrame([_largest(contour) for contour in contours], names, labels)
    conditions = []
    with results(options, "contour") as folder:
        for name, contour, band in zip(names, contours, bands, strict=True):
            _write(contour, folder / f"contour_{name}")
            contour.save(folder / f"points_{name}.csv", layout="points")
            for side, edge in zip(("lower", "upper"), band, strict=False):
                _write(edge, folder / f"contour_{name}_{side}")
                largest.loc[f"{name} {side}"] = _largest(edge)
            if at:
                conditions.append(_conditions(contour, band, reading.column(options.upper), at))
                write_csv(conditions[-1], folder / f"design_conditions_{name}.csv")
        if options.save_model:
            analysis.model(options.method).save(folder / "model.json")
        if not options.no_plots:
            _plot([*contours, *bands[-1]], table, analysis, options.method, folder)
        facts = {
            "rows": len(record),
            "years": record.years,
            "time_step_hours": record.step,
            "units": dict(zip(record.variables.names, record.variables.units, strict=True)),
            "notes": table.attrs.get("notes", []),
        }
        session.write_summary(
            folder,
            options,
            method=options.method,
            record=facts,
            method_settings=analysis.model(options.method).settings,
            largest_values=largest.set_axis(record.variables.names, axis=1).to_dict("index"),
            seconds=seconds,
        )
        written = sorted(path.name for path in folder.iterdir())

    print(
        f"{options.method} on {len(record):,} states of {duration_text(record.step)}"
        f" ({record.years:.3g} years) took {seconds:.2f} s."
    )
    show("Largest values on each contour", largest)
    if conditions:
        show(f"Design conditions, {names[-1]}", conditions[-1], index=False)
    print(printable(f"\nWrote to {options.out}: {', '.join(written)}"))


def _largest(contour: Contour) -> np.ndarray:
    if len(contour.names) <= 4:
        return contour.vertices.max(axis=0)
    return np.asarray(contour.support(np.eye(len(contour.names))))


def _write(contour: Contour, stem: Path) -> None:
    contour.save(f"{stem}.json")
    try:
        _ = contour.vertices
    except InputError as error:
        warn(f"{stem.name}.csv is not written: {error} Load {stem.name}.json.", GeometryWarning)
        return
    contour.save(f"{stem}.csv")


def _conditions(
    contour: Contour, band: Sequence[Contour], variable: str | int, at: dict[Any, Any]
) -> pd.DataFrame:
    if band:
        table = with_band(contour, band, variable, {"at": at})
    else:
        table = contour.design_conditions(variable, at=at)
    return table.rename(columns=dict(zip(contour.names, view_of(contour).own.labels, strict=True)))


def _plot(
    contours: list[Contour], table: pd.DataFrame, analysis: Analysis, method: str, folder: Path
) -> None:
    if len(contours[0].names) > 1:
        figure = plot_contours(contours, table, surface=False)
        figure.supxlabel(_storms_note(contours, analysis, method), fontsize="small", wrap=True)
        save_figure(figure, folder / "contours.png")
    save_figure(analysis.plot(method), folder / "diagnostics.png")


def _storms_note(contours: list[Contour], analysis: Analysis, method: str) -> str:
    """Why some states lie outside even the longest contour."""
    longest = max(
        (c for c in contours if "quantile" not in c.details), key=lambda c: c.return_period or 0
    )
    period, record = longest.return_period or np.nan, analysis.record
    storms = len(longest.outside(record))
    exceedance = METHODS[method].exceedance
    sides = " A contour has many sides, so several storms outside it are to be expected." * (
        "plane" in exceedance
    )
    return (
        f"{storms} storm{'s lie' if storms != 1 else ' lies'} outside the {period:g}-year contour. The method promises"
        f" {exceedance} once in {period:g} years, and the record has {record.years:.3g} years.{sides}"
    )
