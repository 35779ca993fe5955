"""Verifies the phrases and sentences of one utterance, and gives each value the probability that it is right.

Phrase verification is the paper's: a threshold on one of its four measures. For sentence verification (Kawahara 1998,
V-B) a logistic model weighs CM3 with other evidence on each value, so that the result is a calibrated probability.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from recognizer.acoustics.utterance import Utterance
from recognizer.lattice import Word
from recognizer.recognition import Heard, Hypothesis, PhoneScore
from recognizer.sentence import Said, Sentence
from recognizer.verification.measures import measures
from recognizer.verification.phones import PhoneTest, PhoneTester
from recognizer.verification.statistics import PhoneStatistics, Statistics

SENTENCE_SHARPNESS = 0.7  # power of the sentences' probabilities, when a value's share among them is taken
SURE_LOG_ODDS = 6.0  # a value that leads its rivals by more gains no more, nor does one that has none
NEIGHBOURHOOD_FRAMES = 10  # on each side of a phrase


class Verifier:
    def __init__(self, utterance: Utterance, tester: PhoneTester, statistics: Statistics) -> None:
        self.utterance = utterance
        self._tester = tester
        self._weights = statistics.confidence
        self._usual = [statistics.phones.get(phone, PhoneStatistics()) for phone in tester.phones]
        self._clarity = -float(utterance.scores[utterance.speech, ::16].mean()) - 15
        self._tests: dict[Word, list[PhoneTest]] = {}

    def measures(self, words: Sequence[Word]) -> dict[str, float]:
        tests = self._test(words)
        return measures(tests, [self._normalized(test) for test in tests])

    def phone_scores(self, words: Sequence[Word]) -> tuple[PhoneScore, ...]:
        return tuple(
            PhoneScore(
                self._tester.phones[t.phone], *self.utterance.seconds(t.start, t.end), t.llr, self._normalized(t)
            )
            for t in self._test(words)
        )

    def hypothesis(self, sentence: Sentence, sentences: Sequence[Sentence], least_confidence: float) -> Hypothesis:
        """One of the N best sentences with a confidence for each value; those under the least are dropped."""
        unexplained = self.utterance.speech.copy()
        for word in (word for phrase in sentence.phrases for word in phrase.words):
            unexplained[word.start : word.end] = False
        heard = []
        for said in sentence.said:
            evidence = self._sound(said.words) | _context(said, unexplained) | _rivalry(said, sentences)
            times = self.utterance.seconds(said.words[0].start, said.words[-1].end)
            words = tuple(word.text for word in said.words)
            heard.append(Heard(said.fill, words, probability(self._weights, evidence), *times, evidence))
        kept = tuple(each for each in heard if each.confidence >= least_confidence)
        return Hypothesis(kept, sentence.score, tuple(each for each in heard if each.confidence < least_confidence))

    def _test(self, words: Sequence[Word]) -> list[PhoneTest]:
        for word in words:
            if word not in self._tests:
                self._tests[word] = self._tester.test(self.utterance.scores, word)
        return [test for word in words for test in self._tests[word]]

    def _normalized(self, test: PhoneTest) -> float:
        usual = self._usual[test.phone]
        return (test.llr - usual.llr) / usual.llr_deviation

    def _sound(self, words: Sequence[Word]) -> dict[str, float]:
        """How well the words themselves were said, whatever else the grammar holds."""
        tests = self._test(words)
        usual = [self._usual[test.phone] for test in tests]
        ratios = [self._normalized(test) for test in tests]
        fits = [(test.fit - u.fit) / u.fit_deviation for test, u in zip(tests, usual, strict=True)]
        lengths = [
            (math.log(test.end - test.start) - u.log_frames) / u.log_frames_deviation
            for test, u in zip(tests, usual, strict=True)
        ]
        n, frames = len(tests), sum(test.end - test.start for test in tests)
        pace = sum(lengths) / n
        return {
            "bias": 1.0,
            "cm3": measures(tests, ratios)["cm3"],
            "worst_ratio": min(ratios),
            "fit": sum(test.fit * (test.end - test.start) for test in tests) / frames,
            "mean_fit": sum(fits) / n,
            "worst_fit": min(fits),
            "edge_fit": min(fits[0] + ratios[0], fits[-1] + ratios[-1], 0),
            "squeezed": sum(test.end - test.start == 3 for test in tests) / n,
            "hurried": min(pace, 0),
            "uneven": math.sqrt(sum((length - pace) ** 2 for length in lengths) / n),
            "brevity": 1 / math.sqrt(n),
            "log_words": math.log(len(words)),
            "phones_per_word": math.log(n / len(words)),
            "narrow": float(self.utterance.narrow),
            "clarity": self._clarity,
            "gain": math.asinh(sum((test.fit + 1) * (test.end - test.start) for test in tests) / 30),
            "poor_fit": sum(min(z, 0) for z in fits) / n,
            "cm2": sum(ratios) / n,
            "cm3_clarity": measures(tests, ratios)["cm3"] * self._clarity,
            "pauses": (words[-1].end - words[0].start - frames) / frames,
            "worst_word": min(
                sum(t.fit * (t.end - t.start) for t in self._tests[w]) / (w.end - w.start) for w in words
            ),
        }


def probability(weights: Mapping[str, float], evidence: Mapping[str, float]) -> float:
    return 0.5 + 0.5 * math.tanh(sum(weight * evidence[name] for name, weight in weights.items()) / 2)


def _context(said: Said, unexplained: np.ndarray) -> dict[str, float]:
    """Speech that no phrase explains counts against a short phrase, which may be a piece of it."""
    words = said.phrase.words
    start, end = words[0].start, words[-1].end
    beside = unexplained[max(start - NEIGHBOURHOOD_FRAMES, 0) : end + NEIGHBOURHOOD_FRAMES].sum()
    phones, elsewhere = sum(len(word.phones) for word in words), unexplained.sum()
    return {
        "crowded": float(beside / NEIGHBOURHOOD_FRAMES / phones),
        "outnumbered": float(elsewhere / (elsewhere + end - start) / math.sqrt(phones)),
        "leftover": float(min(elsewhere, 20) / 20 * math.log(len(said.words))),
    }


def _rivalry(said: Said, sentences: Sequence[Sentence]) -> dict[str, float]:
    """The value's log-odds against the slot's other values, and against its having none."""
    own = other = none = 0.0
    for sentence in sentences:
        share = math.exp(SENTENCE_SHARPNESS * (sentence.score - sentences[0].score))
        values = [fill.value for fill, _ in sentence.said if fill.slot == said.fill.slot]
        own += share * (values == [said.fill.value])
        other += share * (values not in ([], [said.fill.value]))
        none += share * (not values)
    own = max(own, 1e-30)
    floor = own * math.exp(-SURE_LOG_ODDS)
    return {
        "lead": math.log(own / (other + floor)),
        "presence": math.log(own / (none + floor)),
        "share": math.log(own / (own + other + none)),
    }
