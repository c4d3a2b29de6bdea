"""The trains that an incident expects: those of its timetable, and those that are waiting."""

from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from msgspec import Struct

from procedures.model.entries.timetable import Service, Timetable
from procedures.model.said import Said


class Stop(NamedTuple):
    """Where the timetable gives only one of the two times, it stands for both."""

    at: str
    arrival: datetime
    departure: datetime


class Scheduled(NamedTuple):
    """A train of the timetable on one day."""

    name: str
    """Its number, or else its first station and time."""
    train: str
    unit: str
    stops: tuple[Stop, ...]


class Day(Struct, frozen=True, dict=True):
    """The part of the timetable that the incident has kept for one day."""

    entry: Timetable
    said: Said
    zone: ZoneInfo
    struck: bool = False

    @cached_property
    def trains(self) -> tuple[Scheduled, ...]:
        return () if self.struck else tuple(scheduled(each, self.entry.day, self.zone) for each in self.entry.trains)


class Wish(Struct, frozen=True):
    """A train that has been asked for and is not yet where it is to go."""

    train: str
    unit: str
    start: str
    """Where it stands now, or stood before the run that is open."""
    end: str
    said: Said
    """The entry that asked for it, with the time since when it has been waiting."""
    refused: bool = False
    """It comes from a Befehl that was refused, not from a journey."""


def scheduled(service: Service, day: date, zone: ZoneInfo) -> Scheduled:
    def moment(time: str) -> datetime:
        midnight = datetime(day.year, day.month, day.day, tzinfo=zone)
        return (midnight + timedelta(hours=int(time[:-3]), minutes=int(time[-2:]))).astimezone(UTC)

    stops = tuple(
        Stop(call.at, moment(call.arrival or call.departure), moment(call.departure or call.arrival))
        for call in service.calls
    )
    name = service.train or f"{stops[0].at} {stops[0].departure.astimezone(zone):%H:%M}"
    return Scheduled(name, service.train, service.unit, stops)
