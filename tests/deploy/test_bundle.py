"""The bundle's own parts. `test_update.py` installs it, and `tests/wine/` runs the one for Windows."""

import configparser
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from assistant.installation.config import configured
from deploy import bundle
from tests.support import behelf

LINUX = bundle.DEPLOY / "linux"


def pins():
    found = re.findall(r"(?m)^(\S+==.*?) \\\n +--hash=sha256:", bundle.PINS.read_text())
    return {canonicalize_name(pin.name): pin for pin in map(Requirement, found)}


def test_the_pins_are_exact_name_no_address_and_meet_what_the_project_asks_for():
    assert "://" not in bundle.PINS.read_text() and len(pins()) == len(re.findall(r"(?m)^\S", bundle.PINS.read_text()))
    project = tomllib.loads((bundle.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for wanted in map(Requirement, project["dependencies"]):
        pin = pins().get(canonicalize_name(wanted.name))
        assert pin and str(pin.specifier)[2:] in wanted.specifier, "run deploy/bundle.py --repin"
        assert wanted.specifier, f"{wanted.name} has no lower bound"


def test_a_dependency_of_windows_alone_is_pinned_for_windows_alone():
    marker = pins()["pypdfium2"].marker
    assert [marker.evaluate({"sys_platform": system}) for system in ("win32", "linux")] == [True, False]


@pytest.mark.parametrize("name", ["fehlt.zip", "text.zip", "andere.zip"])
def test_a_file_that_is_not_the_embeddable_python_is_refused(tmp_path, name):
    (tmp_path / "text.zip").write_text("kein ZIP")
    with zipfile.ZipFile(tmp_path / "andere.zip", "w") as package:
        package.writestr("python312._pth", "")
        package.writestr("python.exe", b"MZ PE\0\0\x4c\x01")
    with pytest.raises(SystemExit, match="embeddable package"):
        bundle.unpack_python(tmp_path / name, tmp_path / "python")


def test_the_sample_configuration_is_valid_with_every_line_in_use(tmp_path):
    sample = (bundle.DEPLOY / "behelf.toml").read_text(encoding="utf-8")
    (tmp_path / "behelf.toml").write_text(re.sub(r"(?m)^#(?=\w)", "", sample), encoding="utf-8")
    settings = configured(tmp_path / "behelf.toml")
    assert [name for name, value in vars(settings).items() if not value] == ["incident"]


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd-analyze")
def test_systemd_finds_no_fault_in_the_units(tmp_path):
    for unit in LINUX.glob("behelf-*"):
        (tmp_path / unit.name).write_text(unit.read_text().replace("/opt/behelf/env/bin/behelf", sys.executable))
    units = [tmp_path / unit.name.replace("@", "@fdl") for unit in LINUX.glob("behelf-*")]
    done = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True)
    assert len(units) == 3 and done.returncode == 0 and "behelf" not in done.stderr, done.stderr


def test_the_backup_units_command_can_run_every_hour(working, tmp_path):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(LINUX / "behelf-backup@.service")
    _, command, folder = shlex.split(unit["Service"]["ExecStart"])
    assert folder == f"/var/lib/{unit['Service']['StateDirectory']}"
    (tmp_path / "state").mkdir()
    for _ in range(2):
        number = working.must("note", text="eine Stunde später").record.number
        done = behelf("--journal", working.path, command, tmp_path / "state")
        assert done.returncode == 0 and f"{number} Einträge gesichert" in done.stdout
