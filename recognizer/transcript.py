"""The words around the key-phrases: a free transcript, laid over the same frames and weighed against the phrases.

The search knows a task's words and nothing else; the transcriber knows ordinary talk, and often misses a task's words.
Each has the last word where it is strong.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.acoustics.utterance import Draft, Utterance, Written
from recognizer.interface.language import Language
from recognizer.interface.recognition import UNVERIFIED, Hypothesis, SpokenWord
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms
from recognizer.search.forced import locate_parts, word_path
from recognizer.search.lattice import Candidate, Word
from recognizer.search.weights import GRAMMAR_SCALE
from recognizer.sentence import Sentence

SLACK = 2  # written words in a row that may never have been said
LEAVING_OUT = 4.0  # nats of prior, for such a word of which the transcriber was sure
SECOND_OPINION = 6.0  # nats of prior, for a phrase that the transcriber has heard in place of the search's
BETTER_BY = 2.0  # nats of prior by which the search's words must fit better, to stand where they give no value
OVERLAP = 0.4  # of the shorter word, for two words to be rivals
STANDS = 0.25  # the confidence from which a value's words stand, however well others fit
OUTDONE_BY = 3.0  # nats of prior by which the transcript must fit better, to displace a more doubtful value
SURELY_WRITTEN = 0.8  # the transcriber's probability of each rival word, from which these take the place of those two:
STANDS_SURE, OUTDONE_SURE = 0.55, 1.0
BRIEF_FRAMES = 70  # of speech; the transcriber is poor on less, so there any value stands
CONTESTED, CONTESTED_WITHIN = 0.45, 2.0  # the most confidence in a written word that leads by less than these nats
POOR_FIT = 0.5  # nats of a written word's confidence, for each nat a frame by which it fits worse than the sink
DRAFT_FIT = 0.4  # the weight of our scores among rival transcripts; it is low, since both come from one encoder
_PARTS = re.compile(r"(?<=[a-zA-Z])[-.](?=[a-zA-Z]\b)|(?<=\d)[-:](?=\d\d[-:]|\d{3})")  # in "L-E-E" and "555-0142"


class _Placed(NamedTuple):
    word: Word
    written: Written
    last: bool  # of the words that it is said with
    squeezed: bool  # all fits better without it, so it counts only as part of a value


class Transcript:
    """`text` is as the transcriber wrote it."""

    def __init__(self, utterance: Utterance, written: Sequence[Written], language: Language, hmms: PhoneModels) -> None:
        self.text = " ".join(each.text for each in written)
        self._utterance = replace(utterance, cache={})  # which holds this: in a cycle, the scores would not be freed
        self._network, self._lexicon = language.phrases, language.lexicon
        self._path = cache(partial(word_path, utterance.scores, topology=hmms.topology))
        self._silence = utterance.scores[:, hmms.topology.senones[hmms.topology.silence]].max(axis=1)
        pieces = [each._replace(text=text) for each in written for text in _parts(each.text)]
        located, squeezed = _located(utterance, pieces, language.lexicon, hmms)
        following = [part for part, _ in located[1:]] + [-1]
        self._placed = [
            _Placed(word, pieces[n], n != after, n in squeezed)
            for (n, word), after in zip(located, following, strict=False)
        ]
        self.words = [placed.word for placed in self._placed]
        self._scores = self._frame_scores(self.words, self._silence)

    def second_opinions(self, sentence: Sentence) -> Iterator[Candidate]:
        """For each value, its phrase with the transcript's words in its place, if that is another phrase."""
        for said in sentence.said:
            phrase, own, theirs = said.phrase, said.words, self._rivals(said.words)
            as_letters = tuple(word._replace(text=f"{word.text}.") if len(word.text) == 1 else word for word in theirs)
            for words in dict.fromkeys((theirs, as_letters)):
                other = replace(
                    phrase, words=(*phrase.words[: said.fill.first], *words, *phrase.words[said.fill.end :])
                )
                if words and other.text != phrase.text and self._network.accepts(other.text):
                    priors = self._log_prior(other.text) - self._log_prior(phrase.text)
                    yield replace(other, score=phrase.score + self._lead(own, words) + priors + SECOND_OPINION)

    def evidence(self, words: Sequence[Word]) -> dict[str, float]:
        """What the transcript says of a value's words."""
        rivals = self._rivals(words)
        same = sum(any(_are_alike(own, word) for word in rivals) for own in words)
        agrees = same == len(words) == len(rivals)
        lead = 0.0 if agrees else self._lead(words, rivals)
        return {
            "unwritten": float(not rivals),
            "transcribed": float(agrees),
            "sounds_transcribed": SequenceMatcher(None, _phones(words), _phones(rivals), autojunk=False).ratio(),
            "outdone": math.log1p(max(lead, 0.0)),
            "outdoes": math.log1p(max(-lead, 0.0)),
        }

    def has_other_words(self, words: Sequence[Word]) -> bool:
        """Whether it has as many real words in their place, which sound otherwise and fit better."""
        rivals = self._rivals(words)
        real = len(rivals) == len(words) and not any(self._lexicon.is_guessed(word.text) for word in rivals)
        return real and _phones(words) != _phones(rivals) and self._lead(words, rivals) > 0

    def merged(self, sentence: Sentence, hypothesis: Hypothesis) -> list[SpokenWord]:
        """The whole turn: the transcript, with the search's words where they carry a value or fit much better."""
        confidences = {heard.fill: heard.confidence for heard in (*hypothesis.heard, *hypothesis.dropped)}
        standing = {
            word
            for said in sentence.said
            if any(heard.fill == said.fill for heard in hypothesis.heard)
            if self._stands(said.words, confidences[said.fill])
            for word in said.words
        }
        doubts = {w: confidences[said.fill] for said in sentence.said for w in said.words if w not in standing}
        values = [said.words for said in sentence.said if not standing.isdisjoint(said.words)]
        spoken = []
        for own, placed in _groups([word for phrase in sentence.phrases for word in phrase.words], self._placed):
            placed = [p for p in placed if not p.squeezed or any(_are_alike(p.word, w) for w in standing)]
            theirs = [each.word for each in placed]
            if not own and (
                not theirs or any(v[0].start < theirs[0].start and theirs[-1].end < v[-1].end for v in values)
            ):
                continue  # a value's words leave no room for another between them
            if len(own) == len(theirs) and all(map(_are_alike, own, theirs)):
                spoken += [self._spoken(p, w.text, doubts.get(w, 1.0)) for w, p in zip(own, placed, strict=True)]
            elif not standing.isdisjoint(own) or (
                own and doubts.keys().isdisjoint(own) and self._is_missed(own, theirs)
            ):
                spoken += [SpokenWord(w.text, *self._utterance.seconds(w.start, w.end), UNVERIFIED) for w in own]
                spoken[-1] = spoken[-1]._replace(mark=_mark(placed[-1]) if placed else "")
            else:
                most = CONTESTED if own and self._lead(own, theirs) < CONTESTED_WITHIN else 1.0
                spoken += [self._spoken(each, each.word.text, min(self._confidence(each), most)) for each in placed]
        return spoken

    def _stands(self, words: Sequence[Word], confidence: float) -> bool:
        """The surer the transcriber is of other words, the less it takes for them to displace a doubtful value."""
        if self._utterance.speech.sum() < BRIEF_FRAMES:
            return True
        rivals = self._rivals(words)
        belief = min((placed.written.probability for placed in self._placed if placed.word in rivals), default=0.0)
        least, outdone_by = (STANDS_SURE, OUTDONE_SURE) if belief >= SURELY_WRITTEN else (STANDS, OUTDONE_BY)
        return confidence >= least or self._lead(words, rivals) < outdone_by

    def _is_missed(self, own: Sequence[Word], theirs: Sequence[Word]) -> bool:
        return not theirs or self._lead(own, theirs) < -BETTER_BY

    def _rivals(self, words: Sequence[Word]) -> tuple[Word, ...]:
        return tuple(word for word in self.words if any(_are_rivals(word, own) for own in words))

    def _confidence(self, placed: _Placed) -> float:
        """In a word that only the transcriber has heard: its own, and less if the sound does not bear it out."""
        word = placed.word
        fit = float(
            self._scores[word.start : word.end].mean() - self._utterance.scores[word.start : word.end, -1].mean()
        )
        return min(math.sqrt(placed.written.probability), UNVERIFIED) * math.exp(min(fit, 0.0) * POOR_FIT)

    def _spoken(self, placed: _Placed, text: str, confidence: float) -> SpokenWord:
        seconds = self._utterance.seconds(placed.word.start, placed.word.end)
        return SpokenWord(text, *seconds, confidence, _mark(placed), placed.written.text[:1].isupper())

    def _lead(self, own: Sequence[Word], theirs: Sequence[Word]) -> float:
        """Nats of prior by which the transcript fits better than the search's words with other speech around them."""
        if not theirs:
            return 0.0
        span = slice(min(own[0].start, theirs[0].start), max(own[-1].end, theirs[-1].end))
        ours = self._frame_scores(own, np.maximum(self._silence, self._utterance.scores[:, -1]))
        return float(self._scores[span].sum() - ours[span].sum()) / GRAMMAR_SCALE

    def _frame_scores(self, words: Sequence[Word], elsewhere: np.ndarray) -> np.ndarray:
        scores = elsewhere.copy()
        for word in words:
            scores[word.start : word.end] = np.diff(self._path(word)[1], prepend=0)
        return scores

    def _log_prior(self, words: Sequence[str]) -> float:
        """What the search charges for the words: each has an equal share among those that may stand there."""
        node, total = self._network.start, 0.0
        for word in words:
            arcs = self._network.arcs(node)
            if word not in arcs:
                break
            node, total = arcs[word], total - math.log(len(arcs))
        return total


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
    price = LEAVING_OUT * GRAMMAR_SCALE * sum(pieces[number].probability for number in left_out)
    return (whole, left_out) if whole_score > score - price else (located, set())


