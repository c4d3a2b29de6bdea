"""What follows from a failure or a missing neighbour, in a few sentences."""

from collections.abc import Iterator

from procedures.model.plan import Plan
from procedures.reading.text import listed


def consequences(plan: Plan) -> Iterator[str]:
    book = plan.book
    if plan.areas and book.failure:
        yield f"{plan.title} ({book.source('total' if plan.case == 'total' else 'partial')})."
        yield f"Nach Zustimmung der {book.failure.consent_by} sind {len(plan.locks)} Weichen zu sichern."
        if plan.sections:
            yield f"Einzugbetrieb auf {listed(section.name for section in plan.sections)}."
    for case in plan.cases:
        yield f"{book.names[case.station]} ist nicht besetzt ({case.source})."
        yield from (f"Verboten: {ban.start} → {ban.end}. {ban.text} ({ban.source})" for ban in case.forbidden)
        for run in case.runs:
            agreed = f"Zugfolge mit {run.agree_with} vereinbaren, " if run.agree_with else ""
            yield f"{run.start} → {run.end}: {agreed}nur mit Befehl, ein Zug zur Zeit."
        yield from map(str, case.notes)
