"""The way of one turn: audio, state scores, detection, verification, sentence decoding (Kawahara 1998, Fig. 1).

Where that leaves speech unexplained or a value in doubt, a free transcript is made, and the sentences are decoded and
verified again in its light.
"""

import time
from dataclasses import replace
from functools import cache
from pathlib import Path

from recognizer.acoustics.utterance import Utterance
from recognizer.audio.samples import Samples
from recognizer.interface.language import Language
from recognizer.interface.meaning import Semantics
from recognizer.interface.recognition import UNVERIFIED, Hypothesis, Recognition, SpokenWord
from recognizer.interface.settings import METHODS, Search, Settings
from recognizer.models.loading import load_model
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.methods import Searcher
from recognizer.sentence import Sentence, decode
from recognizer.transcript import Transcript, best_drafts
from recognizer.verification.measures import DEFAULT_THRESHOLDS
from recognizer.verification.phones import PhoneTester
from recognizer.verification.verdicts import verdicts
from recognizer.verification.verifier import Verifier

SENTENCES = 16  # decoded at least, for a value's share among them
WORD_FRAMES = 8  # of speech outside the phrases, which may be a word such as "no"


class Recognizer:
    """Loads a model once, for any number of languages and threads."""

    def __init__(self, model: Path | None = None) -> None:
        self.ear, self.statistics, _ = load_model(model)
        self._tester = PhoneTester(self.ear)
        self._searcher = Searcher(self.ear.hmms)

    def warm_up(self, language: Language, transcriber: bool = False) -> None:
        """Load or compile the kernels, and start the language's graph, on scores that stand for no sound."""
        utterance = self.ear.warm_up()
        self._search(utterance, language, "phrases", 1.0)
        silence = self.ear.hmms.topology.silence
        self._tester.test(utterance.scores, Word("", 0, len(utterance.scores), (silence,), silence, silence))
        if transcriber:
            self.ear.transcribe(utterance)

    def listen(self, samples: Samples, earlier: Utterance | None = None) -> Utterance:
        return self.ear.listen(samples, earlier)

    def recognize(
        self, utterance: Utterance, language: Language, semantics: Semantics, settings: Settings, explain: bool = False
    ) -> Recognition:
        if utterance.silent:
            return Recognition(silent=True)
        method = METHODS[settings.method]
        lattice, effort = self._search(utterance, language, method.search, settings.beam)
        verifier = Verifier(utterance, self._tester, self.statistics)
        measure, threshold = settings.measure, settings.phrase_threshold
        least = DEFAULT_THRESHOLDS[measure] if threshold is None else threshold

        @cache
        def objection(phrase: Candidate) -> str | None:
            if method.verify_phrases and (score := verifier.measures(phrase.words)[measure]) < least:
                return f"failed verification: {measure.upper()} {score:.2f} is below {least:g}"
            return None

        def answers(lattice: PhraseLattice, transcript: Transcript | None) -> list[tuple[Sentence, Hypothesis]]:
            count = max(SENTENCES, settings.n_best)
            sentences = decode(lattice, semantics, count, lambda phrase: not objection(phrase)) or [Sentence(0.0)]
            least = settings.reject_below if method.verify_sentence else 0.0
            ranked = [(s, verifier.hypothesis(s, sentences, least, transcript)) for s in sentences[: settings.n_best]]
            ranked.insert(0, ranked.pop(_first_verified([hypothesis for _, hypothesis in ranked])))
            return ranked

        ranked, transcript = answers(lattice, None), None
        if method.whole_turn and _needs_transcript(utterance, *ranked[0], semantics, settings):
            transcript = self._transcript(utterance, language)
        if transcript:
            lattice = lattice._replace(candidates=[*lattice.candidates, *transcript.second_opinions(ranked[0][0])])
            ranked = answers(lattice, transcript)
        if method.whole_turn:
            ranked[0] = ranked[0][0], self._checked(*ranked[0], utterance, language, semantics)
        explanation = verdicts(lattice, semantics, verifier, objection, ranked[0]) if explain else ()
        recognition = Recognition([hypothesis for _, hypothesis in ranked], False, explanation, effort)
        return _with_words(recognition, utterance, ranked[0][0], transcript)

    def dictation(self, utterance: Utterance, language: Language) -> list[str]:
        """Rival transcripts, best first, for speech that is itself the value. There may be none."""
        key = (language.lexicon, best_drafts)
        if key not in utterance.cache:
            utterance.cache[key] = best_drafts(utterance, self.ear.drafts(utterance), language.lexicon, self.ear.hmms)
        texts: list[str] = utterance.cache[key]
        return texts

    def _checked(
        self, sentence: Sentence, hypothesis: Hypothesis, utterance: Utterance, language: Language, semantics: Semantics
    ) -> Hypothesis:
        """Where only Dallas is listed, Dulles has no rival in the search, and would be a sure Dallas."""
        if len(sentence.said) != 1 or not hypothesis.heard:
            return hypothesis
        said, heard = sentence.said[0], hypothesis.heard[0]
        if heard.confidence <= UNVERIFIED or not semantics.may_be_unlisted(said.fill):
            return hypothesis
        transcript = self._transcript(utterance, language)
        doubted = transcript and transcript.has_other_words(said.words)
        return replace(hypothesis, heard=(replace(heard, confidence=UNVERIFIED),)) if doubted else hypothesis

    def _transcript(self, utterance: Utterance, language: Language) -> Transcript | None:
        key = (language, Transcript)
        if key not in utterance.cache:
            written = self.ear.transcribe(utterance)
            utterance.cache[key] = Transcript(utterance, written, language, self.ear.hmms) if written else None
        transcript: Transcript | None = utterance.cache[key]
        return transcript

    def _search(
        self, utterance: Utterance, language: Language, search: Search, width: float
    ) -> tuple[PhraseLattice, dict[str, float]]:
        """The lattice stays with the utterance, so that trying other thresholds on it costs no new search."""
        key = (language, search, width)
        if key not in utterance.cache:
            started = time.thread_time()
            lattice, active = self._searcher.find_phrases(search, utterance.scores, language, width)
            utterance.cache[key] = lattice, {"active_per_frame": active, "search_cpu_s": time.thread_time() - started}
        found: tuple[PhraseLattice, dict[str, float]] = utterance.cache[key]
        return found


