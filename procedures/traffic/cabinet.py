"""The key cabinet (Schlüsselwerk): which keys are out, as last reported."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import overtaken
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, listed
from procedures.rulebook.checklist import Cabinet, KeysOut
from procedures.rulebook.route import Route


def keys_reported(cabinet: Cabinet, typed: str) -> set[int]:
    figures = re.findall(r"[^\s,;]" if len(cabinet.locks) < 10 else r"[^\s,;]+", typed)
    if not figures or not set(figures) <= {str(number) for number in cabinet.locks}:
        raise Unclear(f"Die Nummern der belegten Schlösser angeben: 1 bis {len(cabinet.locks)}.")
    return set(map(int, figures))


def keys_out(situation: Situation, admits: str = "") -> list[KeysOut]:
    """The cabinet's effects that are in force."""
    cabinet, inside = situation.book.cabinet, situation.keys
    if not cabinet or inside is None:
        return []
    return [each for each in cabinet.effects if inside.isdisjoint(each.out) and admits in ("", each.admits)]


def unknown_on(situation: Situation, route: Route) -> Iterator[str]:
    cabinet = situation.book.cabinet
    legs = (frozenset(pair) for each in (cabinet.effects if cabinet else ()) for pair in pairwise(each.stations))
    if cabinet and situation.keys is None and not route.track.isdisjoint(legs):
        yield f"{cabinet.name}: Die Stellung ist nicht gemeldet. Erfragen („schlüssel“)."


def set_keys(situation: Situation, inside: Iterable[int], said: Said) -> None:
    situation.replaced[said.number] = structs.replace(situation.before(said.number), keys=situation.keys)
    situation.keys = frozenset(inside)


def keys_again(situation: Situation, entry: e.Entry, number: int, said: Said) -> None:
    """A key that was out before the report that is struck out, or by it, counts as out."""
    if situation.keys is not None and (before := situation.before(number).keys) is not None:
        situation.keys &= before


def _inside(situation: Situation, entry: e.Keys) -> set[int]:
    if not situation.book.cabinet:
        raise Unclear(f"Strecke {situation.book.line} hat kein Schlüsselwerk.")
    return keys_reported(situation.book.cabinet, entry.value)


def _words(situation: Situation, entry: e.Keys) -> str:
    return f"{entry.by} meldet {position_words(situation, _inside(situation, entry))}"


def position_words(situation: Situation, inside: Collection[int] | None = None) -> str:
    """Empty where there is no cabinet, or nobody has reported on it."""
    cabinet, inside = situation.book.cabinet, situation.keys if inside is None else inside
    if not cabinet or inside is None:
        return ""
    position = next(
        (name for name, keys in cabinet.positions.items() if set(keys) == set(inside)), "keine bekannte Stellung"
    )
    return f"{cabinet.name}: Schloss {listed(map(str, sorted(inside)))} belegt ({position})."


def report_is_news(situation: Situation, entry: e.Keys, when: When) -> Iterator[Objection]:
    if situation.is_overtaken(("cabinet", ""), when):
        yield overtaken(situation, "das Schlüsselwerk")


def _report(situation: Situation, entry: e.Keys, said: Said) -> None:
    situation.latest["cabinet", ""] = said
    set_keys(situation, _inside(situation, entry), said)


KINDS: Kinds = {e.Keys: Kind(words=_words, guard=report_is_news, fold=_report, void=keys_again)}
