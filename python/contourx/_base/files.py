"""Writing files so that a failure leaves earlier ones whole, and users' text stays text."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from .. import _core
from .errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def staged(folder: PathLike) -> Iterator[Path]:
    """Yields a scratch folder, whose files move into `folder` once all are written."""
    target = Path(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=".contourx-", dir=target))
        try:
            yield stage
            written = sorted(stage.iterdir())
            for path in written:
                if (target / path.name).is_dir():
                    raise InputError(f"{target / path.name} is a folder. Choose another name.")
            _move_all(written, target)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"cannot write in {target}: {error.strerror or error}. Choose another place."
        ) from None


def _move_all(files: list[Path], target: Path) -> None:
    """All or none. A file that cannot be replaced, as one that is open in Excel, undoes the others."""
    earlier = {}
    for path in files if len(files) > 1 else ():
        if os.path.lexists(target / path.name):
            earlier[path] = Path(tempfile.mkdtemp(dir=path.parent)) / "earlier"
            try:
                os.link(target / path.name, earlier[path], follow_symlinks=False)
            except (OSError, NotImplementedError):
                shutil.copy2(target / path.name, earlier[path], follow_symlinks=False)
    moved = []
    try:
        for path in files:
            os.replace(path, target / path.name)
            moved.append(path)
    except BaseException as error:
        for done in moved:
            if done in earlier:
                os.replace(earlier[done], target / done.name)
            else:
                (target / done.name).unlink()
        if not isinstance(error, OSError):
            raise
        raise InputError(
            f"cannot write {target / files[len(moved)].name}: {error.strerror or error}. Close it if"
            " another program has it open, or choose another place. Nothing was changed."
        ) from None


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yields a scratch path that takes the place of `path` once it is written."""
    with staged(Path(path).parent) as stage:
        yield stage / Path(path).name


def spreadsheet_text(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, even if it splits at other separators."""
    text = re.sub(r"[\x00-\x1f]", " ", text)
    return re.sub(r"(^|[;,])(?=[\s\"]*[=+\-@])", r"\1'", text)


def write_csv(
    table: pd.DataFrame, path: PathLike, *, separator: str = ",", decimals: int | None = None
) -> None:
    safe = table.set_axis([spreadsheet_text(str(name)) for name in table.columns], axis=1)
    for place, dtype in enumerate(safe.dtypes):
        if dtype.kind == "O":
            cells = safe.iloc[:, place]
            safe.isetitem(
                place, cells.map(lambda c: spreadsheet_text(c) if isinstance(c, str) else c)
            )
    number = f"%.{decimals}f" if decimals else None
    # The core writes plain numbers ten times as fast as pandas.
    plain = not decimals and (safe.dtypes == "float64").all() and not safe.isna().any(axis=None)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        safe.iloc[: 0 if plain else None].to_csv(
            file, index=False, sep=separator, lineterminator="\n", float_format=number
        )
        for start in range(0, len(safe) if plain else 0, 100_000):
            file.write(_core.text_rows(safe.iloc[start : start + 100_000].to_numpy(), separator))


def file_stem(text: str) -> str:
    """A user's name as a harmless part of a file name."""
    return re.sub(r"[^\w]+", "_", text).strip("_")[:40] or "variable"
