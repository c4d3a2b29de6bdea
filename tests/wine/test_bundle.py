"""The Windows bundle as a signal box uses it: through behelf.cmd, on a PC with no Python."""

import http.client
import io
import json
import re
import shutil
import ssl
import subprocess
import time
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pip
import pytest
from PIL import Image, ImageChops, ImageFilter

from deploy import bundle
from tests.assistant.field.support import link_for
from tests.assistant.installation.test_tls import ISSUER, configuration
from tests.support import Shift
from tests.terminal import Terminal
from tests.wine.pc import NEEDS_WINE, TOP, WINE, Account

pytestmark = NEEDS_WINE

OPEN = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl A", "failed": ["BHR"]}
NOTE = {"do": "note", "text": "Tür zu"}


@pytest.fixture(scope="module")
def first_start(pc):
    return Account(pc, "erster").behelf("--version")


@pytest.fixture
def fdl(pc, first_start, request):
    return Account(pc, f"pc{request.node.function.__code__.co_firstlineno}")


def test_it_is_small_holds_no_installer_and_starts_as_it_is_unpacked(archive, first_start):
    files = zipfile.ZipFile(archive).infolist()
    assert sum(file.file_size for file in files) <= 80_000_000
    assert not [file for file in files if "/pip/" in file.filename or file.filename.endswith((".whl", ".so"))]
    assert first_start.returncode == 0 and first_start.stdout.startswith("behelf, version"), first_start.stderr


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_a_double_click_asks_for_line_desk_and_mirror_and_opens_the_ui(pc, fdl):
    import termios

    pc.path("C:\\stick").mkdir(exist_ok=True)
    with Terminal([WINE, *fdl.typed("")], **pc.environment, BEHELF=fdl.command) as console:
        for question, answer in [
            ("Welche Strecke?", "301"),
            ("Welcher Arbeitsplatz?", "sdu"),
            ("In welchen Ordner?", "C:\\stick"),
        ]:
            console.shows(question)
            eventually(lambda: not termios.tcgetattr(console.fd)[3] & termios.ICANON)  # Wine has begun to read.
            console.send(answer + "\r")
        console.shows("Gespeichert in")

        def shows_the_ui():
            """Wine's console garbles the UI's screen, so only a word of it is looked for."""
            console.raw += console.read(0.1)
            return b"Hilfe" in console.raw

        eventually(shows_the_ui)
    assert (fdl.shared / "behelf.toml").read_text().split("\n")[:3] == [
        "line = '301'", "desk = 'SDU'", "mirror = 'C:\\stick'"
    ]  # fmt: skip


def inked(document):
    """Each page, with its ink white."""
    command = [
        "gs",
        "-q",
        "-dSAFER",
        "-sDEVICE=pnggray",
        "-r200",
        "-dDownScaleFactor=2",
        "-sOutputFile=-",
        "-dBATCH",
        "-dNOPAUSE",
        "-",
    ]
    pages = subprocess.run(command, input=document, capture_output=True, check=True).stdout.split(b"\x89PNG")[1:]
    return [Image.open(io.BytesIO(b"\x89PNG" + page)).point(lambda grey: 255 * (grey < 190)) for page in pages]


def likeness(sheet, page):
    """The lesser share of either's ink that lies within half a millimetre of the other's, wherever on the sheet."""
    one, other = (image.crop(image.getbbox()).resize((800, 800)) for image in (sheet, page))
    one, other = (image.point(lambda grey: 255 * (grey > 60)) for image in (one, other))

    def share(of, near):
        return ImageChops.darker(of, near.filter(ImageFilter.MaxFilter(5))).histogram()[255] / of.histogram()[255]

    return min(share(one, other), share(other, one))


def spooled(pc, fdl, form, keep):
    """The pages that the printer got, and those of the PDF."""
    before = len(pc.printed)
    done = fdl.behelf(f"print {form} --send")
    assert done.returncode == 0 and "An Drucker Stellwerk gesendet" in done.stdout, done
    eventually(lambda: len(pc.printed) > before)
    (keep / f"{form}.ps").write_bytes(pc.printed[-1])
    return inked(pc.printed[-1]), inked(pc.path(done.stdout.partition("Datei: ")[2].strip()).read_bytes())


