"""Every picture, after every step of an incident on lines of other shapes."""

import pytest

from assistant.tui.views.diagram import diagram
from assistant.tui.views.occupants import occupants
from assistant.tui.views.sheet import sheet
from assistant.tui.views.station import station_page
from procedures.rulebook.load import read
from tests.procedures.bench import Bench
from tests.workbooks import INCIDENTS, LINES, rulebook


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_each_vehicle_is_named_and_nothing_is_too_wide(line, tmp_path):
    bench = Bench(read(rulebook(line, tmp_path)))
    for step in INCIDENTS[line.line]:
        fields = {name: value for name, value in step.items() if name not in ("do", "expect", "mentions", "answer")}
        bench.do(step["do"], **fields)
        situation, present = bench.situation, occupants(bench.situation)
        band, blatt = diagram(situation, present, 78, 24).plain, sheet(situation, present, bench.now, 42, 20).plain
        stations = [station_page(situation, each.code, 74).plain for each in situation.book.stations]
        for text, width in ((band, 78), (blatt, 42), *((page, 74) for page in stations)):
            assert max(map(len, text.split("\n"))) <= width
        for vehicle in situation.vehicles.values():
            run = situation.run_with(vehicle.name)
            assert vehicle.name in " ".join(blatt.split())
            assert vehicle.name in " ".join(band.split()) or (run and run.train in band)
    assert bench.situation.closed
