"""Prompts as sound: the task's own recordings where it has them, otherwise the system's speech synthesizer."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from dialogue.manager.events import Say
from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples, joined
from recognizer.base.errors import PhrasewiseError

# Each command runs in a scratch folder, reads _TEXT and writes _SOUND. The text is never part of a command line, so
# it cannot become an option or code. The first that is installed is used.
_TEXT, _SOUND = "prompt.txt", "prompt.wav"
_SAPI_SCRIPT = (
    "Add-Type -AssemblyName System.Speech; $voice = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    f"$voice.SetOutputToWaveFile('{_SOUND}'); $voice.Speak([IO.File]::ReadAllText('{_TEXT}')); $voice.Dispose()"
)
SYNTHESIZERS = {
    "say": ("--data-format=LEI16@16000", "-f", _TEXT, "-o", _SOUND),
    "flite": ("-voice", "slt", "-f", _TEXT, "-o", _SOUND),
    "espeak-ng": ("-v", "en-us", "-f", _TEXT, "-w", _SOUND),
    "powershell": ("-NoProfile", "-NonInteractive", "-Command", _SAPI_SCRIPT),
}
_MARKUP = re.compile(r"[\[\]<>\x00-\x1f\x7f]")  # synthesizers obey [[commands]], <tags> and control characters
_TIMEOUT_S = 20


def find_synthesizer() -> str | None:
    """The name of the best speech synthesizer on this machine."""
    return next((name for name in SYNTHESIZERS if shutil.which(name)), None)


def render(prompts: Sequence[Say], synthesizer: str | None) -> Samples:
    """The prompts one after another. With no synthesizer, only the recorded ones."""
    sounds = []
    for prompt in prompts:
        if prompt.recording:
            sounds.append(read_audio(prompt.recording))
        elif synthesizer and any(character.isalnum() for character in prompt.text):
            sounds.append(_synthesize(prompt.text, synthesizer))
    return joined(sounds)


def _synthesize(text: str, synthesizer: str) -> Samples:
    try:
        with tempfile.TemporaryDirectory(prefix="phrasewise-") as folder:
            Path(folder, _TEXT).write_text(_MARKUP.sub(" ", text) + "\n", encoding="utf-8", errors="replace")
            command = [synthesizer, *SYNTHESIZERS[synthesizer]]
            subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=_TIMEOUT_S
            )
            return read_audio(Path(folder, _SOUND))
    except (OSError, subprocess.SubprocessError, PhrasewiseError):
        raise PhrasewiseError(f"the speech synthesizer, {synthesizer}, failed") from None
