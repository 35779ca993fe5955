"""Rules that find a value refused. A refusal governs the first value after it, and the values listed with that one."""

from dialogue.understanding.parsing.cues import REFUSING, Cue
from dialogue.understanding.parsing.fills import ANSWER
from dialogue.understanding.parsing.mentions import Mention
from dialogue.understanding.rules.rule import Evidence, Scene, Stage
from dialogue.understanding.rules.stance import by_cue, is_overruled

REACH = 4  # unknown words between a refusal and its value; with more, it may be about something else
MOST_LATER = 8  # values after one, that are looked at

REFUSALS = Stage(lambda mention: mention.is_value)


@REFUSALS.rule
def after_a_refusal(at: Scene) -> Evidence | None:
    """As in "I don't want a compact". In "I can't find my card", the refusal is the reason for the call."""
    if not (cue := _own_cue(at)) or cue.kind == "exclusion":
        return None
    is_a_reason = (at.semantics.is_open or at.mention.type == "name") and not at.mention.takes_several
    return by_cue(at, "refused", cue, _unknown_since(cue, at) <= (0 if is_a_reason else REACH))


@REFUSALS.rule
def after_an_exclusion(at: Scene) -> Evidence | None:
    """As in "anything but a compact" and "no olives"."""
    if (cue := _exclusion(at)) and not _may_be_a_repair(cue, at):
        return by_cue(at, "refused", cue)
    return None


@REFUSALS.rule
def after_a_bare_no(at: Scene) -> Evidence | None:
    """The words "no SUV" refuse it, unless they may be the "no, SUV" of a correction."""
    mention, turn, semantics = at.mention, at.turn, at.semantics
    if not ((cue := _exclusion(at)) and _may_be_a_repair(cue, at) and mention.type == "list"):
        return None
    if turn.written(at.span).lower() == f"{mention.value}s".lower():
        return by_cue(at, "refused", cue)
    if semantics.context.confirming and semantics.context.asking == mention.name:
        return None
    if previous := _previous(at):
        corrects = previous.name == mention.name and not turn.find("contrast", at.before)
    else:
        corrects = mention.name in semantics.known or semantics.is_open or not semantics.own
    return by_cue(at, "refused", cue, not corrects)


@REFUSALS.rule
def listed_with_a_refused_value(at: Scene) -> Evidence | None:
    """As the olives are in "no ham or olives"."""
    if not (previous := _refused_neighbour(at)):
        return None
    rest = range(previous.span.stop, at.sentence.stop)
    is_joined = not at.turn.tokens[previous.span.stop].is_punctuation or bool(at.turn.find("either", rest))
    is_sure = is_joined or previous.phrase == at.mention.phrase
    return Evidence("refused", is_sure) if is_sure or at.mention.takes_several else None


@REFUSALS.rule
def further_from_a_refusal(at: Scene) -> Evidence | None:
    """In "I don't want a compact in Boston", the refusal may reach to Boston."""
    return Evidence("refused") if _is_further(at) else None


@REFUSALS.rule
def before_a_rejection(at: Scene) -> Evidence | None:
    """As in "compact is too small" and "Monday is not possible". "My PIN isn't working" is a complaint."""
    if not (_is_free(at) and (cue := _rejection(at))):
        return None
    is_open, is_plain = at.semantics.is_open, cue.kind == "rejection" or "of_subject" in cue.tags
    if is_open and not is_plain:
        return None
    is_nearest = all(other.name == at.mention.name for other in _later(at) if other.span.start < cue.span.start)
    return by_cue(at, "refused", cue, is_nearest and is_plain and not (is_open and at.unknown))


@REFUSALS.rule
def rejected_in_the_next_clause(at: Scene) -> Evidence | None:
    """As in "a compact? That's too small"."""
    if at.after.stop not in at.turn.whole or not _is_free(at) or _rejection(at):
        return None
    following = at.turn.clause(at.after.stop)
    has_its_own = any(other.span.start < following.stop for other in _later(at))
    return Evidence("refused") if at.turn.find("rejection", following) and not has_its_own else None


@REFUSALS.rule
def no_with_nothing_to_correct(at: Scene) -> Evidence | None:
    """The words "no, SUV" correct nothing where nothing was offered, and a comma is easily misheard."""
    mention, context, opener = at.mention, at.semantics.context, at.turn.mentions[0]
    said_no = (opener.name, opener.value) == (ANSWER, "no") and at.turn.words(range(at.span.start)) == list(opener.span)
    is_fresh = not context.confirming and mention.name not in context.filled
    is_open_to_it = said_no and is_fresh and mention.type == "list" and at.is_asked_for
    return Evidence("refused") if is_open_to_it and _is_free(at) and not _rejection(at) else None


def _previous(at: Scene) -> Mention | None:
    number = at.turn.values.index(at.mention)
    return at.turn.values[number - 1] if number else None


def _later(at: Scene) -> list[Mention]:
    return [other for other in at.turn.values if other.phrase.start >= at.mention.phrase.stop][:MOST_LATER]


def _own_cue(at: Scene) -> Cue | None:
    """The last refusal before the value in its clause, if no other value stands between them."""
    if not (cues := at.turn.find(REFUSING, at.before)):
        return None
    previous = _previous(at)
    return None if previous and previous.span.start >= cues[-1].span.stop else cues[-1]


def _unknown_since(cue: Cue, at: Scene) -> int:
    return len(at.turn.unexplained(range(cue.span.stop, at.span.start)))


def _exclusion(at: Scene) -> Cue | None:
    """One that stands close before the value. The "no" of "no, I want" and "no, in" is none."""
    if not (cue := _own_cue(at)) or cue.kind != "exclusion":
        return None
    between, unknown = range(cue.span.stop, at.span.start), _unknown_since(cue, at)
    is_repair = "or_repair" in cue.tags and len(at.turn.words(between)) > unknown
    return None if at.turn.find("amendment", between) or unknown > 1 or is_repair else cue


def _may_be_a_repair(cue: Cue, at: Scene) -> bool:
    mention = at.mention
    return "or_repair" in cue.tags and not (mention.takes_several or at.semantics.holds(mention.name, mention.value))


def _refused_neighbour(at: Scene) -> Mention | None:
    """The refused value before this one, in the same phrase or the same list. "No ham and with olives" is no list."""
    mention, turn = at.mention, at.turn
    if not ((previous := _previous(at)) and previous.is_refused) or _own_cue(at):
        return None
    between = range(previous.span.stop, at.span.start)
    linking = {n for cue in turn.find(("both", "either", "list_link"), between) for n in cue.span}
    is_plain = set(turn.words(between)) <= linking and between.stop in turn.sentence(between.start)
    is_listed = previous.name == mention.name and is_plain and (bool(linking) or mention.takes_several)
    return previous if is_listed or previous.phrase == mention.phrase else None


def _is_further(at: Scene) -> bool:
    cues = at.turn.find(REFUSING, at.before)
    is_in_reach = bool(cues) and cues[-1].kind != "exclusion" and not is_overruled(cues[-1], at)
    return is_in_reach and not (_own_cue(at) or _refused_neighbour(at))


def _is_free(at: Scene) -> bool:
    """Whether no refusal before the value governs it."""
    return not (_own_cue(at) or _refused_neighbour(at) or _is_further(at))


def _rejection(at: Scene) -> Cue | None:
    """The first cue after the value in its clause that refuses it, and not a value that follows."""
    for cue in at.turn.find(("rejection", "refusal"), at.after):
        governs_later = any(other.span.start in range(cue.span.stop, at.after.stop) for other in _later(at))
        if cue.kind == "rejection" or not governs_later:
            return cue
    return None
