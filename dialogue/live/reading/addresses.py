"""Reads phone numbers, and street, email and web addresses."""

import re
from contextlib import suppress

from dialogue.live.reading.rules import (
    PLAIN_WORDS,
    STREETS,
    WORDS,
    Found,
    after,
    any_of,
    as_label,
    before,
    full_stop,
    is_name,
    listed,
    rule,
    spaced,
    word_after,
    word_before,
)

_DIRECTIONS, _LABELS = WORDS["directions"], WORDS["before_a_number"]
_SUFFIX = rf"(?i:{any_of({*STREETS, *map(str.lower, STREETS.values()), *listed('other_streets')})})\b"
_LABEL = any_of({*_LABELS, *_LABELS.values(), *listed("other_labels")})
_NOT_PLAIN = rf"(?!{any_of(PLAIN_WORDS)} )"
_STREET_NAME = rf"(?:{_NOT_PLAIN}(?:[A-Za-z][\w']*\.?|\d+(?i:st|nd|rd|th)) ){{1,4}}"  # with a space at its end
_HAS_HOUSE_NUMBER = re.compile(rf"(?<![\w:])\d+[A-Z]? (?![AP]M ){_STREET_NAME}$")
_STREET = re.compile(rf" {_STREET_NAME}{_SUFFIX}")
_ENDS_A_HIGHWAY = re.compile(r"\b(?:I-|US[ -]|(?i:hwy|highway|rte?|route|interstate)\.? )\d+ $")
_SAINTS, _BEFORE_PLACES = listed("saints"), listed("before_a_place")
_STATES_THAT_ARE_WORDS, _SPELLED = listed("states_that_are_words"), listed("spelled_in_internet_addresses")


@rule(
    r"(?<![\w.%+-])[\w.%+-]{1,64}@[\w-]+(?:\.[\w-]+)+"
    rf"|(?<![\w.@-])(?:(?:https?://|www\.)[\w-]+(?:\.[\w-]+)+|(?:[\w-]+\.){{1,5}}{any_of(listed('domains'))}\b)"
    r"(?:/[\w./-]*\w)?/?"
)
def internet_address(found: Found) -> str:
    """ "dana.wu@example.com" is "dana dot wu at example dot com". Digits, and what is no word, are spelled."""

    def said(part: str) -> str:
        if not part.isalnum():
            return str(WORDS["signs_in_internet_addresses"][part])
        is_word = len(part) > 1 and re.search("[aeiouy]|[^ -~]", part) and part not in _SPELLED
        return part if is_word else spaced(part.upper())

    address = re.sub(r"^https?://|/$", "", found[0].lower())
    return " ".join(map(said, re.findall(r"\d+|[^\W\d_]+|[.@_%+/-]", address)))


@rule(
    r"(?<![\w.,+-])(?:(?P<one>\+?1[ .-]?)?(?:\((?P<area>\d{3})\) ?|(?P<plain>[2-9]\d\d)[ .-]?)"
    r"(?P<rest>\d{3}[ .-]?\d{4})|(?P<local>[2-9]\d\d-\d{4})|(?P<abroad>\+[2-9](?:[ .-]?\(?\d\)?){6,14}))"
    r"(?:,? ?(?:x|[Ee]xt\.?) ?(?P<extension>\d{1,6}))?(?!\w|[.,-]\d)"
)
def phone_number(found: Found) -> str | None:
    """ "+16175550142" is "6 1 7, 5 5 5, 0 1 4 2". A number of another country keeps its code and its own groups."""
    if found["abroad"]:
        said = "plus " + ", ".join(map(spaced, _groups_abroad(found["abroad"])))
    elif found["local"]:
        exchange, line = found["local"].split("-")
        if int(exchange) % 50 == int(line) % 50 == 0 and not line.startswith("0"):  # "500-1000"
            return None
        said = f"{spaced(exchange)}, {spaced(line)}"
    else:
        area, rest = found["area"] or found["plain"], re.sub(r"\D", "", found["rest"])
        one = "one, " if found["one"] and not found["one"].startswith("+") else ""
        said = f"{one}{_area_code(area)}, {spaced(rest[:3])}, {spaced(rest[3:])}"
    return said + (f", extension {spaced(found['extension'])}" if found["extension"] else "")


@rule(r"(?<![\w-])(1-)?(8(?:00|33|44|55|66|77|88))-((?=[\d-]*[A-Z])[A-Z\d-]{6,11}[A-Z\d])(?![\w-])")
def phone_word(found: Found) -> str:
    """ "1-800-FLOWERS" is "one, eight hundred, flowers"."""
    parts = [spaced(part) if part.isdigit() else part.lower() for part in re.findall(r"\d+|[A-Z]+", found[3])]
    return f"{'one, ' if found[1] else ''}{_area_code(found[2])}, {' '.join(parts)}"


@rule(r"(?<![\w.,:$-])(\d{3,6})([A-Z]?)(?= )")
def house_number(found: Found) -> str | None:
    """ "1420 North Elm Street" is "fourteen twenty North Elm Street"."""
    street = _STREET.match(after(found))
    if not street or (street[0].islower() and street[0].split()[-1] not in STREETS and "street" not in street[0]):
        return None
    return _with_letter(found[1], found[2])


