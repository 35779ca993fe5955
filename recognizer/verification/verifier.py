"""Verifies the phrases and sentences of one utterance, and gives each value the probability that it is right."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from recognizer.acoustics.utterance import Utterance
from recognizer.lattice import Word
from recognizer.sentence import Said, Sentence
from recognizer.verification.measures import measures
from recognizer.verification.phones import PhoneTest, PhoneTester
from recognizer.verification.statistics import PhoneStatistics

RIVAL_SCALE = 1.0
SURE_MARGIN = 8.0


class Verifier(NamedTuple):
    utterance: Utterance
    tester: PhoneTester
    phones: Sequence[PhoneStatistics]

    def tests(self, words: Sequence[Word]) -> list[PhoneTest]:
        cache = self.utterance.cache
        for word in words:
            if word not in cache:
                cache[word] = self.tester.test(self.utterance.scores, word)
        return [test for word in words for test in cache[word]]

    def normalized(self, test: PhoneTest) -> float:
        return (test.llr - self.phones[test.phone].llr) / self.phones[test.phone].llr_deviation

    def measures(self, words: Sequence[Word]) -> dict[str, float]:
        tests = self.tests(words)
        return measures(tests, [self.normalized(test) for test in tests])

    def evidence(self, said: Said, sentence: Sentence, sentences: Sequence[Sentence]) -> dict[str, float]:
        pair = (said.fill.slot, said.fill.value)
        shares = [math.exp(RIVAL_SCALE * (other.score - sentences[0].score)) for other in sentences]
        posterior = sum(share for share, other in zip(shares, sentences, strict=True) if pair in other.slots) / sum(
            shares
        )
        return {"bias": 1.0, "cm3": self.measures(said.words)["cm3"], "rival": math.log(posterior)}
