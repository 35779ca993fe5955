"""A free transcript, laid over the same frames as the phrases, and what it says of other words in its place."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.acoustics.utterance import Draft, Transcription, Utterance, Written
from recognizer.lexicon.common import is_common
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms
from recognizer.search.forced import locate_parts, word_path
from recognizer.search.lattice import Word
from recognizer.search.weights import GRAMMAR_SCALE

SLACK = 2  # written words in a row that may never have been said
LEAVING_OUT = 4.0  # nats of prior, for such a word of which the transcriber was sure
OVERLAP = 0.4  # of the shorter word, for two words to be rivals
OVERHANG_FRAMES = 8  # by which a word of the transcript is longer than a value that may be only a piece of it
CLEAR_LEAD = 3.0  # nats of prior
DRAFT_FIT = 0.4  # the weight of our scores among rival transcripts; it is low, since both come from one encoder
_PARTS = re.compile(r"(?<=[a-zA-Z])[-.](?=[a-zA-Z]\b)|(?<=\d)[-:](?=\d\d[-:]|\d{3})")  # in "L-E-E" and "555-0142"


class Placed(NamedTuple):
    """A spoken word of the transcript. A written word such as "4:30" is several."""

    word: Word
    number: int  # of the written word
    written: Written
    mark: str  # the punctuation after it
    squeezed: bool  # all fits better without it


class Transcript:
    def __init__(self, utterance: Utterance, transcription: Transcription, lexicon: Lexicon, hmms: PhoneModels) -> None:
        self._utterance = replace(utterance, cache={})  # which holds this: in a cycle, the scores would not be freed
        self._transcription, self._lexicon, self._distances = transcription, lexicon, dict[tuple[object, ...], float]()
        self._path = cache(partial(word_path, utterance.scores, topology=hmms.topology))
        self._silence = utterance.scores[:, hmms.topology.senones[hmms.topology.silence]].max(axis=1)
        pieces = [
            (n, each._replace(text=text)) for n, each in enumerate(transcription.words) for text in _parts(each.text)
        ]
        located, squeezed = (
            _located(utterance, [piece for _, piece in pieces], lexicon, hmms) if pieces else ([], set())
        )
        following = [part for part, _ in located[1:]] + [-1]
        self.placed = [
            Placed(word, *pieces[n], _mark(pieces[n][1].text) if n != after else "", n in squeezed)
            for (n, word), after in zip(located, following, strict=False)
        ]

    def rivals(self, words: Sequence[Word]) -> list[Placed]:
        """The transcript's words for the same speech."""
        near = (each for each in self.placed if each.word.start < words[-1].end and words[0].start < each.word.end)
        return [
            each
            for each in near
            if (each.word.start >= words[0].start and each.word.end <= words[-1].end)
            or any(are_rivals(each.word, own) for own in words)
        ]

    def agrees(self, words: Sequence[Word]) -> bool:
        """Whether it has the same words, or others that sound the same."""
        theirs = [each.word for each in self.rivals(words)]
        return _letters(words) == _letters(theirs) or _phones(words) == _phones(theirs)

    def has_another_word(self, words: Sequence[Word]) -> bool:
        """Whether it has one word of the dictionary in their place, which our own scores prefer too."""
        theirs = [each.word for each in self.rivals(words)]
        is_known = len(theirs) == 1 and not self._lexicon.is_guessed(theirs[0].text)
        return is_known and not self.agrees(words) and self.lead(theirs, words) > CLEAR_LEAD

    def has_other_talk(self, words: Sequence[Word]) -> bool:
        """Whether it has other words in their place, and all of those are everyday words."""
        theirs = [each.word.text for each in self.rivals(words)]
        return bool(theirs) and all(map(is_common, theirs)) and not self.agrees(words)

    def distance(self, words: Sequence[Word]) -> float:
        """Nats by which the decoder finds these words less likely than its own, when it is forced through them."""
        if self.agrees(words):
            return 0.0
        rivals = self.rivals(words)
        earlier = [each.number + 1 for each in self.placed if each.word.start < words[0].start and each not in rivals]
        first = rivals[0].number if rivals else max(earlier, default=0)
        end = rivals[-1].number + 1 if rivals else first
        kept = [each.word for each in self.placed if first <= each.number < end and each not in rivals]
        texts = [word.text.rstrip(".") for word in sorted([*words, *kept], key=lambda word: word.start)]
        texts = [
            text if is_common(text) and len(text) > 1 and (n or first) else text.capitalize()
            for n, text in enumerate(texts)
        ]
        if (key := (first, end, *texts)) not in self._distances:
            self._distances[key] = self._transcription.distance(first, end, texts)
        return self._distances[key]

    def lead(self, words: Sequence[Word], others: Sequence[Word]) -> float:
        """Nats of prior by which `words` fit our scores better than `others`, with other speech around either."""
        around = np.maximum(self._silence, self._utterance.scores[:, -1])
        return float((self._frame_scores(words, around) - self._frame_scores(others, around)).sum()) / GRAMMAR_SCALE

    def evidence(self, words: Sequence[Word], means_the_same: bool = False) -> dict[str, float]:
        """What the transcript says of a value's words. Another wording that `means_the_same` counts as agreement."""
        rivals, agrees = self.rivals(words), means_the_same or self.agrees(words)
        distance = 0.0 if agrees else max(self.distance(words), 0.0)
        theirs = [each.word for each in rivals]
        lead = 0.0 if agrees else self.lead(theirs, words)
        doubt = -sum({each.number: each.written.log_probability for each in rivals}.values())
        overhang = max(words[0].start - theirs[0].start, theirs[-1].end - words[-1].end) if theirs else 0
        written = self._transcription.words
        is_real = not agrees and bool(theirs) and not any(self._lexicon.is_guessed(word.text) for word in theirs)
        return {
            "unwritten": float(not rivals),
            "transcribed": float(agrees),
            "forced": math.log1p(distance + doubt),
            "rival_doubt": math.log1p(doubt) * (not agrees),
            "real_rival": float(is_real),
            "clear_rival": is_real * math.log1p(max(lead, 0.0)) / (1 + doubt),  # both models prefer a known word
            "outdone": math.log1p(max(lead, 0.0)),
            "outdoes": math.log1p(max(-lead, 0.0)),
            "turn_doubt": math.log1p(-sum(each.log_probability for each in written) / max(len(written), 1)),
            "inside_a_word": float(overhang > OVERHANG_FRAMES),
        }

    def word_evidence(self, placed: Placed, searched: Sequence[Word]) -> dict[str, float]:
        """What speaks for one of its own words, beside the words that the search has."""
        word, rivals = placed.word, [own for own in searched if are_rivals(own, placed.word)]
        agrees = any(_letters([own]) == _letters([word]) for own in rivals)
        lead = self.lead(rivals, [each.word for each in self.rivals(rivals)]) if rivals and not agrees else 0.0
        return {
            "doubt": math.log(0.01 - placed.written.log_probability),
            "squeezed": float(placed.squeezed),
            "searched": float(agrees),
            "contested": float(bool(rivals) and not agrees),
            "outdone": math.log1p(max(lead, 0.0)),
            "outdoes": math.log1p(max(-lead, 0.0)),
            "made_up": float(self._lexicon.is_guessed(word.text)),
        }

    def _frame_scores(self, words: Sequence[Word], elsewhere: np.ndarray) -> np.ndarray:
        scores = elsewhere.copy()
        for word in words:
            scores[word.start : word.end] = np.diff(self._path(word)[1], prepend=0)
        return scores


