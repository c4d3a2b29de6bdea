"""The test page of `behelf doctor`: one sheet upright and one across, as the forms have them."""

from collections.abc import Iterator

from assistant.files import make_folder, write
from assistant.installation.doctor import Check
from assistant.paper.printer import deliver
from assistant.settings import Settings
from procedures.reading.text import Unclear

_ADVICE = (
    "Der Drucker taugt für behelf, wenn beide Seiten auf A4 kommen, eine hoch und eine quer, "
    "und wenn der Rahmen, die Kopfzeile und die Fußzeile ganz zu sehen sind."
)


def trial_print(settings: Settings) -> Iterator[Check]:
    from forms.blocks import Form, Notice, Text
    from forms.pdf import pdf

    blocks = (Notice(_ADVICE), Text("Zeichen: Ä Ö Ü ä ö ü ß → ☐ ■"), Text("So klein steht eine Quelle.", small=True))
    pages = [
        Form(f"Probeseite, {name}", blocks, issuer="behelf", footer="Fußzeile", landscape=name == "quer")
        for name in ("hoch", "quer")
    ]
    path = settings.journal.absolute().with_name(f"{settings.journal.stem}-vorlagen") / "probeseite.pdf"
    content = pdf(*pages)
    try:
        make_folder(path.parent)
        if not (path.is_file() and path.read_bytes() == content):  # A viewer may still hold the last one.
            write(path, content)
    except (Unclear, OSError) as problem:
        yield Check("Probeseite", False, str(problem))
    else:
        yield Check("Probeseite", *deliver(path, settings.printer))
