"""What all calls of a task share."""

from dialogue.manager.listings import Listings
from dialogue.manager.prompts import Prompts
from dialogue.task.model import Task


class Script:
    """A task with its wording and listings. Making one checks them, and raises `PhrasewiseError` at a fault."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.prompts = Prompts(task)
        self.listings = Listings(task, task.lookup) if task.lookup else None
