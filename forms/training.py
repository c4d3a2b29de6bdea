"""The training record: a drill's debrief, to be signed and filed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from forms.blocks import Block, Column, Form, Heading, Notice, Table, Text, facts, signatures
from forms.heads import form_of
from procedures.model.situation import Situation

PHASE_HEADINGS = ("Phase", "Übungsuhr", "Echte Zeit")


class Part(NamedTuple):
    heading: str
    findings: Sequence[tuple[str, str]]
    """The time on the drill's clock, and what happened."""


class Debrief(NamedTuple):
    result: str
    particulars: Sequence[tuple[str, str]]
    parts: Sequence[Part]
    phases: Sequence[tuple[str, str, str]]


def training_record(situation: Situation, debrief: Debrief) -> Form:
    return form_of(situation, "Übungsnachweis", _blocks(debrief))


def _blocks(debrief: Debrief) -> Iterator[Block]:
    yield facts(debrief.particulars)
    yield Notice(debrief.result)
    for part in debrief.parts:
        yield Heading(f"{part.heading}: {len(part.findings)}")
        if part.findings:
            yield Table((Column(share=1), Column(share=11)), part.findings)
    yield Heading("Dauer")
    yield Table([Column(heading) for heading in PHASE_HEADINGS], debrief.phases)
    yield Text("Dieser Nachweis hält eine Übung fest. Er ist keine Prüfung und ersetzt keine.", small=True)
    yield signatures("Übende Person", "Übungsleitung")
