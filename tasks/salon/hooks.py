"""A sample of a salon's own diary. Its appointments are in June 2025, and it keeps no changes."""

from datetime import date, time
from typing import Any

CUSTOMERS = {"+16175550142": "Dana", "+16175550177": "Sam"}
FIELDS = ("id", "service", "day", "time", "stylist", "price")
APPOINTMENTS = {
    "Dana": [
        ("a17", "color", date(2025, 6, 13), time(14, 0), "Maria", 90),
        ("a23", "haircut", date(2025, 6, 14), time(9, 0), "Jordan", 45),
        ("a31", "manicure", date(2025, 6, 24), time(16, 30), "Maria", 30),
    ],
    "Sam": [("a40", "haircut", date(2025, 6, 19), time(11, 0), "Jordan", 45)],
}
FREE_TIMES = {  # by weekday, from Tuesday to Saturday
    1: ["09:00", "10:30", "13:00", "17:30"],
    2: ["11:00", "14:30", "16:00", "17:00"],
    3: ["09:30", "10:00", "15:30"],
    4: ["12:00", "13:30", "16:30", "18:00"],
    5: ["10:00", "11:30"],
}


def fetch(fact: str, form: Any) -> object:
    """When a fact is needed: its value, a mapping of its fields, or None if it is not known."""
    if fact == "customer":
        return {"first_name": CUSTOMERS[form.call.caller]} if form.call.caller in CUSTOMERS else None
    said = [
        f"a {each['service']} on {each['day']:%A, %B} {each['day'].day} at {_clock(each['time'])}"
        for each in _own(form)
    ]
    return ", and ".join(said) or None


def choices(slot: str, form: Any) -> list[Any] | None:
    """Before a slot is asked, and for each day that is tried for an offer."""
    if slot == "appointment":
        return _own(form)
    if slot == "time" and "day" in form:
        return FREE_TIMES[date.fromisoformat(form["day"]).weekday()]
    return None


def submit(form: Any) -> str:
    """After the last yes: the code to give. `form.flow` tells a booking from a move or a cancellation."""
    return f"S{int(form.key, 16) % 10_000:04}"


def _own(form: Any) -> list[dict[str, Any]]:
    rows = APPOINTMENTS.get(CUSTOMERS.get(form.call.caller, ""), [])
    return [dict(zip(FIELDS, row, strict=True)) for row in rows]


def _clock(moment: time) -> str:
    return f"{moment:%I:%M %p}".lstrip("0")
