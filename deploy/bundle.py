"""Build the bundles that run with no network: dist/behelf-VERSION-linux.zip and -windows.zip.

python3 deploy/bundle.py --windows-python ZIP   both, from deploy/pins.txt
python3 deploy/bundle.py                        the one for Linux
python3 deploy/bundle.py --repin                pin the newest versions that pyproject.toml allows, instead

ZIP is python.org's "Windows embeddable package (64-bit)". uv resolves and unpacks the libraries.
"""

import argparse
import hashlib
import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

DEPLOY = Path(__file__).resolve().parent
ROOT = DEPLOY.parent
PINS = DEPLOY / "pins.txt"

sys.path.insert(0, str(ROOT))
from assistant.installation import contents  # noqa: E402

LINUX_PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
PLATFORMS = {"linux": "x86_64-manylinux_2_28", "windows": "x86_64-pc-windows-msvc"}
SCRIPTS = {"linux": ("switch.py", "launch.py"), "windows": ("switch.py", "launch.py", "background.py", "run.cmd")}
"""Of `version/`: they go into the version's own folder."""
NEEDLESS = ("bin", ".lock", "_avif.*", "libavif*")
"""Of the libraries: scripts that name this machine's Python, and 8 MB of Pillow for a picture format."""
LARGEST_FOR_WINDOWS = 80_000_000


def uv(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *map(str, arguments)], check=True, cwd=ROOT)


def repin() -> None:
    """For every system at once: a dependency of one alone keeps its marker. sqlite-utils wants pip for plugins."""
    options = "--universal --upgrade --generate-hashes --no-header --no-annotate --no-emit-package pip"
    uv("pip", "compile", *options.split(), "--python-version", LINUX_PYTHONS[0], "-o", PINS, "pyproject.toml")


def unpack_libraries(target: Path, system: str, python: str, *wanted: str | Path) -> None:
    """As they are installed for that system and Python, whichever this machine has."""
    fitting = ("--python", sys.executable, "--python-platform", PLATFORMS[system], "--python-version", python)
    uv("pip", "install", *fitting, "--only-binary=:all:", "--link-mode=copy", "--target", target, *wanted)


def fill_library(target: Path, system: str, pythons: tuple[str, ...], program: Path) -> None:
    """Compiled modules carry their Python in their name, so those of several lie side by side."""
    for python in pythons:
        with tempfile.TemporaryDirectory() as one:
            unpack_libraries(Path(one), system, python, "--no-deps", "--require-hashes", "--requirement", PINS)
            shutil.copytree(one, target, dirs_exist_ok=True, ignore=shutil.ignore_patterns(*NEEDLESS))
    shutil.unpack_archive(program, target, "zip")


def unpack_python(package: Path, target: Path) -> str:
    """Gives its version."""
    wrong = f"{package} is not python.org's Windows embeddable package (64-bit) of Python 3.11 or newer."
    with tempfile.TemporaryDirectory() as name:
        try:
            shutil.unpack_archive(package, name, "zip")
        except (OSError, zipfile.BadZipFile) as error:
            sys.exit(f"{wrong} {error}.")
        paths = next(Path(name).rglob("python3*._pth"), None)
        minor = re.fullmatch(r"python3(\d+)", paths.stem) if paths else None
        if not (paths and minor and int(minor[1]) >= 11 and _is_for_amd64(paths.with_name("python.exe"))):
            sys.exit(wrong)
        # With this file, Python looks nowhere else: not in the registry, nor at another Python's variables.
        paths.write_text(f"{paths.stem}.zip\n.\n..\\lib\n", encoding="ascii")
        shutil.copytree(paths.parent, target)
    return f"3.{minor[1]}"


def _is_for_amd64(program: Path) -> bool:
    return program.is_file() and b"PE\0\0\x64\x86" in program.read_bytes()[:1024]


def assemble(system: str, version: str, draft: Path, top: Path) -> None:
    """`draft` holds the libraries. Its name follows its contents, so that two builds never share a folder."""
    for name in SCRIPTS[system]:
        _copy(DEPLOY / "version" / name, draft)
    listing = contents.listing(draft).encode()
    (draft / contents.LIST).write_bytes(listing)
    name = f"{version}-{hashlib.sha256(listing).hexdigest()[:8]}"
    (top / "versions").mkdir(parents=True)
    draft.rename(top / "versions" / name)
    (top / "versions" / "offered.txt").write_bytes(f"{name}\r\n".encode())
    for path in (DEPLOY / "behelf.toml", *(DEPLOY / system).glob("*.*")):
        _copy(path, top)
    shutil.copytree(ROOT / "docs", top / "docs", ignore=shutil.ignore_patterns("*.py", "__pycache__"))


def _copy(file: Path, folder: Path) -> None:
    """cmd reads a script in the console's code page, so only ASCII is safe."""
    encoding, newline = ("ascii", "\r\n") if file.suffix == ".cmd" else ("utf-8", "\n")
    (folder / file.name).write_text(file.read_text(encoding="utf-8"), encoding=encoding, newline=newline)
    shutil.copymode(file, folder / file.name)


def pack(top: Path, archive: Path) -> None:
    """`offered.txt` comes last, so that a version is offered only when all of it is unpacked."""
    archive.parent.mkdir(parents=True, exist_ok=True)
    files = sorted((path for path in top.rglob("*") if path.is_file()), key=lambda p: (p.name == "offered.txt", p))
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
        for path in files:
            packed.write(path, path.relative_to(top.parent))


def build(system: str, output: Path, windows_python: Path | None) -> Path:
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    archive = output.absolute() / f"behelf-{version}-{system}.zip"
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        draft, top = work / "draft", work / "behelf"
        pythons = (unpack_python(windows_python, draft / "python"),) if windows_python else LINUX_PYTHONS
        uv("build", "--wheel", "--python", sys.executable, "--out-dir", work)
        fill_library(draft / "lib", system, pythons, next(work.glob("behelf-*.whl")))
        (draft / "pythons.txt").write_text(" ".join(pythons), encoding="ascii")
        assemble(system, version, draft, top)
        size = sum(path.stat().st_size for path in top.rglob("*") if path.is_file())
        if system == "windows" and size > LARGEST_FOR_WINDOWS:
            sys.exit(f"The Windows bundle would take {size // 10**6} MB; the limit is {LARGEST_FOR_WINDOWS // 10**6}.")
        pack(top, archive)
    return archive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repin", action="store_true")
    parser.add_argument("--windows-python", type=Path, metavar="ZIP")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    options = parser.parse_args()
    try:
        if not importlib.util.find_spec("uv"):
            sys.exit(_with_uv())
        if options.repin:
            return repin()
        if options.windows_python:
            print(build("windows", options.output, options.windows_python))
        else:
            print("The Windows bundle is left out: it needs --windows-python.", file=sys.stderr)
        print(build("linux", options.output, None))
    except subprocess.CalledProcessError:
        sys.exit("Not built; the reason stands above. After a change to pyproject.toml, run with --repin first.")


def _with_uv() -> int:
    """This command again, in an environment that has uv for as long as it takes."""
    with tempfile.TemporaryDirectory() as name:
        subprocess.run([sys.executable, "-m", "venv", name], check=True)
        python = Path(name, "Scripts" if sys.platform == "win32" else "bin", "python")
        subprocess.run([python, "-m", "pip", "install", "--quiet", "uv"], check=True)
        return subprocess.call([python, __file__, *sys.argv[1:]])


if __name__ == "__main__":
    main()
