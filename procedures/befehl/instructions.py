"""The everyday Befehl. Where the signals work it only restricts, so it needs no vehicle and claims no track."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.additions import completed
from procedures.befehl.conditions import befehl_is_complete
from procedures.befehl.contents import contents
from procedures.befehl.drafting import prescribed, reminders
from procedures.befehl.pending import pending
from procedures.befehl.speeds import slower_places
from procedures.befehl.ways import way_named
from procedures.model import entries as e
from procedures.model.befehl import Befehl, worded
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, objection
from procedures.model.record import Objection, Verdict
from procedures.model.said import Said
from procedures.model.sheets import route_of
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded, listed
from procedures.rulebook.base import DERIVED
from procedures.rulebook.route import Route
from procedures.traffic.claims import in_the_way, reasons
from procedures.traffic.spots import is_guarded, whole

_RESTRICTING = ("crossing", "speed", "sight")
_BARRING = ("emergency", "stopped", "closed", "keys", "siding")
"""The claims that no signal knows of. Those of trains and vehicles are left to the signals."""
_REMEDY = "Dafür eine Fahrt anlegen („befehl“)."


def _passing(train: str, route: Route) -> Run:
    return Run(0, train, "", route, "drafted")


def way_is_under_signals(situation: Situation, train: str, route: Route) -> Iterator[Objection]:
    plan, book = situation.plan, situation.book
    if run := situation.run_of(train):
        text = f"{run} hat die offene Fahrt {run.route}. Sein Befehl wird dort geändert: „widerruf“, dann „befehl“."
        yield objection(situation, "run-open", text, run.train, firm=True)
    if plan.governs(route):
        yield Objection("not-signalled", f"Der Weg berührt den Ausfall ({plan.title}). {_REMEDY}", DERIVED, "failure")
    elif empty := [code for code in route.touched if code in plan.unstaffed]:
        yield Objection("not-signalled", f"{listed(empty)} ist nicht besetzt. {_REMEDY}", DERIVED, "unstaffed")
    elif permits := [i for i in prescribed(situation, _passing(train, route)) if i.meaning not in _RESTRICTING]:
        text = f"Der Zug braucht eine Erlaubnis: {listed(worded(item, book) for item in permits)}. {_REMEDY}"
        yield Objection("not-signalled", text, DERIVED, "signal")
    places = (*route.stations, *(book.legs_by_name[leg.name].name for leg in route.legs))
    met = in_the_way(situation, [spot for place in places for spot in whole(book, place)])
    yield from reasons(claim for claim in met if claim.objection.rule in _BARRING)


def unprotected(situation: Situation, route: Route) -> Iterator[str]:
    if codes := [code for code in route.touched if is_guarded(situation, code)]:
        yield f"Dieser Befehl belegt kein Gleis, und in {listed(codes)} sichert kein Stellwerk die Fahrt. {_REMEDY}"


def against_instruction(situation: Situation, befehl: Befehl) -> list[Objection]:
    """Asked again when it goes out."""
    route = route_of(befehl, situation.book)
    assert route, "an instruction is stored with its way"
    barred = list(way_is_under_signals(situation, befehl.train, route))
    return barred or list(
        befehl_is_complete(situation, structs.replace(_passing(befehl.train, route), order=befehl.number))
    )


def drafted(situation: Situation, entry: e.Instruct) -> Befehl:
    route = situation.book.route(entry.start, entry.end, entry.via)
    items = tuple(prescribed(situation, _passing(entry.train, route)))
    befehl = Befehl(len(situation.befehle) + 1, entry.train, "", route.start, route.end, items, restricts=True)
    return completed(befehl, situation.book, entry, route)


def _names(situation: Situation, entry: e.Instruct) -> dict[str, object]:
    way = way_named(situation, e.Order(entry.train, "", entry.start, entry.end, via=entry.via))
    return {name: way[name] for name in ("start", "end", "via")}


def _words(situation: Situation, entry: e.Instruct) -> str:
    return f"Befehl für Zug {entry.train} {entry.start} → {entry.end}, der auf Signal fährt."


def _earlier_drafts(situation: Situation, train: str) -> list[Issued]:
    return [each for each in pending(situation) if folded(each.befehl.train) == folded(train)]


def judged(situation: Situation, entry: e.Instruct) -> Verdict:
    route, summary = situation.book.route(entry.start, entry.end, entry.via), _words(situation, entry)
    slower = slower_places(situation.book, route, entry.speed)
    found = [*desk_is_ready(situation), *way_is_under_signals(situation, entry.train, route)]
    earlier = _earlier_drafts(situation, entry.train)
    if any(each.handed for each in earlier):
        text = f"Ein Blatt für Zug {entry.train} ist zur Unterschrift draußen. Erst „diktat“ oder „widerruf“."
        found.append(objection(situation, "no-befehl", text))
    if found:
        return Verdict("refused", summary, tuple(found))
    befehl = drafted(situation, entry)
    replaces = ["Er ersetzt den früheren Entwurf."] if earlier else []
    remarks = (contents(situation.book, befehl), *replaces, *unprotected(situation, route), *slower)
    return Verdict("accepted", summary, (), (*remarks, *reminders(situation, route)), befehl)


def spend_confirmations(situation: Situation, train: str) -> None:
    """An attendant has confirmed one passage of the train, and no arrival will say when that is over."""
    situation.confirmed = {key: each for key, each in situation.confirmed.items() if key[1] != folded(train)}


def _draft(situation: Situation, entry: e.Instruct, said: Said) -> None:
    befehl = situation.last.verdict.befehl
    assert befehl, "an instruction that takes effect has its Befehl"
    for earlier in _earlier_drafts(situation, entry.train):
        situation.befehle[earlier.befehl.number] = structs.replace(earlier, revoked=said)
    situation.befehle[befehl.number] = Issued(befehl, said)
    situation.restricting += (befehl.number,)
    if not befehl.items:
        spend_confirmations(situation, entry.train)


def _take_back(situation: Situation, entry: e.Instruct, number: int, said: Said) -> None:
    if befehl := situation.records[number].verdict.befehl:
        situation.befehle[befehl.number] = structs.replace(situation.befehle[befehl.number], voided=True)


KINDS: Kinds = {
    e.Instruct: Kind(
        names=_names,
        words=_words,
        verdict=lambda situation, entry, when: judged(situation, entry),
        fold=_draft,
        void=_take_back,
        stays="Hat der Tf den Befehl schon, gilt er für ihn bis zum „widerruf“.",
    ),
}
