import contourx as cx
import pytest


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, *columns, **options):
        path = tmp_path / "record.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cx.read(path, columns or None, **options)

    return write_and_read
