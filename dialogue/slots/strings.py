"""The `digits` and `spelling` types: strings that are said a character or a few at a time."""

from datetime import date
from itertools import pairwise

from dialogue.slots.grammars import Medium, builtin
from dialogue.slots.value import Hints, Value, flaw
from dialogue.task.model import Slot
from recognizer.grammar.expression import Alt, Expr, Opt, Repeat, RuleRef, Seq, choice
from recognizer.grammar.parses import Tags

# Natural-log priors, for speech.
STYLE_CHANGE = {"digits": -2.5, "spelling": -5.0}  # of going from single digits to pairs, or letters to NATO words
PER_LETTER = 3.3  # gives back what the search charged for a letter, since the letter n-gram charges for it again

_GROUPS = {1: builtin("one_figure"), 2: builtin("two_figures"), 3: builtin("three_figures")}
_ZEROS = {2: builtin("two_zeros"), 3: builtin("three_zeros")}


def digits_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    """A digit string, and the rules that count its digits.

    Each count up to the longest length is a node of its own, so that the search keeps its best string of the right
    length even when a longer or shorter one sounds better. Other lengths are still heard, to be reported.
    """
    gap = Opt(builtin("figure_gap"))
    more = Alt((Seq((gap, Alt(tuple(_GROUPS.values())))), *_ZEROS.values()))
    if not slot.length:
        return Seq((Alt(tuple(_GROUPS.values())), Repeat(more, 0))), {}
    counted = [RuleRef(f"{count} digits") for count in range(max(slot.length) + 1)]
    rules = {}
    for count in range(1, len(counted)):
        ways: list[Expr] = [_GROUPS[count]] if count in _GROUPS else []
        ways += [Seq((counted[count - size], gap, group)) for size, group in _GROUPS.items() if size < count]
        ways += [Seq((counted[count - size], zeros)) for size, zeros in _ZEROS.items() if size < count]
        rules[counted[count].name] = choice(ways)
    if medium == "rigid":
        return choice(counted[count] for count in slot.length), rules
    too_long = Seq((choice(counted[1:][-len(_GROUPS) :]), Repeat(more, 1)))
    return Alt((*counted[1:], too_long)), rules


def read_string(slot: Slot, tags: Tags, hints: Hints) -> Value:
    groups: list[tuple[str, int]] = []
    repeat = 1
    for key, value in tags:
        if key == "repeat":
            repeat = int(value)
        elif key == "undo":
            repeat = groups.pop()[1]
        elif key in ("d", "l"):
            groups.append((value, repeat))
            repeat = 1
    text = "".join(characters * times for characters, times in groups)
    if slot.length and len(text) not in slot.length:
        least, most = slot.length[0], slot.length[-1]
        is_range = len(slot.length) == most - least + 1 > 2
        length = f"{least} to {most}" if is_range else " or ".join(map(str, slot.length))
        return flaw("wrong-length", said=" ".join(text), count=len(text), length=length)
    return text


def string_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    styles = (style for key, style in tags if key == "style")
    total = STYLE_CHANGE[slot.type] * sum(before != after for before, after in pairwise(styles))
    if slot.type == "spelling" and isinstance(value, str):
        from recognizer.lexicon.letters import log_probability

        total += log_probability(value) + PER_LETTER * len(value)
    return total


def say_string(slot: Slot, value: str, today: date) -> str:
    return " ".join(value)
