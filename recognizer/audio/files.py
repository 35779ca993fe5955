"""Reads audio files in whatever format people have saved them, and writes our own."""

import io
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np
import soundfile

from recognizer.audio.ffmpeg import Demuxer, as_wave, demuxer_of, fallback_for
from recognizer.audio.headerless import Layout, headerless_format
from recognizer.audio.headers import with_length
from recognizer.audio.samples import RATE, Resampler, Samples, joined
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

_HEADERS = (b"RIFF", b"RIFX", b"RF64", b"riff", b"fLaC", b"OggS", b"NIST_1A", b"FORM", b".snd", b"caff", b"ID3")
_BLOCK_SAMPLES = 1 << 19
_PIECE_BYTES = 16 << 20
_MP3_RATE_RANGE = 40  # the highest bit rate over the lowest
_UNKNOWN_FRAMES = 1 << 62  # libsndfile reports more for a stream that does not state its length


def read_audio(path: str | Path, raw_format: str | None = None, channel: int | None = None) -> Samples:
    """Reads a recording as 16 kHz mono. The path "-" is standard input.

    `raw_format` is `ENCODING[:RATE[:CHANNELS]]`, such as "ulaw" or "s16le:16000". It applies to data with no header.
    `channel`, counted from 1, is the only one that is kept. Without it, all channels are mixed.
    """
    raw = headerless_format(path, raw_format)
    piped = str(path) == "-"
    place = Place("standard input" if piped else str(path))
    try:
        if not piped:
            with Path(path).open("rb") as stream:
                return _decode(_read_bytes(stream, raw, place), raw, channel, place)
        if sys.stdin is None or sys.stdin.isatty():
            raise PhrasewiseError("no audio is piped in", place, "pipe a recording in, or name its file")
        return _decode(_read_bytes(sys.stdin.buffer, raw, place), raw, channel, place)
    except FileNotFoundError:
        raise PhrasewiseError("no such audio file", place) from None
    except (OSError, ValueError) as error:
        raise PhrasewiseError(f"cannot be read: {getattr(error, 'strerror', None) or error}", place) from None
    except soundfile.SoundFileError:
        raise PhrasewiseError("the audio is damaged or cut short", place, "copy or record it again") from None


def write_audio(path: str | Path, samples: Samples) -> None:
    """Saves 16-bit audio, as FLAC if the name ends in .flac and otherwise as WAV."""
    encoded = io.BytesIO()  # Python does the writing, so that a full disk is an OSError that says so.
    container = "FLAC" if Path(path).suffix.lower() == ".flac" else "WAV"
    soundfile.write(encoded, np.clip(samples, -1, 1), RATE, "PCM_16", format=container)
    Path(path).write_bytes(encoded.getvalue())


def _read_bytes(stream: BinaryIO, raw: Layout | Demuxer, place: Place) -> bytes:
    """Reads all of the stream. One that is plainly too long, or no audio, is refused without waiting for its end."""
    data = stream.read(_PIECE_BYTES)
    while more := stream.read(min(len(data), limits.AUDIO_FILE_BYTES + 1 - len(data))):
        if not demuxer_of(data):
            _open(data, raw, place).close()
        data += more
    if len(data) > limits.AUDIO_FILE_BYTES:
        raise PhrasewiseError(f"larger than the limit of {limits.AUDIO_FILE_BYTES >> 20} MB for audio", place)
    if not data:
        raise PhrasewiseError("empty: there is no audio in it", place)
    return data


class _Bytes(io.BytesIO):
    """A damaged header can send libsndfile anywhere, and an exception in its callback would be printed."""

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        try:
            return super().seek(offset, whence)
        except (ValueError, OverflowError):
            return self.tell()


class _Overstated(_Bytes):
    """An MP3 that seems longer than it is, and so is read to its real end.

    Where an MP3 states no length, libsndfile stops at a guess made from the size of the file and of its first frame.
    """

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END and not offset:
            return super().seek(_MP3_RATE_RANGE * len(self.getbuffer()))
        return super().seek(offset, whence)


class _Sound(soundfile.SoundFile):
    """Read straight through. Otherwise soundfile seeks after each block, which fails where no length is stated."""

    def seekable(self) -> bool:
        return False


def _open(data: bytes, raw: Layout | Demuxer, place: Place) -> _Sound:
    raw = demuxer_of(data) or ({} if data.startswith(_HEADERS) else raw)
    if isinstance(raw, Demuxer):
        data, raw = as_wave(data, raw, place), {}
    try:
        sound = _Sound(_Bytes(with_length(data)), **raw)
        if sound.format == "MP3":
            sound.close()
            sound = _Sound(_Overstated(data))
    except soundfile.SoundFileError:
        sound = _open_rare_encoding(data, place)
    if sound.samplerate not in limits.AUDIO_RATES_HZ or sound.channels not in limits.AUDIO_CHANNELS:
        raise PhrasewiseError(f"not a recording of speech: {sound.samplerate} Hz, channels: {sound.channels}", place)
    if sound.frames < _UNKNOWN_FRAMES and sound.format in ("WAV", "WAVEX", "RAW"):  # others only claim a length
        _check_length(sound.frames / sound.samplerate, place)
    return sound


def _open_rare_encoding(data: bytes, place: Place) -> _Sound:
    """Tries ffmpeg on a file that libsndfile has refused."""
    if demuxer := fallback_for(data):
        with suppress(PhrasewiseError):
            return _Sound(_Bytes(with_length(as_wave(data, demuxer, place))))
    if data.startswith(_HEADERS):
        cause = "the audio is damaged, cut short or in a rare encoding"
        hint = "save it again as WAV or FLAC" + ("" if demuxer else "; G.722 and G.726 are read if ffmpeg is installed")
    else:
        cause = "not audio in a known format (WAV, FLAC, Ogg, MP3, M4A, AAC, AMR, WebM, AIFF, AU, CAF, NIST SPHERE)"
        hint = "if it is audio with no header, give its format, as in --raw ulaw, --raw g722 or --raw s16le:16000"
    raise PhrasewiseError(cause, place, hint) from None


def _check_length(seconds: float, place: Place) -> None:
    if seconds > limits.AUDIO_SECONDS:
        cause = f"longer than the limit of {limits.AUDIO_SECONDS} seconds of audio"
        raise PhrasewiseError(cause, place, "cut it into one recording for each answer")


def _decode(data: bytes, raw: Layout | Demuxer, channel: int | None, place: Place) -> Samples:
    chunks, frames, any_number = [], 0, False
    with _open(data, raw, place) as sound:
        if channel and channel > sound.channels:
            cause = f"there is no channel {channel}: the recording has only {sound.channels}"
            raise PhrasewiseError(cause, place, "leave out --channel, or give a lower number")
        resampler = Resampler(sound.samplerate)
        block_frames = min(_BLOCK_SAMPLES // sound.channels, max(sound.frames, 1))
        while len(block := sound.read(block_frames, dtype="float32", always_2d=bool(channel))):
            block = block[:, channel - 1] if channel else block
            frames += len(block)
            _check_length(frames / sound.samplerate, place)
            any_number = any_number or bool(np.isfinite(block).any())
            chunks.append(resampler.feed(block))
    if not any_number:
        raise PhrasewiseError("every sample is NaN or infinite" if frames else "holds a header but no sound", place)
    samples = joined([chunk for chunk in (*chunks, resampler.finish()) if len(chunk)])
    peak = max(samples.max(initial=0), -samples.min(initial=0))
    return samples / peak if peak > 1 else samples
