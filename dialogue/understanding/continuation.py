"""Whether a caller who speaks again before the next question is going on with the last turn, or beginning a new one."""

from collections.abc import Sized

from dialogue.slots.strings import lengths_of
from dialogue.task.model import Task
from dialogue.understanding.acts import Ask, Command, Inform, InformPartly, Opening, is_news
from dialogue.understanding.result import Understanding


def may_go_on(second: Understanding) -> bool:
    """A command, a question, or a yes or no stands by itself. So does silence."""
    is_talk = bool(second.first(Command) or second.first(Ask) or second.first(Opening)) and not any(
        map(is_news, second.acts)
    )
    return second.status != "silence" and (second.carries_on or not is_talk)


def _national(act: Inform) -> Sized:
    return act.value.removeprefix("+1") if isinstance(act.value, str) else act.value


def goes_on(task: Task, first: Understanding, second: Understanding, whole: Understanding, at_once: bool) -> bool:
    """`second` is the new stretch as an answer to the new question, and `whole` is both as an answer to the old one.

    With `at_once`, the pause is known to have been short. Otherwise an answer to the new question stands, unless it
    makes a longer value of the old answer.
    """
    if whole.status not in ("understood", "partial"):
        return False
    if second.carries_on:
        return True
    if not any(map(is_news, second.acts)):
        return first.slots.keys() <= whole.slots.keys() | whole.unfinished.keys()
    if any(task.slots[name].secret for name in second.slots.keys() - first.slots.keys()):
        return False
    given = first.all(Inform)
    if (
        given
        and not first.unfinished
        and all(lengths_of(task.slots[act.slot]) == (len(_national(act)),) for act in given)
    ):
        return False  # nothing can be added to a string of its full length
    is_free = any(task.slots[act.slot].type in ("name", "text") for act in given)
    if is_free and any(task.slots[name].type in ("list", "yes_no", "date") for name in second.slots):
        return False  # free text would swallow any words
    begun = {act.slot for act in first.acts if isinstance(act, Inform | InformPartly)}
    grown = [act for act in whole.all(Inform) if act.slot in begun and act.value != first.slots.get(act.slot)]
    return at_once or any("rival" not in act.doubts for act in grown)