def are_rivals(one: Word, other: Word) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return shared > OVERLAP * min(one.end - one.start, other.end - other.start)


def best_drafts(utterance: Utterance, drafts: Sequence[Draft], lexicon: Lexicon, hmms: PhoneModels) -> list[str]:
    """Rival transcripts in a new order: by the transcriber's belief, and by how well our own scores fit their words."""

    def score(draft: Draft) -> float:
        parts = [_forms(part) for word in draft.text.split() for part in _parts(word)]
        fit = locate_parts(utterance, parts, lexicon, hmms)[1] if parts else -math.inf
        return draft.log_probability + DRAFT_FIT * fit / GRAMMAR_SCALE

    return [draft.text for draft in sorted(drafts, key=score, reverse=True)]


def _located(
    utterance: Utterance, pieces: Sequence[Written], lexicon: Lexicon, hmms: PhoneModels
) -> tuple[list[tuple[int, Word]], set[int]]:
    """The words with the numbers of their pieces, and the pieces that had to be squeezed in.

    A piece is left out only if all fits much better without it: the scores hardly tell one F from two.
    """
    parts = [_forms(piece.text) for piece in pieces]
    located, score = locate_parts(utterance, parts, lexicon, hmms, SLACK)
    left_out = set(range(len(pieces))) - {number for number, _ in located}
    if not 0 < len(left_out) <= SLACK:
        return located, set()
    whole, whole_score = locate_parts(utterance, parts, lexicon, hmms)
    price = LEAVING_OUT * GRAMMAR_SCALE * sum(math.exp(pieces[number].log_probability) for number in left_out)
    return (whole, left_out) if whole_score > score - price else (located, set())


def _parts(written: str) -> list[str]:
    return [part for part in _PARTS.split(written) if _forms(part)]


def _forms(written: str) -> list[tuple[str, ...]]:
    """A transcriber writes figures in its own way, so they may have been said in any."""
    bare = written.strip(".,?!;")
    forms = spoken_forms("okay" if bare == "OK" else bare)  # its letters sound the same, and would be read as letters
    forms = [
        form for form in forms if "'" in "".join(form)
    ] or forms  # with its apostrophe, "someone's" is a possessive
    if bare.isdigit() and len(bare) > 1:
        forms = forms + spoken_forms(" ".join(bare)) + spoken_forms(" ".join(re.findall("..?", bare)))
    return sorted(dict.fromkeys(forms), key=lambda form: form != (f"{bare.lower()}.",))


def _phones(words: Sequence[Word]) -> list[int]:
    return [phone for word in words for phone in word.phones]


def _letters(words: Sequence[Word]) -> list[str]:
    return [word.text.rstrip(".") for word in words]


def _mark(written: str) -> str:
    return written[-1] if written[-1] in ".,?!;" else ""
