"""From samples to the array of state scores that the searches read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from recognizer.acoustics import features
from recognizer.acoustics.activity import find_activity
from recognizer.acoustics.channel import Channel, NarrowChannel, is_narrow
from recognizer.acoustics.model import AcousticModel
from recognizer.acoustics.normalization import Normalizer
from recognizer.acoustics.scoring import Scorer
from recognizer.acoustics.sink import Sink
from recognizer.audio.denoise import suppress_noise

LEAST_SPEECH_FRAMES = 6  # with fewer, the utterance is silence


@dataclass(frozen=True, eq=False)
class Utterance:
    """Long silences are left out, so frame t is frame `frames[t]` of the audio."""

    scores: np.ndarray  # [frame, senone + 1], relative to the sink's best path; the last column is the sink
    frames: np.ndarray
    speech: np.ndarray  # [frame]: whether the sink hears a phone of speech
    features: np.ndarray  # [stream, frame, feature]
    narrow: bool = False  # whether it came through a telephone's band
    cache: dict[Any, Any] = field(default_factory=dict, repr=False)

    @property
    def silent(self) -> bool:
        return int(self.speech.sum()) < LEAST_SPEECH_FRAMES

    def seconds(self, start: int, end: int) -> tuple[float, float]:
        return float(self.frames[start] * features.FRAME_S), float((self.frames[end - 1] + 1) * features.FRAME_S)


SILENCE = Utterance(np.zeros((0, 1), np.float32), np.zeros(0, int), np.zeros(0, bool), np.zeros((3, 0, 13)))


class Ear:
    """Holds no state: an utterance is scored alike whatever came before it."""

    def __init__(self, model: AcousticModel) -> None:
        self.model = model
        self._sink = Sink(model)
        self._filters = model.front_end.filters()
        self._channels: dict[bool, tuple[Normalizer, Scorer]] = {}

    def scorer(self, narrow: bool) -> Scorer:
        return self._channel(narrow)[1]

    def listen(self, samples: np.ndarray) -> Utterance:
        """Noisy speech is scored in several cleaned versions, and gets the mean of their scores."""
        versions = [features.power_spectra(version) for version in suppress_noise(samples)]
        activity = find_activity(versions[0] @ self._filters)
        if activity is None:
            return SILENCE
        narrow = is_narrow(versions[0][activity.speech].mean(axis=0))
        normalizer, scorer = self._channel(narrow)
        streams = [normalizer.features(spectra[activity.kept], activity.speech[activity.kept]) for spectra in versions]
        scores = scorer.scores(*streams)
        speech = self._sink.normalize(scores)
        return Utterance(scores, np.flatnonzero(activity.kept), speech, np.mean(streams, axis=0), narrow)

    def _channel(self, narrow: bool) -> tuple[Normalizer, Scorer]:
        if narrow not in self._channels:
            channel = (NarrowChannel if narrow else Channel)(self.model.front_end)
            self._channels[narrow] = Normalizer(self.model, channel), Scorer(self.model, channel)
        return self._channels[narrow]
