"""Sound devices, through PortAudio. Nothing else in the program needs that library, so it is imported on first use."""

import queue
import sys
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from recognizer.audio.samples import Resampler, Samples, at_rate, joined
from recognizer.base.errors import PhrasewiseError

_BLOCK_S = 0.02
_BUFFER_S = 0.15  # how long another thread may keep the audio callbacks waiting before sound is lost
_BACKLOG_S = 30.0  # sound that nobody reads is dropped beyond this
_STALLED_S = 5.0  # a microphone that delivers nothing for this long has gone
_MOST_REAL_CHANNELS = 8  # a sound server offers dozens, and copies its one or two into all of them
_LIST_HINT = "`phrasewise devices` lists the microphones; --device takes a number or part of a name"


class Device(NamedTuple):
    number: int
    name: str
    rate: int
    channels: int
    default: bool


def input_devices() -> list[Device]:
    """The microphones. There is at least one, or the error says how to get one."""
    audio = _portaudio()
    devices = [
        Device(number, d["name"], round(d["default_samplerate"]), channels, number == audio.default.device[0])
        for number, d in enumerate(audio.query_devices())
        if (channels := d["max_input_channels"])
    ]
    if not devices:
        raise PhrasewiseError("no microphone was found", hint="plug one in, and let this terminal use it")
    return devices


class Microphone:
    """An input device, opened at its own rate and channels and read as 16 kHz mono."""

    def __init__(self, wanted: str | None = None) -> None:
        self.device = _choose(input_devices(), wanted)
        self._blocks: queue.Queue[Any] = queue.Queue(round(_BACKLOG_S / _BLOCK_S))
        self._resampler = Resampler(self.device.rate)
        self._waited_s = 0.0
        self._stream = self._open()

    def read(self) -> Samples:
        """All that has been heard since the last reading, after a short wait if that is nothing."""
        try:
            block = self._blocks.get(timeout=2 * _BLOCK_S)
        except queue.Empty:
            self._waited_s += 2 * _BLOCK_S
            if self._waited_s > _STALLED_S:
                raise PhrasewiseError(f"the microphone '{self.device.name}' has stopped", hint=_LIST_HINT) from None
            return joined([])
        self._waited_s = 0.0
        return joined([self._resampler.feed(block), self.discard()])

    def discard(self) -> Samples:
        blocks = [self._blocks.get() for _ in range(self._blocks.qsize())]
        return self._resampler.feed(np.concatenate(blocks)) if blocks else joined([])

    def close(self) -> None:
        self._stream.close()

    def _open(self) -> Any:
        audio, device = _portaudio(), self.device
        for channels in (2, device.channels) if device.channels > _MOST_REAL_CHANNELS else (device.channels, 1):
            try:
                stream = audio.InputStream(
                    device=device.number, channels=channels, callback=self._receive, **_stream_settings(device.rate)
                )
                return _started(stream)
            except audio.PortAudioError as error:
                reason = error.args[0]
        raise PhrasewiseError(f"the microphone '{device.name}' cannot be opened: {reason}", hint=_LIST_HINT)

    def _receive(self, block: Any, *_: object) -> None:
        with suppress(queue.Full):
            self._blocks.put_nowait(block.copy())


class Playback:
    """Sound playing on the default output device, from the moment that this is made."""

    def __init__(self, samples: Samples) -> None:
        audio = _portaudio()
        self._position = 0  # of the device, in its own samples: it runs on in silence when the sound has run out
        self._sound = joined([])
        try:
            device = audio.query_devices(kind="output")
            self._rate = round(device["default_samplerate"])
            self.extend(samples)
            channels = min(device["max_output_channels"], 2)
            stream = audio.OutputStream(channels=channels, callback=self._supply, **_stream_settings(self._rate))
            self._stream = _started(stream)
        except audio.PortAudioError as error:
            raise PhrasewiseError(f"no sound can be played: {error.args[0]}") from None

    @property
    def playing(self) -> bool:
        unheard = len(self._sound) + self._stream.latency * self._rate - self._position
        return not self._stream.closed and bool(self._stream.active) and unheard > 0

    def extend(self, sound: Samples) -> float:
        resampled = at_rate(sound, self._rate)
        gap = max(self._position - len(self._sound), 0)
        self._sound = joined([self._sound, np.zeros(gap, np.float32), resampled])
        return gap / self._rate

    def stop(self) -> float:
        self._stream.close()
        return min(self._position, len(self._sound)) / self._rate

    def _supply(self, block: Any, frames: int, *_: object) -> None:
        part = self._sound[self._position : self._position + frames]
        self._position += frames
        block[: len(part)] = part[:, None]
        block[len(part) :] = 0


def _started(stream: Any) -> Any:
    """A stream that does not start is closed, or it would hold the device."""
    try:
        stream.start()
    except BaseException:
        stream.close()
        raise
    return stream


def _stream_settings(rate: int) -> dict[str, Any]:
    return {"samplerate": rate, "blocksize": round(rate * _BLOCK_S), "dtype": "float32", "latency": _BUFFER_S}


def _choose(devices: list[Device], wanted: str | None) -> Device:
    if wanted is None:
        return next((device for device in devices if device.default), devices[0])
    part = wanted.casefold()
    exact = [device for device in devices if part in (str(device.number), device.name.casefold())]
    similar = [device for device in devices if part in device.name.casefold() and not part.isdigit()]
    if not (exact or similar):
        raise PhrasewiseError(f"there is no microphone '{wanted}'", hint=_LIST_HINT)
    return (exact or similar)[0]


def _portaudio() -> Any:
    try:
        import sounddevice
    except (ImportError, OSError):
        linux = "install it: `sudo apt install libportaudio2` or `sudo dnf install portaudio`"
        hint = linux if sys.platform == "linux" else "install it: `pip install --force-reinstall sounddevice`"
        raise PhrasewiseError("the PortAudio library, which microphones need, is missing", hint=hint) from None
    except Exception as error:  # Its own error class cannot be named when the import fails.
        raise PhrasewiseError(f"the sound system did not start: {error}", hint="check that sound works here") from None
    return sounddevice
