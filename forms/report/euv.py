"""The fields of a report on a dangerous event (EUV), as far as the journal knows them."""

from collections.abc import Iterator

from forms.blocks import Block, Heading, Text, facts
from forms.history import Span
from forms.report.words import emergencies, findings_on, names_of, what_happened
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.reading.times import stamp


def fields(situation: Situation, plan: Plan, lasted: list[Span]) -> Iterator[Block]:
    book, opened = situation.book, situation.opened
    kms = {station.code: f" (km {station.km})" if station.km else "" for station in book.stations}
    scenes = [each.at for each in emergencies(situation) if each.at]
    places = dict.fromkeys((*scenes, *plan.area_codes, *names_of(lasted, "unstaffed"), *names_of(lasted, "closure")))
    items = [item for issued in situation.befehle.values() for item in issued.befehl.items if item.value]
    signals = (f"{item.value} {item.at}".strip() for item in items if item.meaning == "signal")
    crossings = (f"km {item.value} ({item.at})" for item in items if item.meaning == "crossing")
    faults = names_of(lasted, "fault")
    yield Heading("Angaben für eine Meldung nach EUV")
    yield Text(
        "Ob ein gefährliches Ereignis vorliegt, entscheidet der EBL. Leere Felder kennt das Tagebuch nicht.", True
    )
    answers = {
        "Eisenbahn": book.operator,
        "Art des Ereignisses": "",
        "Tag und Uhrzeit": stamp(opened.time, book.tz) if opened else "",
        "Ort, Strecke, km": listed((f"Strecke {book.title}", *(book.names[p] + kms.get(p, "") for p in places))),
        "Betriebsverfahren": book.operation,
        "Zugbeeinflussung": book.train_protection,
        "Zugfunk": book.radio,
        "Züge": listed(dict.fromkeys(run.train for run in situation.runs.values() if run.moves)),
        "Hergang": f"{what_happened(situation, plan, lasted)}. Im Einzelnen siehe Chronologie.",
        "Folgen": "\n".join(findings_on(situation, "consequence")),
        "Vermutete Ursache": "\n".join(findings_on(situation, "cause")),
        "Weichen": listed(plan.points),
        "Signale in Befehlen": listed(dict.fromkeys(signals)),
        "Stellwerk": f"{book.terms.interlocking}, Bereiche {listed(plan.area_codes)}" if plan.areas else "",
        "Bahnübergänge in Befehlen": "; ".join(dict.fromkeys(crossings)),
    }
    yield facts([*answers.items(), *([("Gestörte Anlagen", "; ".join(faults))] if faults else [])], height=6)
