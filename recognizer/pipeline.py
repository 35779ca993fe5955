"""The way of one turn: audio, state scores, detection, verification, sentence decoding (Kawahara 1998, Fig. 1)."""

import math
import threading
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from recognizer.acoustics.model import default_model_folder, load_sphinx_model
from recognizer.acoustics.utterance import Ear, Utterance
from recognizer.language import Language
from recognizer.lattice import Candidate, PhraseLattice
from recognizer.meaning import Semantics
from recognizer.recognition import Heard, Hypothesis, PhoneScore, Recognition, Verdict
from recognizer.search.methods import find_phrases
from recognizer.sentence import Sentence, decode
from recognizer.settings import METHODS, Settings
from recognizer.verification.measures import DEFAULT_THRESHOLDS
from recognizer.verification.phones import PhoneTester
from recognizer.verification.statistics import PhoneStatistics, shipped_statistics
from recognizer.verification.verifier import Verifier


class Recognizer:
    """Loads a model once, for any number of languages and threads."""

    def __init__(self, model: Path | None = None) -> None:
        self.model = load_sphinx_model(model or default_model_folder())
        self.statistics = shipped_statistics()
        self._phones = [self.statistics.phones.get(phone, PhoneStatistics()) for phone in self.model.phones]
        self._ear = Ear(self.model)
        self._tester = PhoneTester(self.model)
        self._lock = threading.Lock()  # a search writes in its language's graph

    def warm_up(self) -> None:
        """Load or compile the kernels."""
        self.listen(np.sin(np.arange(8000, dtype=np.float32) ** 2) * np.hanning(8000).astype(np.float32))

    def listen(self, samples: np.ndarray) -> Utterance:
        return self._ear.listen(samples)

    def recognize(
        self, utterance: Utterance, language: Language, semantics: Semantics, settings: Settings, explain: bool = False
    ) -> Recognition:
        if utterance.silent:
            return Recognition(silent=True)
        method = METHODS[settings.method]
        key = (language, method.search, settings.beam)
        if key not in utterance.cache:
            with self._lock:
                started = time.thread_time()
                lattice, active = find_phrases(method.search, utterance.scores, language, self.model, settings.beam)
            utterance.cache[key] = lattice, {"active_per_frame": active, "search_cpu_s": time.thread_time() - started}
        lattice, effort = utterance.cache[key]
        verifier = Verifier(utterance, self._tester, self._phones)
        threshold = settings.phrase_threshold
        threshold = DEFAULT_THRESHOLDS[settings.measure] if threshold is None else threshold

        def verify(candidate: Candidate) -> bool:
            return verifier.measures(candidate.words)[settings.measure] >= threshold

        sentences = decode(lattice, semantics, max(12, settings.n_best), verify if method.verify_phrases else None)
        least = settings.reject_below if method.verify_sentence else 0.0
        hypotheses = [self._hypothesis(verifier, s, sentences, least) for s in sentences[: settings.n_best]]
        verdicts = self._verdicts(verifier, lattice, semantics, sentences) if explain else ()
        return Recognition(hypotheses or [Hypothesis((), 0.0)], False, verdicts, effort)

    def _hypothesis(self, verifier: Verifier, sentence: Sentence, all: Sequence[Sentence], least: float) -> Hypothesis:
        heard = []
        for said in sentence.said:
            evidence = verifier.evidence(said, sentence, all)
            odds = sum(weight * evidence[name] for name, weight in self.statistics.confidence.items())
            times = verifier.utterance.seconds(said.words[0].start, said.words[-1].end)
            heard.append(Heard(said.fill, tuple(w.text for w in said.words), 0.5 + 0.5 * math.tanh(odds / 2), *times))
        kept = tuple(each for each in heard if each.confidence >= least)
        return Hypothesis(kept, sentence.score, tuple(each for each in heard if each.confidence < least))

    def _verdicts(
        self, verifier: Verifier, lattice: PhraseLattice, semantics: Semantics, sentences: Sequence[Sentence]
    ) -> list[Verdict]:
        verdicts = []
        for c in lattice.candidates:
            if c.words and (readings := semantics.readings(c.text)):
                seconds = verifier.utterance.seconds
                phones = tuple(
                    PhoneScore(self.model.phones[t.phone], *seconds(t.start, t.end), t.llr, verifier.normalized(t))
                    for t in verifier.tests(c.words)
                )
                kept = bool(sentences) and c in sentences[0].phrases
                fills = max(readings, key=lambda reading: reading.log_prior).fills
                times = seconds(c.words[0].start, c.words[-1].end)
                verdicts.append(Verdict(c.text, *times, 0.0, fills, phones, verifier.measures(c.words), kept, ""))
        return verdicts
