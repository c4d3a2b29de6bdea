"""Whether every way through a checklist comes to its end."""

from collections import defaultdict
from collections.abc import Iterator

from procedures.rulebook.checklist import END, Checklist
from procedures.rulebook.checks.finding import Finding, Passage
from procedures.rulebook.model import Rulebook


def findings(book: Rulebook) -> Iterator[Finding]:
    for i, checklist in enumerate(book.checklists):
        if not checklist.steps:
            continue
        ways = list(_ways(checklist))
        reached = _reached(checklist.steps[0].id, ways)
        # A way to an unknown step is a flaw of its own.
        ids = {step.id for step in checklist.steps}
        ending = _reached(END, [(end if end in ids else END, start) for start, end in ways])
        for j, step in enumerate(checklist.steps):
            here = (Passage(("checklists", i, "steps", j), step.text, step.source or checklist.source),)
            name = f"Schritt „{step.id}“ der Checkliste „{checklist.title}“"
            if step.id not in reached:
                text = f"Zu {name} führt kein Weg."
                yield Finding("unreached-step", text, "Mit next oder no dorthin führen, oder ihn streichen.", here)
            elif step.id not in ending:
                text = f"Von {name} führt kein Weg zum Ende."
                yield Finding("dead-end", text, f'Einen Ausgang schaffen, etwa next = "{END}".', here)
            if step.no and step.kind != "question":
                text = f"{name} hat einen Zweig für Nein, ist aber keine Frage."
                yield Finding("dead-end", text, 'kind = "question" setzen oder no streichen.', here)


def _ways(checklist: Checklist) -> Iterator[tuple[str, str]]:
    for step in checklist.steps:
        yield step.id, checklist.after(step)
        if step.kind == "question":
            yield step.id, checklist.after(step, yes=False)


def _reached(start: str, ways: list[tuple[str, str]]) -> set[str]:
    onward = defaultdict(list)
    for here, there in ways:
        onward[here].append(there)
    reached, pending = {start}, [start]
    while pending:
        new = set(onward[pending.pop()]) - reached
        reached |= new
        pending += new
    return reached
