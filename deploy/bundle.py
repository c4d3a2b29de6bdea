"""Build the bundles that install with no network: dist/behelf-VERSION-linux.zip and -windows.zip.

python3 deploy/bundle.py            both, from deploy/pins.txt
python3 deploy/bundle.py --repin    pin the newest versions that pyproject.toml allows, instead
"""

import argparse
import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

DEPLOY = Path(__file__).resolve().parent
ROOT = DEPLOY.parent
PINS = DEPLOY / "pins.txt"

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = {
    # pip takes these literally, so each glibc that a wheel may be built for is named.
    "linux": ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 29))),
    "windows": ("win_amd64",),
}


def pip(*arguments: str | Path) -> str:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def repin() -> None:
    report = json.loads(pip("install", "--dry-run", "--ignore-installed", "--report", "-", ROOT))
    versions = {each["metadata"]["name"].lower(): each["metadata"]["version"] for each in report["install"]}
    del versions["behelf"]
    PINS.write_text("".join(f"{name}=={versions[name]}\n" for name in sorted(versions)), encoding="utf-8")


def fetch(system: str, program: Path, wheels: Path) -> None:
    wheels.mkdir(parents=True)
    shutil.copy(program, wheels)
    for python in PYTHONS:
        target = ["--only-binary=:all:", f"--python-version={python}", *(f"--platform={p}" for p in PLATFORMS[system])]
        pip("download", *target, "--no-deps", "--dest", wheels, "--requirement", PINS)
        # Fails if the pins leave out something that the program needs.
        pip("download", *target, "--no-index", "--find-links", wheels, "--dest", wheels, wheels / program.name)


def requirements(wheels: Path) -> str:
    """With hashes, so that a wheel damaged on its way to the PC is not installed."""
    hashes = defaultdict(list)
    for wheel in sorted(wheels.glob("*.whl")):
        name, version = wheel.name.split("-")[:2]
        hashes[f"{name}=={version}"].append(f"--hash=sha256:{hashlib.sha256(wheel.read_bytes()).hexdigest()}")
    return "".join(f"{pin} {' '.join(each)}\n" for pin, each in hashes.items())


def assemble(system: str, folder: Path) -> None:
    """Around the wheels that the folder holds."""
    (folder / "requirements.txt").write_text(requirements(folder / "wheels"), encoding="utf-8")
    shutil.copytree(DEPLOY / system, folder, dirs_exist_ok=True)
    for name in ("install.py", "behelf.toml"):
        shutil.copy(DEPLOY / name, folder)
    shutil.copytree(ROOT / "docs", folder / "docs")
    for script in folder.glob("*.cmd"):
        script.write_text(script.read_text(encoding="ascii"), encoding="ascii", newline="\r\n")


def build(output: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        pip("wheel", "--no-deps", "--wheel-dir", work, ROOT)
        program = next(work.glob("behelf-*.whl"))
        for system in PLATFORMS:
            fetch(system, program, work / system / "behelf" / "wheels")
            assemble(system, work / system / "behelf")
            archive = output.absolute() / f"behelf-{program.name.split('-')[1]}-{system}"
            print(shutil.make_archive(str(archive), "zip", work / system))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repin", action="store_true")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    options = parser.parse_args()
    try:
        repin() if options.repin else build(options.output)
    except subprocess.CalledProcessError:
        sys.exit("pip failed; its reason stands above. After a change to pyproject.toml, run with --repin first.")


if __name__ == "__main__":
    main()
