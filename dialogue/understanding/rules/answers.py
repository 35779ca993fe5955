"""Rules that find a yes or a no to be said in passing, or hedged. A hedged one is heard, and is asked about."""

from dialogue.understanding.parsing.cues import ASKING, REFUSING
from dialogue.understanding.parsing.fills import ANSWER
from dialogue.understanding.parsing.mentions import Mention
from dialogue.understanding.rules import talk
from dialogue.understanding.rules.agreement import left_over
from dialogue.understanding.rules.commands import HEDGED, IN_PASSING
from dialogue.understanding.rules.rule import Evidence, Scene, Stage


def _is_an_answer(mention: Mention) -> bool:
    return mention.name == ANSWER or mention.type == "yes_no"


NOES = Stage(lambda mention: _is_an_answer(mention) and mention.value != "yes")
YESES = Stage(lambda mention: _is_an_answer(mention) and mention.value == "yes")


@NOES.rule
def a_no_to_something_else(at: Scene) -> Evidence | None:
    """As in "no olives", "yes, no pets" and "my wife said no"."""
    turn, after = at.turn, talk.after(at)
    refuses = not at.mention.slot and any(other.is_refused and other.span.start in after for other in turn.values)
    adds_to_a_yes = talk.follows_a_yes(at) and (_is_a_determiner(at) or turn.unexplained(after))
    return IN_PASSING if refuses or adds_to_a_yes or turn.find(("aside", *ASKING), talk.before(at)) else None


@NOES.rule
def an_unsure_no(at: Scene) -> Evidence | None:
    """As in "yes, no", "maybe later", and a no amid unknown words."""
    before, after = at.turn.unexplained(talk.before(at)), at.turn.unexplained(talk.after(at))
    goes_on = _is_a_determiner(at) or at.turn.find("new_thought", talk.after(at)[:1])  # "no thanks I'll walk"
    is_amid_talk = before or (after and not (at.mention.slot and goes_on))
    return HEDGED if is_amid_talk or talk.follows_a_yes(at) or "unsure" in at.tags else None


@YESES.rule
def a_yes_to_something_else(at: Scene) -> Evidence | None:
    """As in "she said yes" and "the weather is lovely"."""
    is_amid_talk = len(at.turn.unexplained(talk.before(at))) > (talk.grade(at.mention) == "plain")
    return IN_PASSING if is_amid_talk or talk.is_governed(at) or talk.praises_something_else(at) else None


@YESES.rule
def an_approval_for_other_ends(at: Scene) -> Evidence | None:
    """As in "that's right?" and "sure, change it"."""
    if (grade := talk.grade(at.mention)) == "plain":
        return None
    changes = talk.has_cue(at, "amendment", "rejection", "change_request", "partly")
    goes_on = len(at.turn.unexplained(talk.after(at))) > (grade == "approval")
    return IN_PASSING if changes or goes_on or talk.said(at, "no") or talk.ends_in_a_question(at) else None


@YESES.rule
def an_okay_that_opens_a_sentence(at: Scene) -> Evidence | None:
    """As in "okay, what does it cost?" and "okay, hold on"."""
    turn = at.turn
    if talk.grade(at.mention) != "acknowledgement":
        return None
    if talk.asks(turn) or talk.holds_on(turn) or talk.said(at, "no", earlier=False) or turn.find((*REFUSING, "aside")):
        return IN_PASSING
    unknown = turn.unexplained(turn.whole)
    if len(unknown) > 1 or any(turn.tokens[n].is_unclear for n in unknown):
        return IN_PASSING if len(left_over(turn, at.semantics, [at.mention])) > 1 else HEDGED
    return None


@YESES.rule
def a_yes_amid_unknown_words(at: Scene) -> Evidence | None:
    """As in "yes hold off". The words of the question, and those that people use in a yes, take nothing from it."""
    unknown = {*at.turn.unexplained(talk.before(at)), *at.turn.unexplained(talk.after(at))}
    return HEDGED if unknown and not unknown.isdisjoint(left_over(at.turn, at.semantics, [at.mention])) else None


@YESES.rule
def a_yes_with_a_reservation(at: Scene) -> Evidence | None:
    """As in "yes, but", "yes?", "no, yes" and "yes, honey"."""
    turn, phrase = at.turn, at.mention.phrase
    calls = [cue.span.start for cue in turn.find("address", at.sentence)]
    is_reserved = (
        "unsure" in at.tags
        or talk.said(at, "no")
        or talk.ends_in_a_question(at)
        or talk.has_cue(at, "contrast", "condition", "partly")
        or talk.has_cue(at, "amendment", among=turn.whole[phrase.stop :])
        or talk.has_cue(at, "hedge", "aside", *REFUSING, among=at.clause)
        or any(n not in turn.in_phrase and not turn.find("small_word", range(n - 1, n)) for n in calls)
    )
    return HEDGED if is_reserved else None


def _is_a_determiner(at: Scene) -> bool:
    """As the "no" of "no pets" is."""
    return at.span[-1] in at.turn.says_no and bool(at.turn.words(talk.after(at)))
