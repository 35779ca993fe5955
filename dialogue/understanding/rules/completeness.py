"""Rules that find a value to be a piece of a longer expression. A piece is never taken for the whole.

A value that is surely a piece becomes a flaw, so that it is asked for again. One that may be is confirmed.
"""

from unicodedata import category

from dialogue.slots.lists import SHORT
from dialogue.slots.value import flaw
from dialogue.understanding.parsing.cues import Cue
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import AMOUNTS
from dialogue.understanding.rules.rule import Correction, Evidence, Scene, Stage
from dialogue.understanding.rules.stance import MUCH_TALK
from recognizer.interface.settings import LIKELY
from recognizer.lexicon.common import is_common
from recognizer.lexicon.dictionary import cmudict

LONGEST_JOINT = 12  # tokens
GARBLED_WORDS = 3  # that a transcriber may make of one name


def _has_a_grammar(mention: Mention) -> bool:
    is_free = mention.type in ("text", "name", "email")
    return mention.is_value and not is_free and not (mention.slot and mention.slot.templates)


COMPLETENESS = Stage(_has_a_grammar)


@COMPLETENESS.rule
def torn_from_an_expression(at: Scene) -> Evidence | Correction | None:
    """As two is in "two dozen". If only the transcriber heard the word beside it, the value is confirmed."""
    if at.mention.type == "list" or not (joints := _torn_joints(at)):
        return None
    is_faint = all(at.turn.probability(joint.span) < at.mention.probability for joint in joints)
    return Evidence("part") if is_faint else Correction(flaw("unclear"))


@COMPLETENESS.rule
def part_of_a_written_word(at: Scene) -> Correction | None:
    """As in "44B92" and "pat@example.com"."""
    turn, span = at.turn, at.span
    if at.mention.type == "list":
        return None
    for neighbour, later in ((span.start - 1, span.start), (span.stop, span.stop)):
        if neighbour in turn.whole and not turn.tokens[later].spaced:
            text = turn.tokens[neighbour].text
            is_explained = neighbour in turn.in_phrase or turn.find("unit_sign", range(neighbour, neighbour + 1))
            if text in "@_^%*" or (text[0].isalnum() and not is_explained):
                return Correction(flaw("unclear"))
    return Correction(flaw("unclear")) if "@" in turn.written(span) else None


@COMPLETENESS.rule
def another_currency(at: Scene) -> Correction | None:
    """As in "€40"."""
    beside = (at.turn.tokens[n].text for n in (at.span.start - 1, at.span.stop) if n in at.turn.whole)
    is_foreign = at.mention.type == "money" and any(text != "$" and category(text[0]) == "Sc" for text in beside)
    return Correction(flaw("unclear")) if is_foreign else None


@COMPLETENESS.rule
def two_words_for_one_name(at: Scene) -> Correction | None:
    """As "Dana Wu" is, typed where one name is to be spelled."""
    turn = at.turn
    if ("l", "") not in at.mention.meaning.tags:
        return None
    apart = [n - 1 for n in at.span[1:] if turn.tokens[n].spaced and turn.tokens[n - 1].kind == "word"]
    is_full = any(not turn.find("name_particle", range(n, n + 1)) for n in apart)
    return Correction(flaw("unclear")) if is_full else None


@COMPLETENESS.rule
def a_longer_name(at: Scene) -> Evidence | Correction | None:
    """A list that has Miami and Speed has neither "Miami Ohio" nor "Speed 2"."""
    mention, turn, span, value = at.mention, at.turn, at.span, str(at.mention.value)
    if not mention.slot or mention.type != "list":
        return None
    found = None
    for joint in _torn_joints(at):
        both = range(min(joint.span.start, span.start), max(joint.span.stop, span.stop))
        follows, aliases = joint.span.stop > span.stop, mention.slot.values.get(value, ())
        is_state = any(cue.span == span for cue in turn.find("state", span))
        is_longer = "last" in joint.tags or any(alias.lower().startswith(f"{value.lower()} ") for alias in aliases)
        is_another = is_longer if follows else is_state and turn.is_name(joint.span.start)
        if is_another and not mention.takes_several:
            return Correction(flaw("not-offered", said=turn.written(both)), both)
        is_a_kind = value.islower() and not (follows and turn.is_name(span.stop))  # "the west part"
        if (follows and not is_a_kind) or joint.tags.get("prefix") in ("yes", "no" if value.islower() else "of_names"):
            found = Evidence("part")
    return found


@COMPLETENESS.rule
def a_word_that_a_name_also_has(at: Scene) -> Evidence | None:
    """A part of a listed name counts if it is written as a name, or if it is plainly the answer to its question.

    It does not count beside a whole name, or where it begins another: "AMC Bay Street" is not "AMC Kabuki".
    """
    mention, turn = at.mention, at.turn
    if SHORT not in at.tags:
        return None
    is_named = any(each.name == mention.name and SHORT not in dict(each.tags) for each in turn.values)
    words = [turn.tokens[n].text for n in turn.words(at.span)]
    stands_out = any(word[0].isupper() and turn.is_name(n) for n, word in zip(turn.words(at.span), words, strict=True))
    is_the_answer = at.is_asked_for and (not at.unknown or len(words) > 1 or not cmudict().lookup(words[0].lower()))
    goes_on = at.span.stop in at.unknown and turn.tokens[at.span.stop].text.istitle() and turn.is_name(at.span.stop)
    return None if (stands_out or is_the_answer) and not (is_named or goes_on) else Evidence("in-passing", True)


