"""Set up an environment beside this file, then start behelf or its tests.

python3 run.py [ARGUMENT...]        behelf, with these arguments
python3 run.py test [ARGUMENT...]   pytest, with these arguments
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / "python")


def install(extra: str) -> None:
    """Install once for each state of pyproject.toml, so that later starts need no network."""
    stamp = ENVIRONMENT / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("behelf wird eingerichtet (nur beim ersten Start) ...", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    subprocess.run([PYTHON, "-m", "pip", "install", "-q", "-e", f".{extra}"], cwd=ROOT, check=True)
    stamp.write_text(wanted)
    (ENVIRONMENT / "installed").write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036  (this file runs before anything has checked)
        sys.exit("behelf braucht Python 3.11 oder neuer.")
    testing = arguments[:1] == ["test"]
    try:
        install("[dev]" if testing else "")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Einrichtung fehlgeschlagen: {error}\nNetz und Schreibrecht prüfen, dann wiederholen.")
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    command = [PYTHON, "-m", "assistant", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
