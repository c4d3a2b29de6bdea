import re

import pytest

from procedures.reading.text import Unclear
from procedures.rulebook.changes import changes
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text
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
