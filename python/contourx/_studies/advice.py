"""Advice that names Python's options, as it reads for the user of a command."""

import re

from .methods import OPTIONS

_PHRASES = {
    r"contourx\.\w+, or (--[\w-]+)": r"\1",
    r"set it to NaN, or read with missing=\[(.*?)\]": r"give --missing \1",
    r"See fit\.diagnostics\.plot\.tail, and try": "Try",
    r"Check (model\.)?diagnostics\.plot\.\w+": "Check the diagnostic plot",
    r"a transform from contourx\.spaces": "another --space",
    r"limits=\{'steepness': ([\d.]+)\}": r"--limit steepness=:\1",
    r"limits=\{'(.*?)': \((?:None|(\S+)), (?:None|(\S+?))\)\}": r"--limit '\1=\2:\3'",
    r" To study a season, give the whole record with where=, or use by_month\.": "",
    r"(?<=Give the whole record )with where=, or use by_sector": "to contourx design",
    r"time_step='([\d.]+) (\w+)'": r"--time-step \1\2",
    r"(?<![\w'-])time_step\b": "--time-step",
    r"\b\w+ \((--[\w-]+)\)": r"\1",
    r"(?<=lower )exceedance": "--exceedance",
}


def in_flags(text: str) -> str:
    for pattern, words in _PHRASES.items():
        text = re.sub(pattern, words, text)
    for name, option in OPTIONS.items():
        flag = "--" + (option.flag or name).replace("_", "-")
        text = re.sub(rf"(?<![\w'-]){name}='([\w-]+)'", rf"{flag} \1", text)
        if "_" in name:
            text = re.sub(rf"(?<![\w'-]){name}\b", flag, text)
    return text
