import pytest

from assistant.settings import Settings


@pytest.fixture
def settings(tmp_path, monkeypatch):
    """Its journal is the one that the `shift` fixture works on."""
    monkeypatch.setenv("BEHELF_DEBUG", "1")
    return Settings(tmp_path / "journal.db")
