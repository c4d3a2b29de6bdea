"""The binder's sheets: the emergency card, the table of contents, and the rest."""

from collections.abc import Iterator

from forms.anlage1 import anlage1
from forms.arbeitsblatt import arbeitsblatt
from forms.blocks import Block, Cell, Column, Form, Heading, Notice, Table, Text
from forms.books import kept
from forms.heads import form_of
from forms.history import rulings_in_force
from forms.mappe import befehle, checklists, emergency, failure, register, staffing
from forms.pdf import first_pages
from forms.rulings import rulings_table
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook

NOTES = (
    Column("Datum", 20),
    Column("Uhrzeit", 16),
    Column("Wer", 30),
    Column("Meldung, Sperrung, Übergabe, Vermerk", 109),
)


def mappe(book: Rulebook, drill: bool = False) -> list[Form]:
    blank = Situation(book, Plan(book, rulings=rulings_in_force(Situation.blank(book))), drill=drill)
    forms = list(_sheets(blank))
    card = emergency.card(blank)
    first, _, *pages = first_pages(card, _cover(blank, [card, *forms], [0] * (len(forms) + 1)), *forms)
    return [card, _cover(blank, [card, *forms], [first, *pages]), *forms]


def _sheets(blank: Situation) -> Iterator[Form]:
    book = blank.book
    if blank.plan.contradictions:
        yield form_of(blank, "Widersprüche im Regelwerk", _contradictions(blank))
    if book.failure:
        yield from (failure.checklist(blank, book.failure), anlage1(blank), arbeitsblatt(blank))
    yield from (staffing.checklist(blank, case) for case in book.unstaffed)
    yield from checklists.sheets(blank)
    yield from befehle.prepared(blank)
    yield from register.sheets(blank)
    yield form_of(blank, "Weitere Meldungen und Vermerke", [Table(NOTES, [], height=9, ruled=True)])
    for name in dict.fromkeys(("zugmeldebuch", *(each.id for each in book.books))):
        yield from kept(blank, name)


def _cover(blank: Situation, forms: list[Form], pages: list[int]) -> Form:
    book = blank.book
    rows = [
        (form.title.partition(" · Datum")[0], Cell(str(page), bold=True))
        for form, page in zip(forms, pages, strict=True)
    ]
    blocks: list[Block] = [
        Notice(f"Hilfsmittel, erstellt aus {book.citation}. Es gilt das Regelwerk des Betreibers."),
        Text(
            "Bei jedem Schritt Uhrzeit und Namen eintragen. Ist der PC wieder da, den Vorfall mit seiner wahren "
            "Anfangszeit eröffnen und die Blätter der Reihe nach mit ihren Uhrzeiten nachtragen; einen schon "
            "erteilten Befehl als „Befehl auf Papier“. Was „abgeleitet“ heißt, steht nicht wörtlich im Regelwerk."
        ),
        *(Text(str(note)) for note in (*book.notes, *filter(None, [book.no_following]))),
        *(
            Text(f"Fahrten von {book.names[end.neighbour]} enden in {station.name}. {end}")
            for station in book.stations
            for end in station.runs_end
        ),
        Heading("Inhalt"),
        Table((Column("Blatt", 160), Column("Seite", 15, centred=True)), rows, size=8.5),
    ]
    return form_of(blank, f"Mappe für Strecke {book.title}", blocks)


def _contradictions(blank: Situation) -> Iterator[Block]:
    yield Text("Hier sagt das Regelwerk zweierlei. Nicht selbst wählen: Entscheid einholen und mit Namen eintragen.")
    for contradiction in blank.plan.contradictions.values():
        yield Heading(contradiction.question)
        yield rulings_table(blank, [contradiction], size=10)
