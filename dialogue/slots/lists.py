"""The `list` type: how its values are said, in full and, where they are names, in short or letter by letter."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache

from dialogue.base.english import english, plural
from dialogue.slots.value import Hints, Value, flaw
from dialogue.task.builtin import Medium
from dialogue.task.model import Slot
from recognizer.grammar.expression import Alt, Expr, Seq, Tag, Word
from recognizer.grammar.parses import Tags
from recognizer.lexicon.common import is_common

# Natural-log priors.
NO_ARTICLE_LOG_PRIOR = -2.0  # of "Best of Enemies" for "The Best of Enemies"
PLURAL_LOG_PRIOR = -1.0  # of "margheritas", where there may be several
SHORT_LOG_PRIOR = -3.0  # of a part of a name, its initials or its spelling

MOST_ALIKE = 6  # names that a part may stand for; the caller is then asked which
MOST_SHORTENED = 5000  # values of a list, for parts of its names to be heard
MOST_SPELLED = 200  # and for their spellings and initials
MOST_SPOTTED = 1500  # and for its names to be spotted by their letters
LONGEST_SPOTTED_PART = 2  # words
LISTS_KEPT = 64

SHORT = "short"  # the tag on a name that was not said in full
SEVERAL_NAMES = "missing-name"  # the problem of a part that several names have
_APART = "\n"  # between those names, in the tag and in the problem's `values`


def list_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    ways = []
    for value, aliases in slot.values.items():
        meaning = Tag("value", value)
        if value in slot.templates:  # a flow is not called by its name
            ways += [Seq((said, meaning)) for said in (slot.templates[value], *map(Word, aliases[:1]))]
            continue
        ways += [Seq((Word(text), meaning)) for text in (value, *aliases)]
        article, _, rest = value.partition(" ")
        if article.lower() in english()["articles"] and " " in rest:
            ways.append(Seq((Word(rest), meaning, Tag("prior", str(NO_ARTICLE_LOG_PRIOR)))))
        if slot.group and not value.endswith("s"):
            ways.append(Seq((Word(plural(value)), meaning, Tag("prior", str(PLURAL_LOG_PRIOR)))))
    return Alt(tuple(ways)), {}


def read_listed(slot: Slot, tags: Tags, hints: Hints) -> Value:
    value = dict(tags)["value"]
    return flaw(SEVERAL_NAMES, values=value) if SHORT in dict(tags) and _APART in value else value


def say_listed(slot: Slot, value: str, today: date) -> str:
    return slot.values[value][0] if value in slot.templates else value


def names_in(parts: Mapping[str, str]) -> list[str]:
    """The names among which the caller is to choose, given the parts of the problem `SEVERAL_NAMES`."""
    return parts["values"].split(_APART)


def can_be_spelled(slot: Slot) -> bool:
    return len(slot.values) <= MOST_SPELLED and bool(_names(slot))


def short_forms(slot: Slot, medium: Medium, is_asked_for: bool, known: Collection[str]) -> list[Expr]:
    """Further ways to say the names of a list. `known` has the task's listed values in lower case, which they yield to.

    The search listens for them only at the slot's own question, and only for the beginnings of names.
    """
    if medium == "rigid" or not (names := _names(slot)) or (medium == "spoken" and not is_asked_for):
        return []
    ways = []
    for part, wholes in _parts(names).items():
        begins = any(_words(whole)[: len(part)] == part for whole in wholes)
        is_rare = not all(map(is_common, part))
        is_heard = (begins and (is_asked_for or is_rare)) or (is_rare and is_asked_for and medium == "typed")
        is_heard &= is_rare or len(part) > 1 or medium == "typed"  # the search would find "won" in "the one"
        if is_heard and " ".join(part) not in known:
            ways.append(_short(" ".join(part), wholes, len(wholes) > 1 or (begins and _is_enough(part, wholes[0]))))
    if is_asked_for and can_be_spelled(slot):
        ways += _in_letters(names, medium)
    return ways


def said_names(slot: Slot, is_asked_for: bool) -> dict[str, str]:
    """The ways to say a list's names that are spotted by their letters, each with its value or values.

    A long list has a name that sounds like anything, so it is tried only at its own question.
    """
    if (
        slot.private
        or slot.templates
        or slot.examples
        or len(slot.values) > (MOST_SPOTTED if is_asked_for else MOST_SPELLED)
    ):
        return {}
    ways = {way: value for value, aliases in slot.values.items() if is_a_name(value) for way in (value, *aliases)}
    if is_asked_for:
        for part, wholes in _parts(_names(slot)).items():
            if (
                _words(wholes[0])[: len(part)] == part
                and len(part) <= LONGEST_SPOTTED_PART
                and not all(map(is_common, part))
            ):
                ways.setdefault(" ".join(part), _APART.join(wholes))
    return ways


def is_a_name(value: str) -> bool:
    return not value[0].islower() and any(map(str.isupper, value))


def _short(text: str, wholes: Sequence[str], is_sure: bool) -> Expr:
    tags = [Tag("value", _APART.join(wholes)), Tag(SHORT, "yes"), Tag("prior", str(SHORT_LOG_PRIOR))]
    return Seq((Word(text), *tags) if is_sure else (Word(text), *tags, Tag("unsure", "yes")))


def _names(slot: Slot) -> tuple[str, ...]:
    """The values that begin with a capital or a digit, in a list from which the caller picks one."""
    is_plain = not (slot.many or slot.group or slot.private or slot.templates or slot.examples or "." in slot.name)
    if not is_plain or len(slot.values) > MOST_SHORTENED:
        return ()
    return tuple(value for value in slot.values if is_a_name(value))


def _words(name: str) -> tuple[str, ...]:
    """The words in lower case, with no article at the start."""
    words = tuple(word for each in name.lower().split() if (word := each.strip(",|()")))
    return words[1:] if words[1:] and words[0] in english()["articles"] else words


@lru_cache(LISTS_KEPT)
def _parts(names: tuple[str, ...]) -> dict[tuple[str, ...], list[str]]:
    """Each run of a name's words that begins and ends in a word of its own, with the few names that have it."""
    small = {*english()["function_words"].split(), *english()["never_names"].split()}
    wholes = defaultdict[tuple[str, ...], list[str]](list)
    for name in names:
        words = _words(name)
        telling = [n for n, word in enumerate(words) if word not in small and re.fullmatch(r"[^\W\d_][\w'.-]+", word)]
        runs = {words[first : last + 1] for first in {0, *telling} for last in telling if first <= last}
        for run in sorted(runs - {words}):
            if len("".join(run)) > 2:
                wholes[run].append(name)
    beginning = {run: [name for name in found if _words(name)[: len(run)] == run] for run, found in wholes.items()}
    whole_names = set(map(_words, names))
    return {
        run: beginning[run] or found
        for run, found in wholes.items()
        if len(found) <= MOST_ALIKE and run not in whole_names
    }


