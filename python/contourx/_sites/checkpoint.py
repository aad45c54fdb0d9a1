"""Finished sites on disk, so that an interrupted run resumes."""

import json
import shutil
from pathlib import Path
from typing import Any

from .._base.errors import InputError
from .._base.files import replacing


class Checkpoint:
    """A folder with the run's settings and a file for each finished batch of sites."""

    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self.folder = folder.resolve()
        path, wanted = self.folder / "settings.json", json.loads(json.dumps(settings))
        if not path.exists():
            if self.folder.is_dir() and any(
                not p.name.startswith(".contourx-") for p in self.folder.iterdir()
            ):
                raise InputError(f"{folder} is in the way, and is not a run's checkpoint. Move it.")
            self._write(path, wanted)
            return
        earlier = self._read(path) or {}
        if changed := [name for name in wanted | earlier if earlier.get(name) != wanted.get(name)]:
            raise InputError(
                f"{folder} holds an unfinished run that differs in: {', '.join(changed)}. Use the"
                " same settings and data to resume it, or delete that folder to start again."
            )

    @staticmethod
    def _write(path: Path, content: Any) -> None:
        with replacing(path) as scratch:
            scratch.write_text(json.dumps(content), encoding="utf-8")

    @staticmethod
    def _read(path: Path) -> Any:
        try:
            return json.loads(path.read_bytes())
        except (OSError, ValueError):
            return None

    def results(self, sites: range) -> list[dict[str, Any]] | None:
        return self._read(self.folder / f"sites{sites.start}-{sites.stop}.json")

    def keep(self, sites: range, results: list[dict[str, Any]]) -> None:
        self._write(self.folder / f"sites{sites.start}-{sites.stop}.json", results)

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
