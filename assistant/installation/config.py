"""The one optional configuration file."""

import os
import re
import tomllib
from pathlib import Path
from urllib.parse import urlsplit

from msgspec import Struct
from platformdirs import user_config_path

from assistant.files import make_folder, write
from assistant.settings import CONFIG, Settings, default_journal, usual_place
from procedures.reading.conversion import convert
from procedures.reading.text import Unclear, shortened
from procedures.reading.textfile import decoded

LONGEST_URL = 75
"""With a longer one, a link's QR code would not fit the terminal."""

_PATHS = ("journal", "rulebooks", "mirror", "certificate", "key")
_LARGEST_FILE = 100_000
_QUOTES = r"Texte stehen in Anführungszeichen, Windows-Pfade in einfachen: mirror = 'E:\behelf'"


class _File(Struct, frozen=True, forbid_unknown_fields=True):
    line: str = ""
    desk: str = ""
    journal: str = ""
    printer: str = ""
    rulebooks: str = ""
    public_url: str = ""
    mirror: str = ""
    driver_page: bool = False
    certificate: str = ""
    key: str = ""


def default_config() -> Path:
    return usual_place(user_config_path("behelf", appauthor=False) / CONFIG)


def configured(path: Path | None) -> Settings:
    """From that file; else from the default one, if it is there."""
    file = path or default_config()
    try:
        with file.open("rb") as source:
            data = source.read(_LARGEST_FILE + 1)
    except OSError as error:
        if not path and isinstance(error, FileNotFoundError | NotADirectoryError):
            return Settings(default_journal())
        raise Unclear(f"Die Konfiguration {file} ist nicht lesbar. Pfad und Rechte prüfen.") from None
    if len(data) > _LARGEST_FILE:
        raise Unclear(f"{file} ist zu groß für eine Konfiguration. Mit --config die richtige Datei nennen.")
    text = decoded(data, str(file))
    try:
        return _settings(_parsed(text), file.absolute().parent)
    except Unclear as problem:
        raise Unclear(f"{file}: {problem}") from None


def save(file: Path, **values: str) -> None:
    """Sets these keys and removes the empty ones. Other keys and comments stay."""
    make_folder(file.parent)
    write(file, _edited(file, values))


def moved(file: Path) -> bytes:
    """The configuration for a copy of its whole folder: paths into the folder follow it, all others stay."""
    written, values = _parsed(_text(file)), {}
    for name in (name for name in _PATHS if getattr(written, name)):
        path = Path(os.path.normpath(_path(getattr(written, name), file.parent)))
        values[name] = str(path.relative_to(file.parent) if path.is_relative_to(file.parent) else path)
    return _edited(file, values)


def _text(file: Path) -> str:
    return decoded(file.read_bytes(), str(file)).replace("\xa0", " ") if file.exists() else ""


def _edited(file: Path, values: dict[str, str]) -> bytes:
    import tomlkit  # Not needed for an ordinary start.

    document = tomlkit.parse(_text(file))
    for name, value in values.items():
        if value:
            document[name] = tomlkit.string(value, literal="'" not in value)
        else:
            document.pop(name, None)
    return document.as_string().encode()


def _parsed(text: str) -> _File:
    try:
        # Text pasted from a letter or a web page brings no-break spaces.
        data = tomllib.loads(text.replace("\xa0", " "))
    except (ValueError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        raise Unclear(f"{f'Zeile {line[1]}' if line else 'Das Ende'} ist kein gültiges TOML. {_QUOTES}") from None
    for name, value in data.items():
        # In double quotes, the \b of E:\behelf is a backspace.
        if isinstance(value, str) and re.search(r"[\x00-\x1f]", value):
            raise Unclear(f"„{shortened(name)}“ enthält ein Steuerzeichen. {_QUOTES}")
        if isinstance(value, str) or (name == "line" and type(value) is int):
            data[name] = str(value).strip()
    return convert(data, _File)


def _settings(file: _File, folder: Path) -> Settings:
    if file.desk and not file.line:
        raise Unclear("„desk“ gilt nur mit „line“. Die Strecke angeben.")
    if file.key and not file.certificate:
        raise Unclear("„key“ gilt nur mit „certificate“. Das Zertifikat angeben.")
    if file.certificate and not file.public_url.startswith("https://"):
        raise Unclear('„certificate“ braucht eine Adresse mit https. Form: public_url = "https://behelf.example.org"')
    return Settings(
        journal=_path(file.journal, folder) if file.journal else default_journal(),
        rulebooks=[_path(file.rulebooks, folder)] if file.rulebooks else [],
        line=file.line,
        desk=file.desk,
        printer=file.printer,
        public_url=_address(file.public_url) if file.public_url else "",
        mirror=_path(file.mirror, folder) if file.mirror else None,
        driver_page=file.driver_page,
        certificate=_path(file.certificate, folder) if file.certificate else None,
        key=_path(file.key, folder) if file.key else None,
    )


def _path(typed: str, folder: Path) -> Path:
    try:
        os.fsencode(typed)
        return folder / Path(typed).expanduser()
    except UnicodeError:
        raise Unclear(f"„{shortened(typed)}“ passt nicht zum Zeichensatz dieses PCs. Ohne Umlaute wählen.") from None
    except RuntimeError:
        raise Unclear(f"Der Benutzer in „{shortened(typed)}“ ist nicht bekannt. Den ganzen Pfad angeben.") from None


def _address(typed: str) -> str:
    address = typed.rstrip("/")
    try:
        usable = re.fullmatch(r"https?://[\w.:\[\]-]+", address, re.ASCII) and urlsplit(address).port != 0
    except ValueError:
        usable = False
    if not usable or len(address) > LONGEST_URL:
        raise Unclear(
            f"„public_url“ muss eine Adresse ohne Pfad sein, mit höchstens {LONGEST_URL} Zeichen. "
            'Form: "https://behelf.example.org"'
        )
    return address