def _first_verified(hypotheses: list[Hypothesis]) -> int:
    """Sentence verification goes down the list past sentences that lost all their values (Kawahara 1998, V-B)."""
    for rank, hypothesis in enumerate(hypotheses):
        if hypothesis.heard:
            return rank
        if not hypothesis.dropped:
            break
    return 0


def _needs_transcript(
    utterance: Utterance, sentence: Sentence, hypothesis: Hypothesis, semantics: Semantics, settings: Settings
) -> bool:
    doubtful = hypothesis.dropped or any(heard.confidence < settings.transcribe_below for heard in hypothesis.heard)
    if doubtful or not hypothesis.heard:
        return True
    unexplained = utterance.speech_beside(word for phrase in sentence.phrases for word in phrase.words)
    return unexplained.sum() >= WORD_FRAMES or semantics.wants_transcript([said.fill for said in sentence.said])


def _with_words(
    recognition: Recognition, utterance: Utterance, sentence: Sentence, transcript: Transcript | None
) -> Recognition:
    hypothesis, own = recognition.hypotheses[0], [word for phrase in sentence.phrases for word in phrase.words]
    values = {w: h.confidence for h in hypothesis.heard for s in sentence.said if s.fill == h.fill for w in s.words}
    doubted = {w for said in sentence.said for w in said.words if w not in values}
    words = [SpokenWord(word.text, *utterance.seconds(word.start, word.end)) for word in own if word not in doubted]
    words = transcript.merged(sentence, hypothesis) if transcript else words
    for n, word in enumerate(words):
        around = [h.confidence for h in hypothesis.heard if h.start_s <= (word.start_s + word.end_s) / 2 <= h.end_s]
        words[n] = word._replace(probability=min(around)) if around else word
    return replace(recognition, words=words, written=transcript.text if transcript else None)
