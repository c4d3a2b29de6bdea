"""The guards of the first release, taken from the git history and asked through `behelf apply`."""

import io
import json
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

RELEASE = "4a3c75c"


def unpack(folder):
    """Whether the history is at hand."""
    command = ["git", "archive", "--format=zip", RELEASE, "assistant", "forms", "procedures"]
    try:
        archive = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return True


@contextmanager
def desk(folder, journal):
    command = [sys.executable, "-m", "assistant", "--journal", str(journal), "apply", "-"]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:

        def answer(entry):
            program.stdin.write(json.dumps(entry).encode() + b"\n")
            program.stdin.flush()
            return json.loads(program.stdout.readline())

        yield answer
