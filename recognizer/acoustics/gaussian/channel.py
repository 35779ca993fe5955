"""How the model's Gaussians look through a channel that passes all mel bands, or only some, as a telephone does.

Cepstra are linear in the log mel energies, and so are the features of the bands that are left. Each Gaussian therefore
has an exact marginal over those bands, with a full covariance. Nothing is guessed about the bands that are missing.
"""

import numpy as np

from recognizer.acoustics.gaussian.features import CEPSTRA, FFT_SIZE, FrontEnd, cosine_basis
from recognizer.audio.samples import RATE

TELEPHONE_HZ = (250.0, 3650.0)  # the bands whose centres lie in this range are used
NARROW_BELOW_DB = 35.0  # of the speech above 4.4 kHz against that below 3.4 kHz, after pre-emphasis
RIPPLE_VARIANCE = 0.3  # of each cosine of the log mel spectrum that is too fine for the model's cepstra


class Channel:
    """All bands: the features are the model's cepstra, and covariances are diagonal."""

    def __init__(self, front_end: FrontEnd) -> None:
        self.cosines = front_end.cosines  # [band, feature]
        self.projection = np.eye(CEPSTRA)  # [cepstrum, feature]

    def terms(self, features: np.ndarray) -> np.ndarray:
        """The monomials of each frame in which a Gaussian's log-density is linear."""
        return np.concatenate([features**2, features, np.ones_like(features[..., :1])], axis=-1, dtype=np.float32)

    def coefficients(self, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """The factors of `terms` for Gaussians over cepstra, [..., cepstrum] to [..., term]."""
        constant = -0.5 * (np.log(2 * np.pi * variances) + means**2 / variances).sum(axis=-1, keepdims=True)
        return np.concatenate([-0.5 / variances, means / variances, constant], axis=-1, dtype=np.float32)

    def cepstra(self, features: np.ndarray, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
        """The cepstra to be expected of features that these Gaussians made."""
        return features


class NarrowChannel(Channel):
    def __init__(self, front_end: FrontEnd) -> None:
        centres = front_end.edges_hz[1:-1]
        passed = (centres >= TELEPHONE_HZ[0]) & (centres <= TELEPHONE_HZ[1])
        size = round(CEPSTRA * passed.mean())
        self.cosines = np.zeros((front_end.bands, size))
        self.cosines[passed] = cosine_basis(passed.sum())[:, :size]
        self.projection = np.linalg.pinv(front_end.cosines) @ self.cosines
        ripple = cosine_basis(front_end.bands)[:, CEPSTRA:].T @ self.cosines
        self._ripple = RIPPLE_VARIANCE * ripple.T @ ripple
        self._pairs = np.triu_indices(size)

    def terms(self, features: np.ndarray) -> np.ndarray:
        products = features[..., self._pairs[0]] * features[..., self._pairs[1]]
        return np.concatenate([products, features, np.ones_like(features[..., :1])], axis=-1, dtype=np.float32)

    def coefficients(self, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
        covariances, means = self._covariances(variances), means @ self.projection
        precisions = np.linalg.inv(covariances)
        linear = np.einsum("...ij,...j->...i", precisions, means)
        constant = -0.5 * (np.linalg.slogdet(2 * np.pi * covariances)[1] + (linear * means).sum(axis=-1))
        rows, columns = self._pairs
        quadratic = precisions[..., rows, columns] * np.where(rows == columns, -0.5, -1)
        return np.concatenate([quadratic, linear, constant[..., None]], axis=-1, dtype=np.float32)

    def cepstra(self, features: np.ndarray, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
        surprise = np.linalg.solve(self._covariances(variances), (features - means @ self.projection)[..., None])
        return means + variances * (surprise[..., 0] @ self.projection.T)

    def _covariances(self, variances: np.ndarray) -> np.ndarray:
        return np.tensordot(variances, self.projection[:, :, None] * self.projection[:, None], 1) + self._ripple


def is_narrow(spectrum: np.ndarray) -> bool:
    """Whether the mean power spectrum of some speech is that of audio once sampled at 8 kHz."""
    hz = np.fft.rfftfreq(FFT_SIZE, 1 / RATE)
    high, low = spectrum[(hz > 4400) & (hz < 6800)].mean(), spectrum[(hz > 2000) & (hz < 3400)].mean()
    return bool(high < low * 10 ** (-NARROW_BELOW_DB / 10))
