"""From samples to state scores, by the Gaussians."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recognizer.acoustics.gaussian.activity import find_activity
from recognizer.acoustics.gaussian.channel import Channel, NarrowChannel, is_narrow
from recognizer.acoustics.gaussian.features import power_spectra
from recognizer.acoustics.gaussian.model import GaussianModel
from recognizer.acoustics.gaussian.normalization import Normalizer
from recognizer.acoustics.gaussian.scoring import Scorer
from recognizer.acoustics.sink import Sink, SinkSettings
from recognizer.acoustics.utterance import SILENCE, Draft, Utterance
from recognizer.audio.samples import Samples
from recognizer.base.products import product

SINK = SinkSettings(prior_scale=4.0, beam=30.0, per_frame=1.6)


class Cepstra(NamedTuple):
    streams: np.ndarray  # [stream, frame, feature]
    narrow: bool  # whether they came through a telephone's band


class GaussianEar:
    def __init__(self, model: GaussianModel) -> None:
        self.model = model
        self.hmms = model.hmms
        self._sink = Sink(model.hmms, SINK)
        self._filters = model.front_end.filters()
        self._channels: dict[bool, tuple[Normalizer, Scorer]] = {}

    def phone_distances(self) -> np.ndarray:
        return self.model.phone_distances()

    def scorer(self, narrow: bool) -> Scorer:
        return self._channel(narrow)[1]

    def warm_up(self) -> Utterance:
        return self.listen((np.sin(np.arange(8000.0) ** 2 / 5000) * np.hanning(8000)).astype(np.float32))

    def listen(self, samples: Samples, earlier: Utterance | None = None) -> Utterance:
        """The whole utterance decides how each frame is normalized, so nothing of `earlier` can be kept."""
        spectra = power_spectra(samples)
        activity = find_activity(product(spectra, self._filters))
        if activity is None:
            return SILENCE
        narrow = is_narrow(spectra[activity.speech].mean(axis=0))
        normalizer, scorer = self._channel(narrow)
        streams = normalizer.features(spectra[activity.kept], activity.speech[activity.kept])
        scores = scorer.scores(streams)
        speech = self._sink.normalize(scores)
        return Utterance(scores, np.flatnonzero(activity.kept), speech, Cepstra(streams, narrow))

    def transcribe(self, utterance: Utterance, hints: frozenset[str] = frozenset(), guess: Sequence[str] = ()) -> None:
        return None

    def drafts(self, utterance: Utterance) -> list[Draft]:
        return []

    def _channel(self, narrow: bool) -> tuple[Normalizer, Scorer]:
        if narrow not in self._channels:
            channel = (NarrowChannel if narrow else Channel)(self.model.front_end)
            self._channels[narrow] = Normalizer(self.model, channel), Scorer(self.model, channel)
        return self._channels[narrow]
