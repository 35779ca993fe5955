"""Keeps the system from hearing its own prompt.

The prompt is known, so its echo can be foretold: the delay is the one at which the two spectrograms agree best, and
each band's gain is the usual ratio between them. A frame that this echo could explain is replaced by silence. That
is double-talk detection rather than cancellation, and so it bears cheap loudspeakers and clocks that drift.

A caller who talks from the start would pass for a loud echo. But an echo rises and falls with the prompt. So where what
is heard does not, and the line has never been heard to echo, it is the caller's.

A network that stalls moves the echo in the middle of a prompt, and the new delay takes seconds to learn. So what seems
to be the caller also goes through a `CopyGate`.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dialogue.live.copies import CopyGate
from dialogue.live.frames import BINS_PER_BAND, FRAMES_PER_S, JITTER, Flags, frame_spectra
from recognizer.audio.endpoint import STEP_SAMPLES
from recognizer.audio.samples import Samples, joined

Powers = NDArray[np.float64]  # [frames, bands]

_BINS = slice(3, 143)  # 150 to 7150 Hz
_BANDS = (_BINS.stop - _BINS.start) // BINS_PER_BAND
_LONGEST_DELAY = 1 * FRAMES_PER_S
_LEARNING = _LONGEST_DELAY + FRAMES_PER_S // 4  # frames held back at the start, until any echo has shown itself
_LONGEST_LEARNING = 3 * FRAMES_PER_S  # if the caller speaks at once, and so hides how loud the echo is
_SURE_AGREEMENT = 0.75  # correlation with the prompt, from which on what is heard is plainly its echo
_CHANCE_LIKENESS = 0.3  # with less, what is heard rises and falls like the prompt no more than any speech does
_HIDDEN = 10 ** (-30 / 10)  # an echo that the caller's voice hides is taken to be so far below that voice
_LEAST_COMPARED = 1 * FRAMES_PER_S  # frames; over fewer, the start of any speech agrees with that of the prompt
_MEMORY = 4 * FRAMES_PER_S  # frames that the delay and the gains are judged from
_RING = 1 * FRAMES_PER_S  # frames that a room may ring on for, dying away by 60 dB
_DISTORTION = 10 ** (-25 / 10)  # the share of the echo's power that may turn up in any other band
_MARGIN = 10 ** (10 / 10)  # the caller is this much louder than the foretold echo
_STRONG = 10 ** (-20 / 10)  # gains are measured where a band is within this of its loudest
_FAINT = 10 ** (-15 / 10)  # an echo this far below the caller does less harm than gaps in the caller's words
_HANGOVER = 3 * FRAMES_PER_S // 10  # frames after the caller's voice in which such an echo is let through
_EDGE = 2  # frames beside the caller's voice that always pass: too few to hold a word of the prompt
_QUIET = 10 ** (6 / 10)  # times the noise, up to which a frame is nothing else
_LONGEST_KEPT = 1 * FRAMES_PER_S  # frames for which a delay and gains may serve
_FLOOR = 1e-9


class EchoGate:
    """Filters the microphone from the moment that `prompt` starts to play.

    Without `barge_in` nothing passes until the prompt has ended, and only its dying echo is left to be told apart.
    """

    def __init__(self, prompt: Samples, barge_in: bool, line_echoes: bool = False) -> None:
        self.line_echoes = line_echoes  # whether an echo has plainly been heard, of this prompt or an earlier one
        self._sound = prompt
        self._prompt = _band_powers(prompt)
        self._barge_in = barge_in
        self._heard = self._prompt[:0]
        self._held = joined([])
        self._path: _EchoPath | None = None
        self._copies = CopyGate(_LONGEST_DELAY + _RING)

    def extend(self, sound: Samples) -> None:
        """The prompt goes on with this."""
        whole = len(self._sound) // STEP_SAMPLES * STEP_SAMPLES
        self._sound = joined([self._sound, sound])
        self._prompt = np.concatenate([self._prompt, _band_powers(self._sound[whole:])])

    def cut(self, played_s: float) -> None:
        """The prompt was stopped after this much of it."""
        self._prompt = self._prompt[: round(played_s * FRAMES_PER_S) + 1]

    def filter(self, chunk: Samples) -> Samples:
        """The stream with its echo silenced. Samples may come out later than they went in."""
        audio, first = joined([self._held, chunk]), len(self._heard)
        if not len(self._prompt) or first > len(self._prompt) + _LONGEST_DELAY + _RING:
            self._held = joined([])
            return joined([self._copies.flush(), audio])
        count = len(audio) // STEP_SAMPLES
        self._held = audio
        if not count or first + count < _LEARNING:
            return joined([])
        heard = np.concatenate([self._heard, _band_powers(audio)])
        if self._barge_in and self._path and self._path.is_faint and self._path.is_quiet(heard[first:]):
            self._heard, self._held = heard, audio[count * STEP_SAMPLES :]  # there is neither an echo nor a caller
            if self._copies.let_by(count):
                return audio[: count * STEP_SAMPLES]
            return self._without_copies(self._path, audio[: count * STEP_SAMPLES], np.ones(count, bool))
        if not (self._path and self._path.still_serves(heard, first, len(self._prompt))):
            path = _EchoPath(self._prompt, heard, self.line_echoes)
            enough = min(_LONGEST_LEARNING, len(self._prompt) + _LONGEST_DELAY // 2)
            if not (first or count >= enough or path.is_well_founded):
                return joined([])
            self._path, self.line_echoes = path, self.line_echoes or path.is_plain_echo
        self._heard = heard
        audio, self._held = np.split(audio, [count * STEP_SAMPLES])
        since = max(first - _HANGOVER, 0)
        passes = _is_callers(heard[since:], self._path.echo(self._prompt, since, len(heard)))[first - since :]
        if not self._barge_in:
            passes[: max(len(self._prompt) - first, 0)] = False
        return self._without_copies(self._path, audio, passes)

    def _without_copies(self, path: "_EchoPath", audio: Samples, passes: Flags) -> Samples:
        self._copies.add(audio, passes, path.is_loud(self._heard[-len(passes) :]))
        if path.is_faint and self._copies.has_looked and not self.line_echoes:
            return self._copies.flush()
        audio = self._copies.checked(self._sound)
        self.line_echoes |= self._copies.has_found
        return audio


def _is_callers(heard: Powers, echo: Powers) -> Flags:
    """The frames whose power is mostly not echo, and those just after them if their echo is faint."""
    unexplained = np.where(heard > _MARGIN * echo, heard, 0).sum(axis=1)
    own = 2 * unexplained > heard.sum(axis=1)
    if not own.any():
        return np.asarray(own)
    lately = sliding_window_view(np.pad(unexplained * own, (_HANGOVER, 0)), _HANGOVER + 1).max(axis=1)
    beside = sliding_window_view(np.pad(own, _EDGE), 2 * _EDGE + 1).any(axis=1)
    return beside | (echo.sum(axis=1) < _FAINT * lately)


class _EchoPath:
    """The delay and the gains that lead from the prompt to what has lately been heard."""

    def __init__(self, prompt: Powers, heard: Powers, line_echoes: bool) -> None:
        self._now = len(heard)
        first = max(0, min(self._now, len(prompt)) - _MEMORY)
        heard = heard[first:]
        stretch = _frames(prompt, first - _LONGEST_DELAY, self._now)
        likeness = _correlations(_changes(stretch), _changes(heard))
        start = int(likeness.argmax())
        self._delay = _LONGEST_DELAY - start
        source = stretch[start : start + len(heard)]
        self._noise = 2.5 * np.sort(heard, axis=0)[len(source) // 10]  # about the mean, where there is only noise
        strong = source >= _STRONG * source.max(axis=0)
        ratios = np.where(strong, np.maximum(heard - self._noise, 0) / (source + _FLOOR), np.inf)
        self._gains = np.sort(ratios, axis=0)[strong.sum(axis=0) // 2, np.arange(heard.shape[1])]  # each band's median
        agrees = _correlations(source**0.25, heard**0.25)[0] > _SURE_AGREEMENT
        self.is_faint = is_faint = bool((self._gains * source.mean(axis=0)).sum() <= self._noise.sum())
        is_compared = self._now - self._delay >= _LEAST_COMPARED
        self._is_hidden = not (agrees or is_faint or line_echoes) and likeness[start] < _CHANCE_LIKENESS
        self.is_well_founded = bool(is_faint or (is_compared and (agrees or self._is_hidden)))
        self.is_plain_echo = bool(is_compared and agrees and likeness[start] > _CHANCE_LIKENESS and not is_faint)
        if self._is_hidden:  # the gains are the caller's own
            self._gains = np.full_like(
                self._gains, _HIDDEN * heard.sum(axis=1).max() / (prompt.sum(axis=1).max() + _FLOOR)
            )

    def still_serves(self, heard: Powers, first: int, prompt_frames: int) -> bool:
        """Whether this estimate will do for the frames from `first` on.

        There is little to learn from frames that hold only noise, or from those after a prompt that had no echo.
        """
        if self.is_faint and first >= prompt_frames:
            return True
        return len(heard) - self._now < _LONGEST_KEPT and self.is_quiet(heard[first:])

    def is_quiet(self, heard: Powers) -> bool:
        return not self.is_loud(heard).any()

    def is_loud(self, heard: Powers) -> Flags:
        return np.asarray(heard.sum(axis=1) > _QUIET * self._noise.sum())

    def echo(self, prompt: Powers, first: int, end: int) -> Powers:
        """The most to be expected in each of these frames."""
        if self._is_hidden:  # and its delay is not known
            played = _frames(prompt, first - _LONGEST_DELAY, end)
            return np.asarray(self._gains * sliding_window_view(played, _LONGEST_DELAY + 1, axis=0).max(axis=2))
        count = _RING + end - first
        played = _frames(prompt, end - count - self._delay - JITTER, end - self._delay + JITTER)
        nearby = np.maximum.reduce([played[shift : shift + count] for shift in range(2 * JITTER + 1)])
        decay = np.exp(-np.log(1e6) / _RING * np.arange(count))[:, None]  # for a running maximum that dies away
        echo = self._gains * (np.maximum.accumulate((nearby + _FLOOR) / decay) * decay)[_RING:]
        return np.asarray(echo + _DISTORTION * echo.sum(axis=1, keepdims=True))


def _frames(prompt: Powers, first: int, end: int) -> Powers:
    """The prompt's frames from `first` to `end`, with silence before and after the prompt."""
    frames, inside = np.zeros((end - first, prompt.shape[1])), prompt[max(first, 0) : max(end, 0)]
    frames[max(-first, 0) :][: len(inside)] = inside
    return frames


