"""The simulated Fdl. He asks the desk for everything, passes on what it grants, and heeds what it names."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from assistant.simulation.driving import drive
from assistant.simulation.railway import Railway, Train, Vehicle
from assistant.simulation.telephone import Answer, Call, Desk, Telephone, names
from assistant.simulation.track import Track, km_at, length
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route
from procedures.rulebook.staffing import Unstaffed

MINUTES_A_KM = 6
"""Slower than any line's speed."""

JUST_OUT = 0.01
"""The share of its leg that a train has covered when its departure is reported."""


class Dispatcher:
    def __init__(self, truth: Rulebook, desk: Desk) -> None:
        self.book, self.railway, self.phone = truth, Railway(Track(truth)), Telephone(desk)
        self.next_number, self.vehicle_numbers = 80001, count(1)
        self.absences: list[Unstaffed] = []
        """His own desk's rules for a missing neighbour."""
        self.struck: list[Call] = []
        """The entries that he has struck out by mistake."""
        self.arrivals = 0
        """How many trains have reached the end of their run."""

    def tell(self, do: str, spared: Train | None = None, /, **fields: Any) -> Answer:
        """Every train that an alarm names is stopped, but the one that is `spared`."""
        answer = self.phone.say(do, **fields)
        if answer.result == "alarm":
            self.stop_those_named(answer, spared)
        return answer

    def stop_those_named(self, answer: Answer, spared: Train | None) -> None:
        for train in self.railway.trains:
            named = names(answer.message, train.number) or names(answer.message, train.vehicle.name)
            if named and train is not spared and not train.rogue:
                train.halted = True

    def whereabouts(self, vehicle: Vehicle) -> dict[str, str]:
        leg = self.book.legs_by_name.get(vehicle.place)
        found = {"at": vehicle.place, "track": vehicle.track, "km": km_at(leg, vehicle.metres) if leg else ""}
        return {name: value for name, value in found.items() if value}

    def report(self, do: str, train: Train, spared: Train | None = None, /, **fields: Any) -> Answer:
        """Where the train is; without track and km, if the desk knows nothing of them."""
        answer = self.tell(do, spared, train=train.number, **self.whereabouts(train.vehicle), **fields)
        if answer.result == "invalid":
            return self.tell(do, spared, train=train.number, at=train.vehicle.place, **fields)
        return answer

    def report_stop(self, train: Train) -> None:
        figure = self.whereabouts(train.vehicle).get("km")
        self.tell("stopped", train=train.number, at=train.vehicle.place, km=figure, by="Tf")

    def survey(self, vehicles: Sequence[Vehicle]) -> Answer:
        answer = self.tell("units", units=[{"unit": each.name, **self.whereabouts(each)} for each in vehicles])
        if answer.result == "invalid" and len(vehicles) > 1:
            return [self.survey([each]) for each in vehicles][-1]
        if answer.result == "invalid":
            return self.tell("units", units=[{"unit": each.name, "at": each.place} for each in vehicles])
        return answer

    def bring_out(self, place: str, track: str = "", kind: str = "VT", metres: int = 0) -> Vehicle:
        vehicle = Vehicle(f"{kind} {next(self.vehicle_numbers)}", place, track, metres, kind != "Wagen")
        self.railway.vehicles.append(vehicle)
        return vehicle

    def stable(self, vehicle: Vehicle) -> None:
        """It is put away clear of the tracks."""
        if self.tell("withdraw", unit=vehicle.name, by="Tf").result != "alarm":
            self.railway.vehicles.remove(vehicle)

    def new_train(self, vehicle: Vehicle, route: Route) -> Train:
        stop = None if route.end in self.railway.track.stations else length(route.legs[-1]) // 2
        self.next_number += 1
        return Train(str(self.next_number - 1), vehicle, list(route.legs), route.end, stop=stop)

    def order(self, train: Train, **more: Any) -> Answer:
        """If it is granted, the train has its Befehl, which is not yet valid."""
        vehicle, via = train.vehicle, [leg.end for leg in train.legs[:-1]]
        has_choice = len(self.book.layout.ways(vehicle.place, train.end)) > 1
        fields = {"train": train.number, "unit": vehicle.name, "start": vehicle.place, "end": train.end}
        answer = self.tell("order", **fields, via=via if via and has_choice else None, **more)
        if answer.accepted:
            train.items, train.tracks, train.sperrfahrt = answer.items, answer.tracks, "sperrfahrt" in more
            self.railway.trains.append(train)
            if "despite" in more:
                self.stop_those_named(answer, train)
            else:
                train.halted = self.sees_one_in_the_way(train, answer)
            train.halted = train.halted or self._sees_no_way_out(train, answer)
        return answer

    def sees_one_in_the_way(self, train: Train, answer: Answer) -> bool:
        """He looks at each vehicle that the answer names."""
        unguarded = {leg.end for leg in train.legs if not self.railway.is_protected(leg.end)}
        others = (each for each in self.railway.vehicles if each is not train.vehicle)
        return any(each.place in unguarded and names(answer.message, each.name) for each in others)

    def _sees_no_way_out(self, train: Train, answer: Answer) -> bool:
        """He looks for himself where the answer says that something about the train's station is not known."""
        station, leg = train.vehicle.place, train.legs[0]
        sentences = (each for each in answer.message.split(". ") if "nicht bekannt" in each)
        if station not in self.railway.failed or not any(names(each, station) for each in sentences):
            return False
        ways = (way for way in self.railway.track.ways(station, leg.end, "out") if way.track == train.vehicle.track)
        return all(self.railway.against(way, leaving=True) for way in ways)

    def transmit(self, train: Train) -> Answer:
        """The driver reads back what he has written down."""
        crossings = [item.value for item in train.items if item.meaning == "crossing"]
        signals = [item.value for item in train.items if item.meaning == "signal" and item.value]
        heard = {"train": train.number, "crossings": crossings, "signals": signals}
        answer = self.tell("transmit", train=train.number, driver="Tf", heard=heard)
        train.permitted = train.permitted or answer.accepted
        return answer

    def depart(self, train: Train) -> Answer:
        """It is reported when the train is out of the station."""
        if not drive(self.railway, train, JUST_OUT) and not self.railway.is_on_the_line(train.vehicle):
            train.halted = True
            return Answer("refused", f"Zug {train.number} kommt nicht vom Fleck.")
        train.left = True
        return self.tell("depart", train=train.number)

    def move(self, train: Train, share: float = 1, report: bool = True) -> bool:
        """Whether it got on. Its arrival at its end is reported; at a station on its way, if `report` says so."""
        if train.halted or not train.legs or not (metres := drive(self.railway, train, share)):
            return False
        self.phone.wait(1 + metres * MINUTES_A_KM // 1000)
        where = " ".join(self.whereabouts(train.vehicle).values())
        self.phone.happens(f"{train.number} ({train.vehicle.name}) ist in {where}.")
        in_station = not self.railway.is_on_the_line(train.vehicle)
        if not train.legs or (in_station and (report or train.lost)):
            self._arrive(train)
        return True

    def _arrive(self, train: Train) -> None:
        answer = self.report("arrive", train, complete=not train.lost)
        if not train.legs and answer.accepted:
            self.railway.trains.remove(train)
            self.arrivals += 1
        elif not train.legs or train.lost:
            train.halted = True

    def end_where_it_is(self, train: Train) -> None:
        """A train that has not left gives its Befehl back. What a train has lost is looked for first."""
        train.halted = True
        if train.lost:
            self.survey([train.lost])
        if train.left or not self.tell("revoke", train, train=train.number, driver="Tf").accepted:
            self.report("terminate", train, train, complete=not train.lost, by="Tf")
        self.railway.trains.remove(train)
