"""The command line. It parses, calls the library and writes files, and holds no statistics."""

import argparse
import gc
import os
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .. import _core
from .._base.arguments import thread_limit
from .._base.errors import FitError, InputError, collected_warnings
from . import batch, compare, contour, demo, design, inspect, simulate, validate
from .output import Session, printable


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


class _Print(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(self.const)
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="contourx", description="Environmental contours for offshore design.")
    parser.add_argument("--version", action="version", version=f"contourx {_core.version}")
    cmake_dir = Path(_core.__file__).parent / "lib" / "cmake" / "contourx"
    parser.add_argument(
        "--cmake-dir",
        action=_Print,
        const=cmake_dir,
        nargs=0,
        help="print the folder of the C++ library's CMake package",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (demo, inspect, design, contour, compare, validate, simulate, batch):
        summary = module.__doc__ or ""
        name = module.__name__.rpartition(".")[2]
        own = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(own)
        own.set_defaults(run=module.run)
    return parser


def command() -> int:
    """The program's entry point."""
    gc.freeze()  # The imported modules stay to the end, so no collection need look through them.
    gc.set_threshold(100_000)  # Figures and tables make many small objects, and little garbage.
    return main()


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 0, with 2 for bad input, or with 1 for a fit that failed."""
    os.environ.setdefault("MPLBACKEND", "agg")
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", lambda **_: None)(errors="replace")
    with collected_warnings() as caught:
        session = Session(
            caught, shlex.join(["contourx", *(sys.argv[1:] if arguments is None else arguments)])
        )
        try:
            options = _parser().parse_args(arguments)
            with thread_limit(getattr(options, "threads", None)):
                options.run(options, session)
        except (InputError, FitError) as error:
            print(f"contourx: {printable(str(error))}", file=sys.stderr)
            return 2 if isinstance(error, InputError) else 1
        except MemoryError:
            print("contourx: out of memory. Ask for less at once.", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            print("contourx: stopped.", file=sys.stderr)
            return 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
    for text in session.warnings():
        print(f"warning: {printable(text)}", file=sys.stderr)
    for text in session.last_words:
        print(printable(text))
    return 0
