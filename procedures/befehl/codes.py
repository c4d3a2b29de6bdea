"""The Übermittlungscode. The Fdl has to supply a unique one, in no prescribed format (TSI OPE, Appendix C)."""

from itertools import count

from procedures.model.issued import Issued
from procedures.model.situation import Situation
from procedures.reading.text import folded
from procedures.rulebook.wording import filled, sentence


def is_taken(situation: Situation, code: str) -> bool:
    """In this incident. The desk looks through the earlier ones."""
    wanted = folded(code)
    return any(wanted == folded(each) for issued in situation.befehle.values() for each in issued.codes)


def next_code(situation: Situation, issued: Issued) -> str:
    """It rests on the entry that drafted the Befehl, so it can be printed and dictated before it is stored."""
    book, drafted = situation.book, issued.drafted.time.astimezone(situation.book.tz)
    values = {
        "entry": f"{issued.drafted.number:03}",
        "desk": situation.desk,
        "line": book.line,
        "train": issued.befehl.train,
        "incident": str(situation.incident),
        "number": str(issued.befehl.number),
        "date": f"{drafted:%d%m%y}",
        "year": f"{drafted:%Y}",
    }
    first = sentence(filled(book.form.code, values))
    codes = (f"{first}/{attempt}" if attempt > 1 else first for attempt in count(1))
    return next(code for code in codes if not is_taken(situation, code))
