"""Plays the corpora's whole calls as synthetic speech by telephone, and gives each turn with its context."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from benchmarks import corpora
from benchmarks.conversations import LINE_RATE, by_telephone, script
from dialogue import Dialogue, Listen, Say, Service
from dialogue.understanding.context import Context
from recognizer.acoustics.utterance import Utterance
from recognizer.audio.samples import Resampler, Samples, joined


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
    play = script(folder / "play.py")
    caller, dialogue = play["Caller"](call), Dialogue(service, date.fromisoformat(call["today"]), ":memory:")
    text, asked = caller.say([call["opening"]]), "reason"
    dialogue.start()
    for _ in range(play["PATIENCE"]):
        utterance = dialogue.understander.listen(spoken(text, voice, folder, work))
        yield Turn(text, utterance, dialogue.context)
        *said, last = dialogue.hear(dialogue.understander.utterance(utterance, dialogue.context))
        if not isinstance(last, Listen):
            return
        text, _ = caller.reply(last, {each.key for each in said if isinstance(each, Say)}, asked)
        asked = last.subtask or ""


def spoken(text: str, voice: Voice, folder: Path, work: Path) -> Samples:
    resampler = Resampler(LINE_RATE * voice.speed)
    return joined([resampler.feed(by_telephone(text, voice.name, folder, work)), resampler.finish()])
