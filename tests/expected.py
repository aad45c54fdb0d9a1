"""A warning of contourx's is an error in the tests, unless the test names it."""

import re
import warnings
from contextlib import contextmanager

import contourx as cx


@contextmanager
def expects(*phrases):
    """Allows the warnings that hold one of these phrases. It also decorates a test or a fixture.

    Short synthetic records deserve many warnings. A test that is about one uses `pytest.warns`.
    """
    with warnings.catch_warnings():
        for phrase in phrases:
            warnings.filterwarnings("ignore", f".*{re.escape(phrase)}", cx.ContourxWarning)
        yield
