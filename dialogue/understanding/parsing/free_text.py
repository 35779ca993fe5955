"""Where free text begins and ends in a turn, and whether the turn has any.

The grammar lets it stand for any stretch. Of the phrases that result, those are ruled out that begin or end in the
middle of the text, or whose text is a command, a question or a correction. The best of the others is the turn's text.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import dropwhile
from typing import NamedTuple, TypeVar

from dialogue.base.english import english
from dialogue.understanding.parsing.cues import ASKING, Cue
from dialogue.understanding.parsing.fills import ANSWER, COMMAND, LABEL, Meaning
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.words.figures import is_number_word
from dialogue.understanding.words.normalization import ends_sentence
from dialogue.understanding.words.open_words import OpenWord
from dialogue.understanding.words.tokens import Token, written
from recognizer.lexicon.common import is_common

FREE_TEXT = "anytext"  # what it is for the grammar
REACH = 30  # tokens from the turn's start within which text may begin, and from its end within which it may end
LONGEST_PLAIN_NAME = 4  # words of a name that has no capitals
_EXPLAINING = ("request", "small_word", "amendment", "break", "thanks", "text_edge", "infinitive", "subject", "neutral")

T = TypeVar("T")


class Part(NamedTuple):
    """A value, a command or an answer in a phrase."""

    slot: str
    meaning: Meaning
    span: range


class Placed(NamedTuple):
    """A phrase among the turn's tokens. A filler has no parts."""

    span: range
    parts: tuple[Part, ...]
    words: tuple[str, ...]


def as_typed(tokens: Sequence[Token]) -> str:
    """The text without the quotes around it and the punctuation after it. The dot of ".5 mg" stays."""
    text = written(tokens).rstrip(" .,;")
    return text[1:-1].rstrip(".,") if re.fullmatch('["\u201c][^"\u201c]*["\u201d]', text) else text


