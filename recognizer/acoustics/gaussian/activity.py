"""Tells from their energy which frames may hold speech, so that only those are scored and normalized over."""

from typing import NamedTuple

import numpy as np

NOISE_PERCENTILE = 10
LEAST_CONTRAST_DB = 6.0  # from the noise to the loudest frames; with less, the audio is steady and holds no speech
LEAST_WORD_FRAMES, ONE_WORD_FRAMES = 10, 35  # a steady sound of this length may be a word with no pause around it
AUDIBLE_ABOVE_NOISE_DB = 6.0
AUDIBLE_BELOW_PEAK_DB = 35.0
LOUD_BELOW_PEAK_DB = 35.0
LOUD_SHARE = 0.3  # of the way from the noise to the peak
MARGIN_FRAMES = 20  # kept on each side of what is audible
DIGITAL_SILENCE_DB = 100.0  # below the peak


class Activity(NamedTuple):
    """Masks over the frames."""

    kept: np.ndarray
    speech: np.ndarray


def find_activity(energies: np.ndarray) -> Activity | None:
    """`energies` is [frame, band]. None if nothing stands out."""
    if len(energies) < 5 or not energies.any():
        return None
    level = 10 * np.log10(energies.sum(axis=1) + 1e-30)
    smooth = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(level, 2, mode="edge"), 5), axis=1)
    peak = smooth.max()
    live = ~_widened(level < peak - DIGITAL_SILENCE_DB, 3)
    if not live.any():
        return None
    noise = np.percentile(smooth[live], NOISE_PERCENTILE)
    if peak - noise < LEAST_CONTRAST_DB:
        return Activity(live, live) if LEAST_WORD_FRAMES <= live.sum() <= ONE_WORD_FRAMES else None
    audible = smooth > max(noise + min(AUDIBLE_ABOVE_NOISE_DB, (peak - noise) / 2), peak - AUDIBLE_BELOW_PEAK_DB)
    speech = smooth > max(noise + LOUD_SHARE * (peak - noise), peak - LOUD_BELOW_PEAK_DB)
    return Activity(_widened(audible, MARGIN_FRAMES), speech)


def _widened(mask: np.ndarray, frames: int) -> np.ndarray:
    return np.convolve(mask, np.ones(2 * frames + 1))[frames:-frames] > 0
