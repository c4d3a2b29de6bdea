"""Who may be where. One rule holds on every line and in every incident: no permission over another's claim."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from msgspec import structs

from procedures.model.objections import objection
from procedures.model.record import Objection
from procedures.model.situation import Situation, remembered
from procedures.model.state import Run, Vehicle
from procedures.reading.text import folded, listed
from procedures.rulebook.base import AS_IN_RIL_408, Rule
from procedures.traffic.cabinet import keys_out
from procedures.traffic.fahrwege import fahrwege_of
from procedures.traffic.places import Whereabouts, last_known, located
from procedures.traffic.spots import Spot, standing_on, strayed_to, way_of, whole
from procedures.traffic.zones import Zone, zones_of_run, zones_of_vehicle


class Claim(NamedTuple):
    spot: Spot
    objection: Objection
    """What is said to whoever wants the same spot."""
    owner: str = ""
    """The vehicle that it does not stand against, by its folded name."""
    run: int = 0
    """The run that makes it."""


EVERYWHERE = "*"
"""The place of a claim on the whole line."""

_WIDEST_FIRST = ("emergency", "stopped", "section-held", "stretch-held", "keys", "special")


@remembered
def claims(situation: Situation) -> dict[str, list[Claim]]:
    """By place."""
    found: dict[str, list[Claim]] = defaultdict(list)
    for source in (_of_emergencies, _of_vehicles, _of_runs, _of_shunting, _of_closures, _of_keys, _of_checklists):
        for claim in source(situation):
            found[claim.spot.place].append(claim)
    return found


def in_the_way(situation: Situation, spots: Iterable[Spot], vehicle: str = "", run: int = 0) -> list[Claim]:
    """The claims of others on these spots."""
    known, own = claims(situation), folded(vehicle)
    met = [
        *known.get(EVERYWHERE, ()),
        *(c for spot in spots for c in known.get(spot.place, ()) if c.spot.overlaps(spot)),
    ]
    return [claim for claim in met if not (claim.owner and claim.owner == own) and not (claim.run and claim.run == run)]


def reasons(met: Iterable[Claim]) -> list[Objection]:
    """Each once. A vehicle that holds a whole section is not named again for each bit of it."""
    found = sorted((claim.objection for claim in met), key=lambda each: each.rule not in _WIDEST_FIRST)
    kept: dict[str, Objection] = {}
    named = set()
    for each in found:
        if each.rule in _WIDEST_FIRST or each.vehicle not in named:
            kept.setdefault(each.key, each)
        named.add(each.vehicle or None)
    return list(kept.values())


def way_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """The one rule."""
    spots = [*way_of(situation, run), *(spot for _, spot in zones_of_run(situation, run))]
    if run.state == "running":
        spots += strayed_to(situation, situation.vehicle(run.unit))
    # A train that is only agreed has no vehicle yet, whatever another train of its number has left standing.
    met = in_the_way(situation, spots, run.vehicle if run.state == "running" else run.unit, run.number)
    yield from reasons(claim for claim in met if not _admits(situation, claim, run))


def _admits(situation: Situation, claim: Claim, run: Run) -> bool:
    if claim.objection.rule in ("closed", "keys") and not claim.owner:
        return run.sperrfahrt and claim.spot.place in situation.closures
    stands_there = not claim.run or situation.runs[claim.run].route.start == run.route.start
    if claim.objection.rule == "track-held" and claim.spot.place == run.route.start and stands_there:
        # Both stand there already. Leaving is barred only where the other is known to be on the same track.
        own = run.track_in(run.route.start)
        over = (track for way, _ in fahrwege_of(situation.plan, run, run.route.start) for track in way.over)
        return not claim.run if run.shunting else not (own and claim.spot.track in (own, *over))
    return False


def _held(situation: Situation, spot: Spot, name: str, text: str, remedy: str) -> Objection:
    rule: Rule = "leg-held" if spot.place in situation.book.legs_by_name else "track-held"
    return Objection(rule, text, situation.book.source(rule), name, vehicle=name, remedy=remedy)


def _in_zone(zone: Zone, name: str, who: str, remedy: str) -> Objection:
    subject = f"{zone.name} {name}" if zone.rule == "section-held" else name
    return Objection(zone.rule, f"{zone.text} mit {who} besetzt.", zone.source, subject, vehicle=name, remedy=remedy)


def _until_it_has_gone(situation: Situation, run: Run) -> str:
    if run.shunting:
        return "Das Ende des Rangierens abwarten („rangiert“)."
    if run.stand:
        return f"Er {last_known(situation, run)}: „weiter“ oder „panne“."
    if run.doubted:
        return "Erst klären, wo er steht („beenden“)."
    if run.state == "running" or not run.order:
        return "Die Ankunft abwarten („an“)."
    return "Die Ankunft abwarten („an“) oder den Befehl widerrufen („widerruf“)."


def _of_vehicles(situation: Situation) -> Iterator[Claim]:
    on_a_run = {folded(run.unit): run for run in reversed(situation.open_runs)}
    for owner, vehicle in situation.vehicles.items():
        run, name = on_a_run.get(owner), vehicle.name
        where = Whereabouts(vehicle.at, vehicle.track, vehicle.km)
        remedy = (
            _until_it_has_gone(situation, run)
            if run
            else "Wegfahren lassen („befehl“) oder als abgestellt melden („heraus“)."
        )
        who = f"{name} als Zug {run.train}" if run and not run.shunting else f"{name} {where}"
        for zone, spot in zones_of_vehicle(situation, vehicle):
            yield Claim(spot, _in_zone(zone, name, who, remedy), owner)
        for spot in () if run else standing_on(situation, vehicle):
            unknown = "Sein Gleis nennen („standorte“). " if _track_is_unknown(situation, vehicle, spot) else ""
            yield Claim(spot, _held(situation, spot, name, f"{vehicle} steht {where}.", unknown + remedy), owner)
        for spot in strayed_to(situation, vehicle):
            word = "„beenden“" if run else "„standorte“"
            text = f"{run or name} kann {located(spot.place)} sein."
            yield Claim(spot, _held(situation, spot, name, text, f"Den Standort klären ({word})."), owner)


def _track_is_unknown(situation: Situation, vehicle: Vehicle, spot: Spot) -> bool:
    station = situation.book.layout.stations.get(vehicle.at)
    if station and station.kind == "station":
        return not spot.track and not station.one_train
    return not spot.track and bool(situation.book.layout.tracks(spot.place))


def _of_runs(situation: Situation) -> Iterator[Claim]:
    ban = situation.book.no_following
    for run in situation.open_runs:
        owner, remedy = folded(run.vehicle), _until_it_has_gone(situation, run)
        for zone, spot in zones_of_run(situation, run):
            yield Claim(spot, _in_zone(zone, run.vehicle, str(run), remedy), owner, run.number)
        for spot in way_of(situation, run):
            what = f"Gleis {spot.track} {located(spot.place)}" if spot.track else spot.place
            found = _held(situation, spot, run.vehicle, f"{what} gehört zur Fahrt {run.route} von {run}.", remedy)
            if ban and found.rule == "leg-held":
                found = structs.replace(found, text=f"{found.text} {ban.text}", source=ban.source)
            yield Claim(spot, found, owner, run.number)


def _of_shunting(situation: Situation) -> Iterator[Claim]:
    for owner, (name, station, _) in situation.shunting.items():
        text = f"In {station} rangiert {name}."
        remedy, source = "Das Ende abwarten („rangiert“).", situation.book.sources.get("shunting", AS_IN_RIL_408)
        found = Objection("shunting", text, source, name, vehicle=name, remedy=remedy)
        yield from (Claim(spot, found, owner) for spot in whole(situation.book, station))


def _of_emergencies(situation: Situation) -> Iterator[Claim]:
    for number, (place, said) in situation.emergencies.items():
        where = f" {located(place)}" if place else ""
        text = f"Notfall{where} ({said.value})."
        remedy = "Bis zur „entwarnung“ fährt dort nur Hilfe auf Weisung."
        source = situation.book.sources.get("emergency", AS_IN_RIL_408)
        found = Objection("emergency", text, source, str(number), remedy=remedy)
        yield from (Claim(spot, found) for spot in (whole(situation.book, place) if place else [Spot(EVERYWHERE)]))


def _of_closures(situation: Situation) -> Iterator[Claim]:
    for name in situation.closures:
        why = "; ".join(f"{said.value}{f', {holder}' * bool(holder)}" for holder, said in situation.holders[name])
        text = f"Gleis {name} ist gesperrt ({why}); dort fahren nur Sperrfahrten."
        found = objection(situation, "closed", text, name)
        yield Claim(Spot(name), structs.replace(found, remedy="Sonst erst „aufheben“."))


def _of_keys(situation: Situation) -> Iterator[Claim]:
    """A key that is out of the cabinet, or out of a siding's lock."""
    book = situation.book
    for effect in keys_out(situation, "no_train"):
        text = f"{effect.text} Ist der Schlüssel zurück, das melden („schlüssel“)."
        found = Objection("keys", text, effect.source, listed(map(str, effect.out)))
        yield from (Claim(Spot(book.leg(f"{a}-{b}").name), found) for a, b in pairwise(effect.stations))
    for point, (leg, said) in situation.sidings.items():
        text = f"Weiche {point} auf {leg} ist zur Bedienung aufgeschlossen. Wieder verschließen und melden lassen."
        yield Claim(Spot(leg), objection(situation, "siding", text, point), folded(said.value))


def _of_checklists(situation: Situation) -> Iterator[Claim]:
    for progress in situation.checklists.values():
        for step in progress.restrictions:
            if step.stops_traffic:
                text, source = f"{step.text} Weiter mit „checkliste“.", step.source or progress.checklist.source
                yield Claim(Spot(EVERYWHERE), Objection("stopped", text, source, progress.checklist.id))
