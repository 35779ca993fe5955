"""Whether a command, or a yes or no, is meant as it stands. What cannot be undone needs a whole turn."""

from functools import reduce

from dialogue.understanding.parsing.cues import ASKING, REFUSING
from dialogue.understanding.parsing.fills import ANSWER, CHOICE, COMMAND, ITEM, LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import IRREVOCABLE, TurnSemantics
from dialogue.understanding.policy import LIKELY, heard_twice
from dialogue.understanding.rules.agreement import asks_to, is_the_request, label_words, left_over
from dialogue.understanding.rules.stance import CHATTY


def note_answers(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """Notes each as said in passing, or as hedged: then it is heard, and nothing is saved or thrown away on it."""
    for mention in turn.mentions:
        answer = _Answer(mention, turn, semantics)
        if mention.name == COMMAND:
            idle, hedged = answer.command()
        elif mention.name in (LABEL, CHOICE):
            idle, hedged = answer.label(), False
        elif mention.name == ANSWER or mention.type == "yes_no":
            idle, hedged = answer.yes() if mention.value == "yes" else answer.no()
        else:
            idle = hedged = False
        if not mention.slot and mention.name in (COMMAND, ANSWER, LABEL, ITEM) and mention.probability < LIKELY:
            mention.note("not-heard-well", True)
        if idle or hedged:
            mention.note("in-passing" if idle else "hedged", idle)
    if semantics.context.final:
        _note_last_yes(turn, semantics)
    elif semantics.context.confirming and any(each.value == "yes" for each in turn.mentions):
        for echo in _echoes(turn, semantics):
            echo.note("in-passing", True)


def _echoes(turn: ParsedTurn, semantics: TurnSemantics) -> list[Mention]:
    """Each "cancel it" that only repeats what the form or the question is about."""
    cancels = [
        each for each in turn.mentions if (each.name, each.value) == (COMMAND, "cancel") and each.probability >= LIKELY
    ]
    said = [
        each for each in cancels if "cancel" in turn.written(each.span).lower() and not each.reasons.get("in-passing")
    ]
    return said if said and (asks_to("cancel", semantics.context.said) or is_the_request("cancel", semantics)) else []


def _note_last_yes(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """A yes that cannot be undone stands if all of its turn is accounted for, and is hedged otherwise.

    Where the form itself is a cancellation, "cancel it" may be such a yes. It then discards nothing.
    """
    talk = [mention for mention in turn.mentions if not mention.is_value and mention.probability >= LIKELY]
    yeses = [mention for mention in talk if mention.value == "yes"]
    is_asked_for = asks_to("cancel", semantics.context.said)
    echoes = _echoes(turn, semantics)
    if echoes and not any(mention.value in ("yes", "no") for mention in talk):
        yeses, echoes[0].name = echoes[:1], ANSWER
        yeses[0].settle("yes")
        if not is_asked_for:
            return yeses[0].note("hedged")
    if not yeses:
        return None
    closing = [each for each in talk if each not in yeses and {("remark", "done"), ("parting", "yes")} & set(each.tags)]
    answers = [*yeses, *echoes, *closing]
    others = [each for each in talk if each not in answers and not each.reasons.get("in-passing")]
    is_plain = any(_Answer(yes, turn, semantics).is_plain_yes() for yes in yeses)
    if is_plain and not others and not left_over(turn, semantics, answers):
        best = max(yeses, key=lambda yes: yes.probability)
        best.reasons.clear()
        best.probability = reduce(heard_twice, _hearings(turn, yeses))
        beside = [mention for mention in answers if mention is not best]
    else:
        meant = [yes for yes in yeses if not _Answer(yes, turn, semantics).is_no_answer()]
        for yes in meant:
            yes.reasons = {"hedged": False}
        beside = [each for each in talk if meant and each.name == COMMAND and each.value in IRREVOCABLE]
        beside += [yes for yes in yeses if yes not in meant]
    for mention in beside:
        mention.note("in-passing", True)
    return None


def _hearings(turn: ParsedTurn, yeses: list[Mention]) -> list[float]:
    """The probability of each yes in the turn. A word of praise beside them is one more."""
    said = {n for yes in yeses for n in yes.span}
    praise = [cue.span for cue in turn.find("approval") if said.isdisjoint(cue.span)]
    return [*(yes.probability for yes in yeses), *map(turn.probability, praise[:1])]


class _Answer:
    def __init__(self, mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        self.mention, self.turn, self.tags, phrase = mention, turn, dict(mention.tags), mention.phrase
        self._semantics = semantics
        self.before, after = turn.before(phrase), turn.after(phrase)
        # A question or a request that follows is a clause of its own, with a comma or without.
        ends = [cue.span.start for cue in turn.find((*ASKING, "request"), after)]
        self.after = range(phrase.stop, min([after.stop, *ends]))
        self.clause = range(self.before.start, after.stop)

    def _others(self, *kinds: str, among: range | None = None) -> bool:
        return any(cue.span.start not in self.mention.phrase for cue in self.turn.find(kinds, among))

    def _said(self, answer: str, earlier: bool = True) -> list[Mention]:
        """The turn's other yeses, or its noes."""
        others = (other for other in self.turn.mentions if not other.is_value and other.value == answer)
        return [other for other in others if (other.span.start - self.mention.span.start) * (-1 if earlier else 1) > 0]

    def _asks(self) -> bool:
        """Whether the rest of the turn holds a question. The "do that" of a yes is none."""
        in_a_yes = {n for each in self.turn.mentions if each.value == "yes" for n in each.phrase}
        cues = (cue for cue in self.turn.find(ASKING) if cue.span.start not in in_a_yes)
        return any(cues) or any(token.text == "?" for token in self.turn.tokens)

    def _is_governed(self) -> bool:
        """By a refusal, a question, a condition or somebody else's words. A bare "no" before it is an answer itself."""
        cues = self.turn.find((*REFUSING, *ASKING, "condition", "aside"), self.before)
        return any("or_repair" not in cue.tags and self.turn.probability(cue.span) >= LIKELY for cue in cues)

    def _is_hedged(self) -> bool:
        turn, phrase = self.turn, self.mention.phrase
        reserved = self._others("contrast", "condition", "partly") or "unsure" in self.tags
        amended = self._others("amendment", among=turn.whole[phrase.stop :])
        calls = [cue.span.start for cue in turn.find("address", turn.sentence(phrase.start))]
        to_another = any(n not in turn.in_phrase and not turn.find("small_word", range(n - 1, n)) for n in calls)
        return reserved or amended or to_another or self._others("hedge", "aside", *REFUSING, among=self.clause)

    def _asks_idly(self) -> bool:
        """As in "can I cancel later?", where the phrase itself begins a question that goes on."""
        turn, phrase = self.turn, self.mention.phrase
        rest = range(phrase.stop, turn.sentence(phrase[-1]).stop)
        asks = turn.is_asked(phrase.start) or bool(turn.find("query", phrase[:1]))
        return asks and bool(turn.unexplained(self.clause) or turn.find(("condition", "bound"), rest))

    def label(self) -> bool:
        turn = self.turn
        is_chat = self.mention.meaning.weak and bool(turn.unexplained(self.clause) or turn.is_asked(self.clause.start))
        return "waived" not in self.tags and (is_chat or self._is_governed() or self._asks_idly())

    def command(self) -> tuple[bool, bool]:
        mention, turn = self.mention, self.turn
        unknown = len(turn.unexplained(self.clause))
        if mention.value not in IRREVOCABLE:
            is_chat = mention.meaning.weak and unknown >= (CHATTY if mention.value in ("agent", "wait") else 1)
            is_not_alone = "alone" in self.tags and turn.words(self.clause) != turn.words(mention.phrase)
            return is_chat or is_not_alone or self._is_governed(), False
        asks = turn.is_asked(mention.phrase[-1]) or turn.find("query", mention.phrase) or turn.find("bound", self.after)
        idle = self._is_governed() or self._asks_idly() or (mention.meaning.weak and unknown >= CHATTY)
        talk = [other for other in turn.mentions if not other.is_value and other.value in ("no", mention.value)]
        values = {n for other in turn.values for n in other.phrase} if mention.value == "start-over" else set()
        said_yes = any(("grade", "acknowledgement") not in each.tags for each in self._said("yes"))
        is_whole = values.issuperset(left_over(turn, self._semantics, talk))
        return idle, bool(asks or said_yes) or "unsure" in self.tags or not is_whole

    def is_plain_yes(self) -> bool:
        """Whether it can be meant as an answer: "yes?" asks, and "okay, bye" may only take leave."""
        turn, asks = self.turn, self._asks()
        ends_in_a_question = turn.is_asked(self.mention.phrase[-1]) and self.after.stop == self.clause.stop
        parts = any(("parting", "yes") in each.tags for each in turn.mentions if each.name == COMMAND)
        only_opens = self.tags.get("grade") == "acknowledgement" and (asks or parts)
        return not (only_opens or ends_in_a_question or "unsure" in self.tags)

    def is_no_answer(self) -> bool:
        """Whether a yes is said to somebody else, or of something else, or only leads up to another answer."""
        turn = self.turn
        calls = [cue for cue in turn.find("address") if cue.span.start not in turn.in_phrase]
        leads_up = self._asks() or any(not each.is_value and each.value == "wait" for each in turn.mentions)
        is_weak = self.tags.get("grade", "plain") != "plain"
        is_astray = bool(calls) or self._is_governed() or self._praises_something_else()
        return is_astray or (is_weak and bool(leads_up or self._said("no")))

    def _praises_something_else(self) -> bool:
        """As "the weather is lovely" does, and "that time is fine" does not."""
        subject = {self.turn.tokens[n].text.lower() for n in self.turn.wild.intersection(self.mention.phrase)}
        return "names" in self.tags and not subject <= label_words(self._semantics)

    def no(self) -> tuple[bool, bool]:
        mention, turn = self.mention, self.turn
        before, after = turn.unexplained(self.before), turn.unexplained(self.after)
        is_determiner = mention.span[-1] in turn.says_no and bool(turn.words(self.after))  # "no pets"
        refuses = not mention.slot and any(other.is_refused and other.span.start in self.after for other in turn.values)
        said_yes = any(("grade", "acknowledgement") not in other.tags for other in self._said("yes"))
        idle = refuses or bool((said_yes and (is_determiner or after)) or turn.find(("aside", *ASKING), self.before))
        unclean = bool(before or after) and not (mention.slot and is_determiner and not before)
        return idle, said_yes or unclean or "unsure" in self.tags

    def yes(self) -> tuple[bool, bool]:
        turn, grade = self.turn, self.tags.get("grade", "plain")
        before, after = len(turn.unexplained(self.before)), len(turn.unexplained(self.after))
        said_no = bool(self._said("no"))
        ends_in_a_question = turn.is_asked(self.mention.phrase[-1]) and self.after.stop == self.clause.stop
        idle = self._is_governed() or before > (grade == "plain") or self._praises_something_else()
        hedged = said_no or ends_in_a_question or bool(before or after) or self._is_hedged()
        if grade != "plain":  # "that's right" and "sure" are also said for other ends
            changes = self._others("amendment", "rejection", "change_request", "partly")
            idle |= said_no or changes or ends_in_a_question or after > (grade == "approval")
        if grade == "acknowledgement":  # "okay" may only open a sentence
            goes_on = self._said("no", earlier=False) or any(other.value == "wait" for other in turn.mentions)
            idle |= self._asks() or bool(goes_on or turn.find((*REFUSING, "aside")))
            unknown = turn.unexplained(turn.whole)
            if len(unknown) > 1 or any(turn.tokens[n].is_unclear for n in unknown):
                return idle or bool(left_over(turn, self._semantics, [self.mention])[1:]), True
        return idle, hedged
