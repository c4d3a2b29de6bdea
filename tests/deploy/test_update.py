"""Installing and updating on Linux, with a program that only says its version and arguments."""

import os
import shutil
import subprocess
import sys

import pytest

from deploy import bundle

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the Linux bundle")

NEEDED_TO_SWITCH = ("assistant/files.py", "assistant/installation/contents.py", "procedures/reading/text.py")
ENTRY = "assistant/__main__.py"
PROGRAM = """import sys
def main():
    if sys.argv[1:] == ["serve"]:
        input()
    from assistant.late import VERSION
    print(VERSION, sys.argv[1:])
"""


class Pc:
    def __init__(self, folder):
        self.folder, self.top = folder, folder / "mit Lücke" / "behelf"
        self.command = self.top / "env" / "bin" / "behelf"

    def unpack(self, version, pythons=f"3.{sys.version_info[1]}", program=PROGRAM):
        """Over what is there. Gives the version's folder."""
        draft, top = self.folder / version / "draft", self.folder / version / "behelf"
        files = {name: (bundle.ROOT / name).read_text(encoding="utf-8") for name in (*NEEDED_TO_SWITCH, ENTRY)}
        files |= {"assistant/cli.py": program, "assistant/late.py": f"VERSION = {version!r}"}
        for name, text in files.items():
            (draft / "lib" / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / "lib" / name).write_text(text, encoding="utf-8")
            (draft / "lib" / name).with_name("__init__.py").touch()
        (draft / "pythons.txt").write_text(pythons)
        bundle.assemble("linux", version, draft, top)
        bundle.pack(top, self.folder / "bundle.zip")
        shutil.unpack_archive(self.folder / "bundle.zip", self.top.parent)
        return next((self.top / "versions").glob(f"{version}-*"))

    def install(self):
        return subprocess.run([sys.executable, self.top / "install.py"], capture_output=True, encoding="utf-8")

    def run(self):
        return subprocess.run([self.command, "status"], capture_output=True, encoding="utf-8")


@pytest.fixture
def pc(tmp_path):
    pc = Pc(tmp_path)
    pc.unpack("1")
    assert "Eingerichtet" in pc.install().stdout
    return pc


def test_the_launcher_starts_the_installed_version_in_a_terminal(pc, tmp_path):
    def start(**environment):
        command = [pc.top / "start.sh", "--journal", "a b"]
        return subprocess.check_output(command, env={"PATH": os.defpath} | environment, text=True)

    assert start() == "1 ['--journal', 'a b']\n"
    assert str(pc.top / "start.sh") in (pc.top / "behelf.desktop").read_text(encoding="utf-8")
    terminal = tmp_path / "gnome-terminal"
    terminal.write_text('#!/bin/sh\necho "$1"; shift 2; exec "$@"')
    terminal.chmod(0o755)
    assert start(DISPLAY="none", PATH=f"{tmp_path}:{os.defpath}") == "--full-screen\n1 ['--journal', 'a b']\n"


def test_an_update_switches_last_and_what_still_runs_keeps_all_its_files(pc):
    with subprocess.Popen([pc.command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as serve:
        pc.unpack("2")
        assert pc.run().stdout == "1 ['status']\n"
        assert pc.install().returncode == 0
        assert pc.run().stdout == "2 ['status']\n"
        assert serve.communicate("\n")[0] == "1 ['serve']\n"


@pytest.mark.parametrize(
    "name", ["lib/assistant/late.py", "lib/assistant/installation/contents.py", "contents.json", "switch.py"]
)
@pytest.mark.parametrize("harm", ["deleted", "emptied", "changed"])
def test_a_damaged_update_says_so_and_leaves_the_installed_version_working(pc, name, harm):
    file = pc.unpack("2") / name
    file.unlink() if harm == "deleted" else file.write_bytes(b"" if harm == "emptied" else b"#" + file.read_bytes()[1:])
    done = pc.install()
    assert done.returncode == 1 and "beschädigt" in done.stderr and "Traceback" not in done.stderr
    assert pc.run().stdout == "1 ['status']\n"


@pytest.mark.parametrize(
    ("flaw", "cause"),
    [({"pythons": "3.98 3.99"}, "braucht Python 3.98, 3.99"), ({"program": "import fehlt"}, "nicht auf diesem PC")],
)
def test_a_whole_bundle_that_does_not_fit_the_pc_is_not_called_damaged(pc, flaw, cause):
    pc.unpack("2", **flaw)
    done = pc.install()
    assert done.returncode == 1 and cause in done.stderr and "beschädigt" not in done.stderr
    assert pc.run().stdout == "1 ['status']\n"


def test_damage_after_the_installation_is_named_at_the_next_start(pc):
    next(pc.top.glob("versions/*/lib/assistant/late.py")).unlink()
    done = pc.run()
    assert done.returncode == 2 and "late.py fehlt" in done.stderr and "Traceback" not in done.stderr


def test_the_command_of_the_first_releases_layout_starts_the_new_version_and_its_files_stay(tmp_path):
    pc = Pc(tmp_path)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", pc.top / "env"], check=True)
    pc.command.write_text("the first release")
    before = set((pc.top / "env").rglob("*"))
    pc.unpack("2")
    assert pc.install().returncode == 0
    assert pc.run().stdout == "2 ['status']\n" and set((pc.top / "env").rglob("*")) == before
