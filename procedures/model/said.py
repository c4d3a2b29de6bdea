"""Who said it, and when. `number` is the journal entry's."""

from datetime import datetime

from msgspec import Struct


class Said(Struct, frozen=True):
    number: int
    time: datetime
    by: str
    value: str = ""
