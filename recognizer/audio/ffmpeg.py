"""Decodes, with ffmpeg, what libsndfile cannot: the recordings of phones and browsers, and telephone codecs."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from recognizer.audio.samples import RATE
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

_TIMEOUT_S = 60
_ADTS_FRAMES = 3  # in a row, to be sure of AAC: mu-law audio can start like a single one


class Demuxer(NamedTuple):
    """A format as ffmpeg names it. Naming it keeps ffmpeg from taking a file for a list of others to open."""

    name: str
    title: str  # for messages
    flags: tuple[str, ...] = ()


_BY_HEADER = {
    b"\x1a\x45\xdf\xa3": Demuxer("matroska", "WebM"),
    b"#!AMR": Demuxer("amr", "AMR"),
    b"#!iLBC": Demuxer("ilbc", "iLBC"),
    b"\x30\x26\xb2\x75\x8e\x66\xcf\x11": Demuxer("asf", "WMA"),
}
# libsndfile reads these containers, but not every codec that they can hold.
_SHARED = {b"RIFF": "wav", b"RF64": "wav", b"riff": "w64", b"OggS": "ogg", b".snd": "au", b"caff": "caf"}


def demuxer_of(data: bytes) -> Demuxer | None:
    """Recognizes, by its first bytes, a format that only ffmpeg reads."""
    if data[4:8] == b"ftyp":
        return Demuxer("mov", "MP4, M4A or 3GP")
    if _is_adts(data):
        return Demuxer("aac", "AAC")
    return next((demuxer for header, demuxer in _BY_HEADER.items() if data.startswith(header)), None)


def fallback_for(data: bytes) -> Demuxer | None:
    """The demuxer to try on a file that libsndfile has refused, such as G.722 in a WAV file."""
    name = _SHARED.get(data[:4])
    return Demuxer(name, name.upper()) if name and shutil.which("ffmpeg") else None


def as_wave(data: bytes, demuxer: Demuxer, place: Place) -> bytes:
    """Decodes the audio to a WAV file at our sample rate, with the channels that it has."""
    if not shutil.which("ffmpeg"):
        hint = "install ffmpeg, or save the recording as WAV, FLAC or MP3"
        raise PhrasewiseError(f"{demuxer.title} audio is read with ffmpeg, which is not installed", place, hint)
    with tempfile.TemporaryDirectory(prefix="phrasewise-") as folder:
        Path(folder, "clip").write_bytes(data)  # an MP4 may have its index at the end, which a pipe cannot reach
        source = ["-protocol_whitelist", "file", "-f", demuxer.name, *demuxer.flags, "-i", "clip"]
        sound = ["-vn", "-t", str(limits.AUDIO_SECONDS + 1), "-ar", str(RATE), "-c:a", "pcm_f32le", "-f", "wav", "-"]
        # ffmpeg reads a stream with no index in blocks of a fixed size, and takes a short last block for damage.
        strictness = ["-xerror"] if demuxer.name in ("mov", "matroska") else []
        try:
            command = ["ffmpeg", "-nostdin", "-v", "error", *strictness, *source, *sound]
            return subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=_TIMEOUT_S).stdout
        except subprocess.SubprocessError:
            cause, hint = "the file is damaged, cut short or has no sound", "copy or record it again"
            raise PhrasewiseError(cause, place, hint) from None


def _is_adts(data: bytes) -> bool:
    """Whether the data, after any ID3 tag, is a chain of AAC frames, each of which states its length."""
    at = 0
    if data.startswith(b"ID3"):
        at = 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(data[6:10])))
    for _ in range(_ADTS_FRAMES):
        header = data[at : at + 7]
        if len(header) < 7 or header[0] != 0xFF or header[1] & 0xF6 != 0xF0:
            return False
        at += max(int.from_bytes(header[3:6]) >> 5 & 0x1FFF, len(header))
    return True
