"""A driver who does exactly what his Befehl and the working signals say, and what he meets."""

from assistant.simulation.railway import Mishap, Railway, Train, Vehicle
from assistant.simulation.stations import track_into, way_out
from assistant.simulation.track import km_at, length, metres_to
from procedures.reading import km
from procedures.rulebook.track import Leg, Signal

SHORT = 20
"""How many metres short of a vehicle a train on sight comes to a stand."""


def along(railway: Railway, leg: Leg, metres: int) -> int:
    """Turns metres from the start of the leg as the rulebook has it into metres in this direction, and back."""
    return metres if leg.name == railway.track.name(leg) else length(leg) - metres


def drive(railway: Railway, train: Train, share: float = 1) -> int:
    """Over this share of what is left of its leg, and after all of it into the station. Gives the metres covered.

    The train stays where it is if a working signal or something in sight holds it. Raises `Mishap`.
    """
    leg, vehicle = train.legs[0], train.vehicle
    name, was_out = railway.track.name(leg), railway.is_on_the_line(vehicle)
    start = along(railway, leg, vehicle.metres) if was_out else 0
    last = train.stop if train.stop is not None and len(train.legs) == 1 else length(leg)
    line = vehicle.track if was_out else _line_track(railway, train, leg)
    end = last if share == 1 else min(start + max(int((last - start) * share), 1), last - 1)
    end = min([end, *(metres - SHORT for metres in _in_the_way(railway, train, leg, line, start, was_out))])
    entered = track_into(railway, train, leg, line) if end == length(leg) else None
    if end <= start or (end == length(leg) and entered is None):
        return 0
    if not was_out and not _leaves(railway, train, leg):
        return 0
    if not (train.rogue or train.foreign):
        _passes(railway, train, leg, range(start + 1, end + 1))
        if leg.tracks and line != leg.tracks[0] and not train.has("wrong_line", name):
            raise Mishap("signal", f"Zug {train.number} fährt auf {name} ohne Auftrag auf dem Gegengleis.")
    if entered is None:
        vehicle.place, vehicle.track, vehicle.metres = name, line, along(railway, leg, end)
    else:
        vehicle.place, vehicle.track = leg.end, entered
    if end == last:
        train.legs.pop(0)
    return end - start


def _line_track(railway: Railway, train: Train, leg: Leg) -> str:
    """Only a station has points that lead to the other track of a double track."""
    if not leg.tracks:
        return ""
    if not railway.track.stations[leg.start].divides_the_line and train.vehicle.track in leg.tracks:
        return train.vehicle.track
    return leg.tracks[bool(train.has("wrong_line", railway.track.name(leg)))]


def _in_the_way(railway: Railway, train: Train, leg: Leg, line: str, start: int, was_out: bool) -> list[int]:
    """Where the vehicles stand that the driver can stop short of."""
    name, found = railway.track.name(leg), []
    for obstacle in railway.obstacles:
        expected = train.on_sight(name) or train.rogue or (train.sperrfahrt and obstacle.kind == "gang")
        if obstacle.place == name and not expected:
            raise Mishap("collision", f"Zug {train.number} trifft auf {name} auf {obstacle.name}.")
    for other in railway.standing(name, line):
        if other is not train.vehicle and ((metres := along(railway, leg, other.metres)) > start or not was_out):
            _meets(railway, train, other, name)
            found.append(metres)
    return found


def _meets(railway: Railway, train: Train, other: Vehicle, place: str) -> None:
    its = railway.train_of(other)
    if train.rogue and its and its.permitted and not its.halted:
        raise Mishap("unwarned", f"Zug {its.number} ist nicht gewarnt, als ihm {train.number} auf {place} begegnet.")
    if not (train.rogue or train.on_sight(place)):
        raise Mishap("collision", f"Zug {train.number} ({train.vehicle.name}) trifft auf {place} auf {other.name}.")


def _leaves(railway: Railway, train: Train, leg: Leg) -> bool:
    if not (way := way_out(railway, train, leg)):
        return False
    for signal in leg.facing():
        on_its_way = signal.track in ("", way.track) and (way.signals is None or signal.name in ("", *way.signals))
        if signal.kind == "Asig" and on_its_way and not (train.rogue or train.foreign):
            _obeys(railway, train, leg, signal)
    return True


def _obeys(railway: Railway, train: Train, leg: Leg, signal: Signal) -> None:
    """A blank on the Befehl is filled in by pen, with the name that the signal has."""
    if not railway.stays_at_stop(leg, signal):
        return
    for item in train.has("signal", signal.station):
        is_it = item.value == signal.name or (
            item.detail in (signal.kind, signal.called) and "" in (item.value, signal.name)
        )
        if is_it and (item.track in ("", train.vehicle.track) or signal.kind == "Esig"):
            return
    called = f"{signal.called or signal.kind} {signal.name}".strip()
    raise Mishap("signal", f"Zug {train.number} steht in {signal.station} vor {called}, das im Befehl fehlt.")


def _passes(railway: Railway, train: Train, leg: Leg, metres: range) -> None:
    name = railway.track.name(leg)
    for signal in leg.facing():
        if signal.kind == "Esig" and metres_to(leg, signal) in metres:
            _obeys(railway, train, leg, signal)
    for crossing in railway.track.crossings(leg):
        if metres_to(leg, crossing) in metres and not crossing.stop and railway.stays_open(leg, crossing, train.number):
            figures = (item.value for item in train.has("crossing", name))
            if not any(km.names(figure, crossing.km) for figure in figures):
                raise Mishap("crossing", f"Zug {train.number} befährt auf {name} den offenen BÜ km {crossing.km}.")
    for point, (place, at) in railway.track.siding_points.items():
        is_passed = along(railway, leg, at) in metres if place == name else place == leg.end and length(leg) in metres
        is_loose = railway.track.book.points[point].area in railway.failed and not train.sperrfahrt
        if is_passed and is_loose and railway.lying.get(point) != railway.track.position(point):
            raise Mishap("point", f"Zug {train.number} trifft auf {name} auf die Anschlussweiche {point}.")
    for slow in railway.slow:
        first, last = sorted(along(railway, leg, each) for each in slow.metres)
        first, last = max(first, metres.start), min(last, metres.stop - 1)
        if slow.leg == name and first <= last and not _is_slowed(train, leg, name, slow.speed, first, last):
            raise Mishap("speed", f"Zug {train.number} fährt auf {name} bei km {km_at(leg, first)} zu schnell.")


def _is_slowed(train: Train, leg: Leg, name: str, speed: int | None, first: int, last: int) -> bool:
    slow = (
        [item for item in train.has("speed", name) if int(item.value) <= speed] if speed else train.has("sight", name)
    )
    spans = (sorted(map(leg.metres_to, item.span)) if item.span else [first, last] for item in slow)
    return any(low <= first and last <= high for low, high in spans)
