"""The way of one turn: audio, state scores, detection, verification, sentence decoding (Kawahara 1998, Fig. 1).

Where that leaves speech unexplained or a value in doubt, the pretrained decoder writes a transcript and rescores the
best sentences, which are then verified again with its evidence. Listed names then get a second look.
"""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np

from recognizer.acoustics.utterance import Utterance
from recognizer.audio.samples import Samples
from recognizer.interface.language import Language
from recognizer.interface.meaning import Semantics
from recognizer.interface.recognition import Hypothesis, Recognition
from recognizer.interface.settings import LIKELY, METHODS, Search, Settings
from recognizer.lexicon.common import is_common
from recognizer.loose_names import Names, spotted_names, with_names
from recognizer.models.loading import load_model
from recognizer.rescoring import rescored, second_opinions
from recognizer.search.forced import Forms, locate_parts
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.methods import Searcher
from recognizer.search.spotting import Spotter
from recognizer.search.weights import GRAMMAR_SCALE
from recognizer.sentence import Sentence, decode
from recognizer.transcript import Transcript, best_drafts
from recognizer.turn_words import WORD_FRAMES, rival_words, unexplained, words_of
from recognizer.verification.measures import DEFAULT_THRESHOLDS
from recognizer.verification.phones import PhoneTester
from recognizer.verification.verdicts import verdicts
from recognizer.verification.verifier import Verifier

SENTENCES = 16  # decoded at least, for a value's share among them
SECOND_BEAM = 1.6  # times the first, for one more search of speech that has left the question open
WIDEST_BEAM = 2.2  # the same, where the transcript shows that a phrase was pruned
NAME_POWER = 0.2  # of `transcribe_below`, for a name: only a transcript shows that it was another, which is not listed


