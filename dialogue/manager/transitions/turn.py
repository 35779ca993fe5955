"""A caller's turn, as the manager weighs it."""

from dataclasses import replace

from dialogue.manager import events
from dialogue.manager.question import Kind
from dialogue.manager.state import State
from dialogue.understanding import acts
from dialogue.understanding.acts import Affirm, Ask, Command, Negate
from dialogue.understanding.policy import heard_twice, is_clear
from recognizer.interface.settings import LIKELY


class Turn:
    """`heard` is without the acts that came `too_early`, before their question had been played."""

    def __init__(self, state: State, event: events.Heard) -> None:
        self.state, self.question, heard = state, state.question, event.understanding
        early = [act for act in heard.acts if state.question_unheard and self._needs_the_question(act, heard.typed)]
        self.heard = replace(heard, acts=tuple(act for act in heard.acts if act not in early))
        self.too_early, self.command = bool(early), self.heard.first(Command)
        self.asks, self.done = bool(self.heard.all(Ask)), any(answer.done for answer in self.heard.all(Negate))
        self.hedged = bool(self.command and not is_clear(self.command))
        self.sure = self._command_is_sure()

    @property
    def has_news(self) -> bool:
        """Whether it says more than a command and values that are known already."""
        known, slots = {**self.state.form.slots, **self.state.doubtful}, self.state.task.slots
        changes = any(known.get(slot) != value or slots[slot].each for slot, value in self.heard.slots.items())
        return changes or any(acts.is_news(act) and not isinstance(act, acts.Inform) for act in self.heard.acts)

    def _needs_the_question(self, act: acts.Act, keyed: bool) -> bool:
        """A yes may be a nod, or meant for the question before. So may a no, which matters where it ends the call."""
        if isinstance(act, acts.Inform):
            return self.state.task.slots[act.slot].type == "yes_no" and act.value == "yes" and not keyed
        ends_the_call = self.question.kind in (Kind.SAVE_AGAIN, Kind.ANYTHING_ELSE)
        return isinstance(act, Affirm) or (isinstance(act, Negate) and ends_the_call)

    def _command_is_sure(self) -> bool:
        """A command that is only likely becomes sure when it is given twice in a row."""
        state, said = self.state, (self.question, self.heard.command)
        confidence = self.command.confidence if self.command and not self.hedged else 0.0
        (said_before, before), state.last_command = state.last_command, (said, confidence)
        if said == said_before and min(confidence, before) >= LIKELY:
            confidence = heard_twice(before, confidence)
        return not self.hedged and confidence >= state.task.settings.confirm_below
