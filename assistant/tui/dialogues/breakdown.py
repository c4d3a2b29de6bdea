"""A train that cannot go on, has divided or sets back, led step by step until the track is open again."""

from collections.abc import Callable
from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Script, Submit, at_once, one_of, only_or_ask, yes_no
from assistant.tui.dialogues import orders
from assistant.tui.dialogues.emergency import where_it_stands
from assistant.tui.dialogues.failure import crank
from assistant.tui.dialogues.vehicles import depart
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.text import bullets, paragraph
from procedures.befehl.rescue import stands_at
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear
from procedures.runs.breakdowns import STRANDED, Rescue, part_of, rescues
from procedures.traffic.emergencies import trains_out
from procedures.traffic.places import Whereabouts
from procedures.traffic.whereabouts import is_tracked


def _then(script: Script) -> Callable[[Record], Script | None]:
    """A report that raises an alarm counts all the same, so the guidance goes on after it."""
    return lambda record: script if record.verdict.has_effect else None


def breakdown(ui: UiState, subject: str = "") -> Asking[Outcome]:
    """`subject` is the leg of a rescue that is under way."""
    situation = ui.situation
    if rescue := next((each for each in rescues(situation) if each.leg == subject), None):
        return (yield from _STAGES[rescue.stage](ui, rescue))
    choices = [Choice(run.train, f"{run.unit} {run.route}", run.train) for run in trains_out(situation)]
    train = yield Ask(
        "Welcher Zug kann nicht weiter?", partial(readers.train, known=[each.key for each in choices]), choices=choices
    )
    run = situation.run_of(train)
    if run and run.stand and run.stand.at:
        return (yield from _close(ui, run.stand.at, f"Zug {train}"))
    at, _, figure = yield from where_it_stands(ui, f"Wo steht Zug {train}? Bahnhof oder km", run)
    page = partial(paragraph, f"„Zug {train}, bleiben Sie stehen, bis ich einen neuen Auftrag gebe.“", mark="» ")
    by = yield Ask("Welcher Tf sagt das zu?", default=ui.driver_of(run.unit) if run else None, page=page)
    return Submit(e.Stopped(train, by, at, figure), _then(partial(_close, ui, at, f"Zug {train}")))


def _close(ui: UiState, at: str, what: str) -> Asking[Outcome]:
    situation = ui.situation
    if at not in situation.book.legs_by_name:
        raise Unclear(f"{what} steht in {at}; kein Streckengleis ist zu sperren. Die Fahrt dort „beenden“.")
    if any(each.leg == at for each in rescues(situation)):
        return (yield from breakdown(ui, at))
    if not (yield yes_no(f"Gleis {at} für die Hilfe sperren?")):
        return None
    holder = f"Hilfe für {what}" if at in situation.closures else ""
    return Submit(e.Block(at, f"{STRANDED}: {what}", holder))


def _send(ui: UiState, rescue: Rescue) -> Asking[Outcome]:
    situation, leg = ui.situation, rescue.leg
    page = partial(bullets, [f"{each} steht {stands_at(situation, each.name)}." for each in rescue.vehicles])
    unit = yield ui.ask_vehicle("Welches Fahrzeug kommt zu Hilfe?", page=page)
    known = situation.vehicle(unit)
    start = known.at if known and is_tracked(situation, known) else (yield ui.ask_place(f"Wo steht {unit}?", page=page))
    end = leg
    if start == leg:
        ends = [Choice(code, situation.book.names[code], code) for code in leg.split("-")]
        end = yield one_of(f"In welche Richtung fährt {unit}?", ends, page=page)
    ways = [Choice(str(n), way.by, way.passed) for n, way in enumerate(situation.book.layout.ways(start, end), 1)]
    via = (yield one_of("Auf welchem Weg?", ways)) if len(ways) > 1 else ()
    train = yield ui.ask_train("Unter welcher Nummer fährt die Hilfe?", page)
    return _request(ui, e.Order(train, unit, start, end, sperrfahrt=True, via=via))


def _request(ui: UiState, entry: e.Order) -> Submit:
    """The refusal is stored first: the instruction covers the reasons that it shows, and no others."""

    def then(record: Record) -> Script | None:
        if record.verdict.result != "refused":
            return None
        ui.refused = entry
        if point := next((each.subject for each in record.verdict.objections if each.rule == "crank"), ""):
            return partial(crank, ui, point, partial(at_once, _request(ui, entry)))
        return None if any(each.firm for each in record.verdict.objections) else partial(orders.deviate, ui)

    return Submit(entry, then)


def _arrive(ui: UiState, rescue: Rescue) -> Asking[Outcome]:
    assert rescue.run
    if not (yield yes_no(f"Steht {rescue.run} vollständig am Halteort?")):
        return None
    figure = yield ui.ask_km("In welchem km? (Enter: unbekannt)", rescue.leg, optional=True)
    by = yield Ask("Wer meldet das?", default=ui.driver_of(rescue.run.unit))
    return Submit(e.Terminate(rescue.run.train, rescue.leg, True, by, km=figure))


