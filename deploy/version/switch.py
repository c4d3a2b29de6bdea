"""Check the version in this folder, and only then make it the one that starts.

No file of another version is touched, so that one keeps working whatever happens here. The exit status is 100 or
102, which a damaged Python would not give by chance. This file keeps to syntax that old Pythons can read, to tell
them that they are too old.
"""

import compileall
import importlib
import os
import pkgutil
import shlex
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent
SWITCHED, REFUSED = 100, 102

# The first release's `env\Scripts\behelf.exe` imports this in place of its own program.
FORWARD = """import pathlib, subprocess, sys

def main():
    sys.exit(subprocess.call([str(pathlib.Path(__file__).parents[3] / "behelf.cmd"), *sys.argv[1:]]))
"""


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def objection() -> str:
    fitting, running = (HERE / "pythons.txt").read_text(encoding="ascii").split(), f"3.{sys.version_info[1]}"
    if running not in fitting:
        return f"Dieses Paket braucht Python {', '.join(fitting)}; hier läuft {running}. Mit einem davon starten."
    sys.path.insert(0, str(HERE / "lib"))
    from assistant.installation.contents import damage

    return damage(HERE, thorough=True) or trial()


def trial() -> str:
    """Loads all of the program, and with it the libraries that are compiled for a system."""
    only_windows = () if os.name == "nt" else ("assistant.paper.spooler", "assistant.paper.gdi")
    try:
        for package in ("assistant", "forms", "procedures"):
            for module in pkgutil.walk_packages([str(HERE / "lib" / package)], f"{package}."):
                if module.name not in ("assistant.__main__", *only_windows):
                    importlib.import_module(module.name)
    except Exception as error:
        return f"Das Paket ist vollständig, läuft aber nicht auf diesem PC ({error}). Siehe docs/deploy.md."
    return ""


def switch_windows() -> None:
    from assistant.files import write

    libraries = TOP / "env" / "Lib" / "site-packages"
    write(HERE.parent / "current.txt", f"{HERE.name}\r\n".encode())
    if libraries.is_dir() and not (libraries / "behelf-forward.pth").exists():
        forward = TOP / "env" / "forward" / "assistant"
        forward.mkdir(parents=True, exist_ok=True)
        write(forward / "__init__.py", b"")
        write(forward / "cli.py", FORWARD.encode())
        write(libraries / "behelf-forward.pth", f"import sys; sys.path.insert(0, {str(forward.parent)!a})\n".encode())
        tell("In jedem Windows-Konto, das bisher mit behelf gearbeitet hat, einmal starten: Das holt sein Tagebuch.")


def switch_linux() -> None:
    from assistant.files import replacing

    compileall.compile_dir(HERE / "lib", quiet=2)  # The Fdl's account may not write here.
    launcher, command = TOP / "start.sh", TOP / "env" / "bin" / "behelf"
    launcher.chmod(0o755)
    command.parent.mkdir(parents=True, exist_ok=True)
    entry = f'[Desktop Entry]\nType=Application\nName=behelf\nIcon=utilities-terminal\nExec="{launcher}"\n'
    python = getattr(sys, "_base_executable", sys.executable)
    script = f'#!/bin/sh\nexec {shlex.join([python, "-I", "-S", str(HERE / "launch.py")])} "$@"\n'
    for path, text in ((TOP / "behelf.desktop", entry), (command, script)):
        with replacing(path) as draft:
            draft.write_bytes(os.fsencode(text))
            draft.chmod(0o755)
    tell(f"Prüfen:  {command} doctor\nStarten: {launcher}")


def main() -> int:
    if os.name == "nt" and not sys.stderr.isatty():
        sys.stderr.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    is_update = (TOP / "env").exists() or (HERE.parent / "current.txt").exists()
    tell(f"behelf {HERE.name} wird geprüft ...")
    try:
        problem = objection()
    except Exception:
        problem = "Diese Kopie von behelf ist beschädigt. Das ganze Paket neu entpacken."
    if not problem:
        try:
            switch_windows() if os.name == "nt" else switch_linux()
        except Exception as error:
            if os.name == "nt":
                tell(f"{error}\nbehelf startet trotzdem, prüft sich aber bei jedem Start neu.")
                return SWITCHED
            problem = f"{error} Schreibrecht für {TOP} und freien Platz prüfen."
    if problem:
        tell(f"Nicht eingerichtet. {problem}" + "\nDie bisherige Version bleibt in Betrieb." * is_update)
        return REFUSED
    print("Eingerichtet.", file=sys.stderr if os.name == "nt" else sys.stdout)
    if is_update:
        tell("Was noch läuft, auch serve, behält die alte Version: bald neu starten.")
    return SWITCHED


if __name__ == "__main__":
    sys.exit(main())
