"""A Befehl, and what has become of it."""

from typing import Literal

from msgspec import Struct

from procedures.model.befehl import Befehl
from procedures.model.said import Said

Manner = Literal["dictated", "in_person", "phone", "paper"]


class Offered(Struct, frozen=True):
    """How far a Befehl has got on the driver's phone."""

    made: Said
    """The value is the digest of the access code."""
    opened: Said | None = None
    """The value is the digest of the address that the code was exchanged for."""
    stated: Said | None = None
    """The driver has named the right train and place."""
    acknowledged: Said | None = None
    mistakes: tuple[str, ...] = ()
    """The nonce of each wrong code, train or place."""


class Issued(Struct, frozen=True):
    befehl: Befehl
    drafted: Said
    transmitted: Said | None = None
    """By the Fdl; the value is the driver."""
    manner: Manner = "dictated"
    revoked: Said | None = None
    voided: bool = False
    codes: tuple[str, ...] = ()
    """The Übermittlungscode of each transmission, also of one that has been struck out."""
    handed: Said | None = None
    """The sheet has gone out to be signed; the value is who carries it."""
    offered: Offered | None = None

    @property
    def valid(self) -> bool:
        return bool(self.transmitted) and not self.revoked and not self.voided

    @property
    def is_draft(self) -> bool:
        return not (self.transmitted or self.revoked or self.voided)

    @property
    def code(self) -> str:
        """Empty until it is transmitted."""
        return self.codes[-1] if self.transmitted and self.codes else ""