@COMPLETENESS.rule
def runs_into_noise(at: Scene) -> Evidence | None:
    """A listed value may be a piece of a word that nobody could make out, as Peter is of "computer"."""
    mention, turn, beside = at.mention, at.turn, [at.span.stop]
    if mention.type != "list" or mention.settled:
        return None
    if not str(mention.value).islower() and at.span == mention.phrase:
        beside.append(at.span.start - 1)
    if not any(turn.unexplained(range(n, n + 1)) and turn.tokens[n].is_unclear for n in beside):
        return None
    is_alone_and_faint = mention.probability < LIKELY and turn.values == [mention]
    return Evidence("not-heard-well", True) if is_alone_and_faint else Evidence("part")


@COMPLETENESS.rule
def beside_a_rare_word(at: Scene) -> Evidence | None:
    """A rare word or a name beside a value may well be a part of it: "Maundy Thursday"."""
    mention, turn, span, beside = at.mention, at.turn, at.span, []
    is_bare_amount = mention.type in AMOUNTS and span == mention.phrase and not {"in", "unit"} & at.tags.keys()
    is_name = is_bare_amount or (mention.type == "list" and not str(mention.value).islower())
    if is_name or (len(mention.phrase) == 1 and (mention.type == "list" or "weekday" in at.tags)):
        beside.append(span.start - 1)
    if is_name or (len(span) == 1 and ("part", "day") in mention.tags):
        beside.append(span.stop)
    odd = [range(n, n + 1) for n in beside if turn.unexplained(range(n, n + 1)) and turn.is_name(n)]
    is_odd = any(turn.probability(word) >= LIKELY and not turn.find("unit_sign", word) for word in odd)
    return Evidence("part") if is_odd and isinstance(mention.value, str) else None


@COMPLETENESS.rule
def a_day_that_describes(at: Scene) -> Evidence | None:
    """As in "Friday's out" and "a Sunday roast"."""
    if at.mention.type != "date" or at.span.stop not in at.unknown:
        return None
    describes = at.turn.written(at.span).endswith("'s") or at.turn.find("indefinite", at.before[-1:])
    return Evidence("part") if describes else None


@COMPLETENESS.rule
def beside_unclear_speech(at: Scene) -> Evidence | None:
    """In a short answer, speech beside the value that nobody could make out may be a refusal, a unit or a change."""
    turn, phrase = at.turn, at.mention.phrase
    reach = 1 if phrase.start < at.span.start else 2  # a refusal may stand before a small word, or before the phrase
    near = [*turn.words(turn.before(phrase))[-reach:], *turn.words(turn.after(phrase))[:1]]
    if at.mention is turn.values[-1] and at.mention.type == "list":  # "Miami Ohio" may come out as "Miami of I hope"
        near += turn.words(turn.after(phrase))[1:GARBLED_WORDS]
    unknown = turn.unexplained(turn.whole)
    is_unclear = any(n in unknown and turn.tokens[n].probability < LIKELY for n in near)
    return Evidence("part") if is_unclear and len(unknown) < MUCH_TALK else None


@COMPLETENESS.rule
def a_common_word_for_a_name(at: Scene) -> Evidence | None:
    """As "billing" is, typed at a question for a name."""
    if at.mention.type != "spelling" or at.span != at.mention.phrase:
        return None
    text = at.turn.written(at.span)
    return Evidence("inferred") if len(text) > 1 and text.isalpha() and text.islower() and is_common(text) else None


def _torn_joints(at: Scene) -> list[Cue]:
    turn, span = at.turn, at.span
    near = range(span.start - LONGEST_JOINT, span.stop + LONGEST_JOINT)
    if not (joints := [cue for cue in turn.find(f"{at.mention.type}_joint", near) if _overlap(cue.span, span)]):
        return []
    quantities = (cue.span for cue in turn.find("quantity", near) if not _overlap(cue.span, span))
    taken = {n for mention in turn.values for n in mention.span if n in near}.union(*quantities) - set(span)
    in_key_phrases = {n for mention in turn.mentions for n in mention.phrase}
    return [joint for joint in joints if _is_torn(joint, span, turn, taken, in_key_phrases)]


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _is_torn(joint: Cue, span: range, turn: ParsedTurn, taken: set[int], in_key_phrases: set[int]) -> bool:
    """Whether a joint lies partly in the value, and partly in words that nothing else accounts for."""
    outside = [n for n in turn.words(joint.span) if n not in span]
    telling = [n for n in outside if n not in joint.wild or joint.kind == "list_joint"]
    if in_key_phrases.issuperset(telling) or not taken.isdisjoint(outside):
        return False
    over_comma = any(turn.tokens[n].text == "," for n in joint.span if n not in span)
    rest = turn.after(joint.span) if outside[-1] >= span.stop else turn.before(joint.span)
    return not ((over_comma or "last" in joint.tags) and turn.unexplained(rest))
