"""The tests of journal, mirror, files and printing, run by the bundle's Python with the bundle's libraries."""

import re
import shutil
from importlib.metadata import version

from deploy import bundle
from tests.wine.pc import NEEDS_WINE, TOP

pytestmark = NEEDS_WINE

SUITE = (
    "tests/assistant/journal",
    "tests/assistant/test_files.py",
    "tests/assistant/paper/test_spooler.py",
    "tests/assistant/installation/test_moving.py",
)
SAME_EVERYWHERE = "not views and not whichever_entry and not random_damage"
"""These only compute, and would take minutes here."""


def test_they_pass_on_windows(pc):
    [installed] = pc.path(TOP).glob("versions/*/python")
    python = shutil.copytree(installed, pc.path("C:\\tests\\python"))
    shutil.copytree(installed.with_name("lib"), python.with_name("lib"))
    for name in ("tests", "pyproject.toml"):
        (shutil.copytree if name == "tests" else shutil.copy)(bundle.ROOT / name, python.with_name("lib") / name)
    tools = (f"{name}=={version(name)}" for name in ("pytest", "hypothesis", "pypdf"))
    bundle.unpack_libraries(
        python.with_name("tools"), "windows", installed.with_name("pythons.txt").read_text(), *tools
    )
    with next(python.glob("*._pth")).open("a") as paths:
        paths.write("..\\tools\n")
    # Wine maps this folder to the network path; nothing leaves the machine.
    (pc.prefix / "dosdevices" / "unc" / "nas" / "stellwerk").mkdir(parents=True)

    done = pc.run(
        *("C:\\tests\\python\\python.exe", "-m", "pytest", "-q", "-rs", "--tb=short", "--basetemp=C:\\tests\\tmp"),
        *("-k", SAME_EVERYWHERE),
        *(f"C:/tests/lib/{name}" for name in SUITE),
        patience=1800,
        PYTHONUTF8="0",
        BEHELF_TEST_SHARE="\\\\nas\\stellwerk",
        BEHELF_TEST_PRINTER="Stellwerk",
    )
    print(done.stdout, done.stderr)
    assert done.returncode == 0 and int(re.search(r"(\d+) passed", done.stdout)[1]) > 90
    assert ".ci/run" not in done.stdout, "a test that is meant for Wine has skipped itself"
