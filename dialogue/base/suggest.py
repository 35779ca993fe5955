"""The hint for a name that is not known."""

import difflib
from collections.abc import Iterable

_MOST_LISTED = 16


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is probably a misspelling of."""
    by_lower_case = {other.lower(): other for other in known}
    matches = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def suggest(name: str, known: Iterable[str], otherwise: str | None = None) -> str | None:
    """`did you mean 'city'?` if a known name is close; else `otherwise`, or by default the choices."""
    names = list(known)
    if match := closest(name, names):
        return f"did you mean '{match}'?"
    if otherwise or not names:
        return otherwise
    return "choose from: " + ", ".join(names[:_MOST_LISTED]) + (", ..." if len(names) > _MOST_LISTED else "")
