"""Adapts either kind of model: align the transcripts, move the model, and again. The verifier then follows it."""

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
from recognizer.verification.phones import PhoneTest, PhoneTester
from recognizer.verification.statistics import expecting_more, refit_phones

ROUNDS = 2
# A moved network scores the speech that it learned from too well: fitted on that, the verifier would doubt new voices.
LASTING_GAIN = 0.5  # the share of that gain which the verifier expects of them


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
    tests: list[list[PhoneTest]] = []  # of each pass

    def aligned(ear: Ear) -> Iterator[Aligned]:
        tester = PhoneTester(ear)
        unfit.clear()
        tests.append([])
        for recording in recordings():
            utterance = ear.listen(recording.samples)
            if words := locate_words(utterance, spoken_forms(recording.transcript), lexicon, ear.hmms):
                tests[-1] += [test for word in words for test in tester.test(utterance.scores, word)]
                yield Aligned(utterance, words)
            else:
                unfit.append(recording.name)

    ear = model.ear
    for _ in range(rounds):
        ear = _moved(model.ear, ear, aligned(ear))
    for _ in aligned(ear):
        pass
    if rounds and not isinstance(ear, GaussianEar):
        phones = expecting_more(model.statistics.phones, tests[0], tests[-1], LASTING_GAIN)
    else:
        phones = refit_phones(model.statistics.phones, ear.hmms.phones, tests[-1])
    frames = sum(test.end - test.start for test in tests[-1])
    return Adapted(Model(ear, model.statistics._replace(phones=phones), model.folder), frames, unfit)


def _moved(start: Ear, listener: Ear, speech: Iterable[Aligned]) -> Ear:
    if isinstance(start, GaussianEar) and isinstance(listener, GaussianEar):
        return adapt_gaussians(start, listener, speech)
    from recognizer.acoustics.neural.ear import NeuralEar
    from recognizer.adaptation.neural import adapt_network

    assert isinstance(start, NeuralEar)
    return adapt_network(start, speech)
