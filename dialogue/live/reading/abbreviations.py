"""Reads the abbreviations that are neither of streets nor of the calendar."""

from dialogue.live.reading.rules import WORDS, Found, any_of, expansions, full_stop, is_name, rule, word_after

_TITLES, _LEADING, _OTHERS = map(expansions, ("titles", "before_any_word", "abbreviations"))


@rule(rf"(?<![\w/.-]){any_of(WORDS['phrases'])}(?:(?<=/)|(?![\w/]))")
def phrase(found: Found) -> str:
    """One with signs inside it, such as "w/" or "e.g."."""
    return str(WORDS["phrases"][found[0]])


@rule(rf"(?<![\w'.])((?i:{any_of({*_TITLES, *_LEADING, *_OTHERS})}))(?![\w'])\.?")
def abbreviation(found: Found) -> str | None:
    """A title, as in "Ft. Worth", counts only before a name."""
    short = found[1].lower()
    if short in _TITLES and found[1][0].isupper() and is_name(word_after(found)):
        return _TITLES[short].title()
    return _OTHERS[short] + full_stop(found) if short in _OTHERS else _LEADING.get(short)
