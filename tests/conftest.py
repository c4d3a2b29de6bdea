import pytest
from hypothesis import settings

from tests.support import Shift

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test reads or writes the folders of whoever runs it."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "home" / name.lower()))
    for name in ("WIN_PD_OVERRIDE_LOCAL_APPDATA", "WIN_PD_OVERRIDE_APPDATA"):
        monkeypatch.setenv(name, str(tmp_path / "home" / "appdata"))
    monkeypatch.setenv("PUBLIC", str(tmp_path / "home" / "Public"))
    # Nor does it reach their printers.
    monkeypatch.setenv("CUPS_SERVER", str(tmp_path / "no-cups"))


@pytest.fixture
def shift(tmp_path):
    shift = Shift(tmp_path / "journal.db")
    yield shift
    shift.desk.journal.close()


@pytest.fixture
def working(shift):
    """Blechhammer has failed, VT 1 stands in Sonneberg, and everything is ready for the first train."""
    return shift.prepare(failed=["BHR"])
