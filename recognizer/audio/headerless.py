"""The formats of audio that has no header, as `--raw` or a file's ending names them."""

import re
from pathlib import Path
from typing import Any

from recognizer.audio.ffmpeg import Demuxer
from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError

Layout = dict[str, Any]  # the arguments by which libsndfile reads such audio

# libsndfile's subtype, the byte order, and the rate where the format implies one.
_PLAIN = {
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
# The codecs that ffmpeg decodes. Each is mono, at a rate of its own. G.726 may be followed by its kbit/s.
_CODED = re.compile(r"(g722)(?::(?:8|16)000)?|(g729)(?::8000)?|(g726(?:le)?)(16|24|32|40)?(?::8000)?")
_BY_ENDING = {
    **dict.fromkeys((".ul", ".ulaw", ".mulaw", ".pcmu"), "ulaw"),
    **dict.fromkeys((".al", ".alaw", ".pcma"), "alaw"),
    **{f".{name}": name for name in ("gsm", "g722", "g726", "g726le", "g729")},
    **{f".g726-{kbits}": f"g726le-{kbits}" for kbits in (16, 24, 32, 40)},  # Asterisk's, packed as in RFC 3551
    ".sln": "s16le:8000",
    ".sln16": "s16le:16000",
}


def headerless_format(path: str | Path, raw_format: str | None) -> Layout | Demuxer:
    """How to read the file if it turns out to have no header. The layout is empty if no format is known."""
    raw_format = raw_format or _BY_ENDING.get(Path(path).suffix.lower())
    if not raw_format:
        return {}
    name = re.sub(r"^[^:]*", lambda encoding: re.sub("[-.]", "", encoding[0]), raw_format.lower())
    if coded := _CODED.fullmatch(name.removesuffix(":1")):
        codec = coded[1] or coded[2] or coded[3]
        flags = ("-code_size", str(int(coded[4] or 32) // 8)) if coded[3] else ()
        return Demuxer(codec, f"G.{codec[1:4]}", flags)
    match = re.fullmatch(r"(\w+)(?::([0-9]{1,7}))?(?::([0-9]{1,3}))?", name)
    if not match or match[1] not in _PLAIN:
        hint = (
            f"write ENCODING[:RATE[:CHANNELS]], where the encoding is one of {', '.join(_PLAIN)}; "
            "or write g722, g726, g726le or g729 alone"
        )
        raise PhrasewiseError(f"{raw_format!r} is not a format of headerless audio", hint=hint)
    subtype, endian, usual_rate = _PLAIN[match[1]]
    rate, channels = int(match[2] or usual_rate or 0), int(match[3] or 1)
    if rate not in limits.AUDIO_RATES_HZ or channels not in limits.AUDIO_CHANNELS:
        hint = f"write it as {match[1]}:8000, or as {match[1]}:48000:2 for stereo"
        raise PhrasewiseError(f"{raw_format!r} needs a sample rate in Hz and a possible number of channels", hint=hint)
    return {"format": "RAW", "subtype": subtype, "endian": endian, "samplerate": rate, "channels": channels}
