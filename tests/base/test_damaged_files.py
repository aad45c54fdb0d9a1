"""Each key of each kind is damaged in turn. The file is refused at once, or it still works."""

import json
import lzma
import math
from pathlib import Path

import contourx as cx
import numpy as np
import pytest
from base.test_saving import answers
from contourx._base.saving import KINDS, decode, encode
from expected import expects

NAN = encode(math.nan)


def objects(node):
    if isinstance(node, dict) and node["kind"] in (*KINDS, "polytope"):
        yield node
    for child in node.values() if isinstance(node, dict) else node:
        if isinstance(child, dict | list):
            yield from objects(child)


def damaged(value):
    yield from (None, "text", NAN, [], -1)
    if isinstance(value, list) and value:
        yield from (value[:-1], [*value, value[0]], [NAN, *value[1:]], [99, *value[1:]])
    elif isinstance(value, dict) and value["kind"] == "array":
        own = decode(value)
        for other in (own[:-1], own[..., :-1], own[None], own[:0], own * np.nan):
            yield encode(other)
    elif isinstance(value, dict) and value["kind"] == "mapping" and value["items"]:
        (key, first), *rest = value["items"]
        for item in ([key, NAN], [key, "text"], ["other", first]):
            yield {**value, "items": [item, *rest]}
    elif type(value) is int:
        yield 99


def smallest_files():
    """For each kind, the smallest file that holds it."""
    assert cx.load
    paths = sorted((Path(__file__).parents[1] / "saved").glob("v1/*.json.xz"))
    found = {}
    for text in sorted((lzma.decompress(path.read_bytes()) for path in paths), key=len):
        for kind in (*KINDS, "polytope"):
            if f'"kind": "{kind}"'.encode() in text:
                found.setdefault(kind, text)
    return found


FILES = smallest_files()


@expects("Forristall", "far beyond the record's", "physical range")
@pytest.mark.parametrize("kind", FILES)
def test_damage_shows_at_load(kind, tmp_path):
    document, path = json.loads(FILES[kind]), tmp_path / "damaged.json"
    part = next(own for own in objects(document) if own["kind"] == kind)
    late, refused = [], 0
    for key in sorted(set(part) - {"kind", "format", "format_version", "written_by"}):
        sound = part.pop(key)
        for change in ({}, *({key: value} for value in damaged(sound) if value != sound)):
            part.update(change)
            path.write_text(json.dumps(document))
            try:
                loaded = cx.load(path)
            except cx.InputError:
                refused += 1
                continue
            try:
                if isinstance(loaded, cx.responses.RAO):  # Any heading and period may be meant.
                    assert (
                        loaded.significant(
                            5, tz=8, direction=90 if isinstance(loaded.heading, str) else None
                        )
                        > 0
                    )
                    continue
                # A transformed model takes seconds to tabulate, and its base holds all its numbers.
                assert np.isfinite(answers(getattr(loaded, "base", loaded))).all()
            except Exception as error:
                late.append(f"{key} = {str(change.get(key))[:70]}: {error!r:.90}")
        part[key] = sound
    assert refused and not late, "\n".join(late)


def test_a_part_is_no_model(tmp_path):
    part = {"format": "contourx", "format_version": 1, "kind": "polar-map", "way": "forward"}
    (tmp_path / "part.json").write_text(json.dumps(part))
    with pytest.raises(cx.InputError, match="only a part"):
        cx.load(tmp_path / "part.json")
