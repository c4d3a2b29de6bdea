"""One desk, two lines: the other's track, annex and procedures become part of this rulebook."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec import structs

from procedures.reading.text import Unclear, listed
from procedures.rulebook.base import LOADING
from procedures.rulebook.failure import Failure
from procedures.rulebook.flaws import flaws
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import LocalEdition
from procedures.rulebook.track import Station


def joined(book: Rulebook, other: Rulebook) -> Rulebook:
    """Raises `Unclear` if the two do not fit together."""
    theirs = {station.code: station for station in other.stations}
    own = [_better_known(station, theirs.pop(station.code, None)) for station in book.stations]
    legs = [
        structs.replace(leg, speed=leg.speed or other.speed) for leg in other.legs if leg.name not in book.legs_by_name
    ]
    ways = {(each.station, each.neighbour, each.track) for each in book.fahrwege}
    ids = {checklist.id for checklist in book.checklists}
    borrowed = other.failure and not book.failure
    both = structs.replace(
        book,
        document=f"{book.document} mit {other.document}",
        edition=f"{book.edition}, {other.edition}",
        stations=(*own, *(structs.replace(station, branch=True) for station in theirs.values())),
        legs=(*book.legs, *legs),
        fahrwege=(*book.fahrwege, *(f for f in other.fahrwege if (f.station, f.neighbour, f.track) not in ways)),
        failure=_both_annexes(book, other),
        sources=other.sources | book.sources if borrowed else book.sources,
        checklists=(*book.checklists, *(each for each in other.checklists if each.id not in ids)),
        cabinet=book.cabinet or other.cabinet,
        contacts=_each_once(book.contacts, other.contacts),
        reminders=_each_once(book.reminders, other.reminders),
        specials=_each_once(book.specials, other.specials),
        editions=(*book.editions, *_their_editions(book, other)),
        settled=(),
    )
    if found := flaws(both):
        raise Unclear(found[0].text)
    notes = (*book.notes, *(note for note in other.notes if note.source == LOADING))
    return structs.replace(both, settled=(*book.settled, *other.settled), notes=notes)


T = TypeVar("T")


def _each_once(own: tuple[T, ...], theirs: tuple[T, ...]) -> tuple[T, ...]:
    return (*own, *(each for each in theirs if each not in own))


def _their_editions(book: Rulebook, other: Rulebook) -> Iterator[LocalEdition]:
    """The other line keeps its Befehl forms wherever this one does not run."""
    own = {*book.legs_by_name, *(station.code for station in book.stations if not station.branch)}
    places = [place for place in other.names if place not in own]
    for edition in (*other.editions, LocalEdition(other.befehl, ())):
        at = tuple(place for place in places if other.form_at(place) is edition.befehl)
        if at and edition.befehl != book.befehl:
            yield structs.replace(edition, at=at)


def _better_known(own: Station, theirs: Station | None) -> Station:
    """A mere neighbour of this line is described by the line that it lies on."""
    if theirs and own.branch and not theirs.branch:
        return structs.replace(theirs, name=own.name, km=own.km, branch=True)
    return own


def _both_annexes(book: Rulebook, other: Rulebook) -> Failure | None:
    own, theirs = book.failure, other.failure
    if not (own and theirs):
        return own or theirs
    if shared := [code for code in own.areas if code in theirs.areas]:
        raise Unclear(f"Beide Strecken regeln den Ausfall von {listed(shared)}. Den Bereich nur in einer aufführen.")
    form = own.form or theirs.form
    if own.form and theirs.form:
        form = structs.replace(own.form, rows=(*own.form.rows, *theirs.form.rows))
    return structs.replace(
        own,
        areas=own.areas | theirs.areas,
        sections=(*own.sections, *theirs.sections),
        securing=(*own.securing, *theirs.securing),
        form=form,
        annexes=(*book.annexes, *other.annexes),
    )
