"""From samples to the array of state scores that the searches read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from recognizer.acoustics import features
from recognizer.acoustics.activity import find_activity, widened
from recognizer.acoustics.channel import Channel, NarrowChannel, is_narrow
from recognizer.acoustics.model import AcousticModel
from recognizer.acoustics.normalization import Voices
from recognizer.acoustics.scoring import Scorer
from recognizer.acoustics.sink import Sink

FLOOR_DB = 60.0  # below the mean level of the speech in each band
LEAST_SPEECH_FRAMES = 6
REMOVE_NOISE = False
WARPS = (0.88, 0.94, 1.06, 1.12)
ROUNDS = 2
WARP_ROUNDS = 2
WARP_PRIOR = 0.0
WIDEN = 1
NARROW = True
JACOBIAN = 0.0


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
        self._filters = {warp: model.front_end.filters(warp) for warp in (1.0, *WARPS)}
        self._channels: dict[bool, tuple[Scorer, Voices]] = {}

    def scorer(self, narrow: bool) -> Scorer:
        return self._channel(narrow)[0]

    def listen(self, samples: np.ndarray) -> Utterance:
        spectra = features.power_spectra(samples)
        activity = find_activity(spectra @ self._filters[1.0])
        if activity is None:
            return SILENCE
        narrow = NARROW and is_narrow(spectra[activity.speech].mean(axis=0))
        scorer, voices = self._channel(narrow)
        options = []
        for warp, filters in self._filters.items():
            energies = (spectra @ filters).astype(float)
            level = energies[activity.speech].mean(axis=0) + 1e-6
            energies += level * 10 ** (-FLOOR_DB / 10)
            if REMOVE_NOISE:
                energies = features.remove_noise(energies, energies[activity.noise].mean(axis=0))
            cepstra = np.log(energies) @ scorer.channel.cosines
            cepstra -= cepstra[activity.speech].mean(axis=0)
            streams = features.streams(cepstra)
            sample = streams[:, activity.speech][:, ::2]
            offset = np.zeros(cepstra.shape[1])
            for _ in range(WARP_ROUNDS):
                offset, likelihood = voices.fit(sample, offset)
            if JACOBIAN:
                likelihood += JACOBIAN * 0.5 * np.log(sample.var(axis=1)).sum() * sample.shape[1]
            options.append((likelihood - WARP_PRIOR * (warp - 1) ** 2, warp, streams, offset))
        _, _, streams, offset = max(options)
        for _ in range(ROUNDS):
            offset, _ = voices.fit(streams[:, widened(activity.speech, WIDEN)][:, ::2], offset)
        streams = streams[:, activity.kept]
        streams[0] += offset
        scores = scorer.scores(streams)
        senones, _ = self._sink.normalize(scores)
        return Utterance(scores, np.flatnonzero(activity.kept), self._sink.is_speech[senones], streams, narrow)

    def _channel(self, narrow: bool) -> tuple[Scorer, Voices]:
        if narrow not in self._channels:
            channel = (NarrowChannel if narrow else Channel)(self.model.front_end)
            self._channels[narrow] = Scorer(self.model, channel), Voices(self.model, channel)
        return self._channels[narrow]