def _changes(powers: Powers) -> Powers:
    """How each band rises and falls, between -1 and 1 at any level, so that a loud caller does not decide the delay."""
    return (powers[2:] - powers[:-2]) / (powers[2:] + powers[:-2] + _FLOOR)


def _correlations(played: Powers, heard: Powers) -> NDArray[np.float64]:
    """The correlation of `heard` with each stretch of `played` that is as long, earliest first."""
    target = (heard - heard.mean(axis=0)).ravel()
    sums, squares = (_moving_sums(each, len(heard)) for each in (played, np.einsum("fb,fb->f", played, played)))
    spreads = squares - np.einsum("sb,sb->s", sums, sums) / len(heard)
    shifts = sliding_window_view(played.ravel(), len(target))[:: played.shape[1]]
    return np.einsum("sk,k->s", shifts, target) / np.sqrt(np.abs(spreads) * np.vdot(target, target) + _FLOOR)


def _moving_sums(values: NDArray[np.float64], length: int) -> NDArray[np.float64]:
    changes = values[length:] - values[:-length]
    return np.cumsum(np.concatenate([values[:length].sum(axis=0, keepdims=True), changes]), axis=0)


def _band_powers(samples: Samples) -> Powers:
    spectra = frame_spectra(samples)[:, _BINS]
    parts = spectra.view(np.float64).reshape(len(spectra), _BANDS, 2 * BINS_PER_BAND)  # real and imaginary
    return np.asarray(np.square(parts).sum(axis=2))
