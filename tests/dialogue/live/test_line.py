"""Whole spoken turns through the real recognizer, in a simulated room. The speech is synthetic."""

import numpy as np
import pytest

from dialogue.call.speech import SpeakingCaller
from dialogue.live.line import Line
from dialogue.live.listener import Listener, wanted_slots
from dialogue.live.voice import Voice
from dialogue.manager.events import End, Say
from recognizer.audio.files import write_audio
from recognizer.audio.samples import RATE
from recognizer.base.errors import PhrasewiseError

PROMPT = "Boston, Denver, or somewhere else? Most of our callers go to Chicago."


class Room:
    """A microphone and a loudspeaker. Time passes only as the microphone is read."""

    def __init__(self, echo, delay_s=0.15, ring_s=0.3):
        random = np.random.default_rng(0)
        self.air = random.normal(0, 0.0005, 30 * RATE).astype(np.float32)
        taps = round(ring_s * RATE) + 1
        ringing = random.normal(size=taps) * np.logspace(0, -3, taps)
        self.response = np.concatenate([np.zeros(round(delay_s * RATE)), [1], ringing / np.linalg.norm(ringing)]) * echo
        self.now = 0
        self.sound = np.zeros(0)
        self.started = self.stopped = None

    def add(self, sound, at_s):
        self.air[round(at_s * RATE) :][: len(sound)] += sound

    def read(self):
        self.now += 640
        return self.air[self.now - 640 : self.now].copy()

    def discard(self):
        return self.air[:0]

    def extend(self, sound):
        self.add(self.echo_of(sound), (self.started + len(self.sound)) / RATE)
        self.sound = np.concatenate([self.sound, sound])
        return 0.0

    def play(self, sound):
        self.started, self.sound = self.now, sound
        self.add(self.echo_of(sound), self.now / RATE)
        return self

    def echo_of(self, sound):
        distorted = np.tanh(3 * sound) / 3
        size = 1 << (len(sound) + len(self.response)).bit_length()
        return np.fft.irfft(np.fft.rfft(distorted, size) * np.fft.rfft(self.response, size))

    @property
    def playing(self):
        return self.now - self.started < len(self.sound)

    def stop(self):
        self.stopped = self.now
        self.add(-self.echo_of(self.sound[self.now - self.started :]), self.now / RATE)
        return (self.now - self.started) / RATE

    def close(self):
        pass


@pytest.fixture
def turn(dialogue, speak, tmp_path):
    write_audio(tmp_path / "prompt.wav", speak(PROMPT))

    def turn(room, barge_in=False, deaf=lambda line: False, in_pieces=False):
        line = Line(room, room.play, Voice(), barge_in, pytest.fail)
        prompts = [Say(PROMPT, "ask", None if in_pieces else tmp_path / "prompt.wav")]
        listener = line.turn(prompts, lambda: Listener(dialogue.understand, dialogue.listening), lambda: deaf(line))
        return listener.finish()

    return turn


@pytest.mark.parametrize("barge_in", [False, True])
@pytest.mark.parametrize(("echo", "delay_s", "ring_s"), [(1, 0.02, 0), (0.03, 0.2, 0.3), (2, 0.7, 0.7)])
def test_the_system_never_answers_itself(turn, barge_in, echo, delay_s, ring_s):
    room = Room(echo, delay_s, ring_s)
    assert turn(room, barge_in).status == "silence"
    assert room.stopped - room.started >= len(room.sound)
    assert (room.now - room.stopped) / RATE == pytest.approx(6, abs=0.2)  # silence counts from the prompt's end


def test_nor_a_prompt_that_is_made_in_pieces(turn):
    room = Room(1)
    assert turn(room, barge_in=True, in_pieces=True).status == "silence"
    assert room.stopped - room.started >= len(room.sound) > 3 * RATE


