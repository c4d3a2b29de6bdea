"""Where drills are kept: beside the real journal, each in a folder with a journal of its own."""

import itertools
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import msgspec

from assistant.drill.exercise import Exercise
from assistant.files import write
from assistant.settings import Settings
from forms.training import Debrief
from procedures.reading.text import Unclear

JOURNAL, LOG = "uebung.db", "uebung.json"


class Log(msgspec.Struct):
    """What a drill's journal does not hold. Its stored names stay, so that earlier drills keep their record."""

    exercise: Exercise
    begun: datetime
    """By the real clock."""
    played: bool = False
    """By the program itself."""
    protests: list[int] = msgspec.field(default_factory=list, name="objections")
    """For each, the entry that it followed."""
    hints: int = 0
    seconds: dict[str, float] = {}
    """Real time, by phase."""
    name: str = ""
    debrief: Debrief | None = None
    """Kept from the moment the drill ends, so that its record reads the same after the program has changed."""

    @property
    def finished(self) -> bool:
        return self.debrief is not None


def _root(settings: Settings) -> Path:
    return settings.journal.absolute().with_name(f"{settings.journal.stem}-uebungen")


def _folders(settings: Settings) -> list[Path]:
    """Newest first."""
    numbered = (path for path in _root(settings).glob("*") if path.name.isascii() and path.name.isdigit())
    return sorted(numbered, key=lambda path: -int(path.name))


def create(settings: Settings, log: Log) -> Path:
    numbers = itertools.count(max((int(path.name) for path in _folders(settings)), default=0) + 1)
    while True:
        folder = _root(settings) / str(next(numbers))
        try:
            folder.mkdir(parents=True)
        except OSError as error:
            if folder.exists():
                continue
            raise Unclear(
                f"{folder} ließ sich nicht anlegen ({error.strerror}). Mit --journal einen anderen Ort wählen."
            ) from None
        save(folder, log)
        return folder


def save(folder: Path, log: Log) -> None:
    write(folder / LOG, msgspec.json.encode(log))


def read(folder: Path) -> Log:
    try:
        return msgspec.json.decode((folder / LOG).read_bytes(), type=Log)
    except (OSError, ValueError, msgspec.DecodeError):
        raise Unclear(f"{folder / LOG} ist nicht lesbar. Eine neue Übung beginnen.") from None


def kept(settings: Settings) -> list[tuple[Path, Log]]:
    """The drills that people have begun, newest first. A damaged one keeps nobody from the others."""
    found = []
    for folder in _folders(settings):
        try:
            found.append((folder, read(folder)))
        except Unclear:
            continue
    return [(folder, log) for folder, log in found if not log.played]


def inside(settings: Settings, folder: Path, log: Log) -> Settings:
    """With nothing left that leads to the real journal, its mirror or its maintainers' page."""
    opening = log.exercise.opening
    return replace(
        settings, journal=folder / JOURNAL, incident=None, mirror=None, public_url="", line=opening.line, desk=""
    )
