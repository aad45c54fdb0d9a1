import json
import lzma
import pickle
import re
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path

import contourx as cx
import numpy as np
import pytest
from contourx._base import saving
from contourx._base.saving import FORMAT_VERSION, KINDS
from expected import expects

SAVED = sorted((Path(__file__).parents[1] / "saved").glob("v*/*.json.xz"))


def answers(saved):
    """Some numbers that rest on the whole of what was saved."""
    if isinstance(saved, cx.Contour):
        vertices = saved.vertices
        middle = vertices.mean(axis=0)
        inside = saved.contains(middle + np.c_[[0.5, 4]] * (vertices[0] - middle))
        return np.r_[saved.extent().to_numpy().ravel(), inside]
    if isinstance(saved, cx.DirectIFORM):
        return np.r_[saved.return_values(2), saved.diagnostics.peaks(0).shape[0]]
    if isinstance(saved, cx.BlockResampler):
        tails = [margin.isf(0.01) for margin in saved.margins.values()]
        return np.r_[tails, saved.blocks_per_year, saved.simulate(1).shape]
    if hasattr(saved, "replicates"):
        return np.concatenate([answers(contour) for contour in saved.band(1)])
    if isinstance(saved, cx.JointModel):
        states = saved.inverse_rosenblatt(np.ones((1, len(saved.names))))
        return np.r_[states[0], saved.pdf(states)]
    if isinstance(saved, cx.responses.Response):
        return np.ravel(saved.quantile(0.9, 6.0, 2.0))
    return saved.isf([0.5, 1e-3])


@expects("Forristall", "physical range", "understates seas", "were rescaled")
@pytest.mark.parametrize("path", SAVED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_released_files_open_whole(path, tmp_path):
    expected = json.loads((path.parent / "answers.json").read_text())[path.name.split(".")[0]]
    (tmp_path / "old.json").write_bytes(lzma.decompress(path.read_bytes()))
    loaded = cx.load(tmp_path / "old.json")
    assert answers(loaded) == pytest.approx(expected, rel=1e-6, abs=1e-8)
    loaded.save(tmp_path / "new.json")
    again = pickle.loads(pickle.dumps(cx.load(tmp_path / "new.json")))
    assert answers(again) == pytest.approx(answers(loaded), rel=1e-12)


def test_every_kind_has_a_file_in_the_current_format():
    assert cx.load  # Which declares them all.
    own = (path for path in SAVED if path.parent.name == f"v{FORMAT_VERSION}")
    text = "".join(lzma.decompress(path.read_bytes()).decode() for path in own)
    assert set(KINDS) - set(re.findall(r'"kind": (?:"class", "name": )?"([\w-]+)"', text)) == set()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"format": "contourx", "format_ver', "not whole JSON"),
        ("[1]", "not a saved contourx"),
        ('{"format": "contourx", "format_version": 99}', "Upgrade"),
        ('{"format": "contourx", "format_version": 1, "kind": "os.system"}', "damaged"),
    ],
)
def test_bad_files(text, words, tmp_path):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(cx.InputError, match=words):
        cx.load(tmp_path / "bad.json")


def test_json_is_not_written_under_another_format_s_name(tmp_path):
    with pytest.raises(cx.InputError, match="not as .mat"):
        cx.iform(cx.published_model("iec-1a-turbulence"), 50).save(tmp_path / "contour.mat")
    assert not list(tmp_path.iterdir())


def test_a_format_outlives_its_class_s_fields(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "KINDS", {})

    @dataclass
    class Renamed(saving.Saveable):
        height: float
        depth: float

    saving.declare("buoy", Renamed, "hs", attributes={"hs": "height"}, added={"depth": 30.0})
    old = {"format": "contourx", "format_version": 1, "kind": "buoy", "hs": 2.5}
    (tmp_path / "old.json").write_text(json.dumps(old))
    assert saving.read_saved(tmp_path / "old.json") == Renamed(2.5, 30.0)
    assert saving.encode(Renamed(2.5, 30.0)) == {"kind": "buoy", "hs": 2.5}
    assert saving.decode(saving.encode(Renamed(2.5, 80.0))) == Renamed(2.5, 80.0)


def test_no_field_is_left_out_of_its_format():
    assert cx.load
    for kind in KINDS.values():
        if not is_dataclass(kind.cls) or any(map(callable, kind.attributes.values())):
            continue  # Its state is the core's, which the saved files' answers cover.
        saved = {place.split(".")[0].lstrip("_") for place in kind.attributes.values()}
        given = {f.name.lstrip("_") for f in fields(kind.cls) if f.init and f.compare}
        assert given == saved, kind.name
