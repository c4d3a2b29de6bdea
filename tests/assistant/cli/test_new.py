import json
import re
import shlex
import tomllib
from pathlib import Path

from procedures.rulebook.load import BUNDLED, load
from tests.workbooks import LOOPS, filled

GUIDE = Path(__file__).parents[3] / "docs" / "own-line.md"


def test_the_guide_leads_from_a_workbook_to_a_first_incident(office):
    # What the reader types into the workbook before each import: first with two slips, then without.
    slips = LOOPS.changed("Bahnübergänge", "| ja", "|").changed("Weichen", "W 5     | L", "W 5 | quer")
    typed = iter([slips, LOOPS])
    for name, body in re.findall(r"```(?:console|jsonl) ?(\S*)\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL):
        if name:
            Path(name).write_text(body, "utf-8")
        for command, *shown in (part.splitlines() for part in body.split("$ behelf ")[1:]):
            if "import workbook" in command:
                filled(next(typed)).save("auenbahn.xlsx")
            done = office.bare(*shlex.split(command, comments=True))
            assert done.status == int("exit status 1" in command), done
            said = " ".join((done.out + done.err).replace("\\", "/").split())
            assert " ".join(" ".join(shown).split()) in said
    assert (next(typed, None), len(load("910", [office.folder]).fahrwege)) == (None, 11)


def test_a_new_rulebook_says_what_it_lacks_and_never_replaces_a_file(office):
    assert office("new", "RB 7").status == 0
    done = office("check", "RB 7")
    assert (done.status, "Betriebsstellen" in done.out) == (1, True)
    (office.folder / "RB 7.toml").write_text("mine")
    assert (office("new", "RB 7").status, (office.folder / "RB 7.toml").read_text()) == (2, "mine")
    assert office("new", "../7").status == 2


def test_a_bundled_line_is_replaced_only_on_purpose_and_by_a_copy(office):
    assert (office("new", "112").status, office("new", "112", "--copy").status) == (2, 0)
    assert load("112", [office.folder]) == load("112")


def test_the_schema_knows_every_key_of_the_bundled_rulebooks(office):
    schema = office("schema").json

    def check(value, described):
        described = next((each for each in described.get("anyOf", ()) if each != {"type": "null"}), described)
        described = schema["$defs"][described["$ref"].split("/")[-1]] if "$ref" in described else described
        if isinstance(value, dict):
            assert set(described.get("required", ())) <= value.keys()
            for name, item in value.items():
                check(item, described.get("additionalProperties") or described["properties"][name])
        for item in value if isinstance(value, list) else ():
            check(item, described.get("items") or described["prefixItems"][0])

    for path in BUNDLED.glob("*.toml"):
        check(tomllib.loads(path.read_text("utf-8")), schema)
    office("new", "900")
    named = (office.folder / "900.toml").read_text("utf-8").split()[1]
    assert json.loads((office.folder / named).read_text()) == schema
