"""From samples to the array of state scores that the searches read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from recognizer.acoustics import features
from recognizer.acoustics.activity import find_activity
from recognizer.acoustics.model import AcousticModel
from recognizer.acoustics.normalization import Voices
from recognizer.acoustics.scoring import Scorer
from recognizer.acoustics.sink import Sink

FLOOR_DB = 60.0  # below the mean level of the speech in each band
LEAST_SPEECH_FRAMES = 6
REMOVE_NOISE = True
WARPS = ()
ROUNDS = 0
C0 = 0.0
FLAT = 0.0
JACOBIAN = 0.0


@dataclass(frozen=True, eq=False)
class Utterance:
    """Long silences are left out, so frame t is frame `frames[t]` of the audio."""

    scores: np.ndarray  # [frame, senone + 1], relative to the sink's best path; the last column is the sink
    frames: np.ndarray
    speech: np.ndarray  # [frame]: whether the sink hears a phone of speech
    features: np.ndarray  # [stream, frame, cepstrum]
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
        self.scorer = Scorer(model)
        self.sink = Sink(model)
        self._voices = Voices(model)
        self._filters = {warp: model.front_end.filters(warp) for warp in (1.0, *WARPS)}

    def listen(self, samples: np.ndarray) -> Utterance:
        spectra = features.power_spectra(samples)
        activity = find_activity(spectra @ self._filters[1.0])
        if activity is None:
            return SILENCE
        options = []
        for warp, filters in self._filters.items():
            energies = (spectra @ filters).astype(float)
            level = energies[activity.speech].mean(axis=0) + 1e-6
            energies += level ** (1 - FLAT) * np.exp(np.log(level).mean() * FLAT) * 10 ** (-FLOOR_DB / 10)
            if REMOVE_NOISE:
                energies = features.remove_noise(energies, energies[activity.noise].mean(axis=0))
            cepstra = np.log(energies) @ self.model.front_end.cosines
            cepstra -= cepstra[activity.speech].mean(axis=0)
            cepstra[:, 0] += C0
            streams = features.streams(cepstra)
            offset, likelihood = self._voices.fit(streams[:, activity.speech][:, ::2], ROUNDS)
            streams[0] += offset
            if JACOBIAN:
                likelihood += JACOBIAN * 0.5 * sum(np.log(x[activity.speech].var(axis=0)).sum() for x in streams)
            options.append((likelihood, warp, streams))
        streams = max(options)[2][:, activity.kept]
        scores = self.scorer.scores(streams)
        senones, _ = self.sink.normalize(scores)
        return Utterance(scores, np.flatnonzero(activity.kept), self.sink.is_speech[senones], streams)
