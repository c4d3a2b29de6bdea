"""What has to be settled about a run's way before its Befehl: which way, which tracks, and the cranked points."""

from functools import partial

from msgspec import structs

from assistant.tui.dialogue import Ask, Asking, Outcome, Script, Submit, at_once, if_accepted, numbered, one_of, yes_no
from assistant.tui.dialogues.failure import crank, cranked
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.text import paragraph
from procedures.befehl.ways import intended
from procedures.failure.leads import lead_questions, open_lead, positions_needed
from procedures.model import entries as e
from procedures.reading.text import Unclear, listed
from procedures.rulebook.spelling import position
from procedures.timetable.proposals import proposal_for
from procedures.traffic.fahrwege import likely_track, open_tracks
from procedures.traffic.stations import in_doubt


def with_its_way(ui: UiState, entry: e.Order) -> Asking[e.Order]:
    ways = [way for way in ui.situation.book.layout.ways(entry.start, entry.end) if way.leads_by(entry.via)]
    if len(ways) < 2 or any(way.passed == entry.via != () for way in ways):
        return entry
    via = yield one_of("Auf welchem Weg?", numbered([(way.by, way.passed) for way in ways]))
    return structs.replace(entry, via=via)


def with_its_kind(ui: UiState, entry: e.Order) -> Asking[e.Order]:
    """Whether it is a Sperrfahrt or a passenger special, where the way makes that matter."""
    situation, book = ui.situation, ui.situation.book
    route = book.route(entry.start, entry.end, entry.via)
    closed = [name for name in situation.closures if book.legs_by_name[name].ends in route.track]
    if closed and not entry.sperrfahrt:
        ask = yes_no(f"Gleis {closed[0]} ist gesperrt. Ist das eine Sperrfahrt?")
        entry = structs.replace(entry, sperrfahrt=(yield ask))
    rule = next((each for each in book.specials if any(ends <= set(each.stations) for ends in route.track)), None)
    if rule and not (entry.special or entry.sperrfahrt or proposal_for(situation, entry.train, ui.desk.clock())):
        ask = Ask("Ist das ein Reisesonderzug?", readers.yes_or_no, "nein", page=partial(paragraph, str(rule)))
        entry = structs.replace(entry, special=(yield ask))
    return entry


def own_track(ui: UiState, entry: e.Order) -> Asking[e.Units | None]:
    """In a failed station the track decides the exit signal. Left unknown, the Befehl names each that is possible."""
    situation, vehicle = ui.situation, ui.situation.vehicle(entry.unit)
    if entry.start not in situation.plan.areas or situation.unsurveyed:
        return None
    tracks = open_tracks(situation.plan, intended(situation, entry).route, entry.start) or []
    if len(tracks) < 2 or (vehicle and (vehicle.at != entry.start or likely_track(situation.plan, vehicle))):
        return None
    prompt = f"In welchem Gleis steht {entry.unit}: {listed(tracks)}? (Enter: unbekannt)"
    track = yield Ask(prompt, lambda typed: typed and readers.track(typed, tracks), "")
    return e.Units((e.Standing(entry.unit, entry.start, track),)) if track else None


def with_its_track(ui: UiState, entry: e.Order) -> Asking[e.Order]:
    """Where it ends, if the locks leave several."""
    situation, run = ui.situation, intended(ui.situation, entry)
    tracks = open_tracks(situation.plan, run.route, entry.end) if entry.end in situation.plan.areas else None
    if entry.track or len(tracks or ()) < 2:
        return entry
    prompt = f"In welches Gleis von {entry.end}: {listed(tracks or ())}?"
    track = yield Ask(prompt, partial(readers.track, known=tracks or ()), run.track_in(entry.end) or None)
    return structs.replace(entry, track=track)


def track_is_free(ui: UiState, entry: e.Order) -> Asking[None]:
    """Where the rulebook cannot tell whether a vehicle is in the way, the Fdl has to."""
    for vehicle in in_doubt(ui.situation, intended(ui.situation, entry)):
        if not (yield yes_no(f"In {vehicle.at} steht {vehicle}. Ist das Gleis für Zug {entry.train} frei?")):
            raise Unclear(f"Dann kein Befehl: erst {vehicle.name} wegfahren lassen. Esc bricht ab.")


def cranking(ui: UiState, entry: e.Order, point: str, then: Script) -> Asking[Outcome]:
    """The position is asked for only while nothing says which one leads this way. The answer is always typed."""
    situation, run = ui.situation, intended(ui.situation, entry)

    def request(wanted: str) -> Submit:
        return Submit(e.Crank(point, position(wanted)), if_accepted(partial(cranked, ui, point, then)))

    if len(needed := positions_needed(situation, run, point)) == 1:
        return request(needed.pop())
    if not (on := open_lead(situation, run, point)):
        return (yield from crank(ui, point, then))
    neighbour = situation.book.names[lead_questions(situation.plan)[on][1]]
    why = f"Weiche {point} wird für {run} gekurbelt. Welche Lage wohin führt, sagt das Regelwerk nicht."
    page = partial(paragraph, why)
    wanted = yield Ask(
        f"Weiche {point} anfordern: Welche Lage führt nach {neighbour}? (l/r)", readers.position, page=page
    )
    prompt = "Wer hat das entschieden? (Enter: niemand, diese Fahrt legt es fest)"
    if by := (yield Ask(prompt, lambda typed: typed and readers.name(typed), "", page=page)):
        return Submit(e.Ruling(on, wanted, by), if_accepted(partial(at_once, request(wanted))))
    return request(wanted)