@rule(rf"\b((?i:{_LABEL}))(\.?) ?#? ?(\d{{1,6}})-?([A-Z]?)(?![\w:/-]|[.,]\d)")
def label_number(found: Found) -> str | None:
    """ "Apt 412B" is "apartment four twelve B"."""
    label = found[1].lower()
    if (label == "no" and not found[2]) or (found[2] and label not in _LABELS):
        return None
    if label == "no" and (found[1] != "No" or not word_before(found)) and word_after(found):  # "No. 5 is too many."
        return None
    said = _LABELS.get(label, found[1])
    return f"{said} {spaced(found[3]) if said.lower() == 'extension' else _with_letter(found[3], found[4])}"


@rule(r"(?<=\d(?:st|nd|rd|th) )(?i:flr?)\b\.?")
def floor(found: Found) -> str:
    return "floor" + full_stop(found)


@rule(rf"(?<![\w'])((?i:{any_of(STREETS)}))(?![\w'])\.?")
def street_or_title(found: Found) -> str | None:
    """ "Dr" is "Drive" at the end of a street's name, and "Doctor" before a person's."""
    short, previous, following = found[1].lower(), word_before(found), word_after(found)
    is_numbered = bool(_HAS_HOUSE_NUMBER.search(before(found)))
    ends_a_name = is_numbered or is_name(previous) or bool(re.fullmatch(r"\d+(?i:st|nd|rd|th)|[A-Z]", previous))
    if title := WORDS["streets_that_are_titles"].get(short):
        starts_a_name = is_name(following) and following not in _DIRECTIONS and following.lower() not in _LABELS
        if short == "st":
            is_title = following.lower() in _SAINTS or (starts_a_name and not ends_a_name)
            is_title = is_title and not (is_numbered and previous.title() not in {*_DIRECTIONS, *_DIRECTIONS.values()})
        else:
            place = re.search(r"(\w+) (?:[A-Z]\w* )+$", before(found))
            is_place = is_numbered or bool(place and place[1].lower() in _BEFORE_PLACES)
            is_title = not ends_a_name or (starts_a_name and not is_place)
        if is_title:
            return title + ("" if following else full_stop(found))
    elif short in listed("streets_that_are_words") and not (ends_a_name and (is_numbered or found[1].istitle())):
        return None
    return STREETS[short] + full_stop(found)


@rule(rf"(?<![\w'.-])({any_of(_DIRECTIONS)})(?![\w'-]|\.\w)\.?")
def direction(found: Found) -> str | None:
    """Before a street's name or after it, and never among spelled letters."""
    previous, following = word_before(found), word_after(found)
    if (len(following) == 1 and following != "I") or (len(previous) == 1 and previous.isalpha()):
        return None
    if _ENDS_A_HIGHWAY.search(before(found)):
        return _DIRECTIONS[found[1]] + full_stop(found)
    if re.search(rf"\w {_SUFFIX}\.?,? $", before(found)) and not re.search(r"\b(?i:avenue|ave\.?) $", before(found)):
        return _DIRECTIONS[found[1]] + full_stop(found)
    if re.search(r"(?:\d[a-z]{2}|[A-Z]\w+) (?i:avenue|ave\.?),? $", before(found)):  # but "Avenue N" is a letter
        return _DIRECTIONS[found[1]] + full_stop(found)
    is_on_a_street = _STREET.match(after(found)) and not following[:1].islower() and not is_name(previous)
    is_numbered = len(previous) > 1 and previous.isdigit() and is_name(following) and not re.match(_SUFFIX, following)
    return _DIRECTIONS[found[1]] if is_on_a_street or is_numbered else None


@rule(rf"(?<=[A-Za-z]{{2}})(,?) ({any_of(WORDS['states'])})(?![\w'-])")
def state(found: Found) -> str | None:
    """ "Chicago, IL" is "Chicago, Illinois". One such as "OK" or "MD" needs a zip code after it."""
    has_zip = re.match(r",? \d{5}\b", after(found))
    follows_a_town = found[1] and is_name(word_before(found)) and found[2] not in _STATES_THAT_ARE_WORDS
    return f"{found[1]} {WORDS['states'][found[2]]}" if has_zip or follows_a_town else None


def _area_code(digits: str) -> str:
    return "eight hundred" if digits == "800" else spaced(digits)


def _with_letter(digits: str, letter: str) -> str:
    """A short number keeps its letter close, or "4 A" would be read with the article."""
    return f"{as_label(digits)}{'-' if letter == 'A' else ' '}{letter}".strip()


def _groups_abroad(written: str) -> list[str]:
    import phonenumbers  # slow to import, and seldom needed

    with suppress(phonenumbers.NumberParseException):
        written = phonenumbers.format_number(phonenumbers.parse(written), phonenumbers.PhoneNumberFormat.INTERNATIONAL)
    return re.findall(r"\d+", written)
