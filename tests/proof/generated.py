"""Lines that no railway has, each as a rulebook file and as the properties see it."""

from itertools import pairwise, permutations

import tomlkit

from tests.proof.lines import Line
from tests.proof.moves import OTHER, Scope


def generate(random, folder):
    """Writes the rulebook into the folder, and gives a scope with every run of the line."""
    stations = tuple(f"S{letter}" for letter in "ABCDEF"[: random.randint(2, 6)])
    direction = random.choice((1, -1))
    km = {station: 50 + direction * 7 * index for index, station in enumerate(stations)}
    cuts = sorted({0, len(stations) - 1, *random.sample(range(len(stations)), 2)})
    areas = [station for station in stations if random.random() < 0.8] or [stations[0]]
    sections = tuple(stations[first : last + 1] for first, last in pairwise(cuts) if random.random() < 0.9)
    crossings = {
        leg: tuple(f"{km[leg[0]] + direction * offset},5" for offset in range(1, random.randint(1, 5)))
        for leg in pairwise(stations)
    }
    line = Line(
        "probe",
        stations[0],
        stations,
        crossings,
        {area: _points(random, stations.index(area)) for area in areas},
        {area: f"{stations.index(area)}99" for area in areas if random.random() < 0.25},
        sections,
        frozenset(figure for figures in crossings.values() for figure in figures if random.random() < 0.6),
    )
    (folder / "probe.toml").write_text(tomlkit.dumps(_rulebook(line, km)), encoding="utf-8")
    runs = random.sample(list(permutations(stations, 2)), len(stations) * (len(stations) - 1))
    runs.sort(key=lambda run: abs(stations.index(run[0]) - stations.index(run[1])))
    failed = tuple(random.sample(areas, random.randint(1, len(areas))))
    return Scope("generated", line, {"failed": failed}, tuple(runs), 3, 0)


def _points(random, prefix):
    positions = ("links", "rechts", "links", "rechts", None)
    return {
        f"{prefix}0{n}": (random.choice(positions), random.choice(("a1", "b2", None)))
        for n in range(random.randint(1, 3))
    }


def _rulebook(line, km):
    disputed = [(area, name) for area, points in line.points.items() for name, point in points.items() if not point[0]]
    rows = [{"area": area, "point": name, "position": OTHER["links"]} for area, name in disputed]
    directions = [direction for leg in line.crossings for direction in (leg, leg[::-1])]
    return {
        "format": 1,
        "line": line.name,
        "name": "Probe",
        "document": "Probe",
        "edition": "1",
        "speed": 60,
        "desks": [{"code": line.desk}],
        "stations": [{"code": code, "name": f"Bf {code}", "km": f"{km[code]},0"} for code in line.stations],
        "legs": [_leg(line, leg, km) for leg in line.crossings],
        "failure": {
            "consent_by": "Sm",
            "total": list(line.points),
            "sections": [{"stations": list(section)} for section in line.sections],
            "securing": [
                {"from": a, "to": b, "crossings": [figure for figure in line.along((a, b)) if figure in line.listed]}
                for a, b in directions
            ],
            "areas": {area: _area(line, area) for area in line.points},
            "form": {"name": "Anlage", "title": "Verschlüsse", "rows": rows},
        },
    }


def _leg(line, leg, km):
    return {
        "from": leg[0],
        "to": leg[1],
        "km": [f"{km[station]},0" for station in leg],
        "crossings": [{"km": figure, "protection": "LzH-Hp"} for figure in line.crossings[leg]],
        "signals": [
            {"kind": kind, "station": station, "name": f"{kind[0]}{''.join(leg)}"}
            for station in leg
            for kind in ("Asig", "Esig")
        ],
    }


def _area(line, area):
    points = [
        {"point": name, "position": position or "links"} | ({"key": key} if key else {})
        for name, (position, key) in line.points[area].items()
    ]
    neighbours = [other for leg in line.crossings if area in leg for other in leg if other != area]
    table = {"points": points, "tracks": {other: line.track(area, other) for other in neighbours}}
    if area in line.cranked:
        points.append({"point": line.cranked[area], "lock": "crank", "guard": "Posten"})
        table["runs_end"] = "Probe"
    return table
