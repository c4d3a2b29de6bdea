"""The line's register of crossings and signals, for a single fault."""

from collections.abc import Iterator

from forms.blocks import Block, Cell, Column, Form, Heading, Table, Text
from forms.heads import form_of
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Crossing

CROSSINGS = (
    Column("BÜ km", 15),
    Column("Straße, Sicherung, Bemerkung", 90),
    Column("gestört: Uhrzeit, Name", 35),
    Column("behoben: Uhrzeit, Name", 35),
)


def sheets(blank: Situation) -> Iterator[Form]:
    if any(leg.crossings or leg.signals for leg in blank.book.legs):
        yield form_of(blank, "Einzelner Bahnübergang oder Signal gestört", _register(blank.book))


def _register(book: Rulebook) -> Iterator[Block]:
    yield Text(
        "Was gestört ist, kommt in Fahrtrichtung auf den Befehl jeder Fahrt, die daran vorbeiführt, "
        "bis es behoben gemeldet ist (abgeleitet)."
    )
    for leg in book.legs:
        signals = [f"{s.kind} {s.name} {s.station}" for s in leg.signals if s.name]
        if leg.crossings or signals:
            yield Heading(book.names[leg.name] + (f" ({leg.source})" if leg.source else ""))
            rows = [(Cell(each.km, bold=True), _described(each)) for each in leg.crossings]
            yield Table(CROSSINGS, rows + [(Cell("Signale", bold=True), " · ".join(signals))] * bool(signals), size=8)


def _described(crossing: Crossing) -> str:
    doubt = crossing.uncertain and f"unsicher: {crossing.uncertain}"
    return "; ".join(
        filter(None, (crossing.road, crossing.protection, crossing.remark, str(crossing.stop or ""), doubt))
    )
