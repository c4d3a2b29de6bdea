"""Entries on which trains are to run. They propose, and never permit or forbid anything."""

from datetime import date

from msgspec import field

from procedures.model.entries.base import Entry, Part


class Call(Part, frozen=True):
    """Times are written `06:55`, and `24:10` after the midnight that ends the train's day."""

    at: str
    arrival: str = ""
    departure: str = ""


class Service(Part, frozen=True):
    """A train of the timetable."""

    calls: tuple[Call, ...]
    train: str = ""
    """Empty where the timetable has no numbers."""
    unit: str = ""


class Timetable(Entry, frozen=True):
    """One day of the operator's timetable. It replaces an earlier entry for that day."""

    day: date
    trains: tuple[Service, ...] = ()
    source: str = ""
    text: str = ""
    """What is wrong with the operator's file, if anything."""


class Journey(Entry, frozen=True):
    """A train is to go this far, in as many runs as the rules make of it."""

    train: str
    start: str = field(name="from")
    end: str = field(name="to")
    unit: str = ""


class Cancel(Entry, frozen=True):
    """A train that is due or waiting will not run, or no further."""

    train: str
    """Its number; of a train without one, its first station and time, such as `AB 06:55`."""
    reason: str = ""


TimetableEntry = Timetable | Journey | Cancel
