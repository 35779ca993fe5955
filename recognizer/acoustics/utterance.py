"""The one seam between sound and search: an ear turns samples into an array of state scores."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.audio.samples import RATE, Samples

HOP = 160  # samples from one frame to the next
FRAME_S = HOP / RATE
LEAST_SPEECH_FRAMES = 6  # with fewer, the utterance is silence
WIDEST_RANGE_DB = 40.0  # between speech and its background; a quieter one makes no difference
LIKELY_THE_CALLER, SURELY_THE_CALLER = 2.0, 6.0  # log-odds of a voice


class Stretch(Protocol):
    """Some frames in a row."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


@dataclass(frozen=True, eq=False)
class Utterance:
    """Long silences are left out, so frame t is frame `frames[t]` of the audio.

    Scores are natural-log likelihoods, greater is better. Every ear gives them on the scale that `search/weights.py`
    assumes.
    """

    scores: np.ndarray  # [frame, senone + 1], relative to the sink's best path; the last column is the sink
    frames: np.ndarray
    speech: np.ndarray  # [frame]: whether the sink hears a phone of speech
    features: Any = field(default=None, repr=False)  # what the scores were made from; only their ear can read it
    levels: np.ndarray | None = None  # [frame]: how loud the voice is, in dB; None from an ear that does not measure it
    caller: np.ndarray | None = None  # [frame]: the log-odds that the voice is the caller's; likewise
    cache: dict[Any, Any] = field(default_factory=dict, repr=False)

    @property
    def silent(self) -> bool:
        return int(self.speech.sum()) < LEAST_SPEECH_FRAMES

    def speech_beside(self, words: Iterable[Stretch]) -> np.ndarray:
        """[frame]: whether it is speech, and none of these words."""
        left = self.speech.copy()
        for word in words:
            left[word.start : word.end] = False
        return left

    def below_the_caller(self, start: int, end: int) -> float:
        """Decibels by which a stretch is quieter than the loudest speech, which is taken to be the caller's."""
        if self.levels is None or not self.speech.any():
            return 0.0
        return max(self._loud_db - float(np.percentile(self.levels[start:end], 75)), 0.0)

    def caller_log_odds(self, start: int, end: int) -> float:
        return (
            SURELY_THE_CALLER if self.caller is None else min(float(self.caller[start:end].mean()), SURELY_THE_CALLER)
        )

    @cached_property
    def _loud_db(self) -> float:
        return 0.0 if self.levels is None else float(np.percentile(self.levels[self.speech], 90))

    @cached_property
    def range_db(self) -> float:
        """How much louder the caller's speech is than the quietest frames."""
        return WIDEST_RANGE_DB if self.levels is None else self._loud_db - float(np.percentile(self.levels, 5))

    def frames_of(self, start_s: float, end_s: float) -> tuple[int, int]:
        start, end = self.frames.searchsorted([round(start_s / FRAME_S), round(end_s / FRAME_S)]).tolist()
        return start, end

    def seconds(self, start: int, end: int) -> tuple[float, float]:
        return float(self.frames[start] * FRAME_S), float((self.frames[end - 1] + 1) * FRAME_S)


SILENCE = Utterance(np.zeros((0, 1), np.float32), np.zeros(0, int), np.zeros(0, bool))


class Written(NamedTuple):
    """A word as a transcriber writes it, such as "Boston," or "4:30"."""

    text: str
    log_probability: float
    tokens: tuple[int, ...] = ()  # the transcriber's own


class Transcription(Protocol):
    """What was said, by no grammar; and what the transcriber thinks of other words."""

    @property
    def words(self) -> Sequence[Written]: ...

    def distance(self, first: int, end: int, others: Sequence[str]) -> float:
        """Nats by which the transcript would be less likely with `others` in place of its words `first` to `end`."""


class Draft(NamedTuple):
    """One of several transcripts of the same speech."""

    text: str
    log_probability: float


class Ear(Protocol):
    """An acoustic model at work. It holds no state, so any number of threads may share it."""

    @property
    def hmms(self) -> PhoneModels: ...

    def phone_distances(self) -> np.ndarray:
        """[phone, phone]: the less, the more alike they sound to this ear."""

    def warm_up(self) -> Utterance:
        """Loads or compiles what listening needs, and gives scores on which the searches can do the same."""

    def listen(self, samples: Samples, earlier: Utterance | None = None) -> Utterance:
        """`earlier` is what it made of the first part of the same samples, so that it need not do that work again."""

    def transcribe(
        self, utterance: Utterance, hints: frozenset[str] = frozenset(), guess: Sequence[str] = ()
    ) -> Transcription | None:
        """A transcript, if this ear can make one. It favours the `hints`, and is quicker where the `guess` is right."""

    def drafts(self, utterance: Utterance) -> list[Draft]:
        """Rival transcripts, likeliest first. They cost many times as much as one; there may be none."""
