"""What the words around a value say against it: a refusal, a question, a condition, an aside, or unknown talk."""

from dialogue.base.english import english
from dialogue.understanding.acts import Reason
from dialogue.understanding.parsing.cues import REFUSING, Cue
from dialogue.understanding.parsing.fills import ANSWER
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import AMOUNTS
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.policy import LIKELY

REACH = 4  # unknown words between a refusal and its value; with more, it may be about something else
MUCH_TALK = 5  # unknown words in the answer to an open question, amid which a one-word phrase is doubted
CHATTY = 3  # unknown words in a clause, from which a value that nobody asked for is doubted

# The reason that each kind of cue gives, and whether that is certain: before the value in its clause, and after it.
_CUES: dict[str, tuple[Reason, bool, bool | None]] = {
    "question": ("question", True, True),
    "query": ("question", True, None),
    "enquiry": ("question", False, False),
    "condition": ("condition", True, False),
    "aside": ("aside", True, False),
}


def note_stances(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    for previous, mention in zip([None, *turn.values], turn.values, strict=False):
        stance = _Stance(mention, turn, semantics)
        stance.note_refusal(previous)
        stance.note_cues()
        stance.note_unknown_words()


class _Stance:
    def __init__(self, mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        self.mention, self.turn, self.semantics = mention, turn, semantics
        self.before, self.after = turn.before(mention.span), turn.after(mention.span)
        self.clause = range(self.before.start, self.after.stop)

    def _note(self, reason: Reason, cue: Cue, certain: bool = True) -> None:
        """A cue that was heard badly, or after which the caller asks for something, only raises a doubt."""
        overruled = self._is_overruled(cue)
        if not (overruled and self.semantics.is_open and reason in ("question", "aside")):
            self.mention.note(reason, certain and not overruled and self.turn.probability(cue.span) >= LIKELY)

    def _is_overruled(self, cue: Cue) -> bool:
        return bool(self.turn.find("request", range(cue.span.stop, self.mention.span.start)))

    def note_cues(self) -> None:
        mention, turn, is_open = self.mention, self.turn, self.semantics.is_open
        sentence = turn.sentence(mention.span.start)
        for cue in (
            cue for cue in turn.find(_CUES, self.clause) if not (mention.position and cue.span.start in mention.phrase)
        ):
            reason, *certain = _CUES[cue.kind]
            if (weight := certain[cue.span.start in self.after]) is not None and not (is_open and self._requests(cue)):
                self._note(reason, cue, weight)
        for cue in turn.find("fixed_answer", self.clause):
            self._note("question" if cue.span.start in self.after else "answered", cue)
        if is_open and not mention.takes_several and mention.type == "list" and self._is_subordinate():
            mention.note("aside")
        if turn.find("condition", sentence):
            mention.note("condition")
        is_wanted = is_open or turn.find("request", self.before)
        if turn.find("question", range(self.after.stop, sentence.stop)) and not is_wanted:
            mention.note("question")
        calls = [cue.span.start for cue in turn.find("address", sentence)]
        if any(turn.words(turn.clause(n)) == [n] and n not in turn.in_phrase for n in calls):
            mention.note("aside")
        if turn.unexplained(self.clause) and any(not each.slot and each.value == "wait" for each in turn.mentions):
            mention.note("aside")  # what follows "hold on" is often said to somebody else
        pronouns = (cue.span for cue in turn.find("pronoun_one", self.clause) if len(mention.span) == 1)
        if mention.type != "list" and any(mention.span.start == span[-1] == mention.phrase[-1] for span in pronouns):
            mention.note("in-passing", True)  # "that's the one"
        if mention.type == "list" and turn.follows("progressive", mention.span) and self._is_a_participle():
            mention.note("aside")  # "I'm moving away" asks to move nothing
        if mention.type == "list" and turn.follows("introduction", mention.span):
            mention.note("in-passing", not is_open)  # "this is Austin"
        bounds = turn.find("bound", self.before) if mention.type in (*AMOUNTS, "date", "time") else []
        if bounds and not turn.unexplained(range(bounds[-1].span.stop, mention.span.start)):
            mention.note("limit")
        if mention.meaning.weak and any(mention.reasons.get(reason) for reason in ("aside", "condition")):
            mention.note("in-passing", True)  # "my son is 7" is no time of day

    def _is_a_participle(self) -> bool:
        word, mention = self.turn.tokens[self.mention.span.start].text.lower(), self.mention
        ways = (str(mention.value), *(mention.slot.values.get(str(mention.value), ()) if mention.slot else ()))
        return word.endswith(english()["asking_ending"]) and not any(word in way.lower() for way in ways)

    def _is_subordinate(self) -> bool:
        """As in "the least I can pay"; or where it only opens a question: "how much money did I spend"."""
        turn, span = self.turn, self.mention.span
        clauses = (cue.span for cue in turn.find("relative_clause", self.before) if cue.span.stop == span.start)
        opens_question = span.start in turn.questions and span.stop in turn.questions
        return opens_question or any(turn.unexplained(range(clause.start - 1, clause.start)) for clause in clauses)

    def _requests(self, cue: Cue) -> bool:
        """Whether a question asks for its values, as "which buses go to Reno?" does."""
        if cue.kind in ("condition", "aside"):
            return False
        slots = {other.name for other in self.turn.values if other.span.start in self.clause}
        return self.semantics.is_query or cue.kind == "enquiry" or "asks_for" in cue.tags or len(slots) > 1

    def note_unknown_words(self) -> None:
        """They count against a weak value, one that was not asked for, and a change."""
        mention, turn, semantics = self.mention, self.turn, self.semantics
        unknown, span = turn.unexplained(self.clause), mention.span
        is_lone = len(mention.phrase) == 1 and (len(turn.values) == 1 or mention.type != "list")
        is_picked_out = is_lone and semantics.is_open and len(turn.unexplained(turn.whole)) >= MUCH_TALK
        if (is_picked_out and not mention.takes_several) or (
            mention.meaning.loose and (mention.meaning.weak or unknown or mention.type == "name")
        ):
            mention.note("unasked")
        is_future = mention.slot and mention.type == "date" and mention.slot.prefer != "past"
        is_past = is_future and isinstance(mention.value, str) and mention.value < semantics.context.today.isoformat()
        if is_past and mention.name not in semantics.asked:
            mention.note("aside")  # "I booked it yesterday"
        if mention.meaning.loose and turn.find("bound", self.before[-2:]):
            mention.note("in-passing", True)
        if mention.meaning.weak and unknown:
            is_astray = span.stop in unknown or not (mention.name in semantics.own or mention.meaning.loose)
            if is_astray or len(unknown) > 1 or span.start - 1 in unknown:
                mention.note("in-passing", is_astray)
        elif ("weak", "yes") in mention.tags and span.stop in unknown and turn.is_name(span.stop):
            mention.note("part")  # "on First Avenue"
        elif mention.name not in semantics.asked:
            wanted = bool(turn.find(("request", "amendment"), self.clause))
            if semantics.known.get(mention.name, mention.value) != mention.value:
                tentative = (mention.meaning.weak or turn.is_asked(span.start)) and not wanted
                doubtful = bool(tentative or turn.find("hedge", self.clause) or unknown[CHATTY - 1 if wanted else 0 :])
            else:
                doubtful = len(unknown) >= CHATTY and not (wanted or semantics.is_open or mention.name in semantics.own)
            if doubtful:
                mention.note("unasked")

    def note_refusal(self, previous: Mention | None) -> None:
        """A refusal governs the first value after it, the rest of that phrase, and the values listed with it."""
        mention, turn = self.mention, self.turn
        cues = turn.find(REFUSING, self.before)
        if cues and not (previous and previous.span.start >= cues[-1].span.stop):
            self._after(cues[-1], previous)
        elif previous and previous.is_refused and (previous.phrase == mention.phrase or self._is_listed_with(previous)):
            rest = range(previous.span.stop, turn.sentence(mention.span.start).stop)
            is_joined = not turn.tokens[previous.span.stop].is_punctuation or bool(turn.find("either", rest))
            if previous.phrase == mention.phrase or is_joined or mention.takes_several:
                mention.note("refused", is_joined or previous.phrase == mention.phrase)
        elif cues and cues[-1].kind != "exclusion" and not self._is_overruled(cues[-1]):
            mention.note("refused")
        else:
            self._by_what_follows()

    def _is_listed_with(self, previous: Mention) -> bool:
        """As in "no ham, olives or onions", and not in "no ham and with olives"."""
        between = range(previous.span.stop, self.mention.span.start)
        linking = {n for cue in self.turn.find(("both", "either", "list_link"), between) for n in cue.span}
        is_plain = set(self.turn.words(between)) <= linking and between.stop in self.turn.sentence(between.start)
        return previous.name == self.mention.name and is_plain and (bool(linking) or self.mention.takes_several)

    def _after(self, cue: Cue, previous: Mention | None) -> None:
        mention, turn, semantics = self.mention, self.turn, self.semantics
        between = range(cue.span.stop, mention.span.start)
        unknown = len(turn.unexplained(between))
        is_repair = "or_repair" in cue.tags and len(turn.words(between)) > unknown  # "no, I want", "no, in"
        if cue.kind != "exclusion":
            is_a_reason = (
                semantics.is_open or mention.type == "name"
            ) and not mention.takes_several  # "I can't find my card"
            self._note("refused", cue, unknown <= (0 if is_a_reason else REACH))
        elif turn.find("amendment", between) or unknown > 1 or is_repair:
            return
        elif "or_repair" not in cue.tags or mention.takes_several or semantics.holds(mention.name, mention.value):
            self._note("refused", cue)
        elif mention.type == "list":  # a bare "no" may also be the "no," of a correction
            is_plural = turn.written(mention.span).lower() == f"{mention.value}s".lower()
            if previous:
                corrects = previous.name == mention.name and not turn.find("contrast", self.before)
            else:
                corrects = mention.name in semantics.known or semantics.is_open or not semantics.own
            if is_plural or not (semantics.context.confirming and semantics.context.asking == mention.name):
                self._note("refused", cue, is_plural or not corrects)

    def _by_what_follows(self) -> None:
        """As in "compact is too small" and "Monday is not possible"."""
        mention, turn, semantics = self.mention, self.turn, self.semantics
        later = [other for other in turn.values if other.phrase.start >= mention.phrase.stop][:8]
        for cue in turn.find(("rejection", "refusal"), self.after):
            governs_later = any(other.span.start in range(cue.span.stop, self.after.stop) for other in later)
            if cue.kind == "rejection" or not governs_later:
                is_nearest = all(other.name == mention.name for other in later if other.span.start < cue.span.start)
                is_plain = cue.kind == "rejection" or "of_subject" in cue.tags
                if is_plain or not semantics.is_open:
                    is_a_complaint = semantics.is_open and turn.unexplained(self.clause)  # "my PIN isn't working"
                    self._note("refused", cue, is_nearest and is_plain and not is_a_complaint)
                return
        following = turn.clause(self.after.stop) if self.after.stop in turn.whole else range(0)
        if turn.find("rejection", following) and not (later and later[0].span.start < following.stop):
            mention.note("refused")
        # A "no, SUV" corrects nothing where nothing was offered, and a comma is easily misheard.
        opener, before = turn.mentions[0], range(mention.span.start)
        said_no = (opener.name, opener.value) == (ANSWER, "no") and turn.words(before) == list(opener.span)
        is_fresh = not semantics.context.confirming and mention.name not in semantics.context.filled
        if said_no and is_fresh and mention.type == "list" and mention.name in semantics.asked:
            mention.note("refused")
