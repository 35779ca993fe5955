"""One speaker's transcribed prompts, from Debian's asterisk-core-sounds-en and -en-g722. Needs ffmpeg."""

import gzip
import json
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


def words(work: Path) -> tuple[str, Path]:
    """A task and a manifest in which each prompt of up to three words is a value: "thirty", "thirteenth", "Monday"."""
    texts = {
        path: re.findall(r"[a-z']+", text.lower()) for path, text in recordings(work, "[A-Za-z ,.']{2,25}").items()
    }
    values = {path: " ".join(said) for path, said in texts.items() if len(said) <= 3 and len("".join(said)) > 1}
    subtasks = {"which": {"prompt": "Which?", "phrases": ["{word}"]}}
    task, manifest = work / "asterisk" / "words.yaml", work / "asterisk" / "words.jsonl"
    slots = {"word": {"values": sorted(set(values.values()))}}
    task.write_text(json.dumps({"name": "words", "slots": slots, "subtasks": subtasks}), encoding="utf-8")
    rows = ({"audio": str(path.resolve()), "slots": {"word": value}} for path, value in values.items())
    manifest.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    return str(task), manifest
