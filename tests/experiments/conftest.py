import pytest

from schedcheck.verification.catalogue import registry


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def own_catalogue(monkeypatch):
    for name, value in vars(registry).items():
        if name.startswith("_") and not name.startswith("__") and isinstance(value, dict | list):
            monkeypatch.setattr(registry, name, value.copy())
