"""A parsed turn: its mentions and cues, in clauses. Every position here is the number of a token."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from dialogue.slots.value import Value
from dialogue.task.model import Slot
from dialogue.understanding.acts import Reason
from dialogue.understanding.parsing.cues import STANCES, Cue
from dialogue.understanding.parsing.fills import TAG, Meaning
from dialogue.understanding.words.tokens import Token, written
from recognizer.grammar.parses import Tags
from recognizer.lexicon.common import is_common

_EXPLAINING = (*STANCES, "break", "amendment", "thanks", "small_word")
_HIDDEN_BY_FILLERS = ("removal", "refusal", "exclusion", "bound", "condition", "query", "introduction", "aside")


@dataclass(eq=False)
class Mention:
    """A value that was said for a slot; or a command, a yes or no, or another of the kinds in `fills`."""

    name: str  # of the slot, or of the kind
    slot: Slot | None
    meaning: Meaning
    value: Value
    tags: Tags
    span: range  # of its own words
    phrase: range
    probability: float  # that its words were heard rightly
    rivals: list[tuple[Value, float]] = field(default_factory=list)
    reasons: dict[Reason, bool] = field(default_factory=dict)  # what speaks against it, and whether that is certain
    rules: dict[str, Reason | None] = field(default_factory=dict)  # those that gave a reason, or changed its value
    settled: bool = False  # its value no longer follows from its tags
    position: int = 0  # among the values that were read out, if it was named so
    example: str | None = None  # the nearest of the task's, if it was found by its meaning

    @property
    def is_value(self) -> bool:
        """As opposed to a command, or a yes or no."""
        return self.slot is not None and self.slot.type != "yes_no"

    @property
    def type(self) -> str:
        return self.slot.type if self.slot else ""

    @property
    def takes_several(self) -> bool:
        return bool(self.slot and (self.slot.many or self.slot.group))

    @property
    def is_refused(self) -> bool:
        return self.reasons.get("refused", False)

    def note(self, reason: Reason, certain: bool = False, rule: str | None = None) -> None:
        self.reasons[reason] = self.reasons.get(reason, False) or certain
        if rule:
            self.rules[rule] = reason

    def clear(self) -> None:
        """Nothing speaks against it after all."""
        self.reasons, self.rules = {}, {}

    def settle(self, value: Value, rule: str | None = None) -> None:
        self.value, self.settled = value, True
        if rule:
            self.rules[rule] = None


class ParsedTurn:
    """`phrases` has the tokens of each phrase of the parse, fillers too. Any word would have done for `wild` ones."""

    def __init__(
        self,
        tokens: Sequence[Token],
        mentions: list[Mention],
        phrases: Sequence[Sequence[int]],
        cues: Sequence[Cue],
        wild: Iterable[int] = (),
    ) -> None:
        self.tokens, self.mentions, self.whole, self.wild = tokens, mentions, range(len(tokens)), set(wild)
        self.values = [mention for mention in mentions if mention.is_value]
        self.rival_tokens: Sequence[Token] = ()  # other hearings of some of the tokens
        self.by_meaning: list[Mention] = []  # these have no words of their own, so they are not among `mentions`
        self.in_phrase = {token for phrase in phrases for token in phrase}
        in_value = {token for mention in self.values for token in mention.span}
        keys = {mention.phrase for mention in mentions if mention.is_value or mention.name == TAG}
        pauses = {cue.span.start - 1 for cue in cues if self._ends_a_statement(cue)}
        stops = [n for n in self.whole if self._is_stop(n) and n not in in_value and n not in pauses]
        unbroken = [*keys, *(cue.span for cue in cues if cue.kind in ("neutral", "exclusion", "removal", "request"))]
        inner = in_value.union(*(span[1:] for span in unbroken))
        breaks = [cue.span.start for cue in cues if cue.kind in ("break", "contrast") and cue.span.start not in inner]
        self._sentences = [n + 1 for n in stops if tokens[n].text != ","]
        self._clauses = sorted([*(n + 1 for n in stops), *breaks])
        self.says_no = {cue.span.start for cue in cues if "or_repair" in cue.tags}
        self.questions = {cue.span.start for cue in cues if cue.kind in ("query", "question")}  # hidden ones too
        fillers = {range(p[0], p[-1] + 1) for p in phrases} - {mention.phrase for mention in mentions}
        self._cues: dict[str, list[Cue]] = defaultdict(list)
        self._explained = set(self.in_phrase)
        for cue in self._counting(cues, self.in_phrase & {token for key in keys for token in key}, fillers):
            self._cues[cue.kind].append(cue)
            self._explained.update(cue.span if cue.kind in _EXPLAINING and "open" not in cue.tags else ())
        self._unexplained = [n for n in self.words(self.whole) if n not in self._explained]

    def add(self, cue: Cue) -> None:
        insort(self._cues[cue.kind], cue, key=_start)

    def insert(self, mention: Mention) -> None:
        """Adds one whose words were in no phrase."""
        insort(self.mentions, mention, key=lambda each: each.span.start)
        self.in_phrase.update(mention.span)
        self._unexplained = [n for n in self._unexplained if n not in mention.span]

    def clause(self, token: int) -> range:
        return self._part(self._clauses, token)

    def sentence(self, token: int) -> range:
        return self._part(self._sentences, token)

    def clauses(self) -> list[range]:
        return list(dict.fromkeys(map(self.clause, self.whole)))

    def before(self, span: range) -> range:
        """The rest of its clause."""
        return range(self.clause(span.start).start, span.start)

    def after(self, span: range) -> range:
        return range(span.stop, self.clause(span[-1]).stop)

    def find(self, kinds: str | Iterable[str], tokens: range | None = None) -> list[Cue]:
        """The cues of these kinds that start among those tokens, or anywhere; in order."""
        tokens, found = self.whole if tokens is None else tokens, []
        for cues in (self._cues[kind] for kind in ([kinds] if isinstance(kinds, str) else kinds)):
            found += cues[bisect_left(cues, tokens.start, key=_start) : bisect_left(cues, tokens.stop, key=_start)]
        return sorted(found, key=_start)

    def follows(self, kind: str, span: range) -> bool:
        return any(cue.span.stop == span.start for cue in self.find(kind, self.before(span)))

    def words(self, tokens: range) -> list[int]:
        return [n for n in tokens if n in self.whole and not self.tokens[n].is_punctuation]

    def unexplained(self, tokens: range) -> list[int]:
        """The words that are in no phrase and no cue."""
        first, end = (bisect_left(self._unexplained, n) for n in (tokens.start, tokens.stop))
        return self._unexplained[first:end]

    def written(self, tokens: range) -> str:
        return written(self.tokens[tokens.start : tokens.stop])

    def probability(self, tokens: range) -> float:
        return min(self.tokens[n].probability for n in tokens)

    def is_asked(self, token: int) -> bool:
        """Whether a question mark ends its clause."""
        return self.tokens[self.clause(token)[-1]].text == "?"

    def is_amendment(self, between: range) -> bool:
        """Whether the caller takes back what was said before these tokens."""
        return bool(self.find("amendment", between)) or not self.says_no.isdisjoint(between)

    def is_name(self, token: int) -> bool:
        """Whether a word is rare, or has a capital that its place does not call for."""
        text, starts = self.tokens[token].text, not self.words(range(self.sentence(token).start, token)[-3:])
        return len(text) > 1 and text[0].isalpha() and (not is_common(text) or (text.istitle() and not starts))

    def _is_stop(self, n: int) -> bool:
        in_a_number = n + 1 in self.whole and not self.tokens[n + 1].spaced and self.tokens[n + 1].text[0].isdigit()
        return self.tokens[n].text in ",.?!;" and not in_a_number

    def _ends_a_statement(self, cue: Cue) -> bool:
        """Whether it only looks like a question, after a comma where the caller paused: "my son, is seven"."""
        start, stop = cue.span.start, cue.span.stop
        if not (cue.kind == "query" and "open" in cue.tags and start and self.tokens[start - 1].text == ","):
            return False
        return stop == len(self.tokens) or self.tokens[stop].text == "."

    def _part(self, starts: Sequence[int], token: int) -> range:
        after = bisect_right(starts, token)
        return range(starts[after - 1] if after else 0, starts[after] if after < len(starts) else len(self.tokens))

    def _counting(self, cues: Sequence[Cue], in_key_phrase: set[int], fillers: set[range]) -> list[Cue]:
        """The words of a key-phrase mean what the designer says, and those of a longer filler mean nothing.

        Of the other stances that overlap, the longest counts; a query only where a clause or an answer has just ended.
        """
        filler_at = {token: filler for filler in fillers for token in filler}
        starts = {cue.span.stop for cue in cues if cue.kind in ("break", "contrast", "hesitation")}
        starts |= {mention.phrase.stop for mention in self.mentions if not mention.is_value}
        starts |= {filler.stop for filler in fillers if not self.words(self.before(filler)[-3:])}

        def rank(cue: Cue) -> tuple[int, ...]:
            kind = cue.kind
            return kind != "fixed_answer", kind == "query", -len(cue.span), STANCES.index(kind), -len(cue.tags)

        taken, kept = set[int](), [cue for cue in cues if cue.kind not in STANCES]
        for cue in sorted((cue for cue in cues if cue.kind in STANCES), key=rank):
            first, filler = cue.span.start, filler_at.get(cue.span.start, cue.span)
            hidden = first in in_key_phrase and cue.kind not in ("request", "fixed_answer")
            hidden |= cue.kind in _HIDDEN_BY_FILLERS and filler != cue.span and cue.span.stop <= filler.stop
            hidden |= cue.kind == "query" and first not in starts and bool(self.words(self.before(cue.span)[-3:]))
            if not hidden and taken.isdisjoint(cue.span):
                taken.update(cue.span)
                kept.append(cue)
        return sorted(kept, key=_start)


def _start(cue: Cue) -> int:
    return cue.span.start
