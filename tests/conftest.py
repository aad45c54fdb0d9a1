import os

import contourx as cx
import manual
import matplotlib
import pytest
from expected import expects
from hypothesis import HealthCheck, settings

matplotlib.use("agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("CONTOURX_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


RECORDS = {"celtic", "celtic_fit", "dataset_a", "dataset_d", "nora10", "buoy"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs a real record belongs to `make validate`."""
    for item in items:
        asked = getattr(getattr(item, "callspec", None), "params", {}).values()
        if "data" in item.fixturenames or any(
            isinstance(name, str) and name in RECORDS for name in asked
        ):
            item.add_marker(pytest.mark.real_records)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")


@pytest.fixture(scope="session")
def data():
    """The folder of real records."""
    folder = manual.RECORDS
    if not folder.is_dir():
        reason = (
            f"the real records are not in {folder}; set CONTOURX_DATA, as docs/validation.md says"
        )
        pytest.fail(reason, pytrace=False)
    return folder


@pytest.fixture(scope="session")
def references(data):
    """Other tools' results, which are a further check where they are at hand."""
    if not (folder := data.parent / "reference").is_dir():
        pytest.skip(f"other tools' results are not in {folder}")
    return folder


@pytest.fixture(scope="session")
def celtic(data):
    return cx.read(data / "Data_Celtic_Sea.mat", ["U10", "Hs", "dir_rel", "Tm"])


@pytest.fixture(scope="session")
def celtic_fit(celtic):
    return cx.DirectIFORM.fit(celtic, space="wind-wave")


@pytest.fixture(scope="session")
def dataset_a(data):
    return cx.read(data / "benchmark/A.txt.gz", ["Hs", "Tz"])


@pytest.fixture(scope="session")
def dataset_d(data):
    return cx.read(data / "benchmark/D.txt.gz", ["V", "Hs"])


@pytest.fixture(scope="session")
def nora10(data):
    return cx.read(data / "nora10.txt.gz", ["W10", "Hs", "Tp", "Tm"])


@pytest.fixture(scope="session")
@expects("repeat a time")
def buoy(data):
    return cx.read(data / "ndbc-44014")


@pytest.fixture(scope="session")
def sea():
    """Six synthetic years of U10, Hs, dir_rel and Tm."""
    return cx.synthetic_record(6, seed=1)


@pytest.fixture(scope="session")
def sea_fit(sea):
    return cx.DirectIFORM.fit(sea, space="wind-wave", resolution=5)
