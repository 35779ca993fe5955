from datetime import date

import pytest

from dialogue.api import Dialogue, Service
from dialogue.manager.events import Say
from dialogue.understanding.acts import Affirm, Command, Inform, Negate
from dialogue.understanding.policy import decided
from dialogue.understanding.result import Understanding

TODAY = date(2025, 6, 11)

TRIP = """
name: trip
slots:
  city: {values: {Austin: [], Boston: [], Chicago: [], Los Angeles: [L A]}}
  days: {type: number, min: 1, max: 10}
  day: {type: date}
  hour: {type: time}
  insured: {type: yes_no, label: insurance}
  zip: {type: digits, length: 5, label: zip code}
subtasks:
  where:
    prompt: Where would you like to go?
    phrases: ["[to | in] {city}", "for {days} days"]
    required: [city]
  when:
    prompt: When?
    phrases: ["[on] {day}", "[at] {hour}"]
  insured:
    prompt: Do you want insurance?
    phrases: ["{insured}"]
  zip:
    prompt: What is your zip code?
    phrases: ["{zip}"]
    optional: true
"""


class Call:
    """A started dialogue, whose turns return what the system said as one string."""

    def __init__(self, service, today, db, hooks=None, caller=None):
        self.dialogue = Dialogue(service, today, db, hooks, call={"caller": caller} if caller else None)
        self._take(self.dialogue.start())

    def type(self, *turns):
        for turn in turns:
            self._take(self.dialogue.text(turn))
        return self.said

    def say(self, samples):
        return self._take(self.dialogue.clip(samples))

    def hear(self, confidence, command=None, rivals=None, **slots):
        """A spoken turn that was understood with a given confidence."""
        task, context = self.dialogue.task, self.dialogue.context
        found = [{"yes": Affirm, "no": Negate}.get(command, Command)(command, confidence)] if command else []
        for slot, value in slots.items():
            doubts = ("free-text",) if task.slots[slot].type == "text" else ()
            found.append(Inform(slot, value, confidence, doubts, tuple((rivals or {}).get(slot, ()))))
        acts = filter(None, (decided(act, task.settings, context.refused) for act in found))
        return self._take(self.dialogue.hear(Understanding("understood", tuple(acts))))

    def _take(self, actions):
        self.actions, self.last, self.slots = actions, actions[-1], actions[-1].slots
        self.keys = [action.key for action in actions if isinstance(action, Say)]
        self.said = " ".join(action.text for action in actions if isinstance(action, Say))
        return self.said


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """`service(task)`: a shipped task, or the trip task with more YAML after it, or a whole task as YAML."""
    loaded = {}

    def load(task=""):
        if task not in loaded:
            path = tmp_path_factory.mktemp("task") / "task.yaml"
            path.write_text(task if task.startswith("name:") else TRIP + task, encoding="utf-8")
            loaded[task] = Service(
                task if task in ("car", "movie", "clinic", "pizza", "bank", "parcel", "salon") else path
            )
        return loaded[task]

    return load


@pytest.fixture
def call(service):
    def start(task="", today=TODAY, db=None, hooks=None, caller=None):
        return Call(service(task) if isinstance(task, str) else Service(task), today, db, hooks, caller)

    return start
