"""What the commands print, and the summary that they write."""

import argparse
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import ContourxWarning
from .._base.versions import versions
from .._studies.advice import in_flags


@dataclass(frozen=True)
class Session:
    caught: list[ContourxWarning]
    command: str  # As it can be typed again.
    last_words: list[str] = field(default_factory=list)  # Printed after the warnings.

    def warnings(self) -> list[str]:
        return list(dict.fromkeys(in_flags(str(warning)) for warning in self.caught))

    def write_summary(self, folder: Path, options: argparse.Namespace, **results: Any) -> None:
        summary = {
            "settings": {name: value for name, value in vars(options).items() if name != "run"},
            **results,
            "versions": versions(),
            "warnings": self.warnings(),
        }
        text = json.dumps(_plain(summary), indent=2, allow_nan=False)
        (folder / "summary.json").write_text(text + "\n", encoding="utf-8")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(name): _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if np.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)


def printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def show(title: str, table: pd.DataFrame, **options: Any) -> None:
    text = table.to_string(float_format=lambda value: f"{value:.4g}", na_rep="-", **options)
    print(printable(f"\n{title}\n{text}"))
