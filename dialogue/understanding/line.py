"""A line of text with its phrases and cues, in clauses. Every position here is the number of a token."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dialogue.task.model import Slot, Task
from dialogue.understanding.cues import STANCES, Cue
from dialogue.understanding.fills import Meaning, Tagged, meaning_of
from dialogue.understanding.spelling_out import TextLattice
from recognizer.interface.meaning import Fill
from recognizer.lexicon.common import is_common
from recognizer.search.lattice import Word
from recognizer.sentence import Said, Sentence

_EXPLAINING = (*STANCES, "break", "amendment", "thanks", "small_word")
_HIDDEN_BY_FILLERS = ("removal", "refusal", "exclusion", "bound", "condition", "query", "introduction", "aside")


class Spot(NamedTuple):
    """A fill, and where it stands."""

    said: Said
    tokens: range  # of its own words
    phrase: range
    slot: Slot | None  # the task's slot to which it gives a value

    @property
    def fill(self) -> Fill:
        return self.said.fill

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.said.fill)

    @property
    def is_value(self) -> bool:
        """As opposed to a command, or a yes or no."""
        return self.slot is not None and self.slot.type != "yes_no"


class Line:
    """`sureness` tells how well the characters of a stretch were heard."""

    def __init__(
        self,
        task: Task,
        lattice: TextLattice,
        cues: Sequence[Cue],
        sentence: Sentence,
        sureness: Callable[[int, int], float],
    ) -> None:
        self.text, self.tokens = lattice.text, lattice.tokens
        self._task, self._sureness = task, sureness
        self._sources = [token.source for token in self.tokens]
        self.spots = self.spots_of(sentence)
        self.phrases = [self.place(phrase.words) for phrase in sentence.phrases]
        self._in_phrase = {
            self._token_at(word.start) + n
            for p in sentence.phrases
            for word in p.words
            for n in range(len(self.place([word])))
        }
        keys = [s.phrase for s in self.spots if s.is_value or isinstance(s.fill.slot, Tagged)]
        fillers = [phrase for phrase in self.phrases if phrase not in [spot.phrase for spot in self.spots]]
        values = {token for spot in self.spots if spot.is_value for token in spot.tokens}
        stops = [n for n in range(len(self.tokens)) if self._is_stop(n) and n not in values]
        self._sentences = [n + 1 for n in stops if self.tokens[n].text != ","]
        self._clauses = [n + 1 for n in stops]
        breaks = (cue for cue in cues if cue.kind in ("break", "contrast") and cue.first not in values)
        outer = [*keys, *(cue.tokens for cue in cues if cue.kind in ("neutral", "exclusion", "removal", "request"))]
        self._clauses += [cue.first for cue in breaks if not any(o.start < cue.first < o.stop for o in outer)]
        self._clauses.sort()
        self.all_cues = cues
        self.cues = self._counting([cue for cue in cues if not _is_hidden(cue, keys, fillers, self._in_phrase)])
        self._explained = self._in_phrase.union(*(cue.tokens for cue in self.cues if _explains(cue)))

    def spots_of(self, sentence: Sentence) -> list[Spot]:
        """In order, with the values that later ones replace."""
        spots = [
            Spot(said, self.place(said.words), self.place(said.phrase.words), self._task.slots.get(str(said.fill.slot)))
            for said in (*sentence.replaced, *sentence.said)
        ]
        return sorted(spots, key=lambda spot: spot.tokens.start)

    def place(self, words: Sequence[Word]) -> range:
        return range(self._token_at(words[0].start), self._token_at(words[-1].end - 1) + 1)

    def clause(self, token: int) -> range:
        return self._part(self._clauses, token)

    def sentence(self, token: int) -> range:
        return self._part(self._sentences, token)

    @property
    def whole(self) -> range:
        return range(len(self.tokens))

    def clauses(self) -> list[range]:
        return list(dict.fromkeys(map(self.clause, self.whole)))

    def find(self, kinds: str | Iterable[str], tokens: range) -> list[Cue]:
        """The cues of these kinds that start among those tokens."""
        wanted = {kinds} if isinstance(kinds, str) else set(kinds)
        return [cue for cue in self.cues if cue.kind in wanted and cue.first in tokens]

    def words(self, tokens: range) -> list[int]:
        return [n for n in tokens if self.tokens[n].matters]

    def unexplained(self, tokens: range) -> list[int]:
        """The words that are in no phrase and no cue."""
        return [n for n in self.words(tokens) if n not in self._explained]

    def in_phrase(self, token: int) -> bool:
        return token in self._in_phrase

    def characters(self, tokens: range) -> tuple[int, int]:
        last = self.tokens[tokens[-1]]
        return self.tokens[tokens[0]].at, last.at + len(last.text)

    def written(self, tokens: range) -> str:
        return self.text[slice(*self.characters(tokens))]

    def sureness(self, tokens: range) -> float:
        return self._sureness(*self.characters(tokens))

    def is_asked(self, tokens: range) -> bool:
        """Whether a question mark ends them."""
        return self.tokens[tokens[-1]].text == "?"

    def is_name(self, token: int) -> bool:
        """Whether a word is rare, or has a capital that its place does not call for."""
        text = self.tokens[token].text
        starts = token == self.words(self.sentence(token))[0]
        return len(text) > 1 and text[0].isalpha() and (not is_common(text) or (text.istitle() and not starts))

    def _token_at(self, vertex: int) -> int:
        return bisect_right(self._sources, vertex) - 1

    def _is_stop(self, number: int) -> bool:
        token = self.tokens[number]
        glued = self.text[token.at + 1 : token.at + 2].isdigit()
        return token.text in ",.?!;" and not glued

    def _part(self, starts: Sequence[int], token: int) -> range:
        after = bisect_right(starts, token)
        return range(starts[after - 1] if after else 0, starts[after] if after < len(starts) else len(self.tokens))

    def _counting(self, cues: Sequence[Cue]) -> list[Cue]:
        """Of the stances that overlap, the longest. A query counts only where a clause or an answer has just ended."""
        starts = {cue.end for cue in cues if cue.kind in ("break", "contrast", "hesitation")}
        starts |= {spot.phrase.stop for spot in self.spots if not spot.is_value}
        starts |= {
            cue.end
            for cue in cues
            if cue.kind == "small_word" and self._opens(cue.first) and cue.first in self._in_phrase
        }
        taken, kept = set[int](), [cue for cue in cues if cue.kind not in STANCES]
        stances = [cue for cue in cues if cue.kind in STANCES]
        for cue in sorted(
            stances,
            key=lambda c: (
                c.kind != "fixed_answer",
                c.kind == "query",
                c.first - c.end,
                STANCES.index(c.kind),
                -len(c.tags),
            ),
        ):
            opens = self._opens(cue.first) or cue.first in starts
            if taken.isdisjoint(cue.tokens) and (cue.kind != "query" or opens):
                taken.update(cue.tokens)
                kept.append(cue)
        return sorted(kept, key=lambda cue: cue.first)

    def _opens(self, token: int) -> bool:
        return not self.words(range(self.clause(token).start, token))


def _is_hidden(cue: Cue, keys: Sequence[range], fillers: Sequence[range], in_phrase: set[int]) -> bool:
    """The words of a key-phrase mean what the designer says, and those of a longer filler mean nothing."""
    if cue.kind not in STANCES or cue.kind in ("request", "fixed_answer"):
        return False
    if any(key.start <= cue.first < key.stop for key in keys) and cue.first in in_phrase:
        return True
    inside = (f for f in fillers if f.start <= cue.first and cue.end <= f.stop and f != cue.tokens)
    return cue.kind in _HIDDEN_BY_FILLERS and any(inside)


def _explains(cue: Cue) -> bool:
    return cue.kind in _EXPLAINING and not (cue.kind == "query" and "open" in cue.tags)
