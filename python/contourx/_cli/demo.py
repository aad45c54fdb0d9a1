"""Make contours and a design basis of a synthetic 31-year record."""

import argparse
from pathlib import Path

from .._base.errors import collected_warnings
from .._data.synthetic import synthetic_record
from .._design.basis import design_basis
from . import contour
from .output import Session


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", default="out/demo", metavar="DIR", help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")


def run(options: argparse.Namespace, session: Session) -> None:
    print("This record is synthetic: 31 years of hourly wind and waves that describe no real site.")
    table, out = synthetic_record(seed=options.seed, direction=True), Path(options.out)
    parser, four = argparse.ArgumentParser(), ["U10", "Hs", "dir_rel", "Tm"]
    contour.add_arguments(parser)
    job = ["synthetic", "--vars", *four, "--space", "wind-wave", f"--seed={options.seed}"]
    job += ["--tail", "predictive"]
    job += ["--return-periods", "1", "5", "50", "--upper", "Hs", "--at", "U10=3:24:3"]
    contour.analyse(table[four], parser.parse_args([*job, f"--out={out}"]), session)

    print("\nWriting its design basis ...", flush=True)
    with collected_warnings():  # They are in the report.
        basis = design_basis(
            table,
            variables=["Hs", "Tm"],
            direction="MWD",
            wind="U10",
            hub_height=150,
            seed=options.seed,
        )
    basis.save(out / "design-basis.xlsx")
    basis.save(out / "report.html")
    session.last_words.append(f"Open {out / 'report.html'} for the report.")
