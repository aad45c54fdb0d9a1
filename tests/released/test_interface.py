import pytest
from expected import expects
from released.interface import current, listed


@pytest.fixture(scope="module")
@expects("convex hull")
def interface():
    return current()


def test_nothing_that_was_released_has_gone(interface):
    assert sorted(listed("*.txt") - interface) == []


def test_nothing_is_public_by_accident(interface):
    assert sorted(interface - listed("*.txt")) == []
