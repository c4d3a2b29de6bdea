"""Networks that no railway has. Each is written twice: as it is, and as a rulebook with gaps tells it to the desk."""

import copy
import tempfile
from functools import cache
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

import tomlkit

from procedures.rulebook.load import read
from procedures.rulebook.model import Rulebook

SIDES = {"1": "links", "2": "rechts"}


class Network(NamedTuple):
    truth: Rulebook
    told: Rulebook
    text: str
    """The rulebook that the desk has, as its file."""


def loaded(text):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "netz.toml").write_text(text, encoding="utf-8")
        return read(path)


@cache
def network(seed, gaps=True):
    random = Random(seed)
    book = _draw(random)
    truth = loaded(text := tomlkit.dumps(book))
    if not gaps or seed % 2:
        return Network(truth, truth, text)
    text = tomlkit.dumps(_with_gaps(random, copy.deepcopy(book)))
    return Network(truth, loaded(text), text)


def blank():
    return {
        "format": 2, "line": "netz", "name": "Netz", "document": "Probe", "edition": "1", "speed": 60,
        "desks": [{"code": "SA"}], "stations": [], "legs": [], "fahrwege": [],
        "failure": {"consent_by": "Sm", "total": [], "areas": {}, "sections": [], "securing": []},
    }  # fmt: skip


def _draw(random):
    """A tree of stations, now and then closed to a ring, with halts and sidings between them."""
    book, codes = blank(), [f"S{letter}" for letter in "ABCDE"[: random.randint(2, 5)]]
    pairs = [(random.choice(codes[max(0, i - 2) : i]), code) for i, code in enumerate(codes) if i]
    if len(codes) > 2 and random.random() < 0.2 and (codes[0], codes[-1]) not in pairs:
        pairs.append((codes[0], codes[-1]))
    paths = []
    for i, (start, end) in enumerate(pairs):
        kind = random.choice((None, None, None, "halt", "siding"))
        paths.append(path := [start, *([f"H{i}"] if kind else []), end])
        if kind:
            book["stations"].append({"code": path[1], "name": f"Ort {i}", "kind": kind} | _siding(kind))
        is_double = random.random() < 0.25
        book["legs"] += [leg(random, len(book["legs"]) + n, *path[n : n + 2], is_double) for n in range(len(path) - 1)]
    for code in codes:
        shapes = ["locked", "locked", "cranked", "cranked", "split", "reversal", "unsignalled", "hand"]
        shapes += {2: ["spring", "spring"], 3: ["junction"] * 5}.get(len(_neighbours(book, code)), [])
        station(book, code, random.choice(shapes[: 7 if code == "SA" else None]))
    for each in book["legs"]:
        _siding_along(random, book, each)
    book["failure"]["sections"] = [{"stations": path} for path in paths if random.random() < 0.2]
    return finished(book)


def _siding(kind):
    return {"tracks": ["9"]} if kind == "siding" else {}


def leg(random, number, start, end, is_double=False):
    """Its km rise or fall, and may jump in the middle. Near each end is a crossing that the station works."""
    base, sign, jump = 20 * (number + 1), random.choice((1, -1)), random.choice((0, 0, 0, 1500))

    def km(metres):
        return f"{(1000 * base + sign * (metres + jump * (metres > 3000))) / 1000:.3f}".replace(".", ",")

    crossings = [(250, "LzH-Hp"), (2100, "LzH-ÜS"), (3900, "LzH-ÜS"), (5750, "LzH-Hp")]
    return (
        {"from": start, "to": end, "km": [km(0), km(6000)], "signals": [], "posts": {start: km(400), end: km(5600)}}
        | {"crossings": [{"km": km(at), "protection": kind} for at, kind in crossings if random.random() < 0.6]}
        | ({"jumps": [[km(2999), km(3001)]]} if jump else {})
        | ({"tracks": ["G1", "G2"]} if is_double else {})
    )


def _legs_at(book, code):
    return [each for each in book["legs"] if code in (each["from"], each["to"])]


def _neighbours(book, code):
    return [each["to"] if each["from"] == code else each["from"] for each in _legs_at(book, code)]


