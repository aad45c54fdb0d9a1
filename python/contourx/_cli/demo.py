"""Run the main job on a synthetic 31-year record."""

import argparse

from .._data.synthetic import synthetic_record
from . import contour
from .output import Session


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", default="out/demo", metavar="DIR", help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, help="default: %(default)s")


def run(options: argparse.Namespace, session: Session) -> None:
    print("This record is synthetic: 31 years of hourly wind and waves that describe no real site.")
    table = synthetic_record(seed=options.seed)
    parser = argparse.ArgumentParser()
    contour.add_arguments(parser)
    job = ["synthetic", "--vars", *table.columns, "--space", "wind-wave", f"--seed={options.seed}"]
    job += ["--tail", "predictive"]
    job += ["--return-periods", "1", "5", "50", "--upper", "Hs", "--at", "U10=3:24:3"]
    contour.analyse(table, parser.parse_args([*job, f"--out={options.out}"]), session)
