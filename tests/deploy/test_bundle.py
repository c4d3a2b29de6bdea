"""The bundle's own parts. Fetching the wheels needs the network, so that is left to `deploy/bundle.py` itself."""

import configparser
import ensurepip
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from assistant.installation.config import configured
from deploy import bundle
from tests.support import behelf

LINUX = bundle.DEPLOY / "linux"
PIP = next((Path(ensurepip.__file__).parent / "_bundled").glob("pip-*.whl"), None)

only_linux = pytest.mark.skipif(sys.platform != "linux", reason="the Linux bundle")


def test_the_pins_are_exact_name_no_address_and_meet_what_the_project_asks_for():
    lines = bundle.PINS.read_text().splitlines()
    assert all(re.fullmatch(r"[\w-]+==[\w.]+", line) for line in lines)
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    project = tomllib.loads((bundle.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for wanted in map(Requirement, [*project["dependencies"], "pip"]):
        assert pins.get(canonicalize_name(wanted.name), "0") in wanted.specifier, "run deploy/bundle.py --repin"
        assert canonicalize_name(wanted.name) in pins


def small_bundle(folder, system):
    """With a program that only repeats its arguments."""
    (folder / "wheels").mkdir(parents=True)
    shutil.copy(PIP, folder / "wheels")
    with zipfile.ZipFile(folder / "wheels" / "behelf-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("echo.py", "import sys\ndef main(): print(sys.argv[1:])")
        for name, text in {
            "METADATA": "Metadata-Version: 2.1\nName: behelf\nVersion: 1\n",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "entry_points.txt": "[console_scripts]\nbehelf = echo:main\n",
            "RECORD": "",
        }.items():
            wheel.writestr(f"behelf-1.dist-info/{name}", text)
    bundle.assemble(system, folder)
    return folder


@only_linux
@pytest.mark.skipif(not PIP, reason="needs a Python that brings a wheel of pip")
def test_a_bundle_installs_and_starts_and_a_damaged_one_leaves_the_installed_version_alone(tmp_path):
    folder = small_bundle(tmp_path / "mit Lücke", "linux")

    def install():
        return subprocess.run([sys.executable, folder / "install.py"], capture_output=True, encoding="utf-8")

    def start(**environment):
        command = [folder / "start.sh", "--journal", "a b"]
        return subprocess.check_output(command, env={"PATH": os.defpath} | environment, text=True)

    assert "Eingerichtet" in install().stdout
    assert start() == "['--journal', 'a b']\n"
    assert str(folder / "start.sh") in (folder / "behelf.desktop").read_text(encoding="utf-8")

    terminal = tmp_path / "gnome-terminal"
    terminal.write_text('#!/bin/sh\necho "$1"; shift 2; exec "$@"')
    terminal.chmod(0o755)
    assert start(DISPLAY="none", PATH=f"{tmp_path}:{os.defpath}") == "--full-screen\n['--journal', 'a b']\n"

    with (folder / "wheels" / "behelf-1-py3-none-any.whl").open("ab") as wheel:
        wheel.write(b"damage")
    assert "Nicht eingerichtet" in install().stderr
    assert start() == "['--journal', 'a b']\n"


@pytest.mark.skipif(not PIP, reason="needs a Python that brings a wheel of pip")
def test_the_windows_scripts_have_windows_line_ends(tmp_path):
    folder = small_bundle(tmp_path / "behelf", "windows")
    for name in ("install.cmd", "start.cmd"):
        script = (folder / name).read_bytes()
        assert script.count(b"\n") == script.count(b"\r\n") > 0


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