class TextFinder:
    """`others` are the turn's phrases that have no free text."""

    def __init__(
        self, tokens: Sequence[Token], cues: Sequence[Cue], others: Iterable[Placed], semantics: TurnSemantics
    ) -> None:
        self._tokens, self._semantics, self._slots = tokens, semantics, semantics.task.slots
        self._cues = defaultdict[str, list[range]](list)
        for cue in cues:
            self._cues[cue.kind].append(cue.span)
        self._others = list(others)
        self._values = [each for each in self._others if any(part.slot in self._slots for part in each.parts)]
        self._explained = {n for n, token in enumerate(tokens) if token.is_punctuation}
        self._explained.update(*(each.span for each in self._others), *self._spans(*_EXPLAINING))
        self._sentence_ends = [n for n in range(len(tokens)) if self._ends_sentence(n)] + [len(tokens)]
        self._openings = self._find_openings()

    def open_words(self) -> Iterator[OpenWord]:
        tokens, size = self._tokens, len(self._tokens)
        ends = [end for end in range(max(size - REACH, 1), size) if tokens[end].spaced or self._is_closing_sign(end)]
        for start in (n for n in range(min(size, REACH)) if self._may_begin(n)):
            yield from (OpenWord(range(start, end), FREE_TEXT) for end in (*ends, size) if end > start)
        yield from (OpenWord(span[-1:], "to") for span in self._spans("as_to"))

    def best(self, phrases: Mapping[Placed, T]) -> tuple[T, bool] | None:
        """The phrase that holds the turn's text, and whether its bounds are clear enough to need no confirmation."""
        good = [phrase for phrase in phrases if self._begins_well(phrase) and self._ends_well(phrase)]
        best = max(good, key=self._merit, default=None)
        if best is None or not self._is_text(best):
            return None
        return phrases[best], self._is_sure(best)

    def _texts(self, phrase: Placed) -> list[Part]:
        return [part for part in phrase.parts if part.slot in self._slots and self._slots[part.slot].type == "text"]

    def _lead(self, phrase: Placed) -> Sequence[str]:
        """The template's words before its first text."""
        return phrase.words[: phrase.words.index(FREE_TEXT)]

    def _merit(self, phrase: Placed) -> tuple[int, ...]:
        """The slot that was asked for comes first, then more of a template's own words, and then the shorter text."""
        text, lead = self._texts(phrase)[0], self._lead(phrase)
        own_words = sum(word != FREE_TEXT for word in phrase.words)
        start = -text.span.start if lead else text.span.start
        is_asked = text.slot in self._semantics.asked
        is_answer = is_asked and not self._has_no(text.span.start)
        return len(self._texts(phrase)), is_answer, own_words, is_asked, start, -text.span.stop

    def _begins_well(self, phrase: Placed) -> bool:
        text, lead, start = self._texts(phrase)[0], self._lead(phrase), phrase.span.start
        is_own = text.slot in self._semantics.own | self._semantics.asked
        if not lead:
            is_closed = phrase.words[-1] != FREE_TEXT  # by words of the template
            is_led = any(span.stop == start for span in self._spans("text_lead") if self._opens(span.start))
            is_correction = not self._semantics.context.confirming or self._has_no(start)
            return (is_own or is_closed) and is_correction and (self._opens(start) or is_led)
        if any(span.stop == text.span.start for span in self._spans("infinitive")):
            return False
        is_answer = is_own and self._opens(start) and (not self._semantics.context.confirming or self._has_no(start))
        if self._starts(text.span.start, "no_text") and not is_answer:
            return False
        if is_answer or (self._opens(start) and self._is_labelled(phrase)):
            return True
        is_telling = any(word not in _small_words() for word in lead)
        is_own &= not self._semantics.context.confirming or self._has_no(start)
        if is_own and (is_telling or (self._is_carried(start) and not self._takes_sentences(text))):
            return True
        if any(
            each.span.start in (start, text.span.start) and each.span.stop >= text.span.stop for each in self._values
        ):
            return False  # "change it to Friday"
        is_noun = is_telling and self._starts(text.span.start, "definite", "indefinite")
        return (
            self._is_labelled(phrase) or ((is_telling or self._is_carried(start)) and self._is_named(text)) or is_noun
        )

    def _ends_well(self, phrase: Placed) -> bool:
        """What follows must be another slot's phrase, a courtesy, or a new thought after a sentence of the template."""
        text, end = self._texts(phrase)[-1], phrase.span.stop
        rest = self._words(end, len(self._tokens))
        if not self._words(text.span.start, text.span.stop) or self._tokens[text.span.stop - 1].text in "#-/&":
            return False
        if not rest:
            return end == len(self._tokens) or written(self._tokens[end:]) in (".", ",") or self._is_carrier(phrase)
        sentence = self._words(rest[0], self._sentence_end(rest[0]))
        is_apart = any(token.text in ",.?!;" for token in self._tokens[end : rest[0]]) or self._starts(
            end, "new_thought"
        )
        if phrase.words[-1] != FREE_TEXT or self._is_courtesy(rest, is_apart or self._is_carrier(phrase)):
            return True
        is_volunteered = text.slot not in self._semantics.asked
        if self._is_carrier(phrase) and not self._takes_sentences(text) and self._sentence_end(end) < rest[0]:
            return True
        if is_volunteered and (self._starts(rest[0], "new_thought") or self._sentence_end(end) < rest[0]):
            return True
        values = [each for each in self._values if each.span.start in sentence and self._may_follow(each, phrase)]
        if rest[0] > end and not is_apart:  # "Oak Road # 4"
            return False
        if is_apart and not self._takes_sentences(text):
            is_thought = self._starts(end, "new_thought") or self._starts(rest[0], "new_thought", "both")
            is_clear = any(map(self._is_clear, values)) or (bool(values) and not self._unexplained(sentence))
            return is_clear and (is_thought or not self._is_named_at(rest[0]) or values[0].span.start == rest[0])
        return any(each.span.start == rest[0] and self._is_clear(each) for each in values) and not self._unexplained(
            sentence
        )

    def _is_text(self, phrase: Placed) -> bool:
        """Whether words can be free text, and are no command, question or correction of something else."""
        text = self._texts(phrase)[0]
        start, words = text.span.start, self._words(text.span.start, text.span.stop)
        talk = [each for each in self._others if any(part.slot in (COMMAND, ANSWER, LABEL) for part in each.parts)]
        talk = [each for each in talk if each.span.start in range(phrase.span.start, text.span.stop)]
        idle = [*(each.span for each in talk), *self._spans("hedge", "hesitation", "thanks", "amendment")]
        if any(span.start <= start and span.stop > words[-1] for span in idle):
            return False
        if any(word not in _small_words() for word in self._lead(phrase)) or self._is_carrier(phrase):
            return not any(span.start <= start < span.stop for span in self._spans("fixed_answer"))
        commands = [part for each in talk for part in each.parts if part.slot == COMMAND]
        if commands and not self._unexplained(words, besides=self._values):
            return False
        if any(
            part.meaning.value == "wait" and not part.meaning.weak and part.span.start == start for part in commands
        ):
            return False
        if self._takes_sentences(text):
            return not self._starts(start, "fixed_answer")
        is_asking = self._starts(start, "query", "question", "enquiry") or self._tokens[-1].text == "?"
        if self._spans("fixed_answer") or (is_asking and not self._is_named_at(start) and self._spans(*ASKING)):
            return False
        is_amended = any(span.start <= start for span in self._spans("amendment"))
        inside = [each for each in self._values if each.span.start in text.span]
        if inside and (is_amended or any(map(self._is_clear, inside)) or self._starts(start, "request")):
            return bool(self._unexplained(words)) and (not is_amended or self._is_named(text))
        return not (is_amended and self._starts(start, "no_text"))

    def _is_sure(self, phrase: Placed) -> bool:
        """A name or an address that a sentence leads up to, and that does not run on."""
        text = self._texts(phrase)[0]
        before = self._words(max([0, *(n for n in self._sentence_ends if n < text.span.start)]), phrase.span.start)
        is_expected = text.slot in self._semantics.asked or any(w not in _small_words() for w in self._lead(phrase))
        inside = range(text.span.start, text.span.stop - 1)
        runs_on = any(self._starts(n, "new_thought", "request") or n in self._sentence_ends for n in inside)
        is_led = self._is_carrier(phrase) and (is_expected or len(self._unexplained(before)) < 2)
        is_closed = phrase.words[-1] != FREE_TEXT  # by words of the template
        is_plain = self._is_named(text) and (is_closed or self._keeps_its_style(text)) and not runs_on
        return is_led and is_plain and not self._takes_sentences(text)

    def _keeps_its_style(self, text: Part) -> bool:
        """Whether no small word follows its capitals: "Dana Wu by adding" and "Dana Wu to 8" go on past the name."""
        words = [self._tokens[n].text for n in self._words(text.span.start, text.span.stop) if self._tokens[n].spaced]
        return not any(word.islower() for word in dropwhile(lambda word: not word[0].isupper(), words))

    def _is_carrier(self, phrase: Placed) -> bool:
        """Whether a sentence leads up to the text, and not only an "it's"."""
        start = self._texts(phrase)[0].span.start
        is_led = bool(self._lead(phrase)) or any(span.stop == start for span in self._spans("text_lead"))
        return is_led and len(self._words(0, start)) > 1

    def _is_labelled(self, phrase: Placed) -> bool:
        slot = self._slots[self._texts(phrase)[0].slot]
        return not {*slot.label.lower().split()[-1:], slot.name.split("_")[-1]}.isdisjoint(self._lead(phrase))

    def _is_carried(self, start: int) -> bool:
        """Whether the words before are the caller's own sentence, and not the start of the text: "Road to Hana"."""
        spans = self._spans("request", "subject", "amendment", "query")
        return any(span.start < start for span in spans) or not self._unexplained(range(start))

    def _find_openings(self) -> set[int]:
        """The tokens before which come only a yes or no, fillers and whole phrases of other slots."""
        reached = {0}
        edges = {span for span in self._spans("text_edge", "amendment") if self._is_set_apart(span)}
        edges |= {*self._spans("hesitation")} | {each.span for each in self._others if self._stands_first(each)}
        for n in range(min(len(self._tokens), REACH)):
            if n in reached:
                reached.update(
                    [n + 1] if self._tokens[n].is_punctuation else [], (s.stop for s in edges if s.start == n)
                )
        return reached

    def _opens(self, start: int) -> bool:
        return start in self._openings

    def _stands_first(self, other: Placed) -> bool:
        if not other.parts:
            return self._is_set_apart(other.span) or self._semantics.is_own_filler(other.words)
        if any(part.slot == ANSWER for part in other.parts) and self._semantics.context.confirming:
            return True
        is_talk = all(part.slot == ANSWER or part.meaning.value == "wait" for part in other.parts)
        return self._is_set_apart(other.span) and (is_talk or self._is_clear(other) or self._is_a_word_of_a_list(other))

    def _is_a_word_of_a_list(self, other: Placed) -> bool:
        slots = [self._slots.get(part.slot) for part in other.parts]
        return all(slot and slot.type == "list" and slot.name not in self._semantics.context.filled for slot in slots)

    def _has_no(self, start: int) -> bool:
        noes = [p.span for each in self._others for p in each.parts if (p.slot, p.meaning.value) == (ANSWER, "no")]
        return any(span.start == 0 and span.stop <= start for span in (*noes, *self._spans("amendment")))

    def _is_courtesy(self, rest: Sequence[int], is_apart: bool) -> bool:
        """Whether the words are only a "please" or the like, or the designer's fillers."""
        fillers = [each.span for each in self._others if not each.parts and self._semantics.is_own_filler(each.words)]
        fillers += self._spans("text_edge") if is_apart else self._spans("courtesy")
        return set(rest) <= {n for span in fillers if span.start >= rest[0] for n in span}

    def _may_follow(self, other: Placed, phrase: Placed) -> bool:
        """In plain text, the words of a slot that is filled already are no correction of it."""
        is_new = all(part.slot not in self._semantics.context.filled for part in other.parts)
        return all(isinstance(part.meaning.value, str) for part in other.parts) and (is_new or self._is_carrier(phrase))

    def _is_clear(self, other: Placed) -> bool:
        """Whether a phrase has words beside its values, as "for two" has. A bare "2" may be that of "Suite 2"."""
        return other in self._values and len(other.span) > sum(len(part.span) for part in other.parts)

    def _takes_sentences(self, text: Part) -> bool:
        slot = self._slots[text.slot]
        return bool(re.search(english()["message_labels"], f"{slot.name} {slot.label}".lower()))

    def _is_named(self, text: Part) -> bool:
        start = text.span.start
        has_article = self._tokens[start].text.lower() in english()["articles"] and len(text.span) > 1
        is_a_number = self._tokens[start].kind == "numeral" or is_number_word(self._tokens[start].text)
        words = self._words(start, text.span.stop)
        if is_a_number:
            return len(words) > 1
        is_a_plain_word = self._tokens[start + has_article].text.islower()
        return self._is_named_at(start + has_article) and not (is_a_plain_word and self._would_have_a_capital(start))

    def _would_have_a_capital(self, start: int) -> bool:
        """Whether a name would have had a capital, or the words are too many for one: "to proceed and tell me"."""
        has_case = any(token.text.istitle() and len(token.text) > 1 for token in self._tokens[:start])
        return has_case or len(self._words(start, self._sentence_end(start))) > LONGEST_PLAIN_NAME

    def _is_named_at(self, n: int) -> bool:
        token = self._tokens[n]
        if token.kind != "word":
            return token.kind in ("numeral", "ordinal")
        opens = not n or self._ends_sentence(n - 1)
        is_capital = token.text[0].isupper() and not opens and not self._starts(n, "subject", "new_thought")
        return is_capital or not (is_common(token.text) or token.text.lower() in _small_words())

    def _may_begin(self, n: int) -> bool:
        """At a word, or at a sign that belongs to the next token: "#4", "-18", ".5"."""
        token = self._tokens[n]
        if token.kind != "sign":
            return token.spaced or self._tokens[n - 1].text in ",:;"
        return token.spaced and n + 1 < len(self._tokens) and not self._tokens[n + 1].spaced and token.text not in ",;"

    def _is_closing_sign(self, n: int) -> bool:
        return self._tokens[n].text in ",.?!;"

    def _ends_sentence(self, n: int) -> bool:
        """The dot after a short word ends one too, if a new thought follows: "Elm Road. There are two of us"."""
        if self._tokens[n].text != "." or n + 1 == len(self._tokens) or self._tokens[n + 1].kind != "word":
            return self._tokens[n].kind == "sign" and ends_sentence(self._tokens, n) and n > 0
        following = self._tokens[n + 1].text
        is_new = following[0].isupper() and (following.lower() in _small_words() or self._starts(n + 1, "new_thought"))
        is_whole_word = len(self._tokens[n - 1].text) > 3 and self._tokens[n + 1].spaced
        return ends_sentence(self._tokens, n) or is_new or (is_whole_word and is_common(self._tokens[n - 1].text))

    def _sentence_end(self, n: int) -> int:
        return next(end for end in self._sentence_ends if end >= n)

    def _is_set_apart(self, span: range) -> bool:
        after = self._tokens[span.stop : span.stop + 1]
        is_amendment = span in self._spans("amendment") and span.start == 0
        return is_amendment or (bool(after) and after[0].text in ",.!;:" and not after[0].spaced)

    def _spans(self, *kinds: str) -> list[range]:
        return [span for kind in kinds for span in self._cues[kind]]

    def _starts(self, n: int, *kinds: str) -> bool:
        return any(span.start == n for span in self._spans(*kinds))

    def _words(self, start: int, end: int) -> list[int]:
        return [n for n in range(start, end) if not self._tokens[n].is_punctuation]

    def _unexplained(self, tokens: Iterable[int], besides: Sequence[Placed] = ()) -> list[int]:
        """The words of the phrases `besides` count as unexplained too."""
        return [n for n in tokens if n not in self._explained or any(n in each.span for each in besides)]


@cache
def _small_words() -> set[str]:
    return {*english()["function_words"].split(), *english()["pronoun_verbs"].split()}
