"""What came of playing a rulebook's failures and missing neighbours."""

from typing import NamedTuple


class Played(NamedTuple):
    title: str
    """What had failed, or who was missing."""
    works: tuple[str, ...]
    blocked: tuple[tuple[str, str], ...]
    """Each run with why. That may well be what the rules intend."""
    lacking: tuple[tuple[str, str], ...]
    """Each run with what its Befehl lacks, or what its train met."""
