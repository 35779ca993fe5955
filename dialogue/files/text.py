"""From the bytes of a text file to its text."""

import codecs
import re
import unicodedata
from pathlib import Path

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

_SAVE_AS_UTF8 = "save it as plain text in UTF-8 (in a spreadsheet, as 'CSV UTF-8')"
_MARKS = {  # UTF-32 comes first, because its mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook, a document or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"{\\rtf": "a rich text (RTF) document",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
}
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_NOT_UTF8 = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_ODD_SPACES = re.compile("[\x0b\x0c\x85\xa0\u2007\u2028\u2029\u202f\u3000]")
_INVISIBLE = re.compile("[\xad\u200b\u2060\ufeff]")
_FENCED = re.compile(r"\A(\s*)```\w*[ \t]*(\n.*\n)```\s*\Z", re.DOTALL)
_STRAIGHT = str.maketrans("\u2018\u2019\u201a\u201c\u201d\u201e", "'''\"\"\"")


def read_text(path: Path, limit: int = limits.TEXT_FILE_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with `\\n` line ends and composed accents.

    Line numbers are kept. So are curly quotes, because only the file's format can tell whether they are syntax.
    """
    text = _decode(_read_bytes(path, limit), path).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text)))
    return _FENCED.sub(r"\1\2", text)


def straighten(text: str) -> str:
    """Curly quotes and apostrophes made straight; every character keeps its position."""
    return text if text.isascii() else text.translate(_STRAIGHT)


def clean(text: str) -> str:
    """One value on one line: straight quotes, single spaces, no control characters."""
    if not text.isprintable():
        text = _CONTROLS.sub("", _COLOUR_CODES.sub("", text))
    return " ".join(straighten(text).split())


def _read_bytes(path: Path, limit: int) -> bytes:
    place = Place(str(path))
    try:
        if path.is_dir():
            raise PhrasewiseError("this is a folder, not a file", place, "name a file in it")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise PhrasewiseError("no such file", place, "check the spelling and the folder") from None
    except (OSError, ValueError) as error:
        raise PhrasewiseError(f"cannot read the file: {getattr(error, 'strerror', error)}", place) from None
    if len(data) > limit:
        raise PhrasewiseError(f"the file is over the limit of {limit >> 20} MB", place, "split it into smaller files")
    return data


def _decode(data: bytes, path: Path) -> str:
    place = Place(str(path))
    for magic, kind in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise PhrasewiseError(f"this is {kind}, not a text file", place, _SAVE_AS_UTF8)
    wide = _wide_encoding(data)
    try:
        text = data.decode(wide) if wide else data.decode("utf-8", "surrogateescape")
    except UnicodeDecodeError:
        raise PhrasewiseError("the file is not text, or is damaged UTF-16", place, _SAVE_AS_UTF8) from None
    start = text[:4096]
    if len(_CONTROLS.findall(start)) > 2 + len(start) / 20:
        raise PhrasewiseError("this is not a text file", place, _SAVE_AS_UTF8)
    return _NOT_ASCII.sub(lambda run: _windows_1252(run, path) if _NOT_UTF8.search(run[0]) else run[0], text)


def _wide_encoding(data: bytes) -> str | None:
    """With no byte-order mark, English in UTF-16 still shows: every other byte is zero."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else None


def _windows_1252(run: re.Match[str], path: Path) -> str:
    """Decodes a run of bytes that are not UTF-8. Western text has one or two; a longer run is another script."""
    text = run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
    if "\ufffd" in text or len(text.strip("\u2018\u2019\u201c\u201d\u2013\u2014\u2026\xa0\xab\xbb")) > 2:
        place = Place(str(path), run.string.count("\n", 0, run.start()) + 1)
        raise PhrasewiseError("the text's encoding is not UTF-8, UTF-16 or Windows-1252", place, _SAVE_AS_UTF8)
    return text
