"""Install behelf into this unpacked bundle, with no network. Journals and the configuration are not touched."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / "env"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def pip_install(python: str, *options: str) -> None:
    """With the bundle's own pip: many a Linux has none."""
    requirements = HERE / "requirements.txt"
    pins = dict(line.split()[0].split("==") for line in requirements.read_text(encoding="utf-8").splitlines())
    pip = HERE / "wheels" / f"pip-{pins['pip']}-py3-none-any.whl" / "pip"
    offline = ["--no-index", "--find-links", str(HERE / "wheels"), "--require-hashes", "-r", str(requirements)]
    quiet = ["--quiet", "--isolated", "--disable-pip-version-check", "--no-warn-script-location"]
    subprocess.run([python, str(pip), "install", *quiet, *offline, *options], check=True)


def desktop_entry() -> Path:
    launcher, entry = HERE / "start.sh", HERE / "behelf.desktop"
    launcher.chmod(0o755)
    lines = ("[Desktop Entry]", "Type=Application", "Name=behelf", "Icon=utilities-terminal", f'Exec="{launcher}"')
    entry.write_text("\n".join(lines) + "\n", encoding="utf-8")
    entry.chmod(0o755)
    return entry


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036  (this file runs before anything has checked)
        sys.exit("behelf braucht Python 3.11 oder neuer.")
    if Path(sys.prefix).resolve() == ENVIRONMENT:
        sys.exit("Diese Umgebung wird ersetzt. install.py mit dem Python des PCs starten.")
    print("behelf wird eingerichtet ...", flush=True)
    try:
        # A trial first: a bundle that does not fit must leave the installed version working.
        pip_install(sys.executable, "--dry-run", "--ignore-installed", "--report", os.devnull)
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt")
        pip_install(str(PROGRAMS / "python"))
        launcher = HERE / "start.cmd" if os.name == "nt" else desktop_entry()
    except OSError as error:
        sys.exit(f"Nicht eingerichtet ({error}). Das ganze Paket entpacken; Schreibrecht und freien Platz prüfen.")
    except subprocess.CalledProcessError:
        sys.exit(
            "Nicht eingerichtet. Das Paket ist beschädigt oder passt nicht zu diesem PC und seinem Python. "
            "Neu entpacken; die Voraussetzungen stehen in docs/deploy.md."
        )
    print(f"Eingerichtet.\nPrüfen:  {PROGRAMS / 'behelf'} doctor\nStarten: {launcher}")


if __name__ == "__main__":
    main()
