"""What all entries share."""

from typing import ClassVar

from msgspec import Struct


class Part(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Entry(Part, frozen=True, tag_field="do", tag=str.lower):
    permission: ClassVar[bool] = False
    """A permission can be refused. Anything else is a report: at worst it raises an alarm."""

    @property
    def do(self) -> str:
        return str(self.__struct_config__.tag)


class Permission(Entry, frozen=True):
    permission: ClassVar[bool] = True