def best_drafts(utterance: Utterance, drafts: Sequence[Draft], lexicon: Lexicon, hmms: PhoneModels) -> list[str]:
    """Rival transcripts in a new order: by the transcriber's belief, and by how well our own scores fit their words."""

    def score(draft: Draft) -> float:
        parts = [_forms(part) for word in draft.text.split() for part in _parts(word)]
        fit = locate_parts(utterance, parts, lexicon, hmms)[1] if parts else -math.inf
        return draft.log_probability + DRAFT_FIT * fit / GRAMMAR_SCALE

    return [draft.text for draft in sorted(drafts, key=score, reverse=True)]


def _parts(written: str) -> list[str]:
    return [part for part in _PARTS.split(written) if _forms(part)]


def _forms(written: str) -> list[tuple[str, ...]]:
    """A transcriber writes figures in its own way, so they may have been said in any."""
    bare = written.strip(".,?!;")
    forms = spoken_forms(bare)
    if bare.isdigit() and len(bare) > 1:
        forms = forms + spoken_forms(" ".join(bare)) + spoken_forms(" ".join(re.findall("..?", bare)))
    return sorted(dict.fromkeys(forms), key=lambda form: form != (f"{bare.lower()}.",))


def _phones(words: Sequence[Word]) -> list[int]:
    return [phone for word in words for phone in word.phones]


