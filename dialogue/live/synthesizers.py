"""Programs that turn text into speech. The text is never part of a command line, so it cannot become an option."""

import logging
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from dialogue.live.neural_voice import NeuralVoice, has_piper
from dialogue.live.voice_files import DEFAULT_VOICE, NEEDS_PIPER, fetched_voice, is_voice_name, packaged_voice
from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples
from recognizer.base.errors import PhrasewiseError

_TEXT, _SOUND = "prompt.txt", "prompt.wav"  # in a scratch folder, where the known programs run
_SAPI_SCRIPT = (
    "Add-Type -AssemblyName System.Speech; $voice = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    f"$voice.SetOutputToWaveFile('{_SOUND}'); $voice.Speak([IO.File]::ReadAllText('{_TEXT}')); $voice.Dispose()"
)
KNOWN = {  # best first
    "say": ("--data-format=LEI16@16000", "-f", _TEXT, "-o", _SOUND),
    "flite": ("-voice", "slt", "-f", _TEXT, "-o", _SOUND),
    "espeak-ng": ("-v", "en-us", "-f", _TEXT, "-w", _SOUND),
    "powershell": ("-NoProfile", "-NonInteractive", "-Command", _SAPI_SCRIPT),
}
SYSTEM = "system"  # as a voice's name: the best of those
INSTALL_HINT = "install phrasewise's extra `voice`, flite or espeak-ng, or name a voice with --voice"
_MARKUP = re.compile(r"[\[\]<>\x00-\x1f\x7f]")  # synthesizers obey [[commands]], <tags> and control characters
_TIMEOUT_S = 20
_LOW_PRIORITY = ("nice", "-n", "10") if os.name == "posix" and shutil.which("nice") else ()
_log = logging.getLogger("phrasewise")


class Synthesizer(NamedTuple):
    """The text is on standard input and in the file `{input}`. Sound goes to `{output}`, or else standard output."""

    command: tuple[str, ...]
    is_known: bool = False

    @property
    def name(self) -> str:
        return Path(self.command[0]).name

    def speak(self, text: str, can_wait: bool = False) -> Samples:
        """Speech that `can_wait` is made at a low priority, where the system has `nice`."""
        text = _MARKUP.sub(" ", anyascii(text) if self.name == "flite" else text) + "\n"
        try:
            with tempfile.TemporaryDirectory(prefix="phrasewise-") as folder:
                return self._run(text.encode(errors="replace"), Path(folder), _LOW_PRIORITY if can_wait else ())
        except subprocess.CalledProcessError as error:
            reason = (error.stderr.decode(errors="replace").strip().splitlines() or [f"status {error.returncode}"])[-1]
        except subprocess.TimeoutExpired:
            reason = f"it took more than {_TIMEOUT_S} s"
        except OSError as error:
            reason = error.strerror or str(error)
        except PhrasewiseError:
            reason = "it wrote no audio"
        raise PhrasewiseError(f"the speech synthesizer, {self.name}, failed: {reason}")

    def _run(self, text: bytes, folder: Path, prefix: tuple[str, ...]) -> Samples:
        (folder / _TEXT).write_bytes(text)
        command = [
            word.replace("{input}", str(folder / _TEXT)).replace("{output}", str(folder / _SOUND))
            for word in (*prefix, *self.command)
        ]
        where = folder if self.is_known else None
        done = subprocess.run(command, cwd=where, input=text, capture_output=True, check=True, timeout=_TIMEOUT_S)
        if not (folder / _SOUND).exists():
            (folder / _SOUND).write_bytes(done.stdout)
        return read_audio(folder / _SOUND)


AnySynthesizer = Synthesizer | NeuralVoice


def chosen_synthesizers(named: str | None) -> list[AnySynthesizer]:
    """The one that is named, here or by PHRASEWISE_VOICE; or else all that are installed, best first."""
    named = named or os.environ.get("PHRASEWISE_VOICE")
    if named and named != SYSTEM:
        return [named_synthesizer(named)]
    neural = []
    if not named and has_piper():
        try:
            neural.append(_default_neural_voice())
        except PhrasewiseError as error:
            _log.warning("%s", error)
    return [*neural, *(named_synthesizer(name) for name in KNOWN if shutil.which(name))]


def working_synthesizer(named: str | None = None) -> AnySynthesizer:
    """The one that is named, or the best of those installed that does speak."""
    synthesizers = chosen_synthesizers(named)
    fault = PhrasewiseError("there is no speech synthesizer", hint=INSTALL_HINT)
    for synthesizer in synthesizers:
        try:
            synthesizer.speak("Hello.")
            return synthesizer
        except PhrasewiseError as error:
            fault = error
    raise fault


def named_synthesizer(named: str) -> AnySynthesizer:
    """A known program, a Piper voice's name or file, or any command. A `piper` outside our Python is a command."""
    if named == "piper" and has_piper():
        return _default_neural_voice()
    if is_voice_name(named) and not shutil.which(named):
        if not has_piper():
            raise PhrasewiseError(f"the voice {named} needs Piper, which is not installed", hint=NEEDS_PIPER)
        return NeuralVoice(fetched_voice(named))
    if named.endswith(".onnx") and Path(named).is_file() and has_piper():
        return NeuralVoice(Path(named))
    if named in KNOWN:
        synthesizer = Synthesizer((named, *KNOWN[named]), is_known=True)
    elif named.endswith(".onnx") and (Path(named).is_file() or " " not in named):
        synthesizer = Synthesizer(("piper", "--model", named, "--output_file", "{output}"))
    else:
        try:
            synthesizer = Synthesizer(tuple(word.strip('"') for word in shlex.split(named, posix=os.name != "nt")))
        except ValueError as error:
            raise PhrasewiseError(f"--voice is not a command: {str(error).lower()}") from None
    if not (synthesizer.command and shutil.which(synthesizer.command[0])):
        hint = f"give one of {', '.join(KNOWN)}; a Piper voice's name or .onnx file; or a command with {{output}}"
        raise PhrasewiseError(
            f"--voice needs the program '{''.join(synthesizer.command[:1])}', which is not installed", hint=hint
        )
    return synthesizer


def _default_neural_voice() -> NeuralVoice:
    """Where it cannot be fetched, the voice that an earlier release installed will do."""
    try:
        return NeuralVoice(fetched_voice(DEFAULT_VOICE))
    except PhrasewiseError as error:
        if not (model := packaged_voice()):
            raise
        _log.warning("%s", error)
        return NeuralVoice(model)