def station(book, code, shape):
    """Toward each neighbour one point chooses between tracks 1 and 2. The shape says what the annex does with them."""
    tracks = ["1"] if shape == "reversal" else ["1", "2"]
    book["stations"].append(
        {"code": code, "name": f"Bf {code}", "tracks": tracks}
        | {"hand": {"interlocking": False}, "junction": {"kind": "junction"}}.get(shape, {})
    )
    area = {"points": [], "tracks": {}}
    for i, (each, neighbour) in enumerate(zip(_legs_at(book, code), _neighbours(book, code), strict=True)):
        point, own = f"{code[1]}{i + 1}", "2" if shape in ("split", "spring") and i % 2 else "1"
        for track in [str(i)] if shape == "junction" and i else tracks:
            is_signalled = shape not in ("unsignalled", "hand")
            names = [f"{code[1]}E{i}", f"{code[1]}N{i}{track}"] if is_signalled else []
            points = {point: SIDES[track]} if shape != "reversal" and not (shape == "junction" and i) else {}
            points |= {f"{code[1]}1": SIDES[track]} if shape == "junction" else {}
            way = {"station": code, "neighbour": neighbour, "track": track, "signals": names, "points": points}
            book["fahrwege"].append(way)
            each["signals"] += [{"kind": "Asig", "station": code, "name": n, "track": track} for n in names[1:]]
        each["signals"] += [{"kind": "Esig", "station": code, "name": n, "km": each["posts"][code]} for n in names[:1]]
        if shape == "cranked" or (shape in ("reversal", "junction") and not i):
            area["points"].append({"point": point, "lock": "crank", "guard": "Posten"})
        elif shape not in ("reversal", "junction"):
            how = {"lock": "spring"} if shape == "spring" else {"key": f"k{i}"}
            area["points"].append({"point": point, "position": SIDES[own]} | how)
        if shape in ("locked", "split", "reversal", "unsignalled"):
            area["tracks"][neighbour] = own
    if shape == "reversal" and len(area["tracks"]) > 2:
        area["points"][0] = {"point": f"{code[1]}1", "position": "links"}
    elif shape == "reversal":
        area["runs_end"] = "Probe"
    if shape == "locked":
        area["points"].append({"point": f"Gs{code[1]}", "position": "aufliegend", "key": "g0", "derailer": True})
    if shape != "hand":
        book["failure"]["areas"][code] = area


def _siding_along(random, book, each):
    if (area := book["failure"]["areas"].get(each["from"])) and random.random() < 0.25:
        code = f"W{each['from']}{each['to']}"
        place = {"code": code, "name": f"Awanst {code}", "kind": "siding", "km": each["posts"][each["to"]]}
        each["places"] = [place | {"points": [code]}]
        area["points"].append({"point": code, "position": "links", "key": "w0"})


def finished(book):
    """The annex lists each crossing that a station works, and calls it total when all areas fail."""
    failure = book["failure"]
    failure["total"] = list(failure["areas"])
    for each in book["legs"]:
        del each["posts"]
        figures = [crossing["km"] for crossing in each["crossings"] if crossing["protection"].endswith("Hp")]
        if {each["from"], each["to"]} & failure["areas"].keys():
            failure["securing"].append({"from": each["from"], "to": each["to"], "crossings": figures})
            failure["securing"].append({"from": each["to"], "to": each["from"], "crossings": figures[::-1]})
    return book


def _with_gaps(random, book):
    """What an operator may not know of a station: its signals' names, its signals, its Fahrwege, or all of it."""
    for each in book["stations"]:
        code, area = each["code"], book["failure"]["areas"].get(each["code"], {})
        gap = random.choice((None, "names", "signals", "fahrwege", "tracks"))
        own = [way for way in book["fahrwege"] if way["station"] == code]
        if gap in ("names", "signals") and all(way["signals"] for way in own):
            for way in own:
                del way["signals"]
            for line in _legs_at(book, code):
                ours = [signal | {"name": ""} for signal in line["signals"] if signal["station"] == code]
                line["signals"] = [s for s in line["signals"] if s["station"] != code] + ours * (gap == "names")
        if gap in ("fahrwege", "tracks") and area.get("tracks") and all(way["signals"] for way in own):
            book["fahrwege"] = [way for way in book["fahrwege"] if way not in own]
            if gap == "tracks":
                del each["tracks"], area["tracks"]
    return book


def row(*shapes, is_double=False):
    """Stations SA, SB and so on in a row, with these shapes."""
    book, codes = blank(), [f"S{letter}" for letter in "ABCDE"[: len(shapes)]]
    book["legs"] = [leg(Random(0), i, *pair, is_double) for i, pair in enumerate(pairwise(codes))]
    for code, shape in zip(codes, shapes, strict=True):
        station(book, code, shape)
    return loaded(tomlkit.dumps(finished(book)))
