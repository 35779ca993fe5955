"""Verifies the phrases and sentences of one utterance, and gives each value the probability that it is right.

Phrase verification is the paper's: a threshold on one of its four measures. For sentence verification (Kawahara 1998,
V-B) a logistic model weighs CM3 with other evidence on each value, so that the result is a calibrated probability.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache, partial

import numpy as np

from recognizer.acoustics.utterance import SURELY_THE_CALLER, WIDEST_RANGE_DB, Utterance
from recognizer.interface.meaning import Semantics
from recognizer.interface.recognition import Heard, Hypothesis, PhoneScore
from recognizer.interface.settings import LIKELY
from recognizer.search.lattice import Word
from recognizer.sentence import Said, Sentence, key_words
from recognizer.transcript import Transcript
from recognizer.verification.measures import measures
from recognizer.verification.phones import PhoneTest, PhoneTester
from recognizer.verification.statistics import PhoneStatistics, Statistics

SENTENCE_SHARPNESS = 0.7  # power of the sentences' probabilities, when a value's share among them is taken
SURE_LOG_ODDS = 6.0  # a value that leads its rivals by more gains no more, nor does one that has none
ONSET_SCALE = 3.0  # acoustic nats of a first phone's lead, for one nat of log-odds
NEIGHBOURHOOD_FRAMES = 10  # on each side of a phrase
MOST_CROWDED = 0.25  # neighbourhoods of other speech for each phone; more says nothing more
WORST_FIT = -1.5  # standard deviations; a fit that is worse still tells of the noise more than of the words
FEWEST_FRAMES = 3  # of a phone: one for each state
USUAL_RANGE_DB = 3.0  # by which a caller's own words are often quieter than the loudest
MAY_BE_UNLISTED = 0.9  # the most for a listed name, where another known word fits better: Dallas, for "Dulles"
MAY_BE_A_NO, CLOSE_NATS = 0.9, 6.0  # the most for a yes that a no trails by less than so many nats: "isn't", for "is"
SHORT_WORD_PHONES = 2  # such words, as letters are, are easily taken for one another


class Verifier:
    def __init__(self, utterance: Utterance, tester: PhoneTester, statistics: Statistics, semantics: Semantics) -> None:
        self.utterance = utterance
        self._tester = tester
        self._statistics = statistics
        self.semantics = semantics
        self._usual = [statistics.phones.get(phone, PhoneStatistics()) for phone in tester.phones]
        # The N best sentences share most of their words.
        self._word_tests = cache(partial(tester.test, utterance.scores))
        self._onset_lead = cache(partial(tester.onset_lead, utterance.scores))
        self.key_words = cache(partial(key_words, semantics=semantics))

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

    def hypothesis(
        self, sentence: Sentence, sentences: Sequence[Sentence], least: float, transcript: Transcript | None = None
    ) -> Hypothesis:
        """One of the N best sentences with a confidence for each value; those under the `least` are dropped."""
        unexplained = self.utterance.speech_beside(word for phrase in sentence.phrases for word in phrase.words)
        weights = self._statistics.with_transcript if transcript else self._statistics.confidence
        kept, dropped = list[Heard](), list[Heard]()
        for said in sentence.said:
            words = self.key_words(said)
            evidence = self._sound(words) | _context(said, unexplained) | self._rivalry(said, sentences)
            evidence["company"] = math.log(len(sentence.standing))  # other values show that the turn is about the task
            evidence |= self.semantics.evidence(said.fill)
            evidence |= transcript.evidence(words, self._means_the_same(said, transcript)) if transcript else {}
            # Whatever is said, a long list has some short value that sounds like it.
            evidence["short_on_long_list"] = evidence.get("long_list", 0.0) / sum(len(word.phones) for word in words)
            evidence["long_and_unasked"] = evidence["length"] * evidence.get("unasked", 0.0)  # seldom heard by chance
            evidence["near_a_no"] = float(self.semantics.is_a_yes(said.fill) and _is_close(said, sentence, sentences))
            confidence = probability(weights, evidence)
            if transcript and evidence.get("proper_name") and transcript.has_another_word(words):
                confidence = min(confidence, MAY_BE_UNLISTED)
            if evidence["near_a_no"]:
                confidence = min(confidence, MAY_BE_A_NO)
            times = self.utterance.seconds(words[0].start, words[-1].end)
            heard = Heard(said.fill, tuple(word.text for word in words), confidence, *times, evidence)
            is_kept = confidence >= least and (not least or self._is_of_use(heard, words, transcript))
            (kept if is_kept else dropped).append(heard)
        return Hypothesis(tuple(kept), sentence.score, tuple(dropped))

    def _means_the_same(self, said: Said, transcript: Transcript) -> bool:
        """Whether the transcript has a phrase with the same value in its place: "you are right", for "you're right".

        The two must share a word. Where one has "yep" and the other "yeah", both may be guessing.
        """
        theirs = tuple(each.word.text for each in transcript.rivals(said.phrase.words))
        is_a_variant = theirs != said.phrase.text and not set(theirs).isdisjoint(said.phrase.text)
        readings = self.semantics.readings(theirs) if is_a_variant else ()
        return any(fill[:2] == said.fill[:2] for reading in readings[:1] for fill in reading.fills)

    def _is_of_use(self, heard: Heard, words: Sequence[Word], transcript: Transcript | None) -> bool:
        """An unlikely value may be other speech.

        A quiet one beside other values may be that of somebody else in the room. A name may be the everyday words that
        the transcript has in its place: War, for "search for movies".
        """
        if heard.confidence >= LIKELY:
            return True
        is_quiet = heard.evidence["quiet"] > 0 and heard.evidence["company"] > 0
        is_talk = transcript and heard.evidence.get("proper_name") and transcript.has_other_talk(words)
        return self.semantics.worth_a_question(heard.fill, bool(is_quiet or is_talk))

    def written_word(self, word: Word, evidence: Mapping[str, float]) -> tuple[float, Mapping[str, float]]:
        """The probability of a word that only the transcript has, and its `evidence` with ours added."""
        evidence = {**self._sound([word]), **evidence}
        return probability(self._statistics.words, evidence), evidence

    def spotted_name(
        self, words: Sequence[Word], evidence: Mapping[str, float], transcript: Transcript
    ) -> tuple[float, Mapping[str, float]]:
        """The same for a name that was spotted by its letters."""
        evidence = {**self._sound(words), **evidence, **transcript.evidence(words)}
        found = probability(self._statistics.names, evidence) if self._statistics.names else 0.0
        return min(found, MAY_BE_UNLISTED if transcript.has_another_word(words) else 1.0), evidence

    def _test(self, words: Sequence[Word]) -> list[PhoneTest]:
        return [test for word in words for test in self._word_tests(word)]

    def _normalized(self, test: PhoneTest) -> float:
        usual = self._usual[test.phone]
        return (test.llr - usual.llr) / usual.llr_deviation

    def _sound(self, words: Sequence[Word]) -> dict[str, float]:
        """How well the words themselves were said, whatever else the grammar holds."""
        tests = self._test(words)
        pairs = [(test, self._usual[test.phone]) for test in tests]
        fit = sum((test.fit - usual.fit) / usual.fit_deviation for test, usual in pairs) / len(tests)
        lengths = [(math.log(t.end - t.start) - usual.log_frames) / usual.log_frames_deviation for t, usual in pairs]
        return {
            "bias": 1.0,
            "cm3": self.measures(words)["cm3"],
            "fit": max(fit, WORST_FIT),
            "length": math.log(len(tests)),
            "noisy": max(1 - self.utterance.range_db / WIDEST_RANGE_DB, 0.0),
            "uneven_pace": float(np.std(lengths)),
            "squeezed_edges": sum(test.end - test.start == FEWEST_FRAMES for test in (tests[0], tests[-1])),
            "short_words": math.log1p(sum(len(word.phones) <= SHORT_WORD_PHONES for word in words)),
            "worst_word": max(min(self.measures([word])["cm3"] for word in words), 2 * WORST_FIT),
            "quiet": max(self.utterance.below_the_caller(words[0].start, words[-1].end) - USUAL_RANGE_DB, 0.0) / 5,
            "other_voice": 1 - self.utterance.caller_log_odds(words[0].start, words[-1].end) / SURELY_THE_CALLER,
        }

    def _rivalry(self, said: Said, sentences: Sequence[Sentence]) -> dict[str, float]:
        """The value's log-odds against the slot's having none, and against its other values.

        Its own words without their first sound are always among the rivals, whatever the grammar holds.
        """
        own = other = none = 0.0
        for sentence in sentences:
            share = math.exp(SENTENCE_SHARPNESS * (sentence.score - sentences[0].score))
            values = [other.fill.value for other in sentence.said if _compete(said, other)]
            own += share * (said.fill.value in values)
            other += share * (bool(values) and said.fill.value not in values)
            none += share * (not values)
        own = max(own, 1e-30)
        floor = own * math.exp(-SURE_LOG_ODDS)
        onset = max(self._onset_lead(said.words[0]), 0.0) / ONSET_SCALE
        lead, presence = min(math.log(own / (other + floor)), onset), math.log(own / (none + floor))
        return {"lead": lead, "presence": presence, "unrivalled": max(lead, 0) * max(presence, 0) / SURE_LOG_ODDS}


def probability(weights: Mapping[str, float], evidence: Mapping[str, float]) -> float:
    """However well a value was said, it is no surer than its lead over the others allows."""
    log_odds = sum(weight * evidence.get(name, 0.0) for name, weight in weights.items())
    return 0.5 + 0.5 * math.tanh(min(log_odds, max(evidence.get("lead", math.inf), 0) / SENTENCE_SHARPNESS) / 2)


def _compete(one: Said, other: Said) -> bool:
    """The values of a slot compete for the same stretch of speech."""
    overlap = one.words[0].start < other.words[-1].end and other.words[0].start < one.words[-1].end
    return overlap and one.fill.slot == other.fill.slot


def _is_close(said: Said, sentence: Sentence, sentences: Sequence[Sentence]) -> bool:
    """Whether another value for the same speech scores nearly as well."""
    close = (each for each in sentences if each.score > sentence.score - CLOSE_NATS)
    return any(_compete(said, other) and other.fill.value != said.fill.value for each in close for other in each.said)


def _context(said: Said, unexplained: np.ndarray) -> dict[str, float]:
    """Speech that no phrase explains counts against a value.

    A short phrase beside it may be a piece of it, and a string of words may have been picked out of it.
    """
    words = said.phrase.words
    start, end = words[0].start, words[-1].end
    beside = unexplained[max(start - NEIGHBOURHOOD_FRAMES, 0) : end + NEIGHBOURHOOD_FRAMES].sum()
    phones, elsewhere = sum(len(word.phones) for word in words), unexplained.sum()
    return {
        "crowded": min(float(beside / NEIGHBOURHOOD_FRAMES / phones), MOST_CROWDED),
        "picked_out": float(elsewhere / (elsewhere + end - start) * math.log(len(said.words))),
    }