def test_a_total_failure_is_worked_and_printed_and_goes_on_at_the_spare_pc(pc, fdl, tmp_path):
    shift = Shift(tmp_path / "linux.db").prepare(failed=["BHR", "LAU", "ETL", "NHS"])
    shift.send()
    entries = [json.loads(row.entry) for row in shift.desk.journal.rows()]
    shift.desk.journal.close()
    pc.path("C:\\spiegel").mkdir()
    spare = Account(pc, "ersatz")
    for account in (fdl, spare):
        account.shared.mkdir()
        (account.shared / "behelf.toml").write_text("mirror = 'C:\\spiegel'")
    assert fdl.apply(*entries) == ["accepted"] * len(entries)

    firsts = []
    for form in ("befehl", "anlage1", "zugmeldebuch"):
        printed, wanted = spooled(pc, fdl, form, tmp_path)
        assert len(printed) == len(wanted) > 0
        for sheet, page in zip(printed, wanted, strict=True):
            assert sorted(sheet.size) == [826, 1169], "A4"
            turns = (90, 270) if (sheet.width > sheet.height) != (page.width > page.height) else (0,)
            sheet = max((sheet.rotate(turn, expand=True) for turn in turns), key=lambda each: likeness(each, page))
            assert likeness(sheet, page) > 0.97, form
            assert sheet.getbbox() == pytest.approx(page.getbbox(), abs=12), "within 3 mm of its place"
        firsts.append(wanted[0])
    assert likeness(*firsts[:2]) < 0.8 and firsts[2].width > firsts[2].height

    assert f"vollständig bis Eintrag {len(entries)}" in spare.behelf("resume").stdout
    assert spare.apply({"do": "arrive", "train": "80501", "at": "LAU", "complete": True}) != ["invalid"]
    assert spare.behelf("verify").stdout.startswith(f"{len(entries) + 2} Einträge, Kette unversehrt")


def test_what_the_spooler_does_not_take_is_opened_as_a_pdf(pc, fdl):
    viewer = 'cmd /c copy "%1" C:\\offen.pdf'
    for key, value in ((".pdf", "viewer"), ("viewer\\shell\\open\\command", viewer)):
        pc.run("reg", "add", f"HKCR\\{key}", "/ve", "/d", value, "/f")
    fdl.shared.mkdir()
    (fdl.shared / "behelf.toml").write_text("printer = 'Flur'")
    done = fdl.behelf("print anlage1 112 --send")
    assert done.returncode == 1 and "„Flur“ ist unbekannt" in done.stdout and "PDF ist geöffnet" in done.stdout
    assert "MANGEL  Drucker" in fdl.behelf("doctor").stdout
    assert pc.path("C:\\offen.pdf").read_bytes().startswith(b"%PDF")


def test_the_relief_works_on_the_journal_that_the_first_release_kept_in_another_account(pc, fdl):
    fdl.own.mkdir(parents=True)
    shutil.copy(bundle.ROOT / "tests/released/format-1/journal.db", fdl.own)
    (fdl.own / "behelf.toml").write_text("line = '301'")
    relief = Account(pc, fdl.shared.parent.parent.name, "abloesung")
    assert "Ein weiteres Tagebuch liegt in" in relief.behelf("status").stderr
    first = fdl.behelf("status --json")
    assert "für alle Konten" in first.stderr and json.loads(first.stdout)["open"]
    done = relief.behelf("status --json")
    assert (json.loads(done.stdout)["incident"], done.stderr) == (json.loads(first.stdout)["incident"], "")
    assert (fdl.shared / "behelf.toml").read_text() == "line = '301'"


def test_the_scheduler_takes_the_tasks_and_the_backups_command_works(pc, fdl):
    assert fdl.apply(OPEN) == ["accepted"]
    done = fdl.behelf("tasks")
    assert done.returncode == 0 and len(list(pc.path("C:\\windows\\system32\\tasks").glob("behelf-*"))) == 2, done
    backup, serve = (ElementTree.parse(path) for path in sorted(fdl.shared.glob("*.xml")))
    assert serve.findtext(".//{*}ExecutionTimeLimit") == "PT0S"
    # Wine's scheduler starts nothing, so the task's command is run here.
    scheduler = Account(pc, fdl.shared.parent.parent.name, command=backup.findtext(".//{*}Command"))
    line = scheduler.typed("%ARGUMENTS%")
    assert pc.run(*line, BEHELF=scheduler.command, ARGUMENTS=backup.findtext(".//{*}Arguments")).returncode == 0
    assert "1 Eintrag gesichert" in next(fdl.shared.glob("behelf-backup-*.log")).read_text(encoding="utf-8")
    assert len(list(fdl.shared.glob("sicherungen/*.db"))) == 1
    assert fdl.behelf("tasks --remove").stdout.count("ist entfernt") == 2


