"""From a whole workbook to a rulebook. Everything that is wrong with it is named in one pass."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from assistant.tables.annex import AREAS, POINTS
from assistant.tables.assembly import Assembly, Cited, finish
from assistant.tables.cells import Naming
from assistant.tables.edits import MOST_WRITTEN
from assistant.tables.head import HEAD, HEAD_ROWS
from assistant.tables.header import header_among
from assistant.tables.kind import Kind, Values, nested, plain
from assistant.tables.kinds import MAIN, SHEETS
from assistant.tables.opening import sheets_of
from assistant.tables.placing import at, item_of, laid_legs, naming, place_of
from assistant.tables.reading import Remark, Row, Table, rows_under
from assistant.tables.sheets import Sheet
from assistant.tables.track import LEGS, STATIONS
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, listed, unknown
from procedures.rulebook.base import DERIVED

_ORDER = {kind.name: i for i, kind in enumerate((HEAD, *SHEETS))}


def assembled(path: Path, forms: Collection[str]) -> Assembly:
    """`forms` are the names of the Befehl forms that there are files for."""
    result = Assembly(path)
    sheets = _sheets(result)
    # The stations come first, and twice: every other cell may name them, and so may some of their own.
    first = _table(Assembly(path), sheets, STATIONS, str)
    station = naming([row.values for row in (*first.rows, *first.remains) if "code" in row.values] if first else [])
    if head := _table(result, sheets, HEAD_ROWS, station):
        _take_head(result, head, station)
    for kind in SHEETS:
        result.origins.setdefault(kind.path, (kind.name, 0))
        table = _table(result, sheets, kind, station)
        if kind is STATIONS:
            result.data["stations"] = []
        if table:
            _take(result, table)
        if kind is LEGS and "legs" not in result.data and not (table and table.problems):
            _lay_legs(result)
    for code, area in (at(result.data, AREAS.path) or {}).items():
        if "points" not in area and not _has_problems(result, POINTS):
            text = (
                f"Zu {code} steht nichts auf dem Blatt „{POINTS.name}“. Bei einem Ausfall wird dort nichts gesichert."
            )
            result.doubts.append(result.cite((*AREAS.path, code), text))
    finish(result, forms)
    for remarks in (result.problems, result.doubts):
        remarks.sort(key=lambda each: (_ORDER.get(each.sheet, -1), each.row))
    return result


def _sheets(result: Assembly) -> dict[str, Sheet]:
    sheets = sheets_of(result.path)
    names = {plain(name): name for name in _ORDER}
    known = {names[plain(sheet.name)]: sheet for sheet in sheets if plain(sheet.name) in names}
    if HEAD.name not in known:
        raise Unclear(
            f"{result.path} ist keine Mappe mit einem Blatt „{HEAD.name}“. „behelf new STRECKE --workbook DATEI.xlsx“ "
            "legt eine an; eine einzelne Tabelle liest etwa „behelf import points“."
        )
    strangers = [sheet.name for sheet in sheets if sheet not in known.values() and next(sheet.rows(None), None)]
    missing = [kind.name for kind in MAIN if kind.name not in known]
    for name in strangers:
        if missing:
            text = f"Der Name ist nicht bekannt, und es fehlt: {listed(missing)}. Das Blatt wieder so nennen."
            result.problems.append(Cited(name, 0, text))
        else:
            result.doubts.append(Cited(name, 0, "Der Name ist nicht bekannt. Das Blatt ist nicht gelesen."))
    result.doubts += (Cited(name, 0, "Das Blatt fehlt und gilt als leer.") for name in missing if not strangers)
    result.doubts += (
        Cited(name, 0, "Das Blatt ist ausgeblendet, aber gelesen.") for name in known if known[name].hidden
    )
    return known


def _table(result: Assembly, sheets: dict[str, Sheet], kind: Kind, station: Naming) -> Table | None:
    sheet = sheets.get(kind.name)
    if not sheet or not any("".join(cells).strip() for _, cells in sheet.rows(None)):
        return None
    try:
        table = rows_under(header_among([sheet], kind, "Es"), kind, result.path, station=station)
    except Unclear as problem:
        result.problems.append(Cited(kind.name, 0, str(problem).replace("Es, ", "", 1)))
        return None
    if len(table.rows) + len(table.problems) > MOST_WRITTEN:
        raise Unclear(f"Blatt „{kind.name}“ hat mehr als {MOST_WRITTEN} Zeilen. Nur die dieser Strecke eintragen.")
    header = table.header
    strangers = [each for i, each in enumerate(header.headings) if each and i not in table.columns.values()]
    missing = [column.heading for column in kind.written if column.field not in table.columns]
    if strangers and missing and table.rows:
        text = f"Spalte „{strangers[0]}“ ist nicht bekannt, und es fehlt: {listed(missing)}. Sie wieder so nennen."
        table.problems.append(Remark(header.row, text))
    elif strangers and kind is not HEAD_ROWS:
        table.doubts.append(Remark(header.row, f"Nicht gelesen, da nicht bekannt: Spalte {listed(strangers)}."))
    result.problems += (Cited(kind.name, *remark) for remark in (*table.problems, *table.questions))
    result.doubts += (Cited(kind.name, *remark) for remark in table.doubts)
    return table


def _take_head(result: Assembly, table: Table, station: Naming) -> None:
    columns = {plain(column.heading): column for column in HEAD.columns}
    rows: dict[str, Row] = {}
    for row in table.rows:
        label = row.values["label"]
        if not (column := columns.get(plain(label))):
            result.problems.append(
                Cited(HEAD.name, row.number, str(unknown("Angabe", label, (each.heading for each in HEAD.columns))))
            )
        elif (earlier := rows.setdefault(column.field, row)) is not row:
            text = f"„{label}“ steht schon in Zeile {earlier.number}. Eine Zeile löschen."
            result.problems.append(Cited(HEAD.name, row.number, text))
    cells = {name: row.values.get("value", "") for name, row in rows.items()}
    values: Values = {}
    for name, row in rows.items():
        reading = Kind(HEAD.name, "", (), (HEAD.by_field[name],)).read(cells, station)
        result.problems += (Cited(HEAD.name, row.number, text.split(" (Spalte")[0]) for text in reading.problems)
        result.origins[tuple(name.split("."))] = (HEAD.name, row.number)
        values |= reading.values
    result.data |= nested(values)


def _take(result: Assembly, table: Table) -> None:
    """What is left of a faulty row goes in too, so that the rows which name it are not reported as well."""
    kind, taken = table.kind, list[Values]()
    needed = [name for name in kind.required if kind.by_field[name].required and name not in ("name", "title")]
    for row in sorted([*table.rows, *(row for row in table.remains if row.values.keys() >= set(needed))]):
        if kind.unique and row.values in taken:
            continue
        taken.append(row.values)
        try:
            where = place_of(result.data, kind, row.values)
            result.origins[(*where, _put(result.data, kind, where, row.values))] = (kind.name, row.number)
            for length in range(2, len(where)):
                result.origins.setdefault(where[:length], (kind.name, row.number))
        except Unclear as problem:
            if not ("leg" in kind.owner and _legs_are_in_doubt(result)):
                result.problems.append(Cited(kind.name, row.number, str(problem)))
    if table.rows:
        result.counts[kind.name] = len(table.rows)


def _legs_are_in_doubt(result: Assembly) -> bool:
    """Then a row that finds no leg is most likely right, and the fault has been named already."""
    return _has_problems(result, LEGS) or ("legs" not in result.data and _has_problems(result, STATIONS))


def _has_problems(result: Assembly, kind: Kind) -> bool:
    return any(problem.sheet == kind.name for problem in result.problems)


def _put(data: Any, kind: Kind, where: Where, values: Values) -> int | str:
    """Gives the row's index or key."""
    for key in where[:-1]:
        data = data[key] if isinstance(key, int) else data.setdefault(key, {})
    items, item = data.setdefault(where[-1], {} if kind.key else []), item_of(kind, values)
    if isinstance(item, dict):
        item = {name: value for name, value in item.items() if value is not None}
    if not kind.key:
        items.append(item)
        return len(items) - 1
    name: str = values[kind.key]
    if name in items:
        raise Unclear(f"„{kind.by_field[kind.key].form.write(name)}“ steht schon weiter oben. Nur einmal aufführen.")
    items[name] = item
    return name


def _lay_legs(result: Assembly) -> None:
    if legs := laid_legs(result.data["stations"]):
        result.data["legs"] = [leg | {"source": f"{DERIVED} aus den km der Betriebsstellen"} for leg in legs]
    elif legs is None and not _has_problems(result, STATIONS):
        text = "Die Betriebsstellen stehen nicht alle mit km in einer Reihe. Die Streckengleise hier eintragen."
        result.problems.append(Cited(LEGS.name, 0, text))
