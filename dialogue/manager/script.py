"""What all calls of a task share."""

from copy import copy

from dialogue.manager.listings import Listings
from dialogue.manager.prompts import Prompts
from dialogue.task.model import Slots, Task, holds


class Script:
    """A task with its wording and listings. Making one checks them, and raises `PhrasewiseError` at a fault."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.prompts = Prompts(task)
        self.listings = [Listings(task, number) for number in range(len(task.lookups))]

    def __deepcopy__(self, memo: object) -> "Script":
        return self

    def listings_for(self, slots: Slots) -> Listings | None:
        return next((each for each in self.listings if holds(each.lookup.when, slots)), None)

    def with_lists_of(self, task: Task) -> "Script":
        """For the same task with other values in its lists."""
        script = copy(self)
        script.task = task
        return script