def test_no_more_of_a_prompt_is_made_for_a_caller_who_has_gone():
    room, made = Room(0), []

    class SlowVoice:
        def sounds(self, prompts):
            for number in range(5):
                made.append(number)
                if number == 1:
                    line.leave.set()
                yield np.full(RATE // 10, 0.1, np.float32)

    line = Line(room, room.play, SlowVoice(), False, pytest.fail)
    line.say([Say(PROMPT, "ask")])
    assert made == [0, 1]


def test_a_prompt_that_a_cough_cuts_short_is_said_again(turn):
    room = Room(0)
    room.add(np.random.default_rng(2).normal(0, 0.3, RATE), 1.7)
    assert turn(room, barge_in=True).slots == {}
    assert room.started > 2 * RATE and room.stopped - room.started >= len(room.sound)


@pytest.mark.parametrize("echo", [0, 0.05])
@pytest.mark.parametrize("at_s", [0.3, 1.7])
@pytest.mark.parametrize("nod", ["okay", "yeah", "right", "uh huh", None])
def test_a_nod_or_a_short_cough_does_not_stop_a_prompt(turn, speak, nod, at_s, echo):
    room = Room(echo)
    room.add(speak(nod, "rms") if nod else np.random.default_rng(2).normal(0, 0.3, RATE // 4), at_s)
    assert turn(room, barge_in=True).slots == {}
    assert room.started == 0 and room.stopped >= len(room.sound)


@pytest.mark.parametrize("at_s", [0.2, 0.4, 0.6, 0.8, 1.0])
@pytest.mark.parametrize("voice", ["rms", "awb"])
def test_a_caller_who_starts_with_the_prompt_is_heard_whole(turn, dialogue, speak, voice, at_s):
    dialogue.text("Boston")
    room = Room(0)
    room.add(speak("on January twenty first please", voice), at_s - 0.15)
    assert turn(room, barge_in=True).slots == {"day": "2026-01-21"}


@pytest.mark.parametrize("seed", range(12))
def test_a_form_is_saved_only_by_a_yes_after_its_question(dialogue, speak, seed):
    """The caller agrees once, at any moment of the read-back or after it."""
    random, room = np.random.default_rng(seed), Room(0)
    dialogue.text("Boston")
    prompts = [action for action in dialogue.text("June 20th") if isinstance(action, Say)]
    length_s = sum(map(len, Voice().sounds(prompts))) / RATE
    at_s = random.uniform(0, length_s - 1) if seed % 3 else length_s + random.uniform(0, 1)
    room.add(speak(random.choice(["okay", "yes", "yeah", "yes that's right, go ahead"]), "rms"), at_s)
    turn = SpeakingCaller(dialogue, Line(room, room.play, Voice(), True, pytest.fail)).speak(prompts)
    *said, last = dialogue.hear(turn.listener.finish())
    assert isinstance(last, End) == (at_s > length_s)
    if not isinstance(last, End):  # whatever was cut off is said again
        was_cut = room.stopped < len(room.sound) - 2 * RATE
        assert said[-1].key == "review" and ("read-back" in [each.key for each in said[1:]] or not was_cut)


@pytest.mark.usefixtures("speak")
def test_a_key_during_the_read_back_saves_nothing(dialogue):
    room = Room(0)
    dialogue.text("Boston")
    prompts = [action for action in dialogue.text("June 20th") if isinstance(action, Say)]
    caller = SpeakingCaller(dialogue, Line(room, room.play, Voice(), True, pytest.fail))
    caller.line.keypad.press("1")
    assert [action.key for action in dialogue.keys(caller.speak(prompts).line)[1:-1]] == ["read-back", "review"]


def test_the_prompt_would_be_an_answer(dialogue, speak):
    assert "city" in dialogue.understand(speak(PROMPT)).slots


def test_an_answer_hard_upon_a_loud_prompt(turn, speak):
    room = Room(1)
    room.add(speak("Seattle", "rms"), len(speak(PROMPT)) / RATE)
    assert turn(room).slots == {"city": "Seattle"}


@pytest.mark.parametrize("at_s", [0.4, 2.0])
@pytest.mark.parametrize("echo", [0, 0.05])
def test_speech_interrupts_only_with_barge_in(turn, speak, echo, at_s):
    for barge_in in (False, True):
        room = Room(echo)
        room.add(speak("to Seattle", "rms"), at_s)
        assert turn(room, barge_in).slots == ({"city": "Seattle"} if barge_in else {})
        assert (room.stopped < 3.2 * RATE) == barge_in


@pytest.mark.parametrize("at_s", [1.3, 1.7, 3.6])
def test_a_cough_that_interrupts_lets_no_echo_in(turn, at_s):
    room = Room(0.1)
    room.add(np.random.default_rng(2).normal(0, 0.3, RATE // 4), at_s)
    assert turn(room, barge_in=True).slots == {}


def test_a_key_press_stops_the_prompt_and_typing_is_not_listened_to(turn, speak):
    room = Room(1)
    room.add(speak("Denver", "rms"), 3)
    room.add(speak("Seattle", "rms"), 11)

    def typing(line):
        if room.now > RATE:
            line.hush.set()
        return RATE < room.now < 10 * RATE

    assert turn(room, deaf=typing).slots == {"city": "Seattle"}
    assert room.stopped < 1.2 * RATE


def test_the_slots_that_a_turn_waits_for(dialogue, trip_service):
    for answer, wanted in [("", ["city"]), ("Boston", ["day"]), ("tomorrow", [])]:
        dialogue.text(answer)
        assert wanted_slots(trip_service.task, dialogue.context) == wanted


def test_a_pause_in_a_date_is_one_turn(dialogue, speak):
    dialogue.text("Boston")
    room = Room(0)
    month, day = (np.trim_zeros(np.where(abs(word) > 0.003, word, 0)) for word in (speak("June"), speak("twentieth")))
    room.add(np.concatenate([month, np.zeros(round(0.6 * RATE)), day]), 1)
    listener = Line(room, room.play, None, False, pytest.fail).turn(
        [], lambda: Listener(dialogue.understand, dialogue.listening)
    )
    assert listener.finish().slots == {"day": "2025-06-20"}


def test_failing_devices_are_reported_once_and_done_without(dialogue, monkeypatch):
    def fail(*_):
        raise PhrasewiseError("gone")

    room, reports = Room(0), []
    monkeypatch.setattr(room, "read", fail)
    monkeypatch.setattr(Voice, "sounds", lambda _, prompts: iter([np.ones(9, np.float32)]))
    line = Line(room, fail, Voice(), False, reports.append)
    for _ in range(2):
        assert line.turn([Say("Hello", "ask")], lambda: Listener(dialogue.understand, dialogue.listening)) is None
    assert len(reports) == 2


def test_a_muted_microphone_is_pointed_out_once(dialogue):
    room, reports = Room(0), []
    room.air[:] = 0
    line = Line(room, room.play, None, False, reports.append)
    for _ in range(2):
        assert line.turn([], lambda: Listener(dialogue.understand, dialogue.listening)).so_far.status == "silence"
    assert [report.cause for report in reports] == ["the microphone delivers no sound at all"]
