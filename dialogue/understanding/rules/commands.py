"""Rules that find a command or a slot's label to be said in passing. What cannot be undone needs a whole turn."""

from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, ITEM, LABEL
from dialogue.understanding.parsing.semantics import IRREVOCABLE
from dialogue.understanding.rules import talk
from dialogue.understanding.rules.agreement import left_over
from dialogue.understanding.rules.rule import Evidence, Scene, Stage
from dialogue.understanding.rules.stance import CHATTY
from recognizer.interface.settings import LIKELY

IN_PASSING, HEDGED = Evidence("in-passing", True), Evidence("hedged")

HEARING = Stage(lambda mention: mention.name in (COMMAND, ANSWER, LABEL, ITEM))
COMMANDS = Stage(lambda mention: mention.name in (COMMAND, LABEL, CHOICE) and ("waived", "yes") not in mention.tags)


@HEARING.rule
def a_faint_command(at: Scene) -> Evidence | None:
    """A command, a label or an answer is not asked about. It is acted on only if it was likely said."""
    return Evidence("not-heard-well", True) if at.mention.probability < LIKELY else None


@COMMANDS.rule
def a_governed_command(at: Scene) -> Evidence | None:
    """As in "don't cancel" and "my wife said stop"."""
    return IN_PASSING if talk.is_governed(at) else None


@COMMANDS.rule
def a_command_word_in_talk(at: Scene) -> Evidence | None:
    """As "back" is in "my back hurts". Those that a caller cannot do without bear more talk around them."""
    mention = at.mention
    is_vital = mention.name == COMMAND and mention.value in (*IRREVOCABLE, "agent", "wait")
    is_asked_label = mention.name != COMMAND and at.turn.is_asked(at.clause.start)
    is_talk = len(at.unknown) >= (CHATTY if is_vital else 1) or is_asked_label
    return IN_PASSING if mention.meaning.weak and is_talk else None


@COMMANDS.rule
def a_command_that_is_not_alone(at: Scene) -> Evidence | None:
    """The word "what" asks for a repetition only as a whole clause."""
    return IN_PASSING if "alone" in at.tags and at.turn.words(at.clause) != at.turn.words(at.mention.phrase) else None


@COMMANDS.rule
def a_command_that_opens_a_question(at: Scene) -> Evidence | None:
    """As in "can I cancel later?"."""
    turn, phrase = at.turn, at.mention.phrase
    if at.mention.name == COMMAND and at.mention.value not in IRREVOCABLE:
        return None
    rest = range(phrase.stop, turn.sentence(phrase[-1]).stop)
    asks = turn.is_asked(phrase.start) or turn.find("query", phrase[:1])
    return IN_PASSING if asks and (at.unknown or turn.find(("condition", "bound"), rest)) else None


@COMMANDS.rule
def discarding_with_words_left_over(at: Scene) -> Evidence | None:
    """Nothing is thrown away on "cancel?" or "cancel the insurance" before the caller has been asked."""
    mention, turn = at.mention, at.turn
    if mention.name != COMMAND or mention.value not in IRREVOCABLE:
        return None
    asks = turn.is_asked(mention.phrase[-1]) or turn.find("query", mention.phrase) or turn.find("bound", talk.after(at))
    answers = [other for other in turn.mentions if not other.is_value and other.value in ("no", mention.value)]
    values = {n for other in turn.values for n in other.phrase} if mention.value == "start-over" else set()
    is_whole = values.issuperset(left_over(turn, at.semantics, answers))
    return HEDGED if asks or talk.follows_a_yes(at) or "unsure" in at.tags or not is_whole else None
