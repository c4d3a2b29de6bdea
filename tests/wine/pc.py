"""A Windows PC with no Python, as far as Wine can be one."""

import json
import os
import secrets
import select
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import lines

WINE = Path("/usr/lib/wine/wine64")
SERVER = WINE.with_name("wineserver")
PYTHON = os.environ.get("BEHELF_WINDOWS_PYTHON")
FOLDER = "C:\\Stellwerk Süd"
TOP = FOLDER + "\\behelf"

NEEDS_WINE = [
    pytest.mark.skipif(not WINE.exists(), reason="Wine is not installed; .ci/run installs it"),
    pytest.mark.skipif(not PYTHON, reason="BEHELF_WINDOWS_PYTHON names no Python for Wine; .ci/run sets it"),
]


class Pc:
    def __init__(self, prefix, cups):
        self.prefix, self.drive = prefix, prefix / "drive_c"
        self.environment = {
            "PATH": os.defpath,
            "HOME": str(prefix),
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            # Nothing is downloaded, and no program of the host is opened.
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=;winebrowser.exe=",
            "CUPS_SERVER": cups,
        }

    def path(self, name):
        return self.drive / name.removeprefix("C:\\").replace("\\", "/")

    def start(self, *command, **environment):
        """Python under Wine needs pipes for its output."""
        return subprocess.Popen(
            [WINE, *map(str, command)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=self.environment | environment,
            cwd=self.drive,
        )

    def run(self, *command, patience=300, **environment):
        """Does not wait for the pipes to close: one of Wine's own programs may have inherited them."""
        with self.start(*command, **environment) as process:
            said, deadline = {process.stdout: b"", process.stderr: b""}, time.monotonic() + patience
            while True:
                ended = process.poll() is not None
                news = {pipe: os.read(pipe.fileno(), 1 << 16) for pipe in select.select(list(said), [], [], 0.05)[0]}
                said = {pipe: text + news.get(pipe, b"") for pipe, text in said.items()}
                if ended and not any(news.values()):
                    break
                if time.monotonic() > deadline:
                    process.kill()
                    pytest.fail(f"{command} hangs: {list(said.values())}")
                time.sleep(0 if any(news.values()) else 0.02)
        out, err = (text.decode(errors="replace").replace("\r\n", "\n") for text in said.values())
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    def unpack(self, archive, folder):
        shutil.unpack_archive(archive, self.path(folder))


class Account:
    """Someone at a command prompt. Each `site` has user folders of its own, as another PC would."""

    def __init__(self, pc, site, name="fdl", command=TOP + "\\behelf.cmd"):
        self.pc, self.command = pc, command
        public, local = f"C:\\{site}\\Public", f"C:\\{site}\\{name}\\AppData\\Local"
        self.shared, self.own = pc.path(public) / "behelf", pc.path(local) / "behelf"
        self.shared.parent.mkdir(parents=True, exist_ok=True)
        self.variables = f"@set PUBLIC={public}\n@set WIN_PD_OVERRIDE_LOCAL_APPDATA={local}\n"

    def typed(self, line):
        """The command for Wine. It goes through a script, because Wine sets PUBLIC anew for what it starts."""
        script = f"C:\\{secrets.token_hex(4)}.cmd"
        self.pc.path(script).write_text(f'{self.variables}@"%BEHELF%" {line}\n', encoding="ascii", newline="\r\n")
        return "cmd", "/c", script

    def behelf(self, line):
        return self.pc.run(*self.typed(line), BEHELF=self.command)

    def apply(self, *entries):
        """Gives the answers' results."""
        self.pc.path("C:\\eintraege.jsonl").write_bytes(lines(*entries))
        done = self.behelf("apply C:\\eintraege.jsonl")
        assert done.stdout, done.stderr
        return [json.loads(line)["result"] for line in done.stdout.splitlines()]


@contextmanager
def switched_on(prefix, cups):
    """Its printers are those of that CUPS server."""
    prefix.mkdir()
    pc = Pc(prefix, cups)

    def quietly(*command):
        nothing = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        return subprocess.call(command, env=pc.environment, timeout=300, **nothing)

    def switch_off():
        quietly(SERVER, "--kill")
        quietly(SERVER, "--wait")

    try:
        assert quietly(WINE, "wineboot", "--init") == 0
        switch_off()  # In the session that makes the prefix, the Task Scheduler does not start.
        assert quietly(SERVER, "--persistent") == quietly(WINE, "cmd", "/c", "exit") == 0
        yield pc
    finally:
        switch_off()
        shutil.rmtree(prefix, ignore_errors=True)  # 700 MB, and pytest keeps its last three folders.
