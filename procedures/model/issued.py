"""A Befehl, and what has become of it."""

from typing import Literal

from msgspec import Struct

from procedures.model.befehl import Befehl
from procedures.model.said import Said


class Issued(Struct, frozen=True):
    befehl: Befehl
    drafted: Said
    transmitted: Said | None = None
    """By the Fdl; the value is the driver."""
    manner: Literal["dictated", "in_person", "paper"] = "dictated"
    revoked: Said | None = None
    voided: bool = False

    @property
    def valid(self) -> bool:
        return bool(self.transmitted) and not self.revoked and not self.voided
