"""Rules that find a value in a question, a condition, an aside or unknown talk."""

from collections.abc import Iterable

from dialogue.base.english import english
from dialogue.understanding.acts import Reason
from dialogue.understanding.parsing.cues import Cue
from dialogue.understanding.parsing.fills import ANSWER
from dialogue.understanding.rules.rule import Evidence, Scene, Stage
from recognizer.interface.settings import LIKELY

MUCH_TALK = 5  # unknown words in the answer to an open question, amid which a one-word phrase is doubted
CHATTY = 3  # unknown words in a clause, from which a value that nobody asked for is doubted

STANCES = Stage(lambda mention: mention.is_value)


def by_cue(at: Scene, reason: Reason, cue: Cue, certain: bool = True) -> Evidence | None:
    """A cue that was heard badly, or after which the caller asks for something, only raises a doubt."""
    overruled = is_overruled(cue, at)
    if overruled and at.semantics.is_open and reason in ("question", "aside"):
        return None
    return Evidence(reason, certain and not overruled and at.turn.probability(cue.span) >= LIKELY)


def is_overruled(cue: Cue, at: Scene) -> bool:
    return bool(at.turn.find("request", range(cue.span.stop, at.span.start)))


@STANCES.rule
def in_a_question(at: Scene) -> Evidence | None:
    """As in "how much is a minivan?" and "is Friday cheaper?"."""
    cues = [*_cues(at, "question", at.clause), *_cues(at, "query", range(at.clause.start, at.span.stop))]
    return _strongest(by_cue(at, "question", cue) for cue in cues if not _asks_for_it(cue, at))


@STANCES.rule
def in_an_enquiry(at: Scene) -> Evidence | None:
    """As in "do you have a minivan?". Whoever asks so for a day or a time, at its own question, wants it."""
    is_wanted = at.semantics.is_open or (at.is_asked_for and at.mention.type in ("date", "time"))
    cues = [] if is_wanted else _cues(at, "enquiry", at.clause)
    return _strongest(by_cue(at, "question", cue, False) for cue in cues)


@STANCES.rule
def before_a_question(at: Scene) -> Evidence | None:
    """As in "the minivan, how much is that?"."""
    is_wanted = at.semantics.is_open or at.turn.find("request", at.before)
    is_followed = at.turn.find("question", range(at.after.stop, at.sentence.stop))
    return Evidence("question") if is_followed and not is_wanted else None


@STANCES.rule
def in_a_fixed_question(at: Scene) -> Evidence | None:
    """As Sunday is in "are you open on Sunday?", where the task has a fixed answer about its hours."""
    cues = at.turn.find("fixed_answer", at.clause)
    return _strongest(by_cue(at, "question" if cue.span.start in at.after else "answered", cue) for cue in cues)


@STANCES.rule
def with_a_condition(at: Scene) -> Evidence | None:
    """As in "if it's a minivan" and, less surely, "a minivan, as long as it's cheap"."""
    if not at.turn.find("condition", at.sentence):
        return None
    cues = _cues(at, "condition", range(at.clause.start, at.span.stop))
    return _strongest(by_cue(at, "condition", cue) for cue in cues) or Evidence("condition")


@STANCES.rule
def in_an_aside(at: Scene) -> Evidence | None:
    """As in "my sister lives in Boston"."""
    cues = _cues(at, "aside", at.clause)
    return _strongest(by_cue(at, "aside", cue, cue.span.start not in at.after) for cue in cues)


@STANCES.rule
def in_a_subordinate_clause(at: Scene) -> Evidence | None:
    """As in "the least I can pay"; or where the value only opens a question: "how much money did I spend"."""
    turn, span = at.turn, at.span
    if not at.semantics.is_open or at.mention.takes_several or at.mention.type != "list":
        return None
    clauses = (cue.span for cue in turn.find("relative_clause", at.before) if cue.span.stop == span.start)
    describes = any(turn.unexplained(range(clause.start - 1, clause.start)) for clause in clauses)
    return Evidence("aside") if describes or {span.start, span.stop} <= turn.questions else None


@STANCES.rule
def said_to_somebody_else(at: Scene) -> Evidence | None:
    """As in "honey, is it Friday?". What follows "hold on" is often said to somebody else too."""
    turn = at.turn
    calls = [cue.span.start for cue in turn.find("address", at.sentence)]
    is_addressed = any(turn.words(turn.clause(n)) == [n] and n not in turn.in_phrase for n in calls)
    waits = [each.span for each in turn.mentions if not each.slot and each.value == "wait"]
    goes_on = any(cue.span not in waits for cue in turn.find(("request", "amendment"), at.clause))
    is_on_hold = at.unknown and waits and not goes_on
    return Evidence("aside") if is_addressed or is_on_hold else None


@STANCES.rule
def a_participle(at: Scene) -> Evidence | None:
    """The words "I'm moving away" ask to move nothing."""
    mention = at.mention
    if not (mention.slot and mention.type == "list" and at.turn.follows("progressive", at.span)):
        return None
    word = at.turn.tokens[at.span.start].text.lower()
    is_listed = any(
        word in way.lower() for way in (str(mention.value), *mention.slot.values.get(str(mention.value), ()))
    )
    return Evidence("aside") if word.endswith(english()["asking_ending"]) and not is_listed else None


