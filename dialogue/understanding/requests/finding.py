"""Understands a whole turn of a task with flows: at the menu, or in mid-form."""

from collections.abc import Callable

from dialogue.task.model import MENU
from dialogue.understanding.context import Context
from dialogue.understanding.requests.finder import Reader
from dialogue.understanding.requests.menu import MenuFinder
from dialogue.understanding.requests.mid_form import MidFormFinder
from dialogue.understanding.requests.stretches import Hearing
from dialogue.understanding.result import Understanding


def with_requests(hear: Hearing, reader_for: Callable[[Context], Reader], context: Context) -> Understanding:
    finder = MenuFinder if reader_for(context).task.flow == MENU else MidFormFinder
    return finder(hear, reader_for, context).understanding()
