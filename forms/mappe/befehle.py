"""A prepared Befehl for each run that the rules foresee, drafted by the same code as on the screen."""

from collections.abc import Iterator
from itertools import permutations

from msgspec import structs

from forms.befehl import empty_befehl, prepared_befehl
from forms.blocks import BOX, Block, Cell, Column, Fields, Form, Table, Text
from forms.history import widest_plan
from forms.rulings import mark
from procedures.befehl.drafting import draft, reminders
from procedures.model.befehl import BLANK, Befehl, Item, worded
from procedures.model.entries import Order
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.contradictions import crossing_id
from procedures.rulebook.failure import Failure
from procedures.rulebook.route import Route

TIMES = Fields({"Abfahrt": "", "Ankunft und Abfahrt unterwegs": "", f"Ankunft   {BOX} vollständig": ""})


def prepared(blank: Situation) -> Iterator[Form]:
    book = blank.book
    if book.failure:
        total = structs.replace(blank, plan=widest_plan(blank))
        for route in _routes(total.plan, book.failure):
            if _drafted(total, route).items or total.plan.cranked_on(route):
                notes = [*_cranks(total.plan, route), TIMES, *_partial(total, route)]
                yield _form(total, route, f"{book.terms.interlocking}-Ausfall", notes)
    for case in book.unstaffed:
        plan = Plan(book, desk=case.desk, unstaffed=frozenset([case.station]), rulings=blank.plan.rulings)
        for _, _, route in plan.stretches:
            yield _form(structs.replace(blank, plan=plan), route, f"{case.station} nicht besetzt", [TIMES])
    for form in {each.edition: each for each in (book.form, *map(book.form_at, book.names))}.values():
        yield empty_befehl(blank, [TIMES], form)


def _routes(plan: Plan, failure: Failure) -> Iterator[Route]:
    """Between any two stations of a section, and over each further leg that touches an area."""
    pairs = [pair for section in failure.sections for pair in permutations(section.stations, 2)]
    ends = {code for code, area in failure.areas.items() if area.runs_end}
    for start, end in dict.fromkeys((*pairs, *((leg.start, leg.end) for leg in plan.legs))):
        route = plan.book.route(start, end)
        if not ends.intersection(route.passed):
            yield route


def _drafted(situation: Situation, route: Route) -> Befehl:
    """What waits for a ruling is left blank."""
    befehl = draft(situation, Order("", "", route.start, route.end), route)
    undecided = {question.id for question in situation.plan.open_rulings}

    def shown(item: Item) -> Item:
        if item.meaning != "crossing":
            return item
        on = crossing_id(situation.book, situation.book.legs_by_name[item.at], item.value)
        return structs.replace(item, value=f"{BLANK} (Entscheid {mark(situation, on)})") if on in undecided else item

    rule = situation.plan.rule_for(route.start, route.end)
    number = "___" if rule and f"befehl:{rule[1].signals_on}" in undecided else befehl.signal_number
    return structs.replace(befehl, items=tuple(map(shown, befehl.items)), signal_number=number)


def _form(situation: Situation, route: Route, case: str, notes: list[Block]) -> Form:
    names = situation.book.names
    hints = [*reminders(situation, route), "Einzeln gestörte BÜ und Signale des Fahrwegs von Hand ergänzen."]
    hints += [f"Vorher Entscheid {mark(situation, q.id)}: {q.question}" for q in situation.plan.rulings_for(route)]
    title = f"{situation.book.form.name} {names[route.start]} → {names[route.end]} ({case})"
    return prepared_befehl(situation, _drafted(situation, route), title, [*notes, *(Text(h, True) for h in hints)])


def _cranks(plan: Plan, route: Route) -> Iterator[Block]:
    for name in plan.cranked_on(route):
        yield Fields({f"Weiche {name} angefordert: Lage, Uhrzeit": "", "zurückgemeldet: Lage, Name, Uhrzeit": ""})


def _partial(total: Situation, route: Route) -> Iterator[Block]:
    rows = []
    for area in (code for code in route.touched if code in total.plan.areas):
        alone = structs.replace(total, plan=structs.replace(total.plan, areas=frozenset([area])))
        items = _drafted(alone, route).items
        texts = (f"{i.detail} {i.value or i.at}" if i.meaning == "signal" else worded(i, total.book) for i in items)
        rows.append((Cell(area, bold=True), listed(texts) or "nichts"))
    heading = "Bei Teilausfall gilt nur, was bei den ausgefallenen Bereichen steht; das Übrige streichen (abgeleitet)"
    yield Table((Column("Ausgefallen", 21), Column(heading, 154)), rows, size=8)
