import re
from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest

from procedures.reading.conversion import Misfit, convert
from procedures.reading.text import Unclear
from procedures.rulebook.changes import changes
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text
from tests.procedures.rulebook.everything import everything, leaves
from tests.procedures.rulebook.invented import CONTRADICTION, TALBAHN, edited


def book(text):
    return from_text(text, "900.toml", Rulebook)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (('"rechts", key = "c0"', '"links", key = "c0"'), ["Weiche 2: rechts → links"]),
        (('"k0"', '"k1"'), ["Weiche CB 1, Schlüsselform: k0 → k1"]),
        (CONTRADICTION, ["Anlage 1, Weiche 2: rechts → links"]),
        (('"0,4", "3,9"', '"3,9"'), ["Befehl für AD-BH, BÜ km: 0,4 · 3,9 → 3,9"]),
        (
            ('km = "3,980"', 'km = "3,990"'),
            ["BÜ km 3,980 auf AD-BH: entfällt (Sicherung Lz-Hp)", "BÜ km 3,990 auf AD-BH: neu (Sicherung Lz-Hp)"],
        ),
        (("2025-12-14", "2026-12-13"), ["Regelwerk, gültig ab: 14.12.2025 → 13.12.2026"]),
        (('"links"', '"L"'), []),
        (('"LzH-Hp"', '"LzH-Hp", interlocked = false'), ["BÜ km 0,412 auf AD-BH, stellwerksabhängig: – → nein"]),
        (('name = "Ceberg"', 'name = "Ceberg", kind = "halt"'), ["Betriebsstelle CB, Art: – → Haltepunkt"]),
        (
            ("desks =", 'fahrwege = [{ station = "BH", neighbour = "AD", track = "1", signals = [] }]\ndesks ='),
            ["Fahrweg BH Gleis 1 – AD: neu (Signale keine)"],
        ),
    ],
)
def test_a_change_is_told_in_the_railways_words(change, said):
    assert list(changes(book(TALBAHN), book(edited(change)))) == said


def test_no_value_can_change_unseen():
    old, tried = book(TALBAHN), 0
    for match in re.finditer(r'"[^"]*"', TALBAHN):
        try:
            new = book(f'{TALBAHN[: match.start()]}"9,9"{TALBAHN[match.end() :]}')
        except Unclear:
            continue
        tried += 1
        assert any("9,9" in each for each in changes(old, new)), match
    assert tried > 90


@pytest.mark.parametrize("last", [False, True])
def test_no_field_of_the_model_can_change_unseen(last):
    data = everything(last)
    old, unseen, tried = convert(data, Rulebook), [], 0
    for where, value in leaves(data):
        changed = deepcopy(data)
        owner = reduce(getitem, where[:-1], changed)
        if isinstance(value, bool | int) or value in ("A", "1,500"):
            owner[where[-1]] = not value if isinstance(value, bool) else value + type(value)(1)
        else:
            del owner[where[-1]]
        try:
            new = convert(changed, Rulebook)
        except Misfit:
            continue
        tried += 1
        unseen += [] if any(changes(old, new)) else [where]
    assert (unseen, tried > 150) == ([("format",)], True)
