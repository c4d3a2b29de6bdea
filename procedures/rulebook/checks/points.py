"""The areas' tables of points, against the form and in themselves."""

from collections.abc import Iterator

from procedures.rulebook.checks.finding import Finding, Passage
from procedures.rulebook.failure import Failure, LockForm
from procedures.rulebook.model import Rulebook


def findings(book: Rulebook) -> Iterator[Finding]:
    if not (failure := book.failure):
        return
    for name, point in failure.points.items():
        if point.lock in ("lock", "blade") and not point.key:
            yield Finding(
                "no-key",
                f"Der Verschluss von Weiche {name} hat keine Schlüsselform; die Meldung lässt sich nicht vergleichen.",
                "Die Schlüsselform unter key eintragen.",
                (_in_table(failure, name),),
            )
        if point.lock in ("guard", "crank") and not point.guard:
            yield Finding(
                "no-guard",
                f"Für Weiche {name} ist nicht genannt, wer sie bewacht oder kurbelt.",
                "Unter guard eintragen.",
                (_in_table(failure, name),),
            )
    if failure.form:
        yield from _form(failure, failure.form)


def _form(failure: Failure, form: LockForm) -> Iterator[Finding]:
    seen: dict[str, Passage] = {}
    for i, row in enumerate(form.rows):
        if not (name := failure.name_of(row)):
            continue
        here = Passage(("failure", "form", "rows", i), f"Weiche {row.point} unter {row.area}", form.source)
        if name in seen:
            text = f"Weiche {name} steht in {form.name} zweimal."
            yield Finding("twice-on-form", text, "Eine Zeile streichen.", (here, seen[name]))
        seen[name] = here
        if row.area != (area := failure.points[name].area):
            yield Finding(
                "other-area",
                f"Weiche {name} gehört zu {area}, steht in {form.name} aber unter {row.area}.",
                "Den Bereich an einer der beiden Stellen berichtigen.",
                (here, _in_table(failure, name)),
            )
    for name in failure.points:
        if name not in seen:
            lacking = Passage(("failure", "form"), f"keine Zeile für Weiche {name}", form.source)
            yield Finding(
                "not-on-form",
                f"Weiche {name} fehlt in {form.name}.",
                "Die Zeile im Vordruck ergänzen. Bis dahin druckt behelf sie in einem Nachtrag.",
                (_in_table(failure, name), lacking),
            )


def _in_table(failure: Failure, name: str) -> Passage:
    point = failure.points[name]
    text = f"Weiche {point.point} in {point.area}: {', '.join(filter(None, (point.position, point.means)))}"
    return Passage(failure.wheres[name], text, failure.areas[point.area].source)
