"""What a next step is."""

from typing import NamedTuple


class Next(NamedTuple):
    do: str
    """The entry that the step ends in."""
    text: str
    subject: str = ""
    """The train, point, ruling, station or checklist."""
    say: str = ""
    """Words to speak: prescribed ones where the rulebook has them, else a suggestion."""
    urgent: bool = False
    """A train has to be stopped."""
