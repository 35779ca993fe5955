"""Telephone numbers as they are stored and written. `phonenumbers` is imported only when a task has one."""

import re

REGION = "US"  # of a number with no country code
NATIONAL_DIGITS = 10


def phone_number(text: str) -> str | None:
    """The E.164 form of a number such as "(617) 555-0142"; None if no telephone can have it."""
    import phonenumbers

    try:
        number = phonenumbers.parse(text, REGION)
    except phonenumbers.NumberParseException:
        return None
    if number.extension or not phonenumbers.is_valid_number(number):
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def written_number(value: str) -> str:
    """A stored number in its usual groups: "617-555-0142", or "+44 20 7946 0958" for one abroad."""
    if national := re.fullmatch(r"\+1(\d{3})(\d{3})(\d{4})", value):
        return "-".join(national.groups())
    if not phone_number(value):
        return value
    import phonenumbers

    return phonenumbers.format_number(phonenumbers.parse(value), phonenumbers.PhoneNumberFormat.INTERNATIONAL)
