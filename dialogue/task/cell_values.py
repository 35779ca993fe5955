"""Reads a slot's value from a cell of a manifest or a look-up table, undoing what spreadsheets do to it."""

import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from dialogue.files import DateColumn, clean, read_time
from dialogue.task.model import Slot
from dialogue.task.phone_numbers import phone_number
from recognizer.base.errors import PhrasewiseError, Place

_AS_TEXT = re.compile(r"""'(.+)|="(.*)\"""")  # how people keep a spreadsheet from touching a cell
_GROUPED = re.compile(r"-?[0-9]{1,3}([,. '])[0-9]{3}(?:\1[0-9]{3})*(?:[.,]00?)?")
_WHOLE = re.compile(r"(-?[0-9]{1,100})(?:[.,]00?)?")
_SCIENTIFIC = re.compile(r"([0-9](?:[.,][0-9]{1,50})?)[eE]\+?([0-9]{1,2})")
_TRUTH = {"true": "yes", "false": "no", "y": "yes", "n": "no", "yes": "yes", "no": "no"}


class CellValues:
    """Reads the cells of one slot, such as `2139` for the ZIP code 02139. `dates` knows all the dates of the file."""

    def __init__(self, slot: Slot, dates: DateColumn) -> None:
        self._slot = slot
        self._dates = dates
        self._alike: dict[str, list[str]] | None = None

    def value(self, cell: str, today: date, place: Place) -> str | None:
        """None if the slot has no such value. A cell that is ambiguous, or has lost digits, is an error."""
        if cell in self._slot.values:
            return cell
        text = clean(cell)
        if quoted := _AS_TEXT.fullmatch(text):
            text = quoted[1] or quoted[2]
        match self._slot.type:
            case "date":
                return self._date(text, today, place)
            case "month":
                return _month(text) or (self._date(text, today, place) or "")[:7] or None
            case "time":
                return read_time(text)
            case "money":
                return _decimal(text.lstrip("$"), 2)
            case "number" if self._slot.decimals:
                return _decimal(text, None)
            case "number":
                return _whole_number(text, place)
            case "digits":
                return self._digits(text, place)
            case "spelling" | "code":
                return self._characters(text)
            case "phone":
                return phone_number(_whole_number(text, place) or text)
            case "email":
                return text.lower().removeprefix("mailto:")
            case "duration":
                return text.upper()
            case "yes_no":
                return _TRUTH.get(text.lower())
            case "list" if not self._slot.fields:
                return self._listed(text, place)
        return text

    def _date(self, text: str, today: date, place: Place) -> str | None:
        iso = self._dates.iso(text, place)
        no_century = not re.search(r"\d{4}", text)  # as in 5/9/61
        if iso and no_century and self._slot.prefer == "past" and iso > today.isoformat():
            return f"{int(iso[:4]) - 100}{iso[4:]}"
        return iso

    def _digits(self, text: str, place: Place) -> str | None:
        digits = _whole_number(text, place) or re.sub(r"[-() ]", "", text)
        if not (digits.isascii() and digits.isdigit()):
            return None
        lengths = [length for length in self._slot.length if length >= len(digits)]
        if self._slot.length and not lengths:
            return None
        return digits.zfill(min(lengths, default=0))  # Spreadsheets drop leading zeros.

    def _characters(self, text: str) -> str | None:
        """A cell's characters, with the dashes and spaces of the slot's pattern in place of its own."""
        bare, pattern = re.sub("[- ]", "", text.upper()), self._slot.pattern
        if not pattern:
            return text.upper() if not self._slot.length or len(bare) in self._slot.length else None
        if re.sub("[0-9]", "9", re.sub("[A-Z]", "A", bare)) != re.sub("[- ]", "", pattern):
            return None
        characters = iter(bare)
        return "".join(next(characters) if kind in "A9" else kind for kind in pattern)

    def _listed(self, text: str, place: Place) -> str | None:
        if self._alike is None:
            self._alike = _by_likeness(self._slot.values)
        values = self._alike.get(_likeness(text)) or self._alike.get(_TRUTH.get(text.lower(), ""), [])
        if len(values) > 1:
            cause = f"'{text}' could be any of these values of {self._slot.name}: {', '.join(values)}"
            raise PhrasewiseError(cause, place, "write it exactly as the task does")
        return values[0] if values else None


def _whole_number(text: str, place: Place | None = None) -> str | None:
    """`1500`, `1500.0`, `1,500` or `1.500E+03`. Leading zeros are kept."""
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    if grouped := _GROUPED.fullmatch(text):
        return re.sub(r"[.,]00?$", "", text).replace(grouped[1], "")
    if scientific := _SCIENTIFIC.fullmatch(text):
        mantissa, exponent = Decimal(scientific[1].replace(",", ".")), int(scientific[2])
        if len(mantissa.as_tuple().digits) > exponent:
            number = mantissa.scaleb(exponent)
            return str(int(number)) if number == int(number) else None
        if place:
            hint = "format the column as text, and type the digits again"
            raise PhrasewiseError(f"a spreadsheet has rounded this number to {text}: its digits are lost", place, hint)
    return None


def _month(text: str) -> str | None:
    """As 2028-09, 9/2028 or 09/28. A spreadsheet may have made a date of it."""
    if found := re.fullmatch(r"(0?[1-9]|1[0-2])/(\d\d)?(\d\d)", text):
        return f"{found[2] or 20}{found[3]}-{found[1]:0>2}"
    return text if re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", text) else None


def _decimal(text: str, places: int | None) -> str | None:
    """`12.5` or `1,250.00`, with so many places, or else with as few as it needs."""
    if not re.fullmatch(r"-?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]{1,9})?|-?[0-9]{1,18}([.,][0-9]{1,9})?", text):
        return None
    number = Decimal(text.replace(",", "" if re.search(r",[0-9]{3}\b", text) else "."))
    return f"{number.normalize():f}" if places is None else f"{number:.{places}f}"


def _likeness(text: str) -> str:
    """The same for all the forms that a spreadsheet or a typist may give one value."""
    number = _whole_number(text)
    return str(int(number)) if number else read_time(text) or clean(text).casefold()


def _by_likeness(values: Iterable[str]) -> dict[str, list[str]]:
    alike: dict[str, list[str]] = {}
    for value in values:
        alike.setdefault(_likeness(value), []).append(value)
    return alike
