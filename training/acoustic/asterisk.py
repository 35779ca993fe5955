"""One speaker's transcribed prompts, from Debian's asterisk-core-sounds-en and -en-g722. Needs ffmpeg."""

import gzip
import re
import subprocess
from pathlib import Path

SOUNDS = Path("/usr/share/asterisk/sounds/en")
TEXTS = Path("/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz")


def recordings(work: Path, pattern: str) -> dict[Path, str]:
    """The prompts whose transcript matches, decoded into `work`, with their transcripts."""
    found = {}
    for name, text in re.findall(rf"(?m)^([\w/-]+): ({pattern})$", gzip.decompress(TEXTS.read_bytes()).decode()):
        source, decoded = SOUNDS / f"{name}.g722", work / "asterisk" / f"{name}.wav"
        if source.exists():
            if not decoded.exists():
                decoded.parent.mkdir(parents=True, exist_ok=True)
                subprocess.run(["ffmpeg", "-v", "error", "-f", "g722", "-i", source, decoded], check=True)
            found[decoded] = text
    return found
