"""One caller turn out of a stream of audio. No I/O: chunks go in, and at the endpoint an understanding comes out.

What has been said is decoded at each short pause. That tells a complete answer, which ends the turn soon, from an
unfinished one, which is given longer; and when no more speech comes, the result is already there at the endpoint.
"""

from collections.abc import Callable, Collection

from dialogue.task.model import Listening, Task, as_list
from dialogue.understanding.acts import Affirm, Command, Inform, is_understood
from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from recognizer.audio.endpoint import STEP_SAMPLES, Endpointer
from recognizer.audio.samples import RATE, Samples, joined
from recognizer.base import limits

_LEAD_IN_S = 0.5  # kept from before the onset: weak first sounds, and the recognizer's estimate of the noise
_PAUSE_S = 0.26  # starts a decoding, and is kept after the speech for its weak last sounds
_SLACK_FRAMES = 6  # by which the edges of the speech may shift, as the noise level settles, with no new decoding
# A sound that means nothing and is this short or faint is a cough, an "uh" or clatter: the answer is still to come.
_FALSE_START_S = 0.5
_FALSE_START_DB = 20.0  # above the noise
_DOUBTFUL = 0.7  # a value with a lower confidence may be the first half of something else
_BETWEEN_GROUPS_S = 2.0  # of digits, while the caller reads the next from a card
_IRREVERSIBLE_S = 1.0  # of silence, before a turn that saves a form or ends the call
_NOD_S = 0.65  # the longest "okay" or "uh huh"
_METER_RANGE_DB = 40.0


