"""Reads a turn's values again in the light of offers, diaries and records, before its wishes are looked for."""

import re
from datetime import date, timedelta

from dialogue.base.english import english
from dialogue.slots.calendar import checked_day
from dialogue.task.model import OPENING, Task
from dialogue.understanding.context import Context
from dialogue.understanding.interpreting.limits import bare_weekday, ends_in_a_pronoun
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics


def whole_values(turn: ParsedTurn) -> list[Mention]:
    return [each for each in turn.values if isinstance(each.value, str) and not ends_in_a_pronoun(each, turn)]


def reread(turn: ParsedTurn, semantics: TurnSemantics) -> None:
    """Changes the mentions in place."""
    task, context = semantics.task, semantics.context
    for mention in whole_values(turn):
        _stay_in_the_offered_week(mention, context)
        _take_a_day_that_is_asked_about(mention, turn, task, context)
        _drop_a_rank(mention, turn)
        _follow_the_label_of_a_field(mention, turn, task)
    for mention in turn.values:
        _keep_what_is_to_be_removed(mention, turn, context)


def _stay_in_the_offered_week(mention: Mention, context: Context) -> None:
    """After "Would Tuesday the 17th do?", the words "how about Thursday?" mean the 19th."""
    if mention.slot and mention.name in context.offering and (weekday := bare_weekday(mention)) is not None:
        offered = date.fromisoformat(str(context.filled[mention.name]))
        day = offered + timedelta(weekday - offered.weekday())
        is_ahead = day > context.today or day == offered
        if is_ahead and checked_day(mention.slot, day, context.today) == day.isoformat():
            mention.settle(day.isoformat(), "in-the-offered-week")


def _take_a_day_that_is_asked_about(mention: Mention, turn: ParsedTurn, task: Task, context: Context) -> None:
    """Where there is a diary, "what do you have on Friday?" is answered with the times of that day."""
    if context.final or mention.reasons.keys() != {"question"}:
        return
    has_times = any(task.date_of(name) == mention.name for name in context.diaries if name in task.slots)
    clause = turn.clause(mention.span.start)
    if has_times and turn.find("enquiry", clause) and not turn.find(("question", "fixed_answer"), clause):
        mention.clear()


def _drop_a_rank(mention: Mention, turn: ParsedTurn) -> None:
    """In "the second cheapest", the ordinal is no place among the values that were read out."""
    if mention.position and any("order" in cue.tags for cue in turn.find("wish", turn.after(mention.span)[:1])):
        mention.note("in-passing", True)


def _follow_the_label_of_a_field(mention: Mention, turn: ParsedTurn, task: Task) -> None:
    """In "on the second floor", a record's field claims the word before its label, which then is no date."""
    word, label = turn.tokens[mention.span[-1]].text.lower(), turn.written(turn.after(mention.span)[:1]).lower()
    for field in (slot for name, slot in task.slots.items() if "." in name and slot.label.lower() == label):
        if value := next((each for each in field.values if each.lower() == word), None):
            mention.name, mention.slot, mention.position = field.name, field, 0
            mention.settle(value, "before-the-label-of-a-field")


def _keep_what_is_to_be_removed(mention: Mention, turn: ParsedTurn, context: Context) -> None:
    """In "cancel the color", the verb is the request, and the value says which one. It rules nothing out."""
    is_chosen_here = context.subtask == OPENING or ("." in mention.name and not context.confirming)
    if not (is_chosen_here and mention.is_refused) or mention.takes_several:
        return
    cues = turn.find(REFUSING, turn.before(mention.span))
    is_negated = any(re.search(english()["negation"], turn.written(cue.span).lower()) for cue in cues)
    if cues and not is_negated and all(cue.kind == "removal" for cue in cues):
        mention.clear()
