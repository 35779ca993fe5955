"""Audio files as people save them."""

import io
import re
import sys
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import soundfile

from recognizer.audio.containers import as_wave, container_of
from recognizer.audio.headers import with_length
from recognizer.audio.samples import RATE, Resampler, Samples, joined
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

# Headerless formats: libsndfile's subtype, the byte order, and the rate where the format implies one.
_RAW_FORMATS = {
    "ulaw": ("ULAW", "FILE", 8000),
    "mulaw": ("ULAW", "FILE", 8000),
    "alaw": ("ALAW", "FILE", 8000),
    "gsm": ("GSM610", "FILE", 8000),
    "vox": ("VOX_ADPCM", "FILE", 8000),
    "u8": ("PCM_U8", "FILE", None),
    "s16le": ("PCM_16", "LITTLE", None),
    "s16be": ("PCM_16", "BIG", None),
    "s24le": ("PCM_24", "LITTLE", None),
    "s32le": ("PCM_32", "LITTLE", None),
    "f32le": ("FLOAT", "LITTLE", None),
}
# The endings by which telephone systems state the format.
_RAW_SUFFIXES = {
    **dict.fromkeys((".ul", ".ulaw", ".mulaw", ".pcmu"), "ulaw"),
    **dict.fromkeys((".al", ".alaw", ".pcma"), "alaw"),
    ".gsm": "gsm",
    ".sln": "s16le:8000",
    ".sln16": "s16le:16000",
}
_HEADERS = (b"RIFF", b"RIFX", b"RF64", b"riff", b"fLaC", b"OggS", b"NIST_1A", b"FORM", b".snd", b"caff", b"ID3")
_CHANNELS = range(1, 65)
_BLOCK_SAMPLES = 1 << 19
_PIECE_BYTES = 16 << 20
_MP3_RATE_RANGE = 40  # the highest bit rate over the lowest
_UNKNOWN_FRAMES = 1 << 62  # libsndfile reports more for a stream that does not state its length


def read_audio(path: str | Path, raw_format: str | None = None) -> Samples:
    """A recording as 16 kHz mono. The path "-" is standard input.

    `raw_format` is `ENCODING[:RATE[:CHANNELS]]`, such as "ulaw" or "s16le:16000". It applies to data with no header.
    """
    raw_format = raw_format or _RAW_SUFFIXES.get(Path(path).suffix.lower())
    raw = _raw_layout(raw_format) if raw_format else {}
    piped = str(path) == "-"
    place = Place("standard input" if piped else str(path))
    try:
        if not piped:
            with Path(path).open("rb") as stream:
                return _decode(_read_bytes(stream, raw, place), raw, place)
        if sys.stdin is None or sys.stdin.isatty():
            raise PhrasewiseError("no audio is piped in", place, "pipe a recording in, or name its file")
        return _decode(_read_bytes(sys.stdin.buffer, raw, place), raw, place)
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


def _raw_layout(raw_format: str) -> dict[str, Any]:
    match = re.fullmatch(r"([\w-]+)(?::([0-9]{1,7}))?(?::([0-9]{1,3}))?", raw_format.lower())
    if not match or (name := match[1].replace("-", "")) not in _RAW_FORMATS:
        hint = f"write ENCODING[:RATE[:CHANNELS]], where the encoding is one of {', '.join(_RAW_FORMATS)}"
        raise PhrasewiseError(f"{raw_format!r} is not a format of headerless audio", hint=hint)
    subtype, endian, usual_rate = _RAW_FORMATS[name]
    rate, channels = int(match[2] or usual_rate or 0), int(match[3] or 1)
    if rate not in limits.AUDIO_RATES_HZ or channels not in _CHANNELS:
        hint = f"write it as {name}:8000, or as {name}:48000:2 for stereo"
        raise PhrasewiseError(f"{raw_format!r} needs a sample rate in Hz and a possible number of channels", hint=hint)
    return {"format": "RAW", "subtype": subtype, "endian": endian, "samplerate": rate, "channels": channels}


def _read_bytes(stream: BinaryIO, raw: dict[str, Any], place: Place) -> bytes:
    """All of the stream. One that is plainly too long, or no audio, is refused without waiting for its end."""
    data = stream.read(_PIECE_BYTES)
    while more := stream.read(min(len(data), limits.AUDIO_FILE_BYTES + 1 - len(data))):
        if not container_of(data):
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


def _open(data: bytes, raw: dict[str, Any], place: Place) -> _Sound:
    has_header = data.startswith(_HEADERS)
    try:
        sound = _Sound(_Bytes(with_length(data)), **({} if has_header else raw))
        if sound.format == "MP3":
            sound.close()
            sound = _Sound(_Overstated(data))
    except soundfile.SoundFileError:
        if has_header:
            cause, hint = "the audio is damaged, cut short or in a rare encoding", "save it again as WAV or FLAC"
        else:
            cause = "not audio in a known format (WAV, FLAC, Ogg, MP3, M4A, WebM, AIFF, AU, CAF, NIST SPHERE)"
            hint = "if it is audio with no header, give its format, as in --raw ulaw or --raw s16le:16000"
        raise PhrasewiseError(cause, place, hint) from None
    if sound.samplerate not in limits.AUDIO_RATES_HZ or sound.channels not in _CHANNELS:
        raise PhrasewiseError(f"not a recording of speech: {sound.samplerate} Hz, channels: {sound.channels}", place)
    if sound.frames < _UNKNOWN_FRAMES and sound.format in ("WAV", "WAVEX", "RAW"):  # others only claim a length
        _check_length(sound.frames / sound.samplerate, place)
    return sound


def _check_length(seconds: float, place: Place) -> None:
    if seconds > limits.AUDIO_SECONDS:
        cause = f"longer than the limit of {limits.AUDIO_SECONDS} seconds of audio"
        raise PhrasewiseError(cause, place, "cut it into one recording for each answer")


def _decode(data: bytes, raw: dict[str, Any], place: Place) -> Samples:
    if container := container_of(data):
        data = as_wave(data, container, place)
    chunks, frames, any_number = [], 0, False
    with _open(data, raw, place) as sound:
        resampler = Resampler(sound.samplerate)
        block_frames = min(_BLOCK_SAMPLES // sound.channels, max(sound.frames, 1))
        while len(block := sound.read(block_frames, dtype="float32")):
            frames += len(block)
            _check_length(frames / sound.samplerate, place)
            any_number = any_number or bool(np.isfinite(block).any())
            chunks.append(resampler.feed(block))
    if not any_number:
        raise PhrasewiseError("every sample is NaN or infinite" if frames else "holds a header but no sound", place)
    samples = joined([chunk for chunk in (*chunks, resampler.finish()) if len(chunk)])
    peak = max(samples.max(initial=0), -samples.min(initial=0))
    return samples / peak if peak > 1 else samples
