"""Plays the corpora's whole calls as synthetic speech by telephone, and gives each turn with its context."""

import hashlib
import runpy
import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import soundfile

from benchmarks import corpora
from dialogue import Dialogue, Listen, Say, Service
from dialogue.live.voice_files import fetched_voice, is_voice_name
from dialogue.understanding.context import Context
from recognizer.acoustics.utterance import Utterance
from recognizer.audio.samples import Resampler, Samples, joined

LINE_RATE = 8000


class Voice(NamedTuple):
    """One of Piper's or of flite's. At another `speed` its pitch moves too, so that it sounds like somebody else."""

    name: str
    speed: float = 1.0


class Turn(NamedTuple):
    text: str
    utterance: Utterance
    context: Context


def spoken_turns(service: Service, call: corpora.Row, voice: Voice, folder: Path, work: Path) -> Iterator[Turn]:
    """The system goes on by what it has heard, so the turns include confirmations and corrections of its own errors."""
    script = _script(folder / "play.py")
    caller, dialogue = script["Caller"](call), Dialogue(service, date.fromisoformat(call["today"]), ":memory:")
    text, asked = caller.say([call["opening"]]), "reason"
    dialogue.start()
    for _ in range(script["PATIENCE"]):
        utterance = dialogue.understander.listen(spoken(text, voice, folder, work))
        yield Turn(text, utterance, dialogue.context)
        *said, last = dialogue.hear(dialogue.understander.utterance(utterance, dialogue.context))
        if not isinstance(last, Listen):
            return
        text, _ = caller.reply(last, {each.key for each in said if isinstance(each, Say)}, asked)
        asked = last.subtask or ""


def spoken(text: str, voice: Voice, folder: Path, work: Path) -> Samples:
    path = work / "calls" / voice.name / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.wav"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as part:
            soundfile.write(part, _synthesizer(voice.name, folder)(text), LINE_RATE, "PCM_16", format="WAV")
        Path(part.name).replace(path)
    resampler = Resampler(LINE_RATE * voice.speed)
    return joined([resampler.feed(soundfile.read(path, dtype="float32")[0]), resampler.finish()])


@cache
def _synthesizer(name: str, folder: Path) -> Callable[[str], np.ndarray]:
    if is_voice_name(name):
        piper: Callable[[str], np.ndarray] = _script(folder / "play.py")["telephone_voice"](fetched_voice(name))
        return piper
    render = _script(folder / "render.py")

    def flite(text: str) -> np.ndarray:
        with tempfile.TemporaryDirectory() as scratch:
            return np.asarray(render["telephone"](render["speak"](text, name, Path(scratch, "turn.wav"))))

    return flite


@cache
def _script(path: Path) -> dict[str, Any]:
    return runpy.run_path(str(path))
