"""Cuts answers by a pause where a speaker could hesitate, and says them on a simulated line with barge-in.

    python -m benchmarks.pauses [--voice VOICE] [--show]

The speech is synthetic, in that Piper voice, over a telephone's band. The next question asks for a number, so the
second half of most answers would suit it.
"""

import argparse
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import cast

import numpy as np
import soxr

from benchmarks import corpora
from benchmarks.answers import Speak, telephone_voice
from dialogue import Dialogue, Listen, Say, Service
from dialogue.call.speech import SpeakingCaller
from dialogue.live.line import Line
from dialogue.live.voice import Voice
from dialogue.live.voice_files import DEFAULT_VOICE
from recognizer.audio.samples import RATE, Samples

TODAY = date(2025, 6, 11)
PAUSES_S = (0.5, 0.8, 1.1, 1.4)
THINKING_S = 0.1  # between the end of a turn and its reply
CHARACTERS_PER_S = 15  # of a prompt

# By slot: each answer with a "|" at its pause, and its value.
ANSWERS = {
    "{type: time}": {
        "at ten | fifteen a m": "10:15",
        "at four | thirty p m": "16:30",
        "half past | two p m": "14:30",
        "seven forty | five p m": "19:45",
    },
    "{type: time, hours: 08:00-18:00}": {
        "at ten | fifteen": "10:15",
        "nine | thirty": "09:30",
        "two | twenty": "14:20",
    },
    "{type: money}": {
        "forty dollars | and fifty cents": "40.50",
        "two hundred | and ten dollars": "210.00",
        "sixty | five dollars": "65.00",
        "one thousand | two hundred dollars": "1200.00",
    },
    "{type: duration}": {
        "one hour | thirty minutes": "PT1H30M",
        "two hours | and a half": "PT2H30M",
        "forty | five minutes": "PT45M",
    },
    "{type: date}": {
        "June twentieth | twenty twenty six": "2026-06-20",
        "July | fourth": "2025-07-04",
        "August twenty | third": "2025-08-23",
        "the fifth | of September": "2025-09-05",
    },
    "{type: month}": {"September | twenty twenty eight": "2028-09", "March twenty | twenty seven": "2027-03"},
    "{type: number}": {"twenty | four": "24", "three hundred | and twelve": "312", "one hundred | fifty": "150"},
    "{type: digits}": {"four one seven | twenty nine": "41729", "eight six | three five two": "86352"},
    "{type: digits, length: 8}": {"four zero eight eight | one five six two": "40881562"},
    "{type: code}": {"K X | four two one seven": "KX4217"},
    "{type: spelling}": {"P. E. T. E. R. | S. O. N.": "PETERSON", "M. O. R. | G. A. N.": "MORGAN"},
    "{type: name}": {"Susan | Miller": "Susan Miller", "David | Johnson": "David Johnson"},
    "{type: text}": {"leave it at the back door | behind the gate": "leave it at the back door behind the gate"},
    "{values: [Boston, Kansas, Kansas City, New York]}": {"Kansas | City": "Kansas City", "New | York": "New York"},
}
TASK = """
slots: {{answer: {slot}, guests: {{type: number}}, extra: {{type: yes_no}}}}
subtasks:
  answer: {{prompt: "Go ahead.", phrases: ["[at] {{answer}}"]}}
  guests: {{prompt: "How many guests will there be?", phrases: ["{{guests}}"]}}
  extra: {{prompt: "Do you want a room?", phrases: ["{{extra}}"]}}
"""


class SimulatedLine:
    """Its microphone, voice and speaker. Time passes only as the caller's audio is read, and nothing echoes."""

    def __init__(self, caller: Samples) -> None:
        self._air = np.pad(caller, (0, 30 * RATE))
        self._air += np.random.default_rng(0).normal(0, 0.0005, len(self._air)).astype(np.float32)
        self.now = self._started = self._ends = 0

    def read(self, seconds: float = 0.04) -> Samples:
        start, self.now = self.now, self.now + round(seconds * RATE)
        return self._air[start : self.now]

    def discard(self) -> Samples:
        return self.read(THINKING_S)

    def close(self) -> None:
        self._air = self._air[:0]

    def sounds(self, prompts: Sequence[Say]) -> Iterator[Samples]:
        for prompt in prompts:
            yield np.random.default_rng(1).normal(0, 0.05, len(prompt.text) * RATE // CHARACTERS_PER_S).astype("f4")

    def play(self, sound: Samples) -> "SimulatedLine":
        self._started, self._ends = self.now, self.now + len(sound)
        return self

    @property
    def playing(self) -> bool:
        return self.now < self._ends

    def extend(self, sound: Samples) -> float:
        self._ends += len(sound)
        return 0.0

    def stop(self) -> float:
        self._ends = min(self._ends, self.now)
        return (self._ends - self._started) / RATE


def heard_on_a_line(call: Dialogue, pieces: Sequence[Samples], pause_s: float) -> list[object]:
    """The last actions, once the caller has said these pieces with such a pause between them."""
    trimmed = [np.trim_zeros(np.where(np.abs(piece) > 0.003, piece, 0)) for piece in pieces]
    speech = np.concatenate([np.pad(piece, (round(pause_s * RATE), 0)) for piece in trimmed]).astype(np.float32)
    line = SimulatedLine(speech)
    caller = SpeakingCaller(call, Line(line, line.play, cast(Voice, line), True, print, is_local=False))
    actions: list[object] = []
    while line.now < len(speech) and (turn := caller.speak([a for a in actions if isinstance(a, Say)])):
        assert turn.listener
        actions = list(call.hear(turn.listener.finish()))
        if not isinstance(actions[-1], Listen):
            break
    return actions


def outcome(service: Service, answer: str, value: str, pause_s: float, speak: Speak) -> tuple[str, str]:
    call = Dialogue(service, TODAY, ":memory:")
    call.start()
    first, second = answer.split(" | ")
    *said, state = heard_on_a_line(
        call, [soxr.resample(speak(text), 8000, RATE) for text in (f"{first},", second)], pause_s
    )
    assert isinstance(state, Listen)
    reply, taken = " ".join(each.text for each in said if isinstance(each, Say)), state.slots.get("answer")
    if {*state.slots, *state.doubtful} - {"answer"}:
        return "went to another slot", reply
    is_whole = str(state.doubtful.get("answer", taken)).lower().replace(". ", " ") == value.lower()
    return "whole" if is_whole else "asked about" if taken is None else "wrong", reply


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--voice", default=DEFAULT_VOICE, help="the name or the file of a Piper voice")
    parser.add_argument("--show", action="store_true", help="print each answer that was not heard whole")
    corpora.add_arguments(parser)
    args, outcomes = parser.parse_args(), Counter[str]()
    speak = telephone_voice(args.corpora, args.voice)
    for slot, answers in ANSWERS.items():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "task.yaml").write_text(TASK.format(slot=slot), encoding="utf-8")
            service = Service(folder)
        for answer, value in answers.items():
            for pause_s in PAUSES_S:
                result, reply = outcome(service, answer, value, pause_s, speak)
                outcomes[result] += 1
                if args.show and result != "whole":
                    print(f"  {result}: {answer} ({pause_s} s) -> {reply}", flush=True)
    shares = ", ".join(f"{name} {100 * count / outcomes.total():.1f}%" for name, count in outcomes.most_common())
    print(f"{outcomes.total()} answers, synthetic speech: {shares}")


if __name__ == "__main__":
    main()
