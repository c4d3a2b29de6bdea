"""Where the operator's text says two things, a named person chooses."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.failure.leads import lead_questions
from procedures.failure.planning import recheck
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import when_of
from procedures.model.record import Objection
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import choose
from procedures.rulebook.spelling import position


def rulings_are_made(situation: Situation, run: Run) -> Iterator[Objection]:
    for contradiction in situation.plan.rulings_for(run.route):
        sources = " gegen ".join(passage.source for passage in contradiction.passages)
        yield Objection(
            "ruling",
            f"Entscheid offen: {contradiction.question} Einholen („entscheid“).",
            sources,
            contradiction.id,
            firm=True,
        )


def _names(situation: Situation, entry: e.Ruling) -> dict[str, Any]:
    on = choose(
        "Widerspruch",
        entry.on,
        {each: each for each in (*situation.plan.contradictions, *lead_questions(situation.plan))},
    )
    if not (contradiction := situation.plan.contradictions.get(on)):
        return {"on": on, "value": choose("Lage", position(entry.value), {"links": "links", "rechts": "rechts"})}
    return {"on": contradiction.id, "value": contradiction.answer(entry.value)}


def _words(situation: Situation, entry: e.Ruling) -> str:
    kind, _, name = entry.on.partition(":")
    if kind == "crank":
        point, _, neighbour = name.rpartition(" ")
        return f"Entscheid von {entry.by}: Weiche {point} führt in Lage {entry.value} nach {neighbour}."
    what = {"point": "Weiche", "crossing": "BÜ km", "befehl": "Befehl"}[kind]
    return f"Entscheid von {entry.by} zu {what} {name}: {entry.value}."


def _rule(situation: Situation, entry: e.Ruling, said: Said) -> None:
    given, when = situation.rulings.get(entry.on, ()), when_of(situation, said)
    index = len(given) - sum(when.precedes(each.time) for each in given)
    situation.rulings[entry.on] = (*given[:index], structs.replace(said, value=entry.value), *given[index:])
    recheck(situation, said)


def _take_back(situation: Situation, entry: e.Ruling, number: int, said: Said) -> None:
    situation.rulings[entry.on] = tuple(each for each in situation.rulings[entry.on] if each.number != number)
    recheck(situation, said)


KINDS: Kinds = {e.Ruling: Kind(names=_names, words=_words, fold=_rule, void=_take_back)}
