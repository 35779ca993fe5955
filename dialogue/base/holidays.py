"""The days of US holidays, from the `holidays` package."""

from datetime import date
from functools import lru_cache

# Our names, which task files and grammars use. The package's own name for each starts with the text beside it.
HOLIDAYS = {
    "New Year's Day": "New Year's Day",
    "Martin Luther King Day": "Martin Luther King",
    "Groundhog Day": "Groundhog",
    "Valentine's Day": "Valentine",
    "Presidents' Day": "Washington's Birthday",
    "Saint Patrick's Day": "Saint Patrick",
    "Good Friday": "Good Friday",
    "Easter": "Easter Sunday",
    "Mother's Day": "Mother's",
    "Memorial Day": "Memorial",
    "Father's Day": "Father's",
    "Juneteenth": "Juneteenth",
    "Independence Day": "Independence",
    "Labor Day": "Labor",
    "Columbus Day": "Columbus",
    "Halloween": "Halloween",
    "Veterans Day": "Veterans",
    "Thanksgiving": "Thanksgiving",
    "Christmas Eve": "Christmas Eve",
    "Christmas": "Christmas Day",
    "New Year's Eve": "New Year's Eve",
}


def holiday(name: str, year: int) -> date | None:
    """The day itself, not the one that is taken off for it. None in a year that does not have it."""
    return next((day for day, its_name in _named_days(year) if its_name.startswith(HOLIDAYS[name])), None)


@lru_cache(maxsize=32)
def _named_days(year: int) -> list[tuple[date, str]]:
    import holidays

    kinds = ("public", "government", "unofficial")
    days = holidays.country_holidays("US", years=year, observed=False, categories=kinds, language="en_US")
    return [(day, name) for day in sorted(days) for name in days.get_list(day)]
