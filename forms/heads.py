"""What stands on every page: whose form it is, of which incident, and under which rules."""

from collections.abc import Iterable
from datetime import datetime

from forms.blocks import Block, Form
from procedures.model.situation import Situation
from procedures.reading.text import shortened
from procedures.reading.times import clock, day, stamp

DRILL = "ÜBUNG"


def form_of(
    situation: Situation, title: str, blocks: Iterable[Block], stamp_across: str = "", landscape: bool = False
) -> Form:
    """`Situation.blank(book)` gives a form that belongs to no incident."""
    book = situation.book
    subject, footer = "Vorfall ______ vom ______________", f"Regelwerk: {book.citation}"
    if situation.opened:
        last = situation.last
        about = shortened(situation.headline or situation.subject, 60)
        subject = f"Vorfall {situation.incident} vom {day(situation.opened.time, book.tz)} · {about}"
        footer += f" · Stand: Eintrag {last.number}, {stamp(last.recorded, book.tz)}"
    issuer = " · ".join(filter(None, (book.operator, f"Strecke {book.title}")))
    stamps = [*filter(None, (DRILL * situation.drill, stamp_across))]
    return Form(title, list(blocks), issuer, subject, footer, stamps, landscape)


def role_of(situation: Situation) -> str:
    """Who fills in the form. A blank one may serve several desks."""
    return situation.role if situation.desk else "/".join(dict.fromkeys(desk.role for desk in situation.book.desks))


def moment(situation: Situation, time: datetime) -> str:
    """The time of day; with the date, if that is not the one in the page's head."""
    zone = situation.book.tz
    if situation.opened and day(situation.opened.time, zone) == day(time, zone):
        return clock(time, zone)
    return f"{time.astimezone(zone):%d.%m.} {clock(time, zone)}"
