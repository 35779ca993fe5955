"""MP4, M4A and WebM, which phones and browsers record. ffmpeg unpacks them, where it is installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from recognizer.audio.samples import RATE
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError, Place

_TIMEOUT_S = 60


def container_of(data: bytes) -> str | None:
    """ffmpeg's name for it."""
    return "mov" if data[4:8] == b"ftyp" else "matroska" if data.startswith(b"\x1a\x45\xdf\xa3") else None


def as_wave(data: bytes, container: str, place: Place) -> bytes:
    """The format is named, and so ffmpeg never takes the file for a list of others to open."""
    if not shutil.which("ffmpeg"):
        hint = "install ffmpeg, or save the recording as WAV, FLAC or MP3"
        raise PhrasewiseError("MP4, M4A and WebM files are read with ffmpeg, which is not installed", place, hint)
    with tempfile.TemporaryDirectory(prefix="phrasewise-") as folder:
        Path(folder, "clip").write_bytes(data)  # an MP4 may have its index at the end, which a pipe cannot reach
        source = ["-protocol_whitelist", "file", "-f", container, "-i", "clip"]
        sound = ["-vn", "-t", str(limits.AUDIO_SECONDS + 1), "-ar", str(RATE), "-c:a", "pcm_f32le", "-f", "wav", "-"]
        try:
            command = ["ffmpeg", "-nostdin", "-v", "error", "-xerror", *source, *sound]
            return subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=_TIMEOUT_S).stdout
        except subprocess.SubprocessError:
            raise PhrasewiseError(
                "the file is damaged, cut short or has no sound", place, "copy or record it again"
            ) from None
