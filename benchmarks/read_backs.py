"""Plays the shipped tasks' read-backs to our own recognizer, over a telephone's band, and counts the values it gets.

    python -m benchmarks.read_backs [--voice VOICE] [--forms 10]

The forms are the simulated caller's random goals. The recognizer listens for one slot at a time, and knows only the
read-back's fixed words besides.
"""

import argparse
import random
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.caller_goals import HABITS, TODAY
from dialogue import Service
from dialogue.live.voice import Voice
from dialogue.manager.form import Form
from dialogue.manager.wording import Wording
from dialogue.task.model import Flow, Slots, Subtask, Task, as_list
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.audio.samples import RATE, Resampler, Samples, at_rate, joined
from recognizer.grammar.expression import SlotRef, Word

TELEPHONE_HZ = 8000


def values_of(task: Task, slots: Slots) -> Iterator[tuple[str, str]]:
    """Those that the task's grammar can hear: no free text, no value that only a hook offers, and no secret."""
    for name, value in task.public(slots).items():
        slot = task.slots[name]
        for each in as_list(value) if slot.type != "text" else ():
            if isinstance(each, dict):
                yield from values_of(task, each)
            elif each in slot.values or not slot.values:
                yield name, each


def missed_values(task: Task, sound: Samples, slots: Slots) -> list[tuple[str, str]]:
    resampler = Resampler(TELEPHONE_HZ)
    line = joined([resampler.feed(at_rate(np.pad(sound, RATE // 2), TELEPHONE_HZ)), resampler.finish()])
    utterance, missed = Understander(task).listen(line), []
    for name, value in values_of(task, slots):
        heard = _listener(task, name).utterance(utterance, Context(name, TODAY))
        searched = heard.recognition.hypotheses[0].heard if heard.recognition and heard.recognition.hypotheses else ()
        if value not in [*(str(each.fill.value) for each in searched), *as_list(heard.slots.get(name, []))]:
            missed.append((name, value))
    return missed


@cache
def _listener(task: Task, name: str) -> Understander:
    """It takes any number of values, since a read-back may have two dates or three toppings; but digits are one."""
    slot = task.slots[name]
    slot = replace(slot, group=None, same_as={}, examples={}, many=slot.type not in ("digits", "spelling", "code"))
    wording = re.sub(r"\{\w+\}|[][,.:]", "|", " ".join(task.prompts.get("read-back", ())))
    fillers = tuple(Word(part.strip()) for part in wording.split("|") if part.strip())
    question = Subtask(name, "", (SlotRef(name),), (name,), (name,), fillers=fillers)
    bare = Task(
        task.name, task.path, {name: slot}, (question,), {"": Flow("", (question,))}, pronunciations=task.pronunciations
    )
    return Understander(bare)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--voice")
    parser.add_argument("--forms", type=int, default=10, help="of each task")
    args = parser.parse_args()
    for shared in (False, True):
        voice = Voice(args.voice, shared)
        for name, habits in HABITS.items():
            script, count = Service(name).script, Counter[str]()
            task, speaker = script.task, voice.for_task(script)
            for number in range(args.forms):
                slots = {slot: value for slot, value in habits.goal(task, random.Random(number)).items() if value}
                said = Wording(task, script.prompts, TODAY, Form(dict(slots))).read_back()
                sound = joined(list(speaker.sounds([said])))
                told = {slot: value for slot, value in slots.items() if slot != "reason"}  # the wording tells that
                missed = missed_values(task, sound, told)
                count.update(values=len(list(values_of(task, told))), missed=len(missed), samples=len(sound))
                print(f"  missed {missed} in: {said.text}") if missed else None
            heard, seconds = count["values"] - count["missed"], count["samples"] / RATE / args.forms
            way = "serve" if shared else "talk"
            print(f"{way} {name}: {heard} of {count['values']} values; {seconds:.1f} s a read-back")


if __name__ == "__main__":
    main()
