"""Finding the files, unpacking them within the limits, and decoding their text."""

import bz2
import codecs
import glob
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePath
from typing import Any

from .._base.errors import InputError
from .._base.files import PathLike
from .sheet import check_bytes, some_of

_DATA_SUFFIXES = {".txt", ".csv", ".tsv", ".dat", ".asc", ".prn", ".mat", ".nc", ".nc4", ".cdf",
                  ".xlsx", ".xlsm", ".xls", ".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq",
                  ".tab", ".tbl"}  # fmt: skip
_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_PIECE = 1 << 23
# Records shrink some ten times. Far more than that is no record, and is not worth unpacking.
_MOST_EXPANSION = 200


def _is_data_name(path: PurePath) -> bool:
    hidden = path.name.startswith((".", "~$")) or path.stem.lower() in ("readme", "license")
    return (path.suffix.lower() in _DATA_SUFFIXES or path.name.startswith("wrfout")) and not hidden


def text_of(path: PathLike) -> str:
    """A path as text that can be printed and saved, even if its name is in an old code page."""
    raw = os.fsencode(path)
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def expand(paths: PathLike | Iterable[PathLike]) -> tuple[list[Path], list[str]]:
    """The files that paths, folders and globs mean, and notes of those passed over."""
    files: list[Path] = []
    notes = []
    for given in paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]:
        if not isinstance(given, str | os.PathLike):
            raise InputError(f"{given!r} is not a path. Give a file, a folder or a glob.")
        path = Path(given).expanduser()
        if path.is_dir():
            entries = sorted(path.iterdir())
            found = [entry for entry in entries if entry.is_file() and _is_data_name(entry)]
            if others := [e.name for e in entries if e not in found and e.name[0] != "."]:
                notes.append(
                    f"in {path}, these are not taken as data: {some_of(map(text_of, others))}."
                )
            if not found:
                raise InputError(f"{path}: this folder holds no data files. Name the files.")
        elif path.exists():
            found = [path]
        else:
            found = [Path(name) for name in sorted(glob.glob(str(path), recursive=True))]
            if not (found := [entry for entry in found if entry.is_file()]):
                raise InputError(f"{path}: there is no such file. Check the path.")
        files += found
    if not files:
        raise InputError("no files were given.")
    return list(dict.fromkeys(files)), notes


def _check_expansion(total: int, size: int) -> None:
    check_bytes(total)
    if total > 8 * _PIECE and total > _MOST_EXPANSION * size:
        raise InputError(
            f"it unpacks to more than the limit of {_MOST_EXPANSION} times its size,"
            " which no record does. If it is one, unpack it first."
        )


def unpack(raw: bytes) -> bytes:
    """A file's bytes, unpacked if they are compressed."""
    opener = next((f for magic, f in _UNPACKERS.items() if raw.startswith(magic)), None)
    if opener is None:
        return raw
    pieces: list[bytes] = []
    total = 0
    try:
        with opener(io.BytesIO(raw)) as stream:
            while piece := stream.read(_PIECE):
                pieces.append(piece)
                total += len(piece)
                _check_expansion(total, len(raw))
    except (EOFError, OSError, zlib.error, lzma.LZMAError):
        raise InputError("the compressed file is truncated or damaged. Fetch it again.") from None
    return b"".join(pieces)


def open_zip(raw: bytes) -> zipfile.ZipFile:
    """An archive or a workbook, once its size is known to be within the limits."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise InputError("the zip file is truncated or damaged. Fetch it again.") from None
    _check_expansion(sum(member.file_size for member in archive.infolist()), len(raw))
    return archive


def members(archive: zipfile.ZipFile, warnings: list[str]) -> Iterator[tuple[str, bytes]]:
    """An archive's data files, as if it were a folder. Nothing is written to disk."""
    names = sorted(n for n in archive.namelist() if not n.endswith("/") and "__MACOSX" not in n)
    found = [name for name in names if _is_data_name(PurePath(name))]
    if not found:
        raise InputError("this zip archive holds no data files.")
    if others := [name for name in names if name not in found]:
        warnings.append(f"these are not taken as data: {some_of(others)}.")
    for name in found:
        try:
            yield name, archive.read(name)
        except (zipfile.BadZipFile, EOFError, OSError, RuntimeError, zlib.error, lzma.LZMAError):
            raise InputError(f"{name} in it is damaged or encrypted. Unpack it first.") from None


def _marked_encoding(raw: bytes) -> str | None:
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = raw[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.3 * len(start) and min(even, odd) < 0.05 * len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def as_utf8(raw: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """The text in UTF-8, with a plain newline ending each line."""
    encoding = _marked_encoding(raw) or encoding
    if encoding is None and not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            raw = raw.decode("cp1252", "replace").encode()
            notes.append("not UTF-8, so read as Windows-1252; for another code page give encoding.")
    elif encoding is not None:
        try:
            raw = raw.decode(encoding).encode()
        except LookupError:
            raise InputError(f"there is no encoding {encoding!r}. Try 'cp1252'.") from None
        except UnicodeError:
            raise InputError(f"it is not whole {encoding} text: truncated, or binary.") from None
    start = raw[:4000]
    if b"\0" in raw or len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > 0.01 * len(start):
        raise InputError("it is binary, or damaged, and in no format that contourx reads.")
    if not raw.isascii():
        raw = raw.replace(codecs.BOM_UTF8, b"")
    if b"\r" in raw:
        raw = raw.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return raw.rstrip(b"\x1a")