@contextmanager
def serving(pc, fdl):
    """Over TLS. Gives a function that fetches a path's status. The server ends with the PC."""
    configuration(fdl.shared)
    ISSUER.configure_trust(trust := ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    server = pc.start(*fdl.typed("serve --port 0"), BEHELF=fdl.command)
    port = int(re.search(rb"127.0.0.1:(\d+)", server.stdout.readline())[1])

    def status(path):
        with closing(http.client.HTTPSConnection("127.0.0.1", port, timeout=60, context=trust)) as connection:
            connection.request("GET", path)
            return connection.getresponse().status

    yield status
    server.kill()
    server.wait()


def next_version(pc, number, folder):
    """The installed program under another version number. Gives its bundle's top folder."""
    installed = pc.path(TOP) / "versions" / (pc.path(TOP) / "versions" / "current.txt").read_text().strip()
    draft = shutil.copytree(installed, folder / number / "draft", ignore=shutil.ignore_patterns("contents.json"))
    [metadata] = draft.glob("lib/behelf-*.dist-info/METADATA")
    metadata.write_bytes(re.sub(rb"\nVersion: .*", b"\nVersion: " + number.encode(), metadata.read_bytes()))
    bundle.assemble("windows", number, draft, folder / number / "behelf")
    return folder / number / "behelf"


def first_releases_command(pc):
    """`env\\Scripts\\behelf.exe` as pip makes it, with a program that only says who it is."""
    scripts, package = pc.path(TOP) / "env" / "Scripts", pc.path(TOP) / "env" / "Lib" / "site-packages" / "assistant"
    shutil.copytree(next(pc.path(TOP).glob("versions/*/python")), scripts)
    paths = next(scripts.glob("*._pth"))
    paths.write_text(f"{paths.stem}.zip\n.\n")
    package.mkdir(parents=True)
    (package / "__init__.py").touch()
    (package / "cli.py").write_text("def main(): print('the first release')")
    with zipfile.ZipFile(program := io.BytesIO(), "w") as script:
        site = f"import site; site.addsitedir({TOP!a} + '/env/Lib/site-packages')"
        script.writestr("__main__.py", f"{site}\nfrom assistant.cli import main\nmain()")
    launcher = (Path(pip.__file__).parent / "_vendor" / "distlib" / "t64.exe").read_bytes()
    (scripts / "behelf.exe").write_bytes(
        launcher + f'#!"{TOP}\\env\\Scripts\\python.exe"\n'.encode() + program.getvalue()
    )
    return Account(pc, "alt", command=f"{TOP}\\env\\Scripts\\behelf.exe")


def test_an_update_while_serve_runs_breaks_nothing_and_a_damaged_one_is_refused(pc, fdl, first_start, tmp_path):
    shift = Shift(fdl.shared / "journal.db")
    shift.open(failed=["BHR"])
    link = "/" + link_for(shift.desk).rpartition("/")[2]
    shift.desk.journal.close()
    old_command = first_releases_command(pc)
    assert old_command.behelf("--version").stdout == "the first release\n"
    with serving(pc, fdl) as status:
        assert status(link) == 200
        broken = next_version(pc, "98", tmp_path)
        next(broken.glob("versions/*/lib/assistant/desk.py")).write_text("kaputt")
        shutil.copytree(broken, pc.path(TOP), dirs_exist_ok=True)
        done = fdl.behelf("--version")
        assert "beschädigt" in done.stderr and (done.returncode, done.stdout) == (0, first_start.stdout)

        shutil.copytree(next_version(pc, "99", tmp_path), pc.path(TOP), dirs_exist_ok=True)
        assert fdl.behelf("--version").stdout == "behelf, version 99\n"
        assert old_command.behelf("--version").stdout == "behelf, version 99\n"
        assert fdl.apply(NOTE) == ["accepted"] and status(link) == 200

        journal = f"C:\\{fdl.shared.relative_to(pc.drive)}\\journal.db".replace("/", "\\")
        pc.run("cmd", "/c", "ren", journal, "alt.db")
        assert (fdl.shared / "alt.db").exists(), "serve holds the journal open"


@pytest.mark.parametrize("lost", ["python/python.exe", "python/python3??.zip", "lib/reportlab/__init__.py", "run.cmd"])
def test_a_damaged_copy_says_so_in_german(pc, fdl, lost):
    current = pc.path(TOP) / "versions" / (pc.path(TOP) / "versions" / "current.txt").read_text().strip()
    file = next(current.glob(lost))
    hidden = file.rename(pc.drive / "verloren")
    try:
        done = fdl.behelf("print anlage1 112")
    finally:
        hidden.rename(file)
    assert done.returncode == 2 and "Das ganze Paket neu entpacken" in done.stdout + done.stderr, done
