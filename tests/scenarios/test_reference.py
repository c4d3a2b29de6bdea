"""The rulebook's reference has every key, and its examples add up to a line that works."""

import re
from pathlib import Path

from msgspec import inspect

from procedures.rulebook.load import read
from procedures.rulebook.model import Rulebook

DOCS = Path(__file__).parents[2] / "docs"
REFERENCE = "".join((DOCS / page).read_text(encoding="utf-8") for page in ("rulebook.md", "rules.md"))
NOT_WRITTEN = {"settled", "annexes", "area"}
"""Loading fills these in."""


def keys(kind):
    if isinstance(kind, inspect.StructType):
        for field in kind.fields:
            if field.encode_name not in NOT_WRITTEN:
                yield field.encode_name
                # The Befehl form is a file of its own.
                yield from () if field.encode_name.startswith("befehl") else keys(field.type)
    for inner in (*getattr(kind, "types", ()), getattr(kind, "item_type", None), getattr(kind, "value_type", None)):
        yield from keys(inner) if inner else ()


def test_every_key_is_in_the_reference():
    named = set(re.findall(r"`(\w+)`|^\[+(\w+)", REFERENCE, re.MULTILINE))
    assert set(keys(inspect.type_info(Rulebook))) - {name for pair in named for name in pair} == set()


def test_the_examples_add_up_to_a_rulebook_without_flaws(tmp_path):
    path = tmp_path / "9000.toml"
    path.write_text("\n".join(re.findall(r"```toml\n(.*?)```", REFERENCE, re.DOTALL)), encoding="utf-8")
    assert list(read(path).names) == ["AD", "BD", "CD", "AD-BD", "BD-CD"]
