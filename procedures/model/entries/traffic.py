"""Entries on vehicles, closed or restricted track, single faults and emergencies."""

from msgspec import field

from procedures.model.entries.base import Entry, Part, Permission


class Standing(Part, frozen=True):
    unit: str
    at: str
    track: str | None = None
    km: str = ""
    coupled: tuple[str, ...] = ()
    """The vehicles that move with it, where it has passed to a new incident."""


class Units(Entry, frozen=True):
    units: tuple[Standing, ...]


class Withdraw(Entry, frozen=True):
    unit: str
    by: str


class Couple(Entry, frozen=True):
    unit: str
    other: str = field(name="with")
    """It moves with `unit` from now on."""
    train: str = ""
    """Filled in: the train whose open run ends by it."""


class Uncouple(Entry, frozen=True):
    unit: str


class Defect(Entry, frozen=True):
    by: str
    crossing: str = ""
    signal: str = ""
    at: str = ""
    """The crossing's leg or the signal's station; needed where the km or name occurs twice."""


class Repaired(Entry, frozen=True):
    by: str
    crossing: str = ""
    signal: str = ""
    at: str = ""


class Attend(Entry, frozen=True):
    """`by` guards this faulty crossing from now on."""

    crossing: str
    by: str
    at: str = ""


class Unattend(Entry, frozen=True):
    crossing: str
    by: str
    at: str = ""


class Block(Permission, frozen=True):
    leg: str
    reason: str
    holder: str = ""
    """Who works there. The track opens when the last holder has handed it back."""
    consent: str = ""
    """Who has consented, where the rulebook asks for that."""


class Reopen(Permission, frozen=True):
    leg: str
    by: str
    holder: str = ""


class Restrict(Entry, frozen=True):
    leg: str
    reason: str
    by: str
    speed: int | None = None
    sight: bool = False
    km: tuple[str, str] | None = None
    continues: int | None = None
    """Its first entry, where it has passed to a new incident."""


class Lift(Permission, frozen=True):
    entry: int
    by: str


class Keys(Entry, frozen=True):
    """Which locks of the key cabinet hold their key."""

    value: str
    by: str


class Emergency(Entry, frozen=True):
    reason: str
    at: str = ""
    """Without a place it stops everything."""
    narrows: bool = False
    """It gives the place of the emergency that had none. So does one that repeats its reason."""


class AllClear(Permission, frozen=True, tag="all_clear"):
    by: str
    mistake: bool = False
    """The emergency key was pressed by mistake, and no Nothaltauftrag was given."""


TrafficEntry = (
    Units | Withdraw | Couple | Uncouple | Defect | Repaired | Attend | Unattend
    | Block | Reopen | Restrict | Lift | Keys | Emergency | AllClear
)  # fmt: skip
