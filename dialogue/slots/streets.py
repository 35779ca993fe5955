"""A task's list of streets: the ways to say each, and which of them a shorter name may mean."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from dialogue.base.english import english
from recognizer.grammar.expression import Alt, Expr, Seq, Tag, Word

NO_SUFFIX_LOG_PRIOR = -3.0  # of "Elm" for "Elm Street"
NO_DIRECTION_LOG_PRIOR = -3.0  # of "Elm Street" for "North Elm Street"


@cache
def full_words(kind: str) -> dict[str, str]:
    """Maps each word of `street_suffixes` or `directions`, and its abbreviations, from lower case to the word."""
    return {way.lower(): word for word, ways in english()[kind].items() for way in (word, *ways)}


def _parts(street: str) -> tuple[str, str, str, str]:
    """Its direction, name, suffix and last direction, with no abbreviations. Only the name is never empty."""
    words, directions = street.split(), full_words("directions")
    after = directions.get(words[-1].lower().replace(".", ""), "") if len(words) > 2 else ""
    words = words[: -1 if after else None]
    suffix = full_words("street_suffixes").get(words[-1].lower().rstrip("."), "") if words[1:] else ""
    words = words[: -1 if suffix else None]
    before = directions.get(words[0].lower().replace(".", ""), "") if words[1:] else ""
    return before, " ".join(words[bool(before) :]), suffix, after


def _ways(street: str) -> Iterator[tuple[str, bool, bool]]:
    """Each with whether it lacks the suffix, and whether it lacks a direction."""
    before, name, suffix, after = _parts(street)
    for no_suffix in {False, bool(suffix) and len(name) > 2}:
        for no_direction in {False, bool(before or after)}:
            words = (before * (not no_direction), name, suffix * (not no_suffix), after * (not no_direction))
            yield " ".join(filter(None, words)), no_suffix, no_direction


class Streets:
    def __init__(self, streets: Sequence[str]) -> None:
        self._meant: dict[str, list[str]] = {}
        self._ways: dict[str, tuple[str, bool, bool]] = {}
        for street in streets:
            for way in _ways(street):
                key = way[0].lower()
                known = self._ways.setdefault(key, way)
                if not any(way[1:]) and any(known[1:]):  # a street's whole name means no other street
                    self._ways[key], self._meant[key] = way, [street]
                elif key not in self._meant or (any(known[1:]) and any(way[1:])):
                    self._meant.setdefault(key, []).append(street)

    def grammar(self) -> Expr:
        return Alt(tuple(Seq((Word(text), *self._tags(key))) for key, (text, *_) in self._ways.items()))

    def meant_by(self, way: str) -> Sequence[str]:
        return self._meant.get(way.lower(), ())

    def named_by(self, said: str) -> Sequence[str]:
        """The streets that a name may mean, in whichever way its suffix and directions are written."""
        return self.meant_by(" ".join(filter(None, _parts(said))))

    def _tags(self, key: str) -> Iterator[Tag]:
        _, no_suffix, no_direction = self._ways[key]
        yield Tag("listed", key)
        if no_suffix or no_direction:
            yield Tag("prior", str(NO_SUFFIX_LOG_PRIOR * no_suffix + NO_DIRECTION_LOG_PRIOR * no_direction))
            yield Tag("short", "direction" if no_direction else "suffix")


@lru_cache(maxsize=16)
def streets_of(streets: frozenset[str]) -> Streets:
    return Streets(sorted(streets))
