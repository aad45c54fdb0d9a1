"""A command's folder of results, in which nothing of its last run stays behind."""

import argparse
import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os.path import isfile
from pathlib import Path
from typing import Any

from .._base.files import staged
from .output import printable

_SUMMARY = "summary.json"
_LOOKS_LIKE_A_RESULT = re.compile(r".*_[\d.e+-]+y(_lower|_upper)?\.(csv|json|txt)")


@contextmanager
def results(options: argparse.Namespace, command: str) -> Iterator[Path]:
    """Yields a scratch folder, whose files and summary move into --out once all are written.

    The summary lists them with their checksums. What this command wrote last time is then removed,
    unless it has been changed since or is an input now. Another command's results stay.
    """
    target = Path(options.out)
    with staged(target) as folder:
        yield folder
        written = {
            path.name: {"command": command, "sha256": _checksum(path)}
            for path in sorted(folder.iterdir())
            if path.name != _SUMMARY
        }
        listed = _listed(target / _SUMMARY)
        # Names come from the folder itself, so a summary can point at nothing outside it.
        earlier = [p for p in sorted(target.iterdir()) if p.name not in written and p.is_file()]
        inputs = _inputs(options)
        stale = [
            path
            for path in earlier
            if listed.get(path.name, {}).get("command") == command
            and not path.is_symlink()
            and not any(path.samefile(other) for other in inputs)
            and listed[path.name].get("sha256") == _checksum(path)
        ]
        kept = [path.name for path in earlier if path not in stale]
        summary = json.loads((folder / _SUMMARY).read_bytes())
        summary["files"] = written
        summary["earlier_files"] = {name: listed[name] for name in kept if name in listed}
        (folder / _SUMMARY).write_text(json.dumps(summary, indent=2) + "\n", encoding="utf-8")
    for path in stale:
        with suppress(OSError):
            path.unlink()
    left = [
        path.name
        for path in earlier
        if path.exists() and (path.name in listed or _LOOKS_LIKE_A_RESULT.fullmatch(path.name))
    ]
    if left:
        print(printable(f"Not from this run, and left in {target}: {', '.join(left)}"))


def _checksum(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def _listed(summary: Path) -> dict[str, dict[str, Any]]:
    try:
        found = json.loads(summary.read_bytes())
        return {name: dict(own) for name, own in (found["earlier_files"] | found["files"]).items()}
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return {}


def _inputs(options: argparse.Namespace) -> list[Path]:
    """Every file that an argument names."""
    given = (own if isinstance(own, list) else [own] for own in vars(options).values())
    return [Path(text) for own in given for text in own if isinstance(text, str) and isfile(text)]
