"""Whether a value is the whole expression. A piece is never taken for the whole."""

from dialogue.slots.value import flaw
from dialogue.understanding.parsing.cues import Cue
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import AMOUNTS
from dialogue.understanding.policy import LIKELY
from dialogue.understanding.rules.stance import MUCH_TALK
from recognizer.lexicon.common import is_common

LONGEST_JOINT = 12  # tokens


def note_parts(turn: ParsedTurn) -> None:
    """A value that is surely a piece becomes a flaw, so that it is asked for again. One that may be is confirmed."""
    in_values = {token for mention in turn.values for token in mention.span}
    in_key_phrases = {token for mention in turn.mentions for token in mention.phrase}
    for mention in (
        mention
        for mention in turn.values
        if mention.type not in ("text", "name") and not (mention.slot and mention.slot.templates)
    ):
        span, near = mention.span, range(mention.span.start - LONGEST_JOINT, mention.span.stop + LONGEST_JOINT)
        quantities = (cue.span for cue in turn.find("quantity", near) if not _overlap(cue.span, span))
        taken = in_values.intersection(near).union(*quantities) - set(span)
        joints = [c for c in turn.find(f"{mention.type}_joint", near) if _is_torn(c, span, turn, taken, in_key_phrases)]
        if mention.type == "list":
            _note_longer_name(mention, joints, turn)
        elif joints and all(turn.probability(joint.span) < mention.probability for joint in joints):
            mention.note("part")  # the word beside it is only the transcriber's
        elif joints or _is_glued(span, turn) or _is_full_name(mention, turn):
            mention.settle(flaw("unclear"))
        elif _has_odd_neighbour(mention, turn):
            mention.note("part")
        if _has_unclear_neighbour(mention, turn):
            mention.note("part")
        if mention.type == "spelling" and span == mention.phrase and _is_plain_word(turn.written(span)):
            mention.note("inferred")  # "billing", at a question for a name
        if (
            mention.type == "spelling"
            and mention.reasons.get("aside")
            and turn.written(span).islower()
            and len(span) == 1
        ):
            mention.note("in-passing", True)  # "my son is 7"


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _is_torn(joint: Cue, span: range, turn: ParsedTurn, taken: set[int], in_key_phrases: set[int]) -> bool:
    """Whether a joint lies partly in the value, and partly in words that nothing else accounts for."""
    outside = [n for n in turn.words(joint.span) if n not in span]
    telling = [n for n in outside if n not in joint.wild or joint.kind == "list_joint"]
    if in_key_phrases.issuperset(telling) or not _overlap(joint.span, span) or not taken.isdisjoint(outside):
        return False
    over_comma = any(turn.tokens[n].text == "," for n in joint.span if n not in span)
    rest = turn.after(joint.span) if outside[-1] >= span.stop else turn.before(joint.span)
    return not ((over_comma or "last" in joint.tags) and turn.unexplained(rest))


def _has_odd_neighbour(mention: Mention, turn: ParsedTurn) -> bool:
    """A rare word or a name beside a value may well be a part of it: "Maundy Thursday"."""
    span, is_date = mention.span, mention.type == "date"
    is_name = mention.type in AMOUNTS or (mention.type == "list" and not str(mention.value).islower())
    before = is_name or (len(mention.phrase) == 1 and (mention.type == "list" or "weekday" in dict(mention.tags)))
    runs_on = is_date and turn.unexplained(turn.after(span)[:1])
    if runs_on and (turn.written(span).endswith("'s") or turn.find("indefinite", turn.before(span)[-1:])):
        return True  # "Friday's out", "a Sunday roast"
    beside = [span.start - 1] * before + [span.stop] * (is_name or (len(span) == 1 and ("part", "day") in mention.tags))
    odd = [range(n, n + 1) for n in beside if turn.unexplained(range(n, n + 1)) and turn.is_name(n)]
    return any(turn.probability(word) >= LIKELY and not turn.find("unit_sign", word) for word in odd)


def _has_unclear_neighbour(mention: Mention, turn: ParsedTurn) -> bool:
    """In a short answer, speech beside the value that nobody could make out may be a refusal, a unit or a change."""
    unknown = turn.unexplained(turn.whole)
    near = [*turn.words(turn.before(mention.phrase))[-2:], *turn.words(turn.after(mention.phrase))[:1]]
    return len(unknown) < MUCH_TALK and any(n in unknown and turn.tokens[n].probability < LIKELY for n in near)


def _is_glued(span: range, turn: ParsedTurn) -> bool:
    """Whether the value is a piece of one written word, as in "44B92" and "pat@example.com"."""
    for neighbour, later in ((span.start - 1, span.start), (span.stop, span.stop)):
        if neighbour in turn.whole and not turn.tokens[later].spaced:
            text = turn.tokens[neighbour].text
            is_explained = neighbour in turn.in_phrase or turn.find("unit_sign", range(neighbour, neighbour + 1))
            if text in "@_^%*" or (text[0].isalnum() and not is_explained):
                return True
    return "@" in turn.written(span)


def _is_full_name(mention: Mention, turn: ParsedTurn) -> bool:
    """Two words that were written for one spelled name."""
    apart = [n - 1 for n in mention.span[1:] if turn.tokens[n].spaced and turn.tokens[n - 1].kind == "word"]
    return ("l", "") in mention.meaning.tags and any(not turn.find("name_particle", range(n, n + 1)) for n in apart)


def _is_plain_word(text: str) -> bool:
    return len(text) > 1 and text.isalpha() and text.islower() and is_common(text)


def _note_longer_name(mention: Mention, joints: list[Cue], turn: ParsedTurn) -> None:
    """A list that has Miami and Speed has neither "Miami Ohio" nor "Speed 2"."""
    assert mention.slot
    span, value = mention.span, str(mention.value)
    for joint in joints:
        both = range(min(joint.span.start, span.start), max(joint.span.stop, span.stop))
        follows, aliases = joint.span.stop > span.stop, mention.slot.values.get(value, ())
        is_state = any(cue.span == span for cue in turn.find("state", span))
        is_longer = "last" in joint.tags or any(alias.lower().startswith(f"{value.lower()} ") for alias in aliases)
        is_another = is_longer if follows else is_state and turn.is_name(joint.span.start)
        if is_another and not mention.takes_several:
            mention.span = both
            return mention.settle(flaw("not-offered", said=turn.written(both)))
        if follows or joint.tags.get("prefix") in ("yes", "no" if value.islower() else "of_names"):
            mention.note("part")
    beside = [span.stop, *[span.start - 1] * (not value.islower() and span == mention.phrase)]
    runs_into_noise = any(turn.unexplained(range(n, n + 1)) and turn.tokens[n].is_unclear for n in beside)
    if runs_into_noise and mention.probability < LIKELY and turn.values == [mention]:
        mention.note("not-heard-well", True)  # it is a piece of some other word: "Peter" in "computer"
    if runs_into_noise or _has_odd_neighbour(mention, turn):
        mention.note("part")
    return None
