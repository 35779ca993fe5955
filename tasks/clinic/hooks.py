"""A sample of a clinic's own system. A real one would ask its diary and its register."""

from datetime import date
from typing import Any

BLOOD_TEST_TIMES = ["08:00", "08:30", "09:00"]


def check(slot: str, form: dict[str, Any]) -> str | None:
    """After a slot is filled: None, or what to say against the value."""
    if slot == "member" and form["member"].endswith("0000"):
        return "That membership has ended."
    if slot == "day" and form.get("visit") == "vaccination" and date.fromisoformat(form["day"]).weekday() == 4:
        return "We don't give vaccinations on Fridays."
    return None


def choices(slot: str, form: dict[str, Any]) -> list[str] | None:
    """Before a slot is asked: None, or the values that this caller may have."""
    return BLOOD_TEST_TIMES if slot == "time" and form.get("visit") == "blood test" else None