def _mark(placed: _Placed) -> str:
    return placed.written.text[-1] if placed.last and placed.written.text[-1] in ".,?!;" else ""


def _are_rivals(one: Word, other: Word) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return shared > OVERLAP * min(one.end - one.start, other.end - other.start)


def _are_alike(one: Word, other: Word) -> bool:
    return _are_rivals(one, other) and (one.text.rstrip(".") == other.text.rstrip(".") or one.phones == other.phones)


def _groups(own: Sequence[Word], placed: Sequence[_Placed]) -> list[tuple[list[Word], list[_Placed]]]:
    """The words of both, in order of time, in the smallest groups that keep rivals together."""
    groups: list[tuple[list[Word], list[_Placed]]] = []
    i = j = 0
    while i < len(own) or j < len(placed):
        ours, theirs = groups[-1] if groups else ([], [])
        if i < len(own) and any(_are_rivals(own[i], each.word) for each in theirs):
            ours.append(own[i])
            i += 1
        elif j < len(placed) and any(_are_rivals(placed[j].word, each) for each in ours):
            theirs.append(placed[j])
            j += 1
        elif j == len(placed) or (
            i < len(own) and own[i].start + own[i].end <= placed[j].word.start + placed[j].word.end
        ):
            groups.append(([own[i]], []))
            i += 1
        else:
            groups.append(([], [placed[j]]))
            j += 1
    return groups
