"""Adapts either kind of model: align the transcripts, move the model, and again. Refit the verifier where it pays."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from recognizer.acoustics.gaussian.ear import GaussianEar
from recognizer.acoustics.utterance import Ear
from recognizer.adaptation.gaussian import adapt_gaussians
from recognizer.audio.samples import Samples
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms
from recognizer.models.model import Model
from recognizer.search.forced import Aligned, locate_words
from recognizer.verification.phones import PhoneTester
from recognizer.verification.statistics import refit_phones

ROUNDS = 2


class Recording(NamedTuple):
    name: str
    samples: Samples
    transcript: str


class Adapted(NamedTuple):
    model: Model
    speech_frames: int
    unfit: list[str]  # the recordings whose transcripts do not fit them


def adapt(
    model: Model, lexicon: Lexicon, recordings: Callable[[], Iterable[Recording]], rounds: int = ROUNDS
) -> Adapted:
    """`recordings` is called once a round, so that no audio is kept. With no rounds, only the verifier is refitted."""
    unfit: list[str] = []

    def aligned(ear: Ear) -> Iterator[Aligned]:
        unfit.clear()
        for recording in recordings():
            utterance = ear.listen(recording.samples)
            if words := locate_words(utterance, spoken_forms(recording.transcript), lexicon, ear.hmms):
                yield Aligned(utterance, words)
            else:
                unfit.append(recording.name)

    ear = model.ear
    for _ in range(rounds):
        ear = _moved(model.ear, ear, aligned(ear))
    tester = PhoneTester(ear)
    tests = [test for heard, words in aligned(ear) for word in words for test in tester.test(heard.scores, word)]
    statistics = model.statistics
    # A moved network scores the speech that it learned from too well: fitted on that, the verifier doubts new voices.
    if not rounds or isinstance(ear, GaussianEar):
        statistics = statistics._replace(phones=refit_phones(statistics.phones, ear.hmms.phones, tests))
    return Adapted(Model(ear, statistics, model.folder), sum(test.end - test.start for test in tests), unfit)


def _moved(start: Ear, listener: Ear, speech: Iterable[Aligned]) -> Ear:
    if isinstance(start, GaussianEar) and isinstance(listener, GaussianEar):
        return adapt_gaussians(start, listener, speech)
    from recognizer.acoustics.neural.ear import NeuralEar
    from recognizer.adaptation.neural import adapt_network

    assert isinstance(start, NeuralEar)
    return adapt_network(start, speech)
