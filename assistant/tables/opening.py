"""Opening a CSV file or a workbook."""

import csv
import io
from functools import partial
from pathlib import Path

from assistant.tables.sheets import HEAD, Rows, Sheet
from procedures.reading.text import Unclear
from procedures.reading.textfile import MOST_ROWS, decoded, read_bytes, too_many_rows


def sheets_of(path: Path, times: bool = False) -> list[Sheet]:
    """A workbook's sheets; or a text, once for each delimiter that it may have. The content decides, not the name.

    Without `times`, a cell that holds a date or a time counts as damaged.
    """
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        from assistant.tables.workbook import worksheets

        return worksheets(data, path, times)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Unclear(f"{path} ist eine alte oder verschlüsselte Excel-Datei. Ohne Kennwort als .xlsx speichern.")
    # Excel writes a row of bare delimiters for each one that was ever formatted.
    whole = decoded(data, str(path))
    end = whole.find("\n", len(whole.rstrip(";,\t \n")))
    text = whole if end < 0 else whole[:end]
    if text.count("\n") > MOST_ROWS + HEAD:
        raise too_many_rows(path)
    return [Sheet(partial(_rows, text, delimiter, path), delimiter=delimiter) for delimiter in ";\t,|"]


def _rows(text: str, delimiter: str, path: Path, width: int | None) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise Unclear(f"{path}, Zeile {number}: Ein Feld nimmt kein Ende. Die Anführungszeichen prüfen.") from None