@STANCES.rule
def an_introduction(at: Scene) -> Evidence | None:
    """The words "this is Austin" name no city."""
    is_introduced = at.mention.type == "list" and at.turn.follows("introduction", at.span)
    return Evidence("in-passing", not at.semantics.is_open) if is_introduced else None


@STANCES.rule
def a_weak_value_in_an_aside(at: Scene) -> Evidence | None:
    """The words "my son is 7" hold no time of day, and the typed "my son is billy" no spelled name."""
    mention = at.mention
    is_one_word = mention.type == "spelling" and len(at.span) == 1 and at.turn.written(at.span).islower()
    is_aside = mention.reasons.get("aside") or mention.reasons.get("condition")
    return Evidence("in-passing", True) if is_aside and (mention.meaning.weak or is_one_word) else None


@STANCES.rule
def one_word_amid_much_talk(at: Scene) -> Evidence | None:
    """In a long answer to an open question, a lone word may be about something else."""
    mention, turn = at.mention, at.turn
    is_lone = len(mention.phrase) == 1 and (len(turn.values) == 1 or mention.type != "list")
    is_picked_out = is_lone and at.semantics.is_open and len(turn.unexplained(turn.whole)) >= MUCH_TALK
    return Evidence("unasked") if is_picked_out and not mention.takes_several else None


@STANCES.rule
def outside_any_phrase(at: Scene) -> Evidence | None:
    """An amount or a name that neither a phrase nor the question calls for."""
    meaning = at.mention.meaning
    is_doubtful = meaning.loose and (meaning.weak or at.unknown or at.mention.type == "name")
    return Evidence("unasked") if is_doubtful else None


@STANCES.rule
def a_past_date(at: Scene) -> Evidence | None:
    """As in "I booked it yesterday"."""
    mention, today = at.mention, at.semantics.context.today.isoformat()
    is_future = mention.slot and mention.type == "date" and mention.slot.prefer != "past"
    is_past = isinstance(mention.value, str) and mention.value < today
    return Evidence("aside") if is_future and is_past and not at.is_asked_for else None


@STANCES.rule
def a_weak_value_amid_unknown_words(at: Scene) -> Evidence | None:
    """The words "I have two dogs" hold no time of day."""
    mention, unknown = at.mention, at.unknown
    if not (mention.meaning.weak and unknown):
        return None
    is_astray = at.span.stop in unknown or not (mention.name in at.semantics.own or mention.meaning.loose)
    is_doubtful = is_astray or len(unknown) > 1 or at.span.start - 1 in unknown
    return Evidence("in-passing", is_astray) if is_doubtful else None


@STANCES.rule
def an_unasked_change(at: Scene) -> Evidence | None:
    """Another value for a slot that is filled, amid unknown words or said tentatively.

    If the value fits another slot too, one unknown word before it may be what points there, as a possessive does.
    """
    mention, turn = at.mention, at.turn
    if at.is_asked_for or at.semantics.known.get(mention.name, mention.value) == mention.value:
        return None
    wanted = _is_wanted(at)
    is_tentative = (mention.meaning.weak or turn.is_asked(at.span.start)) and not wanted
    is_doubtful = is_tentative or turn.find("hedge", at.clause) or len(at.unknown) >= (CHATTY if wanted else 1)
    is_doubtful = is_doubtful or (mention.meaning.contested and mention.phrase.start - 1 in at.unknown)
    return Evidence("unasked") if is_doubtful else None


@STANCES.rule
def an_unasked_value_amid_talk(at: Scene) -> Evidence | None:
    """A value for a slot of another question, amid many unknown words.

    It is expected if words of its own show its slot, as in "to Reno" and "3 people", and the turn answers the question.
    """
    mention, semantics = at.mention, at.semantics
    is_expected = at.is_asked_for or semantics.is_open or mention.name in semantics.own or _is_wanted(at)
    is_marked = len(mention.phrase) > len(mention.span) or not {"in", "unit"}.isdisjoint(at.tags)
    is_expected |= is_marked and any(each.name in semantics.asked and not each.reasons for each in at.turn.values)
    return Evidence("unasked") if len(at.unknown) >= CHATTY and not is_expected else None


def _is_wanted(at: Scene) -> bool:
    """Whether its clause asks for it, or it follows a no to the read-back."""
    opener, context = at.turn.mentions[0], at.semantics.context
    corrects = context.confirming and not context.subtask and (opener.name, opener.value) == (ANSWER, "no")
    return corrects or bool(at.turn.find(("request", "amendment"), at.clause))


def _cues(at: Scene, kind: str, tokens: range) -> list[Cue]:
    """The cues of a kind among these tokens, except those that are a part of "the first one you said"."""
    mention = at.mention
    return [cue for cue in at.turn.find(kind, tokens) if not (mention.position and cue.span.start in mention.phrase)]


def _asks_for_it(cue: Cue, at: Scene) -> bool:
    """At an open question, "which buses go to Reno?" asks for its values."""
    slots = {other.name for other in at.turn.values if other.span.start in at.clause}
    return at.semantics.is_open and (at.semantics.is_query or "asks_for" in cue.tags or len(slots) > 1)


def _strongest(found: Iterable[Evidence | None]) -> Evidence | None:
    return max(
        filter(None, found), key=lambda evidence: (evidence.certain, evidence.reason == "answered"), default=None
    )
