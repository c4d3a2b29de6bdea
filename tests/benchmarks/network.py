"""How the time to judge a run grows with the network: ten times the stations and vehicles, as a ratio in one run.

python -m tests.benchmarks.network
"""

import itertools
import statistics
import sys
import time

from procedures.intake import resolved
from procedures.judge import judge
from procedures.model import entries as e
from procedures.model.record import When
from tests.procedures.bench import Bench
from tests.procedures.lines import rulebook

LIMIT, ROUNDS = 12, 300


def line(stations):
    """Every station has a loop and has failed, and each leg is a section."""
    codes = ["A", *(f"S{number}" for number in range(1, stations))]
    legs = list(itertools.pairwise(codes))
    ways = [(code, other) for pair in legs for code, other in (pair, pair[::-1])]
    text = "stations = [" + ",".join(f'{{code="{c}",name="{c}",tracks=["1","2"]}}' for c in codes) + "]\n"
    text += "fahrwege = [" + ",".join(
        f'{{station="{c}",neighbour="{n}",track="1",points={{1="links"}}}}' for c, n in ways
    )
    text += "]\nlegs = [" + ",".join(f'{{from="{a}",to="{b}",km=["0,0","5,0"]}}' for a, b in legs) + "]\n"
    text += '[failure]\nconsent_by = "Sm"\ntotal = ["A"]\n'
    text += "sections = [" + ",".join(f'{{stations=["{a}","{b}"]}}' for a, b in legs) + "]\n"
    text += "".join(f'[failure.areas.{c}]\npoints = [{{point="1",position="links",key="v1"}}]\n' for c in codes)
    return codes, rulebook(text)


def ready(stations, vehicles):
    """All vehicles but the last are under way. Gives the situation, and the request for the last."""
    codes, book = line(stations)
    runs = [(str(n), f"VT {n}", codes[2 * n], codes[2 * n + 1]) for n in range(vehicles)]
    bench = Bench(book)
    bench.open("900", "A", console=True)
    bench.must("consent", by="Sm")
    bench.must("units", units=[])
    bench.lock_all()
    bench.must("completion", by="Sm")
    for run in runs[:-1]:
        bench.send(*run)
    return bench, resolved(bench.situation, e.Order(*runs[-1]))


def seconds(bench, order):
    bench.situation.memo.clear()
    began = time.process_time()
    verdict = judge(bench.situation, order, When(bench.now))
    took = time.process_time() - began
    assert verdict.result == "accepted", verdict.message
    return took


def main():
    small, large = ready(5, 2), ready(50, 20)
    times = zip(*((seconds(*small), seconds(*large)) for _ in range(ROUNDS)), strict=True)
    one, ten = map(statistics.median, times)
    print(f"5 stations, 2 vehicles: {one * 1000:.2f} ms; 50 and 20: {ten * 1000:.2f} ms; ratio {ten / one:.1f}")
    return int(ten / one > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
