"""The report's parts, in their order."""

from collections.abc import Iterator

from forms.blocks import Block, Form, Heading, Text, signatures
from forms.heads import form_of
from forms.history import spans, widest_plan
from forms.report import details, diagram, euv, punctuality, summary, timeline
from procedures.model.situation import Situation


def report(situation: Situation) -> Form:
    title = "Bericht" if situation.closed else "Vorläufiger Bericht"
    return form_of(situation, f"{title} über Vorfall {situation.incident}", _blocks(situation))


def _blocks(situation: Situation) -> Iterator[Block]:
    lasted, plan = spans(situation), widest_plan(situation)
    yield from summary.first_page(situation, plan, lasted)
    yield from timeline.timeline(situation, lasted)
    yield from details.findings(situation)
    yield from diagram.diagram(situation, lasted)
    yield from details.runs(situation)
    yield from punctuality.tables(situation)
    yield from details.calls(situation)
    yield from details.locks(situation, plan)
    yield from details.befehle(situation)
    yield from euv.fields(situation, plan, lasted)
    yield from details.chronology(situation)
    yield Heading("Nachweis")
    yield Text(
        f"Der Bericht reicht bis Eintrag {situation.last.number}. Dass bis dahin nichts verändert oder "
        f"abgeschnitten wurde, prüft:\nbehelf verify --hash {situation.last.hash}"
    )
    yield signatures(situation.role, "EBL")
