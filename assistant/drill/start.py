"""Beginning, resuming and playing drills."""

import secrets
import sys
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from assistant.drill import folder
from assistant.drill.app import DrillApp
from assistant.drill.devising import devise, fitting_line
from assistant.drill.menu import MenuApp, Wish
from assistant.drill.real import watch
from assistant.drill.session import Session
from assistant.drill.showing import ShowingApp
from assistant.drill.workplace import DrillWorkplace
from assistant.journal.errors import JournalError
from assistant.settings import Settings
from assistant.tui.state import UiState
from assistant.tui.terminal import tolerate_latin_1
from procedures.reading.text import Unclear
from procedures.rulebook.load import rulebook_at


def start(settings: Settings, wish: Wish | Path | None = None) -> Path | None:
    """Drill after drill, until the trainee leaves. Gives the folder of the last."""
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise Unclear("Eine Übung braucht ein Terminal. Ohne geht nur: behelf drill --at-once")
    tolerate_latin_1()
    warning, problem = watch(settings.journal), ""
    last = wish = begin(settings, wish) if isinstance(wish, Wish) else wish
    while wish := wish or MenuApp(settings, warning(), problem).run():
        try:
            last = begin(settings, wish) if isinstance(wish, Wish) else wish
            if _sit(settings, last, warning) != "menu":
                break
            problem = ""
        except (Unclear, JournalError) as error:
            problem = str(error)
        wish = None
    return last


def _sit(settings: Settings, path: Path, warning: Callable[[], str]) -> str | None:
    with closing(Session(settings, path)) as session:
        app = (ShowingApp if session.log.played else DrillApp)(session, warning)
        app.run()
    if app.return_code:
        sys.exit(2)
    return app.return_value


def begin(settings: Settings, wish: Wish, now: datetime | None = None) -> Path:
    """Gives the new drill's folder."""
    now = now or datetime.now(UTC)
    book = rulebook_at(wish.line or fitting_line(wish.kind, settings.line, settings.rulebooks), settings.rulebooks, now)
    seed = secrets.randbelow(9000) + 1000 if wish.seed is None else wish.seed
    begun = now.astimezone(book.tz)
    return folder.create(settings, folder.Log(devise(wish.kind, book, seed, begun.date()), begun, wish.played))


def without_terminal(session: Session) -> DrillWorkplace:
    """It neither prints nor leaves."""
    return DrillWorkplace(UiState(session.settings, session.desk, lambda *_: None, lambda _: None), session)
