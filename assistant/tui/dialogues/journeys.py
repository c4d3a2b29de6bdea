"""Which run a Befehl is for: train, vehicle, start and end. What the program knows of them is not asked."""

from functools import partial

from msgspec import structs
from msgspec.structs import replace

from assistant.tui.dialogue import Ask, Asking, Choice, yes_no
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.text import paragraph
from assistant.tui.views.timetable import timetable_page
from procedures.guidance.trains import described
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Vehicle
from procedures.reading.text import Unclear, folded
from procedures.timetable.numbers import query
from procedures.timetable.pieces import broken
from procedures.timetable.proposals import Proposal, obstacles, proposal_for, proposals
from procedures.traffic.places import located
from procedures.traffic.whereabouts import is_tracked


def number(ui: UiState, prompt: str = "Zugnummer?", proposal: Proposal | None = None) -> Asking[str]:
    train, _, _ = yield from _said(ui, prompt, proposal, with_way=False)
    return train


def _said(ui: UiState, prompt: str, proposal: Proposal | None, with_way: bool) -> Asking[tuple[str, str, str]]:
    """The number, and start and end if they come with it. A number that the timetable lacks is queried once."""
    situation, now = ui.situation, ui.desk.clock()
    page = partial(timetable_page, situation, now) if proposals(situation, now) else None
    if proposal:
        page = partial(paragraph, f"{described(situation, proposal, now)}.")
    while True:
        ask, known = ui.ask_train(prompt, page), [run.train for run in situation.open_runs]
        said = yield replace(ask, read=partial(readers.journey, situation.book, known=known)) if with_way else ask
        train, start, end = said if with_way else (said, "", "")
        if not (doubt := query(situation, train, now)) or (yield yes_no(f"{doubt} Stimmt die Nummer?", page)):
            return train, start, end


def wanted(ui: UiState, subject: str = "", paper: bool = False) -> Asking[e.Order]:
    """`subject` is a train's number or a proposal's name. The run may be longer than the rules allow in one."""
    situation, now = ui.situation, ui.desk.clock()
    proposal = proposal_for(situation, subject, now)
    train, start, end = proposal.order.train if proposal else subject, "", ""
    if not train:
        train, start, end = yield from _said(ui, "Zugnummer?", proposal, with_way=True)
    agreed, proposal = situation.run_of(train), proposal or proposal_for(situation, train, now)
    if agreed and agreed.state == "agreed":
        known = start in ("", agreed.route.start) and end == agreed.route.end
    else:
        known = bool(proposal and start in ("", proposal.order.start) and end in (proposal.order.end, proposal.final))
    if end and (paper or not known):
        return (yield from run_to(ui, train, end, start=start))
    if agreed and agreed.state == "agreed":
        return e.Order(train, (yield ui.ask_vehicle("Fahrzeug?")), agreed.route.start, agreed.route.end)
    if not proposal:
        return (yield from run_to(ui, train, (yield ui.ask_place("Wohin?"))))
    order = structs.replace(proposal.order, train=train)
    if proposal.why == "stranded":
        return structs.replace(order, end=order.end or (yield ui.ask_place("Wohin?")))
    if paper or proposal.obstacles:
        why = " ".join((f"{described(situation, proposal, now)}.", *map(str, () if paper else proposal.obstacles)))
        end = order.end if end else (yield ui.ask_place("Wohin?", order.end, partial(paragraph, why)))
        if end != order.end or not order.unit or paper:
            return (yield from run_to(ui, train, end))
    return structs.replace(order, unit=order.unit or (yield _ask_vehicle_for(ui, order)))


def _ask_vehicle_for(ui: UiState, order: e.Order) -> Ask:
    """The only one at the start is offered, unless it belongs to another section."""
    here = [each.name for each in ui.situation.vehicles.values() if each.at == order.start]
    found = obstacles(ui.situation, structs.replace(order, unit=here[0])) if len(here) == 1 else ()
    if why_not := next((each for each in found if each.rule == "other-section"), None):
        return ui.ask_vehicle("Fahrzeug?", page=partial(paragraph, str(why_not)))
    return ui.ask_vehicle("Fahrzeug?", here[0] if len(here) == 1 else None)


def run_to(ui: UiState, train: str, end: str, guess: bool = True, start: str = "") -> Asking[e.Order]:
    """Where only one vehicle can begin the journey, it is not asked for."""
    situation = ui.situation
    able = {
        each: runs for each in situation.vehicles.values() if guess and (runs := _runs(situation, train, each, end))
    }
    able = {each: runs for each, runs in able.items() if start in ("", each.at)}
    last = next((run for run in reversed(situation.runs.values()) if folded(run.train) == folded(train)), None)
    # A train that has just come in goes on from there, with its own vehicle if that can.
    there = [each for each in able if last and each.at == last.last_seen]
    if len(meant := [each for each in there if last and each.name == last.unit] or there or list(able)) == 1:
        name = meant[0].name
    elif able:
        name = yield _ask_which(ui, able)
    else:
        name = yield ui.ask_vehicle("Fahrzeug?")
    vehicle = situation.vehicle(name)
    known = vehicle.at if vehicle and vehicle.at != end else None
    is_sure = vehicle and is_tracked(situation, vehicle)
    start = start or (known if known and is_sure else (yield ui.ask_place(f"Wo steht {name}?", known)))
    return e.Order(train, name, start, end)


def _ask_which(ui: UiState, able: dict[Vehicle, int]) -> Ask:
    """The place where the journey begins answers it too."""
    direct = [each.name for each, runs in able.items() if runs == 1]
    ask = ui.ask_vehicle("Von wo, oder mit welchem Fahrzeug?", direct[0] if len(direct) == 1 else None)

    def read(typed: str) -> object:
        try:
            place = readers.place(ui.situation.book, typed)
        except Unclear:
            return ask.read(typed)
        if len(there := [each.name for each in able if each.at == place]) != 1:
            raise Unclear(f"Welches Fahrzeug steht {located(place)}? Seinen Namen eingeben.")
        return there[0]

    choices = [Choice(v.name, located(v.at) + f", {runs} Fahrten" * (runs > 1), v.name) for v, runs in able.items()]
    return replace(ask, read=read, choices=choices)


def _runs(situation: Situation, train: str, vehicle: Vehicle, end: str) -> int:
    """How many runs the journey takes if this vehicle begins it; 0 if it cannot."""
    try:
        pieces = broken(situation, situation.book.route(vehicle.at, end))
    except Unclear:
        return 0
    if not vehicle.holds or not situation.plan.sections_on(pieces[0]):
        return 0  # Outside Einzugbetrieb there may be vehicles that nobody has recorded.
    found = obstacles(situation, e.Order(train, vehicle.name, vehicle.at, pieces[0].end))
    return 0 if any(each.rule in ("run-open", "other-section") for each in found) else len(pieces)
