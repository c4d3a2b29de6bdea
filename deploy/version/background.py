"""For the Task Scheduler: run a command of whichever version is current, with no window and its output in a log."""

import getpass
import os
import subprocess
import sys
from pathlib import Path

assert sys.platform == "win32"

folder = Path(os.environ.get("PUBLIC") or Path.home().parent / "Public") / "behelf"
folder.mkdir(exist_ok=True)
with (folder / f"behelf-{sys.argv[1]}-{getpass.getuser()}.log").open("wb") as log:
    words = (Path(__file__).resolve().parents[2] / "behelf.cmd", *sys.argv[1:])
    # Every word in quotes, and all of them once more: else cmd would take an & in a folder's name for its own.
    line = " ".join(f'"{word}"' for word in words)
    status = subprocess.call(
        f'"{os.environ["COMSPEC"]}" /d /s /c "{line}"',
        stdin=subprocess.DEVNULL,
        stdout=log,
        stderr=log,
        creationflags=subprocess.CREATE_NO_WINDOW,
    )
sys.exit(status)