class Recognizer:
    """Loads a model once, for any number of languages and threads."""

    def __init__(self, model: Path | None = None) -> None:
        self.ear, self.statistics, _ = load_model(model)
        self._tester = PhoneTester(self.ear)
        self._searcher = Searcher(self.ear.hmms)
        self._spotters = WeakKeyDictionary[Language, Names]()

    def warm_up(self, language: Language, transcriber: bool = False) -> None:
        """Load or compile the kernels, and start the language's graph, on scores that stand for no sound."""
        utterance = self.ear.warm_up()
        self._search(utterance, language, "phrases", 1.0)
        silence = self.ear.hmms.topology.silence
        self._tester.test(utterance.scores, Word("", 0, len(utterance.scores), (silence,), silence, silence))
        if transcriber and self.ear.transcribe(utterance) and language.names:
            everywhere = np.ones(len(utterance.scores) + 1, bool)
            self._names(language).spotter.spot(utterance.scores, everywhere, everywhere[1:], 0)

    def listen(self, samples: Samples, earlier: Utterance | None = None) -> Utterance:
        return self.ear.listen(samples, earlier)

    def recognize(
        self, utterance: Utterance, language: Language, semantics: Semantics, settings: Settings, explain: bool = False
    ) -> Recognition:
        if utterance.silent:
            return Recognition(silent=True)
        method = METHODS[settings.method]
        lattice, effort = self._search(utterance, language, method.search, settings.beam)
        verifier = Verifier(utterance, self._tester, self.statistics, semantics)
        measure, threshold = settings.measure, settings.phrase_threshold
        least = DEFAULT_THRESHOLDS[measure] if threshold is None else threshold

        @cache
        def objection(phrase: Candidate) -> str | None:
            if method.verify_phrases and (score := verifier.measures(phrase.words)[measure]) < least:
                return f"failed verification: {measure.upper()} {score:.2f} is below {least:g}"
            return None

        def decoded(lattice: PhraseLattice) -> list[Sentence]:
            found = decode(lattice, semantics, max(SENTENCES, settings.n_best), lambda phrase: not objection(phrase))
            return [each if method.whole_turn else each._replace(said=each.standing) for each in found] or [
                Sentence(0.0)
            ]

        def verified(sentences: list[Sentence], transcript: Transcript | None) -> list[tuple[Sentence, Hypothesis]]:
            ranked = [
                (s, verifier.hypothesis(s, sentences, reject_below, transcript)) for s in sentences[: settings.n_best]
            ]
            ranked.insert(0, ranked.pop(_first_verified([hypothesis for _, hypothesis in ranked])))
            return ranked

        reject_below, sentences, transcript = settings.reject_below * method.verify_sentence, decoded(lattice), None
        ranked = verified(sentences, None)
        is_open = semantics.log_prior([heard.fill for heard in ranked[0][1].heard]) < 0
        if method.whole_turn and _needs_transcript(*ranked[0], verifier, semantics, settings):
            transcript = self._transcript(utterance, language, is_open, ranked[0][0])
        if transcript:
            is_pruned = _has_missed_a_word(ranked[0][0], transcript, language)
            if is_pruned or is_open:
                wider = WIDEST_BEAM if is_pruned else SECOND_BEAM
                lattice = self._search(utterance, language, method.search, wider * settings.beam)[0]
                sentences = decoded(lattice)
            if others := list(second_opinions(sentences[0], transcript, language.phrases)):
                lattice = lattice._replace(candidates=[*lattice.candidates, *others])
                sentences = decoded(lattice)
            ranked = verified(rescored(sentences, transcript, verifier.key_words), transcript)
        words = words_of(*ranked[0], verifier, transcript, 0.0 if semantics.takes_dictation else reject_below)
        spotted = []
        if transcript and language.names:
            spotted = spotted_names(self._names(language), words, ranked[0][1], transcript, verifier, settings)
            words = with_names(words, spotted, ranked[0][1].heard, semantics.has_missed, settings)
        rivals = (
            rival_words(ranked[0][0], words, verifier, transcript) if transcript and semantics.takes_dictation else ()
        )
        return Recognition(
            [hypothesis for _, hypothesis in ranked],
            verdicts=verdicts(lattice, semantics, verifier, objection, ranked[0]) if explain else (),
            effort=effort,
            words=words,
            rival_words=rivals,
            spotted=spotted,
            transcribed=bool(transcript),
        )

    def dictation(self, utterance: Utterance, language: Language) -> list[str]:
        """Rival transcripts, best first, for speech that is itself the value. There may be none."""
        key = (language.lexicon, best_drafts)
        if key not in utterance.cache:
            utterance.cache[key] = best_drafts(utterance, self.ear.drafts(utterance), language.lexicon, self.ear.hmms)
        texts: list[str] = utterance.cache[key]
        return texts

    def fit(
        self, utterance: Utterance, language: Language, words: Sequence[str], start_s: float, end_s: float
    ) -> float:
        """How well words suit a stretch of the utterance, in nats of prior; for comparing them with others."""
        first, end = utterance.frames_of(start_s, end_s)
        stretch = replace(utterance, scores=utterance.scores[max(first - WORD_FRAMES, 0) : end + WORD_FRAMES], cache={})
        return locate_parts(stretch, [[words]], language.lexicon, self.ear.hmms)[1] / GRAMMAR_SCALE

    def fit_whole(self, utterance: Utterance, language: Language, parts: Sequence[Forms]) -> float:
        """As `fit`, for all of the utterance, and for parts in a row that may each be said in several ways."""
        return locate_parts(utterance, parts, language.lexicon, self.ear.hmms)[1] / GRAMMAR_SCALE

    def _names(self, language: Language) -> Names:
        if language not in self._spotters:
            spotter = Spotter([name.words for name in language.names], language.lexicon, self.ear.hmms)
            self._spotters[language] = Names(language.names, spotter)
        return self._spotters[language]

    def _transcript(self, utterance: Utterance, language: Language, is_open: bool, best: Sentence) -> Transcript | None:
        key = (language.lexicon, Transcript)
        if key not in utterance.cache:
            hints = language.hints | language.answers if is_open else language.hints
            guess = [word.text for phrase in best.phrases for word in phrase.words]
            written = self.ear.transcribe(utterance, hints, guess)
            utterance.cache[key] = written and Transcript(utterance, written, language.lexicon, self.ear.hmms)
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
    """Sentence verification goes down the list past sentences that lost all their values (Kawahara 1998, V-B).

    It passes one that has no values, or only unlikely ones, just for the next, and only if that has a whole value which
    is likelier right than wrong. A value that trails a rival never is.
    """
    for rank, hypothesis in enumerate(hypotheses):
        if any(heard.confidence >= LIKELY for heard in hypothesis.heard):
            return rank
        following = hypotheses[rank + 1].heard if rank + 1 < len(hypotheses) else ()
        if any(heard.fill.complete and heard.confidence > LIKELY for heard in following):
            continue
        if hypothesis.heard:
            return rank
        if not hypothesis.dropped:
            break
    return 0


def _has_missed_a_word(sentence: Sentence, transcript: Transcript, language: Language) -> bool:
    """Whether the transcript has a rare word of the grammar that the search has not: "Gump", after "first"."""
    searched = {word.text for phrase in sentence.phrases for word in phrase.words}
    written = {each.word.text for each in transcript.placed} - searched
    return any(len(word) > 2 and word in language.phrases.words and not is_common(word) for word in written)


def _needs_transcript(
    sentence: Sentence, hypothesis: Hypothesis, verifier: Verifier, semantics: Semantics, settings: Settings
) -> bool:
    """Whether to transcribe. There is no need if all the speech is explained, and every value in it is sure."""
    least = [
        settings.transcribe_below ** (NAME_POWER if h.evidence.get("proper_name") else 1) for h in hypothesis.heard
    ]
    if not least or any(heard.confidence < bar for heard, bar in zip(hypothesis.heard, least, strict=True)):
        return True
    failed = {
        word for said in sentence.said if any(h.fill == said.fill for h in hypothesis.dropped) for word in said.words
    }
    left = unexplained([word for phrase in sentence.phrases for word in phrase.words if word not in failed], verifier)
    is_muddled = len(hypothesis.heard) > len(
        sentence.standing
    )  # a slot has two values, so the words between them count
    return (
        is_muddled
        or sum(w.end - w.start for w in left) >= WORD_FRAMES
        or semantics.wants_transcript([h.fill for h in hypothesis.heard])
    )
