"""Remakes the clips of the sample call with flite: `python tasks/car/sample/remake.py`.

The speech is synthetic. Each clip that call.txt names says the words of its own name.
"""

import subprocess
import tempfile
from pathlib import Path

import soundfile

FOLDER = Path(__file__).parent
VOICE = "rms"


def main() -> None:
    clips = {line[1:] for line in (FOLDER / "call.txt").read_text(encoding="utf-8").splitlines() if line[:1] == "@"}
    for old in FOLDER.glob("*.ogg"):
        old.unlink()
    with tempfile.TemporaryDirectory() as scratch:
        wave = Path(scratch, "clip.wav")
        for clip in clips:
            text = Path(clip).stem.replace("--", ", ").replace("-", " ")
            subprocess.run(["flite", "-voice", VOICE, "-t", text, "-o", wave], check=True)
            soundfile.write(FOLDER / clip, *soundfile.read(wave))


if __name__ == "__main__":
    main()
