"""The printed forms that a rulebook describes: the Befehl form and the desk's books."""

from typing import Literal

from procedures.rulebook.base import Data

Meaning = Literal["signal", "crossing", "speed", "sight", "text", "enter", "leave", "wrong_line", "shunt"]
"""`enter`, `leave`: a station, without a main signal. `shunt`: past a station's limit."""


class Field(Data, frozen=True):
    """A numbered item of the Befehl form."""

    number: str
    wording: str
    rider: str = ""
    """What always goes with it."""
    rider_number: str = ""


class BefehlForm(Data, frozen=True):
    """An edition of the form. Rules speak of meanings; the edition gives numbers and wording."""

    name: str
    edition: str
    fields: dict[Meaning, Field]
    source: str = ""
    remark: str = ""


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