class Listener:
    """Hears one turn. The result does not depend on how the stream is cut into chunks.

    An answer is unfinished while it lacks any of the `wanted` slots, those that the question asks for.
    """

    def __init__(
        self,
        understand: Callable[[Samples], Understanding],
        listening: Listening,
        wanted: Collection[str] = (),
        is_irreversible: Callable[[Understanding], bool] = lambda heard: False,
    ) -> None:
        self._is_irreversible = is_irreversible
        self._least_wait_s: float | None = None  # for the latest decoding
        self._waiting_s = 0.0  # the pause that would end the turn, when that was last asked
        self._wanted = wanted
        self._understand = understand
        self._listening = listening
        self._endpointer = Endpointer()
        self._frames: list[Samples] = []
        self.rest = joined([])  # what has been fed and not heard
        self._deadline_s = listening.silence_s
        self._decoded_span: tuple[int, int] | None = None
        self._false_start: tuple[float, float] | None = None  # the times of words that meant nothing alone
        self._ended = False
        self.question_heard_s = 0.0  # a nod that begins before this is passed over
        self.so_far = Understanding("silence")  # what the latest decoding made of the turn

    @property
    def speaking(self) -> bool:
        """Whether the caller has started."""
        return self._endpointer.onset_s is not None

    @property
    def onset_s(self) -> float | None:
        return self._endpointer.onset_s

    @property
    def interrupts(self) -> bool:
        """Whether the caller is saying more than a nod."""
        return self.speaking and not (self._may_be_a_nod() and not (self._decoded_span and self.pause_s >= _PAUSE_S))

    @property
    def lull_s(self) -> float:
        """How much more audio must come before a decoding or the endpoint can be due."""
        if self._ended or not self.speaking:
            return _PAUSE_S
        waits_s = [_PAUSE_S, min(self._listening.complete_s, self._listening.incomplete_s), self._waiting_s]
        left_s = min((wait_s - self.pause_s for wait_s in waits_s if wait_s > self.pause_s), default=0.0)
        return min(max(left_s, STEP_SAMPLES / RATE), _PAUSE_S)

    @property
    def level(self) -> float:
        """How far the latest sound is above the noise, from 0 to 1, for a meter."""
        return min(max((self._endpointer.level_db - self._endpointer.noise_db) / _METER_RANGE_DB, 0.0), 1.0)

    @property
    def samples(self) -> Samples:
        """The audio that the result was decoded from, or all of it if nobody spoke."""
        first, end = self._decoded_span or (0, len(self._frames))
        return joined(self._frames[first:end])

    @property
    def pause_s(self) -> float:
        """How long the caller has been quiet."""
        return self._endpointer.now_s - self._endpointer.offset_s

    def least_left_s(self, is_final: bool) -> float:
        """How much longer this pause must be before it can end the turn, at a question whose yes may be final."""
        rules = self._listening
        return (_IRREVERSIBLE_S if is_final else min(rules.complete_s, rules.incomplete_s)) - self.pause_s

    def feed(self, chunk: Samples) -> Understanding | None:
        """The turn's result once it has ended, "silence" if the caller never started; until then None."""
        audio = joined([self.rest, chunk])
        whole = len(audio) - len(audio) % STEP_SAMPLES
        self.rest = audio[whole:]
        if whole and not self._ended:
            for count, frame in enumerate(self._endpointer.steps(audio[:whole].reshape(-1, STEP_SAMPLES)), 1):
                self._frames.append(frame)
                if self._at_endpoint():
                    self.rest = audio[count * STEP_SAMPLES :]
                    return self.finish()
        return self.finish() if self._ended else None

    def finish(self) -> Understanding:
        """Ends the turn now, as when the stream stops."""
        self._ended = True
        return self._decode() if self.speaking else self.so_far

    def keep_waiting(self) -> None:
        """Counts the caller's silence from now, as while a prompt is still playing."""
        self._deadline_s = self._endpointer.now_s + self._listening.silence_s

    def decode_again(self) -> None:
        """What has been said so far may now mean something else."""
        self._decoded_span = None

    def _may_be_a_nod(self) -> bool:
        onset_s, end_s = self._endpointer.onset_s, self._endpointer.loud_until_s
        return onset_s is not None and onset_s < self.question_heard_s and end_s - onset_s < _NOD_S

    def _at_endpoint(self) -> bool:
        heard, rules = self._endpointer, self._listening
        if heard.onset_s is None:
            return heard.now_s >= self._deadline_s
        if heard.now_s - heard.onset_s >= min(rules.longest_s, limits.AUDIO_SECONDS - _LEAD_IN_S):
            return True
        is_paused = self.pause_s >= _PAUSE_S and not heard.stirring
        if is_paused and _is_a_nod(self._decode()) and self._may_be_a_nod():
            heard.dismiss()
            self._decoded_span, self.so_far = None, Understanding("silence")
            return False
        if heard.stirring or self.pause_s < min(rules.complete_s, rules.incomplete_s):
            return False
        result = self._decode()
        self._waiting_s = self._wait_s(result)
        if self.pause_s < self._waiting_s:
            return False
        slight = heard.offset_s - heard.onset_s < _FALSE_START_S or heard.clearness_db < _FALSE_START_DB
        if result.status == "silence" or (result.status == "rejected" and slight):
            has_words = any(map(str.isalpha, result.words)) and heard.clearness_db >= _FALSE_START_DB
            self._false_start = (heard.onset_s, heard.offset_s) if has_words else None
            heard.dismiss()
            return False
        return True

    def _decode(self) -> Understanding:
        onset_s = self._endpointer.onset_s or 0.0
        if self._false_start and onset_s - self._false_start[1] <= _BETWEEN_GROUPS_S:
            onset_s = self._false_start[0]  # "forty ... five minutes"
        start_s = onset_s - _LEAD_IN_S
        end_s = min(self._endpointer.offset_s + _PAUSE_S, self._endpointer.now_s)
        span = (max(0, round(start_s * RATE / STEP_SAMPLES)), round(end_s * RATE / STEP_SAMPLES))
        known = self._decoded_span
        if not known or max(abs(span[0] - known[0]), span[1] - known[1]) > _SLACK_FRAMES:
            self._decoded_span, self._least_wait_s = span, None
            self.so_far = self._understand(self.samples)
        return self.so_far

    def _wait_s(self, result: Understanding) -> float:
        rules = self._listening
        if result.short:
            return max(rules.incomplete_s, _BETWEEN_GROUPS_S)
        if self._least_wait_s is None:
            self._least_wait_s = _IRREVERSIBLE_S if self._is_irreversible(result) else 0.0
        return max(rules.complete_s if self._is_complete(result) else rules.incomplete_s, self._least_wait_s)

    def _is_complete(self, result: Understanding) -> bool:
        if result.status != "understood" or result.unfinished or result.goes_on:
            return False
        if (command := result.first(Command)) and not result.slots:
            return command.confidence >= _DOUBTFUL
        sure = all(confidence >= _DOUBTFUL for confidence in result.confidence.values())
        items = [each for value in result.slots.values() for each in as_list(value) if isinstance(each, dict)]
        return sure and all(any(slot in said for said in (result.slots, *items)) for slot in self._wanted)


def _is_a_nod(heard: Understanding) -> bool:
    """Whether a turn is only a nod such as "okay", or a sound that means nothing."""
    others = [act for act in heard.acts if not (isinstance(act, Inform) and act.value == "yes")]
    return not any(is_understood(act) and not isinstance(act, Affirm) for act in others)


def wanted_slots(task: Task, context: Context) -> list[str]:
    """The slots that the coming answer must hold if no further question about them is to follow."""
    if context.confirming or context.subtask is None:
        return []
    if context.asking:
        return [context.asking]
    return [slot for slot in task.subtasks[context.subtask].required if slot not in context.filled]
