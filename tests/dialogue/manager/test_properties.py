"""Whatever the recognizer reports, the call ends, and a form is saved only as it was read back and agreed to."""

import random
from datetime import date
from itertools import cycle
from typing import get_args

import pytest

from dialogue.manager.events import End, Heard, Listen, Save, Saved, SaveFailed, Say, Start
from dialogue.manager.form import fault
from dialogue.manager.manager import Manager
from dialogue.understanding import acts
from dialogue.understanding.acts import Unfinished
from dialogue.understanding.policy import decided
from dialogue.understanding.result import Understanding

CALL_TURNS = 40
VALUES = {
    "date": ["2025-06-12", "2025-06-20", "2025-07-01"],
    "time": ["09:00", "13:00", "19:30"],
    "number": ["2", "3", "10"],
    "digits": ["02142", "60187"],
    "spelling": ["LEE", "MORGAN"],
    "yes_no": ["yes", "no"],
}
PROBLEMS = [Unfinished("missing-day", {"month": "August"}), Unfinished("no-such-date", {"said": "June 31st"}, 0.5)]


def random_turn(rng, task):
    def value(slot):
        return rng.choice(VALUES.get(task.slots[slot].type) or list(task.slots[slot].values)[:3])

    def some_slots(chance, most=1):
        return rng.sample(list(task.slots), rng.randint(1, most)) if rng.random() < chance else []

    if rng.random() < 0.1:
        return Understanding(rng.choice(["silence", "rejected", "error"]))
    typed = rng.random() < 0.3
    slots = {slot: value(slot) for slot in some_slots(0.5, len(task.slots))}
    found = [
        acts.Inform(slot, said, 1.0 if typed else rng.choice([0.3, 0.6, 0.99, 0.99]), rivals=((value(slot), 0.3),))
        for slot, said in slots.items()
    ]
    found += [acts.InformPartly(slot, rng.choice(PROBLEMS)) for slot in some_slots(0.1)]
    found += [acts.Deny(slot, value(slot)) for slot in some_slots(0.1)]
    found += map(acts.Reopen, some_slots(0.05))
    if name := rng.choice([*get_args(acts.CommandName), *["yes"] * 12, "no", *[None] * 8]):
        kind = {"yes": acts.Affirm, "no": acts.Negate}.get(name, acts.Command)
        found.append(kind(name, 1.0 if typed else rng.choice([0.4, 0.99])))
    found += rng.choice([[]] * 20 + [[acts.Waive(*some_slots(1))], [acts.Tag("query", "same")]])
    return Understanding("understood", tuple(decided(act, task.settings, {}) for act in found), typed)


@pytest.mark.parametrize("name", ["", "car", "movie"])
def test_any_sequence_of_turns_ends_and_nothing_is_saved_without_a_yes(service, monkeypatch, name):
    monkeypatch.setattr("dialogue.manager.transitions.turns.CALL_TURNS", CALL_TURNS)
    script = service(name).script
    task, saves = script.task, 0
    for seed in range(240):
        rng = random.Random(seed)
        turns = cycle([random_turn(rng, task) for _ in range(rng.choice([1, 3, 100, 100]))])
        manager = Manager(script, date(2025, 6, 11))
        actions, read_back = manager.handle(Start()), None
        for _ in range(2 * CALL_TURNS + 2):
            *said, last = actions
            assert all(isinstance(say, Say) and "{" not in say.text for say in said)
            if isinstance(last, End):
                break
            if isinstance(last, Listen):
                assert said
                if any(say.key == "read-back" for say in said):
                    read_back = last.slots
                turn, asked = next(turns), manager.question.kind.name
                actions = manager.handle(Heard(turn))
                continue
            assert last == Save(read_back)
            assert asked in ("REVIEW", "SAVE_AGAIN")
            assert turn.command == "yes" and turn.first(acts.Command).confidence >= task.settings.confirm_below
            assert all(s in read_back for sub in task.subtasks.values() if not sub.optional for s in sub.required)
            assert not any(fault(task, constraint, read_back) for constraint in task.constraints)
            saves += 1
            actions = manager.handle(rng.choice([Saved("CODE"), SaveFailed("the disk is full")]))
        assert isinstance(last, End), seed
        assert task.lookups or (last.status == "complete") == (last.code is not None)
    assert saves == 0 if task.lookups else saves > 5