def _is_enough(part: tuple[str, ...], whole: str) -> bool:
    """Whether the beginning of a name surely stands for it. "Miami" may not be Miami Beach, nor "Rocky" Rocky 2."""
    rest = _words(whole)[len(part) :]
    if not set(rest).isdisjoint(english()["place_words"].split()):
        return False
    return len(part) > 1 or not (is_common(part[0]) or rest[0].isdigit())


def _in_letters(names: Sequence[str], medium: Medium) -> Iterator[Expr]:
    """The spelling of each name and of its first word; and initials, which are only offered."""
    spellings, initials = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for name in names:
        words = [re.sub("[^A-Z]", "", word.upper()) for word in _words(name)]
        for letters in dict.fromkeys(("".join(words), words[0])):
            spellings[letters].append(name)
        if len(words) > 1 and all(words) and medium == "typed":
            initials["".join(word[0] for word in words)].append(name)
    for letters, wholes in spellings.items():
        exact = [name for name in wholes if re.sub("[^A-Z]", "", name.upper()) == letters]
        if len(letters) > 2 and len(exact or wholes) <= MOST_ALIKE:
            yield _short(" ".join(letters), exact or wholes, True)
    for letters, wholes in initials.items():
        if len(wholes) == 1 and not is_common(letters) and letters.lower() not in english()["never_names"].split():
            yield _short(" ".join(letters), wholes, False)
