import pytest

from schedcheck.verification.catalogue import registry


@pytest.fixture(autouse=True)
def forget_problem_objects():
    """A `Problem` that one test loads would otherwise be part of every later catalogue."""
    before = set(registry._plugin_objects)
    yield
    for name in set(registry._plugin_objects) - before:
        for table in (registry._plugin_objects, registry._originals, registry._problems):
            del table[name]
