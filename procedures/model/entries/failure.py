"""Entries on an ESTW failure or a missing neighbour, and from the maintainers' page."""

from procedures.model.entries.base import Entry, Permission
from procedures.rulebook.base import Position


class Extend(Entry, frozen=True):
    failed: tuple[str, ...] = ()
    console: bool = False
    unstaffed: tuple[str, ...] = ()


class Restore(Entry, frozen=True):
    areas: tuple[str, ...]
    by: str


class Staffed(Permission, frozen=True):
    station: str
    by: str


class Consent(Entry, frozen=True):
    by: str
    line: str = ""
    """Whose annex it is for, where one desk works several. Else it is for the first that lacks it."""


class Ruling(Entry, frozen=True):
    on: str
    value: str
    by: str


class Lock(Entry, frozen=True):
    point: str
    position: Position
    by: str
    key: str | None = None
    secured: bool = True

    @property
    def as_reported(self) -> str:
        return " ".join(filter(None, (self.position, self.key, "" if self.secured else "ungesichert")))


class Unlock(Entry, frozen=True):
    point: str
    by: str


class Completion(Entry, frozen=True):
    by: str


class Crank(Permission, frozen=True):
    point: str
    position: Position


class Cranked(Entry, frozen=True):
    point: str
    position: Position
    by: str


class Invite(Permission, frozen=True):
    name: str
    digest: str
    """Of the link's secret, which is never stored."""


class Uninvite(Permission, frozen=True):
    entry: int


class Relay(Entry, frozen=True):
    invitation: int
    nonce: str
    """The same report sent again has the same nonce."""
    report: Lock | Unlock | Completion


class Take(Entry, frozen=True):
    entry: int


FailureEntry = (
    Extend | Restore | Staffed | Consent | Ruling | Lock | Unlock | Completion | Crank | Cranked
    | Invite | Uninvite | Relay | Take
)  # fmt: skip
