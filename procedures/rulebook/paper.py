"""The printed forms that a rulebook describes: the Befehl form and the desk's books."""

from typing import Literal

from msgspec import field

from procedures.rulebook.base import Data

Meaning = Literal["signal", "crossing", "speed", "sight", "text", "enter", "leave", "wrong_line", "shunt"]
"""`enter`, `leave`: a station, without a main signal. `shunt`: past a station's limit."""


class Field(Data, frozen=True):
    """A numbered item of the Befehl form. `procedures.rulebook.wording` explains how a wording is written."""

    number: str
    wording: str
    rider: str = ""
    """What always goes with it."""
    rider_number: str = ""
    columns: dict[str, str] = {}  # noqa: RUF012  (msgspec copies it)
    """A table below the wording, with a row for each item: each heading, and the wording of its cell."""
    asks: dict[str, str] = {}  # noqa: RUF012
    """Of a field that only the Fdl adds: each of its blanks, and the question for it."""
    title: str = ""
    """What the Fdl chooses it by."""
    confirmed: bool = True
    source: str = ""


class Head(Data, frozen=True):
    lines: tuple[str, ...] = (
        "Vordruck {sheet} von {sheets}",
        "{kind} {train} [Fahrzeug {unit}]",
        "Standort {start} [Fahrt nach {end}]",
    )
    confirmed: bool = True


class Foot(Data, frozen=True):
    boxes: dict[str, str] = field(
        default_factory=lambda: {
            "Übermittlungscode": "{code}",
            "Ort": "{desk}",
            "Datum": "{date}",
            "Uhrzeit": "{time}",
            "Ausgefertigt": "{fdl}",
            "Erhalten: Tf": "{driver}",
        }
    )
    """Each label, and the wording of its box."""
    confirmed: bool = True


class BefehlForm(Data, frozen=True):
    """An edition of the form. Rules speak of meanings; the edition gives numbers and wording."""

    name: str
    edition: str
    fields: dict[str, Field]
    """By `Meaning`; `revoke`; and under any other name, those that only the Fdl adds."""
    source: str = ""
    remark: str = ""
    format: int = 1
    """In format 1, square brackets in a wording are plain text."""
    head: Head = Head()
    foot: Foot = field(default_factory=Foot)
    reasons: dict[str, str] = {}  # noqa: RUF012
    """The reasons for a speed or for running on sight, by their numbers."""
    occupied: str = ""
    """The number of the reason that the track may be occupied."""
    code: str = "{desk}-{entry}"
    """The pattern of the Übermittlungscode."""


class LocalEdition(Data, frozen=True):
    """A part of the line on which another edition applies."""

    befehl: str | BefehlForm
    at: tuple[str, ...]
    """Stations and legs."""
    source: str = ""


class Column(Data, frozen=True):
    heading: str
    shows: Literal[
        "blank", "train", "arrival", "departure", "closure", "date", "time", "author", "message", "partner"
    ] = "blank"
    at: str = ""
    """arrival: the station. departure, closure: the leg. train: the station that its direction leads to."""


class BookLayout(Data, frozen=True):
    """A book that the operator's text lays out column by column."""

    id: str
    title: str
    columns: tuple[Column, ...]
    source: str = ""
    footer: str = ""
