"""Simulate years of storms from a record, by block resampling."""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from .._base.arguments import whole
from .._base.errors import InputError
from .._base.files import spreadsheet_text, write_csv
from .._base.progress import progress
from .._data.record import Record, as_record
from .._drawing.style import save_figure
from .._resampling.fit import BlockResampler, storms_of
from .._studies.analysis import Analysis
from .._studies.methods import METHODS
from . import methods, reading
from .output import Session, printable, show
from .results import results

_METHOD = METHODS["block-resampling"]
_MOST_ROWS_WRITTEN = 100_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--years", type=int, default=100, help="how many to simulate (default: %(default)s)")
    add("--no-series", action="store_true", help="write only the histogram and annual maxima")
    add("--no-plots", action="store_true")
    add("--out", default="out", metavar="DIR", help="default: %(default)s")
    reading.add_arguments(parser)
    methods.add_settings(parser, [_METHOD], _METHOD.fitting.options)


def run(options: argparse.Namespace, session: Session) -> None:
    record = as_record(reading.table(options), reading.time_step(options))
    storms = Analysis(record, methods.settings(options, _METHOD.fitting.options)).model(
        _METHOD.name
    )
    years = whole(options.years, "--years")
    rows = storms_of(storms).core.storms.states_in(years)
    if not options.no_series and rows > _MOST_ROWS_WRITTEN:
        raise InputError(
            f"{years:,} years are more than {_MOST_ROWS_WRITTEN:,} rows. Give --no-series, to stream"
            " them into a histogram and annual maxima."
        )
    totals = storms.accumulate(years, seed=options.seed, threads=options.threads)
    maxima = totals.annual_maxima.set_axis(record.variables.labels, axis=1)
    with results(options, "simulate") as folder:
        if not options.no_series:
            _write_series(storms, record, rows, options, folder)
        write_csv(maxima, folder / "annual_maxima.csv")
        totals.model.save(folder / "histogram.json")
        storms.save(folder / "model.json")
        if not options.no_plots:
            save_figure(storms.plot(), folder / "diagnostics.png")
        session.write_summary(
            folder, options, method_settings=storms.settings, rescaling=totals.rescaling
        )
        written = sorted(path.name for path in folder.iterdir())
    print(
        f"{years:,} years from {storms.settings['blocks']:,} blocks, typically rescaled by"
        f" {totals.rescaling['typical'] - 1:.0%} and at most by {totals.rescaling['largest'] - 1:.0%}."
    )
    show("Annual maxima", maxima.agg(["median", "max"]))
    print(printable(f"\nWrote to {options.out}: {', '.join(written)}"))


def _write_series(
    storms: BlockResampler, record: Record, total: int, options: argparse.Namespace, folder: Path
) -> None:
    """Elapsed hours stand for the time, since few programs read dates a thousand years on."""
    labels = ["time (h)", *record.variables.labels]
    chunks = storms.stream(
        options.years,
        chunk_years=20,
        seed=options.seed,
        return_blocks=True,
        threads=options.threads,
    )
    blocks, first = [], 0
    with (
        (folder / "series.csv").open("w", encoding="utf-8", newline="") as file,
        progress("rows") as report,
    ):
        pd.DataFrame(columns=list(map(spreadsheet_text, labels))).to_csv(
            file, index=False, lineterminator="\n"
        )
        for table, own in chunks:
            rows = np.c_[(first + np.arange(len(table))) * storms.time_step, table]
            file.write(
                ("%.12g" + ",%.5g" * table.shape[1] + "\n")
                * len(rows)
                % tuple(rows.ravel().tolist())
            )
            blocks.append(own)
            report(first := first + len(table), total)
    write_csv(pd.concat(blocks), folder / "blocks.csv")
