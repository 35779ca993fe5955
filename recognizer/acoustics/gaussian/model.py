"""The mixtures of a Sphinx model: the senones of one phone weigh the same Gaussians, each in its own way."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.acoustics import sphinx
from recognizer.acoustics.gaussian.features import FrontEnd
from recognizer.acoustics.hmm import PhoneModels, default_folder, load_phone_models, misfit


@dataclass(frozen=True, eq=False)
class GaussianModel:
    hmms: PhoneModels
    front_end: FrontEnd
    means: np.ndarray  # [phone, stream, Gaussian, cepstrum]
    variances: np.ndarray  # the same shape
    weights: np.ndarray  # [stream, Gaussian, senone]

    def moments(self, phone: int, senones: slice | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance [senone, stream and cepstrum] of some of a phone's senones."""
        weights = self.weights[:, :, senones].transpose(0, 2, 1)
        weights = weights / weights.sum(axis=-1, keepdims=True)
        mean = weights @ self.means[phone]
        variance = weights @ (self.variances[phone] + self.means[phone] ** 2) - mean**2
        return np.concatenate(mean, axis=1), np.concatenate(variance, axis=1)

    def phone_distances(self) -> np.ndarray:
        """[phone, phone]: the symmetric divergence between their states, each reduced to one Gaussian."""
        n = len(self.hmms.phones)
        moments = [self.moments(phone, self.hmms.topology.senones[phone]) for phone in range(n)]
        mean, variance = np.stack(moments, axis=1).reshape(2, n, -1)
        divergence = ((variance[:, None] + (mean[:, None] - mean) ** 2) / variance).sum(axis=-1)
        return np.asarray(divergence + divergence.T)


def load_sphinx_model(folder: Path | None = None) -> GaussianModel:
    folder = folder or default_folder()
    hmms = load_phone_models(folder)
    means = sphinx.read(folder / "means", sphinx.gaussians)
    variances = sphinx.read(folder / "variances", sphinx.gaussians)
    weights = sphinx.read(folder / "sendump", sphinx.mixture_weights)
    front_end = sphinx.read(folder / "feat.params", lambda data: FrontEnd.from_parameters(sphinx.parameters(data)))
    fits = len(hmms.phones) == len(means) and means.shape == variances.shape
    if not fits or weights.shape[1:] != (means.shape[2], hmms.n_senones):
        raise misfit(folder)
    return GaussianModel(hmms, front_end, means, variances, weights.take(hmms.file_order, 2))
