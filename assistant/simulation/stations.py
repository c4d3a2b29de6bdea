"""Into a station and out of it: where the points lead a train, and what stands there."""

from assistant.simulation.railway import Mishap, Railway, Train
from assistant.simulation.track import Way
from procedures.rulebook.track import Leg


def track_into(railway: Railway, train: Train, leg: Leg, line: str) -> str | None:
    """The track that the train comes to from this leg, or None if it has to wait outside. Raises `Mishap`."""
    station = leg.end
    if railway.is_protected(station):
        return _free_track(railway, train, leg)
    if (track := _led_to(railway, train, leg, line)) is None:
        return None
    careful = train.rogue or train.on_sight(station)
    for obstacle in railway.obstacles:
        if obstacle.place == station and not careful:
            raise Mishap("collision", f"Zug {train.number} trifft in {station} auf {obstacle.name}.")
    for other in railway.standing(station, track):
        its, where = railway.train_of(other), f"{station} Gleis {track}" if track else station
        if train.rogue and its and its.permitted and not its.halted:
            raise Mishap("unwarned", f"Zug {its.number} ist nicht gewarnt, als {train.number} nach {where} kommt.")
        if not careful:
            raise Mishap("collision", f"Zug {train.number} ({train.vehicle.name}) trifft in {where} auf {other.name}.")
    return track


def _free_track(railway: Railway, train: Train, leg: Leg) -> str | None:
    """The interlocking's choice. It may have more tracks than the rulebook names."""
    station, tracks = leg.end, railway.track.tracks(leg.end)
    described = [each for each in railway.track.book.fahrwege if each.station == station]
    if railway.track.stations[station].kind == "junction" and described:
        for neighbour in (leg.start, *(onward.end for onward in train.legs[1:2])):
            tracks = [each.track for each in described if each.neighbour == neighbour and each.track in tracks]
        if not tracks and not (train.rogue or train.foreign):
            raise Mishap("point", f"Für Zug {train.number} führt in {station} kein Gleis weiter.")
    free = [track for track in tracks if not railway.standing(station, track)]
    if train.tracks.get(station) in free:
        return train.tracks[station]
    return free[0] if free else "" if tracks == [""] else None


def _led_to(railway: Railway, train: Train, leg: Leg, line: str) -> str | None:
    station, known = leg.end, railway.track.stations[leg.end]
    wanted = train.tracks.get(station)
    if not known.divides_the_line:
        is_double = all(each.tracks for each in railway.track.book.layout.leaving[station])
        return wanted if wanted and wanted in known.tracks else line if is_double else ""
    if station in railway.unstaffed:
        return railway.track.night_track(station)
    if station not in railway.failed:
        # The crew sets the hand points as it was told, where there is a choice.
        described = (
            each for each in railway.track.book.fahrwege if (each.station, each.neighbour) == (station, leg.start)
        )
        tracks = [each.track for each in described if each.use != "out"] or railway.track.tracks(station)
        return wanted if wanted and wanted in tracks else tracks[0]
    ways = sorted(railway.track.ways(station, leg.start, "in"), key=lambda way: way.track != wanted)
    way = _passable(railway, train, station, ways, leaving=False)
    return way.track if way else None


def way_out(railway: Railway, train: Train, leg: Leg) -> Way | None:
    """From the track that the train stands on to this leg, or None if it stays. Raises `Mishap`."""
    station, track = leg.start, train.vehicle.track
    careful = train.rogue or train.on_sight(station) or railway.is_protected(station)
    for obstacle in railway.obstacles:
        if obstacle.place == station and not careful:
            raise Mishap("collision", f"Zug {train.number} trifft in {station} auf {obstacle.name}.")
    if station not in railway.failed or not railway.track.stations[station].divides_the_line:
        return Way(track, {})
    ways = [way for way in railway.track.ways(station, leg.end, "out") if way.track == track]
    return _passable(railway, train, station, ways, leaving=True)


def _passable(railway: Railway, train: Train, station: str, ways: list[Way], leaving: bool) -> Way | None:
    way = next((way for way in ways if not railway.against(way, leaving)), None)
    if train.rogue or train.foreign:
        return way
    if not way:
        wrong = min((railway.against(each, leaving) for each in ways), key=len, default=[])
        what = f"Weiche {', '.join(wrong)} liegt nicht für ihn" if wrong else "kein Fahrweg führt weiter"
        move = f"will aus {station} Gleis {train.vehicle.track} ausfahren" if leaving else f"kommt nach {station}"
        raise Mishap("point", f"Zug {train.number} {move}; {what}.")
    if way.signals == () and not train.has("leave" if leaving else "enter", station):
        what = "Ausfahrt aus" if leaving else "Einfahrt in"
        raise Mishap("signal", f"Zug {train.number} fehlt im Befehl die {what} {station}, das dort kein Signal hat.")
    return way
