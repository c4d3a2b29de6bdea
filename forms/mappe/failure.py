"""An ESTW failure as a paper checklist."""

from collections.abc import Iterator

from forms.blocks import BOX, Block, Column, Form, Heading, Table
from forms.heads import form_of
from forms.mappe.steps import begun, steps_table
from procedures.incident.calls import with_number
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.failure import Failure
from procedures.rulebook.model import Rulebook
from procedures.rulebook.operating import Occasion

VEHICLES = (
    Column("Abschnitt"),
    Column("Fahrzeug"),
    Column("steht in", 1.5),
    Column("Gleis", 0.6),
    Column("Uhrzeit", 0.6),
)


def checklist(blank: Situation, failure: Failure) -> Form:
    vehicles = Table(VEHICLES, [(section.name,) for section in failure.sections for _ in range(2)], height=7)
    blocks: list[Block] = [begun(), steps_table(_steps(blank.book, failure))]
    standing: list[Block] = [Heading("Standorte der Fahrzeuge"), vehicles] if failure.sections else []
    return form_of(blank, f"Checkliste: {blank.book.terms.interlocking}-Ausfall", [*blocks, *standing])


def _steps(book: Rulebook, failure: Failure) -> Iterator[str]:
    form = failure.form.name if failure.form else "der Liste der Verschlüsse"
    areas = "   ".join(f"{BOX} {code}" for code in failure.areas)
    total = "; ".join(listed(annex.total) for annex in book.annexes)
    yield (
        f"Was ist ausgefallen?\n{areas}   {BOX} Bedienplatz (alle)\n"
        f"Gesamtausfall, wenn {total} ausgefallen sind ({book.source('total')}). Sonst Teilausfall: "
        f"dieselben Maßnahmen für die betroffenen Bahnhöfe und Abschnitte ({book.source('partial')})."
    )
    for annex in book.annexes:
        scope = f"Für {listed(annex.areas)}: " * (len(book.annexes) > 1)
        yield f"{scope}Zustimmung der {annex.consent_by} einholen ({annex.sources.get('consent', DERIVED)})."
    yield from _calls(book, "failure")
    if failure.sections:
        sections = " und ".join(f"{each.name} ({each.source or DERIVED})" for each in failure.sections)
        yield (
            f"Einzugbetrieb: nur ein Fahrzeug je Abschnitt, {sections}. Das gilt, sobald ein Bahnhof des Abschnitts "
            f"ausgefallen ist ({DERIVED}). Standorte unten eintragen ({book.source('units')})."
        )
    if contradictions(book):
        yield f"Zu offenen Widersprüchen den Entscheid einholen; Blatt „Widersprüche im Regelwerk“ ({DERIVED})."
    yield (
        f"Jede Weiche der ausgefallenen Bereiche melden lassen und auf {form} eintragen ({book.source('lock')}). "
        "Lage und Schlüsselform mit dem Arbeitsblatt vergleichen."
    )
    yield f"Vollzug melden lassen. Vorher kein Befehl ({book.source('completion')})."
    for name, point in failure.points.items():
        if point.lock == "crank":
            yield (
                f"Ist {point.area} ausgefallen: vor jeder Fahrt die Lage der Weiche {name} beim {point.guard} "
                f"anfordern und zurückmelden lassen ({book.source('crank')})."
            )
    yield from _ends_of_runs(book, failure)
    yield (
        "Für jede Fahrt den vorbereiteten Befehl ausfüllen, dem stehenden Zug diktieren und wiederholen lassen "
        f"({book.form.source or DERIVED}). Abfahrt und Ankunft ins Zugmeldebuch. "
        "Fehlt für eine Fahrt ein vorbereitetes Blatt, den leeren Vordruck nehmen."
    )
    yield f"Bereich wieder in Ordnung gemeldet: {areas}"
    yield (
        "Verschlüsse entfernen lassen und auf dem Arbeitsblatt eintragen. Vom ersten bis zum letzten Verschluss eines "
        f"Bereichs fährt dort kein Zug ({book.source('restore')})."
    )
    yield from _calls(book, "restored")


def _calls(book: Rulebook, occasion: Occasion) -> Iterator[str]:
    for contact in book.contacts:
        if occasion in contact.when:
            yield f"{with_number(book, contact.who)} verständigen ({contact.source or DERIVED})."


def _ends_of_runs(book: Rulebook, failure: Failure) -> Iterator[str]:
    for station in book.stations:
        name, legs = station.name, book.layout.leaving[station.code]
        inside = [each for each in failure.sections if station.code in each.stations]
        bounding = [each for each in inside if not all(each.covers(leg.ends) for leg in legs)]
        if len(inside) > 1:
            yield (
                f"Im Einzugbetrieb endet in {name} jede Fahrt, denn dort treffen sich die Abschnitte "
                f"{listed(each.name for each in inside)}. Fährt ein Zug weiter, so mit neuem Befehl; steht dort das "
                f"Fahrzeug des anderen Abschnitts, geht die Zugnummer auf dieses über ({inside[0].source or DERIVED})."
            )
        elif bounding:
            yield (
                f"Im Einzugbetrieb endet in {name} jede Fahrt, die den Abschnitt {bounding[0].name} erreicht oder "
                f"verlässt. Von dort neu anlegen ({bounding[0].source or DERIVED})."
            )
        if (area := failure.areas.get(station.code)) and area.runs_end:
            yield f"Ist {name} ausgefallen, endet dort jede Fahrt ({area.runs_end})."
