"""The count of keys for a single failed crossing, through Textual at 80x24."""

import asyncio

from assistant.settings import Settings
from assistant.tui.app import BehelfApp
from tests.assistant.tui.keyboard import Keyboard


def test_a_single_crossing_takes_thirty_keys_to_the_printed_sheet_and_fifteen_for_each_further_train(shift):
    printed = []

    async def counted(keys, text):
        """Names stand in braces, and do not count."""
        parts = text.replace("}", "{").split("{")
        return await keys.type("".join(parts)) - sum(map(len, parts[1::2]))

    async def story():
        app = BehelfApp(Settings(shift.path, line="112", desk="SOH"), shift.desk)
        app.workplace.ui.print_form = lambda *job: printed.append(job)
        async with app.run_test(size=(80, 24)) as pilot:
            keys = Keyboard(app, pilot)
            assert await counted(keys, "{Fdl A}\n\nbü\n33,335\n{Tf 1}\n\n80501\ns\nl\np\n") <= 30
            assert printed == [("befehl", 1, "")], keys.screen
            await keys.type("Tf 1\n")
            assert await counted(keys, "\n80502\nl\ns\np\n{Bote}\n{Tf 2}\n") <= 15
            assert len(printed) == 2, keys.screen

    asyncio.run(story())
    assert [(each.valid, each.befehl.crossings) for each in shift.situation.befehle.values()] == [
        (True, ["33,335"])
    ] * 2