def _couple(ui: UiState, rescue: Rescue) -> Asking[Outcome]:
    helper, other = rescue.vehicles
    done = yield yes_no(f"Ist {other.name} an {helper.name} gekuppelt, und fahren beide als ein Zug?")
    return Submit(e.Couple(helper.name, other.name)) if done else None


def _home(ui: UiState, rescue: Rescue) -> Asking[Outcome]:
    end = yield ui.ask_place(f"Wohin fährt {rescue.vehicles[0]}?")
    train = yield ui.ask_train("Unter welcher Nummer?")
    return _journey(ui, train, rescue.vehicles[0].name, rescue.vehicles[0].at, end)


def _journey(ui: UiState, train: str, unit: str, start: str, end: str) -> Submit:
    return Submit(e.Journey(train, start, end, unit), _then(partial(orders.order, ui, train)))


def _reopen(ui: UiState, rescue: Rescue) -> Asking[Outcome]:
    return Submit(e.Reopen(rescue.leg, (yield Ask(f"Wer meldet {rescue.leg} frei und befahrbar?")), rescue.holder))


_STAGES = {"send": _send, "arrive": _arrive, "couple": _couple, "home": _home, "reopen": _reopen}


def divided(ui: UiState) -> Asking[Outcome]:
    """The lost part is recorded first: it holds the track, so that the front's run can end."""
    run = yield ui.ask_run("Welcher Zug hat sich getrennt?")
    at, track, figure = yield from where_it_stands(ui, "Wo ist der hintere Teil? Strecke oder km", run)
    front = yield from where_it_stands(ui, f"Wo steht {run.vehicle}? Bahnhof oder km", run)
    by = yield Ask("Wer meldet das?", default=ui.driver_of(run.unit))
    part = part_of(run.train)
    ending = Submit(
        e.Terminate(run.train, front.at, False, by, front.track, front.km), _then(partial(_close, ui, at, part))
    )
    return Submit(e.Units((e.Standing(part, at, track or None, figure),)), _then(partial(at_once, ending)))


def proceed(ui: UiState, subject: str = "", back: bool = False) -> Asking[Outcome]:
    """The old run ends where the train stands, and a new Befehl takes it from there."""
    situation = ui.situation
    run = situation.run_of(subject) or (yield ui.ask_run("Welcher Zug?"))
    if run.standing_at and situation.is_cleared(run) and not (back or run.halted or run.stand):
        return (yield from depart(ui, run.train))  # Nobody has stopped it: it goes on with the Befehl that it has.
    if run.stand and run.stand.at:
        at, track, figure = run.stand.at, "", run.stand.km
    elif run.state != "running":
        at, track, figure = run.route.start, "", run.km
    else:
        at, track, figure = yield from where_it_stands(ui, f"Wo steht {run}? Bahnhof oder km", run)
    place = Whereabouts(at, track, figure)
    page = partial(paragraph, f"Die Fahrt {run.route} endet damit {place}. Weiter geht es nur mit neuem Befehl.")
    if not (yield yes_no(f"Steht {run} vollständig {place}, und kann er fahren?", page)):
        raise Unclear("Dann bleibt er stehen. Kann er nicht fahren: „panne“. Fehlt ein Teil: „teilung“.")
    behind = next((leg.start for leg in run.route.legs if at == leg.end or set(at.split("-")) == leg.ends), None)
    end = yield ui.ask_place("Wohin fährt er?", behind if back else run.route.end)
    by = yield Ask("Wer meldet das?", default=ui.driver_of(run.unit))
    onward = _then(partial(at_once, _journey(ui, run.train, run.unit, at, end))) if end != at else None
    return Submit(e.Terminate(run.train, at, True, by, track, figure), onward)


def set_back(ui: UiState) -> Asking[Outcome]:
    return (yield from proceed(ui, back=True))


def couple(ui: UiState) -> Asking[Outcome]:
    unit = yield ui.ask_vehicle("Welches Fahrzeug führt?")
    return Submit(e.Couple(unit, (yield ui.ask_vehicle(f"Was ist an {unit} gekuppelt?"))))


def uncouple(ui: UiState) -> Asking[Outcome]:
    choices = [
        Choice(name, f"an {each.name}", name) for each in ui.situation.vehicles.values() for name in each.coupled
    ]
    unit = yield from only_or_ask("Was ist abgekuppelt?", choices)
    return Submit(e.Uncouple(unit)) if (yield yes_no(f"Steht {unit} wieder für sich?")) else None


ACTIONS = (
    Action("panne", "Zug liegengeblieben", breakdown, while_open(), "breakdown", True),
    Action("teilung", "Zugtrennung", divided, while_open(lambda s: s.trains)),
    Action(
        "weiter", "Angehaltener Zug", proceed, while_open(lambda s: s.trains), "proceed", True, also=("weiterfahrt",)
    ),
    Action("zurück", "Zug setzt zurück", set_back, while_open(lambda s: s.trains)),
    Action("kuppeln", "Fahrzeuge kuppeln", couple, while_open(lambda s: len(s.vehicles) > 1)),
    Action(
        "trennen", "Fahrzeug abkuppeln", uncouple, while_open(lambda s: any(v.coupled for v in s.vehicles.values()))
    ),
)
