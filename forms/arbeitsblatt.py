"""The maintainer's sheet: what to pack, and each station's points in travelling order."""

from collections.abc import Iterator

import segno

from forms.blocks import (
    BOX,
    Bar,
    Block,
    Cell,
    Column,
    Form,
    Heading,
    Label,
    Picture,
    Row,
    Shape,
    Table,
    Text,
    signatures,
)
from forms.geometry.station import ways
from forms.heads import form_of, moment, role_of
from forms.history import widest_plan
from forms.rulings import mark, rulings_table
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, listed
from procedures.rulebook.failure import Point

PACKING = (
    Column("gepackt", 16, centred=True),
    Column("Anzahl", 14, centred=True),
    Column("Sicherung", 35),
    Column("Schlüsselform", 30, centred=True),
    Column("für Weiche", 80),
)
POINTS = (
    Column("Weiche", 15, centred=True),
    Column("Lage", 28),
    Column("Sicherung", 46),
    Column("gemeldet um", 22, centred=True),
    Column("Fernsprechbuch: Nr., Name", 44),
    Column("entfernt um", 20),
)
QR_SIDE = 38


def arbeitsblatt(situation: Situation, link: str = "") -> Form:
    """`link` is an invitation to the maintainers' page."""
    plan = situation.plan if situation.plan.areas else widest_plan(situation)
    if not plan.areas:
        raise Unclear("Hier ist kein Stellwerksbereich ausgefallen; es gibt keine Weiche zu sichern.")
    return form_of(
        situation,
        f"Arbeitsblatt zum Sichern der Weichen ({situation.book.terms.maintainer})",
        _blocks(situation, plan, link),
    )


def _blocks(situation: Situation, plan: Plan, link: str) -> Iterator[Block]:
    book = situation.book
    yield Text(
        f"Jede Weiche einzeln dem {role_of(situation)} melden und ins Fernsprechbuch eintragen "
        f"({book.source('lock')}). Zuletzt Vollzug melden ({book.source('completion')})."
    )
    if link:
        yield _invitation(link, role_of(situation))
    yield Heading("Packliste")
    yield Table(PACKING, list(_packing(plan)), height=5.5)
    for code in book.areas:
        if code in plan.areas:
            yield Heading(f"{book.names[code]} ({code})")
            yield Text(_tracks(situation, plan, code), small=True)
            points = {name: point for name, point in plan.points.items() if point.area == code}
            yield Table(POINTS, [_point(situation, *each) for each in points.items()], height=7.5)
    if disputed := [
        contradiction for contradiction in plan.contradictions_met if contradiction.id.startswith("point:")
    ]:
        yield Heading("Widersprüche im Regelwerk und ihre Entscheide")
        yield rulings_table(situation, disputed)
    yield signatures(book.terms.maintainer)


def _packing(plan: Plan) -> Iterator[Row]:
    wanted: dict[tuple[str, str], list[str]] = {}
    for name, point in plan.points.items():
        if point.lock in ("lock", "blade"):
            kind = "Zungensperre" if point.lock == "blade" else "Verschluss"
            wanted.setdefault((kind, point.key or "nicht genannt"), []).append(name)
        elif point.lock == "crank":
            wanted.setdefault(("Kurbel", "–"), []).append(name)
    for (kind, key), names in sorted(wanted.items()):
        yield BOX, Cell(str(len(names)), bold=True), kind, Cell(key, bold=True), listed(names)


def _tracks(situation: Situation, plan: Plan, code: str) -> str:
    book, words = situation.book, {"both": "von und nach", "in": "von", "out": "nach"}
    left = (way for way in ways(plan, code) if way.is_usable or way.fit == "disputed")
    tracks = (f"Gleis {way.fahrweg.track} {words[way.use]} {book.names[way.fahrweg.neighbour]}" for way in left)
    return " · ".join(filter(None, (*tracks, book.areas[code].source)))


def _point(situation: Situation, name: str, point: Point) -> Row:
    on = f"point:{name}"
    position = point.position or (
        "nach Anforderung" if point.lock == "crank" else f"beim {role_of(situation)} erfragen"
    )
    ruled = f" ({mark(situation, on)})" if on in situation.plan.contradictions else ""
    report = situation.report_on(name) if situation.is_locked(name) else None
    return (
        Cell(point.point, bold=True),
        Cell(position + ruled, bold=True),
        "\n".join(filter(None, (point.means, point.place))),
        moment(situation, report.time) if report else "",
    )


def _invitation(link: str, role: str) -> Picture:
    try:
        matrix = list(segno.make_qr(link, error="m").matrix_iter(border=4))
    except ValueError:
        raise Unclear("Die Adresse der Meldeseite ist zu lang für einen QR-Code. Eine kürzere einrichten.") from None
    step = QR_SIDE / len(matrix)
    # A little overlap, or a viewer shows hairlines between the modules.
    shapes: list[Shape] = [
        Bar(x * step, y * step, step + 0.03, step + 0.03)
        for y, row in enumerate(matrix)
        for x, dark in enumerate(row)
        if dark
    ]
    left = QR_SIDE + 3
    shapes += [
        Label(left, 9, "Meldeseite: mit dem Telefon scannen", size=11, bold=True),
        Label(left, 15, "Wer dieses Blatt hat, kann in Ihrem Namen melden. Nicht liegen lassen.", size=9),
        Label(left, 20, f"Ein Verschluss zählt erst, wenn der {role} die Meldung übernommen hat.", size=9),
        *(Label(left, 27 + index / 20, link[index : index + 70]) for index in range(0, min(len(link), 210), 70)),
    ]
    return Picture("QR-Code der Meldeseite", QR_SIDE, shapes)
