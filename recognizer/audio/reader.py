"""The user's choices for reading recordings. Importing this loads no audio library, so a typed call starts quickly."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from recognizer.audio.samples import Samples


class AudioReader(NamedTuple):
    """Holds the arguments of `read_audio` that are the same for all of a command's recordings."""

    raw_format: str | None = None
    channel: int | None = None

    def read(self, path: str | Path) -> "Samples":
        from recognizer.audio.files import read_audio

        return read_audio(path, self.raw_format, self.channel)
