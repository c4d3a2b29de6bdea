"""Writing the training record."""

from pathlib import Path

from assistant.drill.session import Session
from assistant.files import write
from forms.training import training_record

NAME = "uebungsnachweis.pdf"


def write_record(session: Session, target: Path) -> None:
    from forms.pdf import pdf

    found = session.debrief
    assert session.course.situation
    write(target, pdf(training_record(session.course.situation, found)))
