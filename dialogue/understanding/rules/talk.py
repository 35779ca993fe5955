"""What stands around a command, a label, a yes or a no. The rules about these share it."""

from dialogue.understanding.parsing.cues import ASKING, REFUSING
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.rules.agreement import label_words
from dialogue.understanding.rules.rule import Scene
from recognizer.interface.settings import LIKELY


def before(at: Scene) -> range:
    """The tokens of the clause that come before the mention's phrase."""
    return at.turn.before(at.mention.phrase)


def after(at: Scene) -> range:
    """The words after the mention's phrase. A question or a request that follows is always a clause of its own."""
    rest = at.turn.after(at.mention.phrase)
    return range(rest.start, min([rest.stop, *(cue.span.start for cue in at.turn.find((*ASKING, "request"), rest))]))


def grade(mention: Mention) -> str:
    """How plain a yes is: `plain`, `approval` ("that's right") or `acknowledgement` ("okay")."""
    return dict(mention.tags).get("grade", "plain")


def said(at: Scene, answer: str, earlier: bool = True) -> list[Mention]:
    """The yeses or the noes that the turn has before this mention, or after it."""
    others = [each for each in at.turn.mentions if not each.is_value and each.value == answer]
    return [each for each in others if each is not at.mention and (each.span.start < at.span.start) == earlier]


def follows_a_yes(at: Scene) -> bool:
    return any(grade(each) != "acknowledgement" for each in said(at, "yes"))


def has_cue(at: Scene, *kinds: str, among: range | None = None) -> bool:
    """Whether the turn has such a cue outside the mention's own phrase."""
    return any(cue.span.start not in at.mention.phrase for cue in at.turn.find(kinds, among))


def asks(turn: ParsedTurn) -> bool:
    """Whether the turn holds a question. The "do that" of a yes is none."""
    in_a_yes = {n for each in turn.mentions if each.value == "yes" for n in each.phrase}
    return any(cue.span.start not in in_a_yes for cue in turn.find(ASKING)) or any(t.text == "?" for t in turn.tokens)


def holds_on(turn: ParsedTurn) -> bool:
    return any(not each.is_value and each.value == "wait" for each in turn.mentions)


def ends_in_a_question(at: Scene) -> bool:
    """As "yes?" does."""
    return at.turn.is_asked(at.mention.phrase[-1]) and after(at).stop == at.turn.after(at.mention.phrase).stop


def is_governed(at: Scene) -> bool:
    """Whether a refusal, a question, a condition or an aside leads up to it. A bare "no" is an answer itself."""
    cues = at.turn.find((*REFUSING, *ASKING, "condition", "aside"), before(at))
    return any("or_repair" not in cue.tags and at.turn.probability(cue.span) >= LIKELY for cue in cues)


def praises_something_else(at: Scene) -> bool:
    """As "the weather is lovely" does, and "that time is fine" does not."""
    if "names" not in at.tags:
        return False
    subject = {at.turn.tokens[n].text.lower() for n in at.turn.wild.intersection(at.mention.phrase)}
    return not subject <= label_words(at.semantics)
