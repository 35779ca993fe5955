"""A simulated caller, who decides what to say from what the system has asked and read back."""

import random
from collections import Counter
from datetime import date
from typing import Any

from benchmarks.caller_goals import Goal, Habits
from dialogue.manager.events import Listen
from dialogue.manager.question import Kind, Question
from dialogue.task.model import SlotValue, Task, as_list
from dialogue.understanding.acts import MISSPELLED
from recognizer.lexicon.normalize import can_be_said_alike, spoken_forms
from recognizer.lexicon.numbers import cardinal, digit_by_digit, ordinal

CODE_WORDS = """alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec
romeo sierra tango uniform victor whiskey x-ray yankee zulu"""
HESITATIONS = ("uh,", "um,", "well,", "let me see,", "hmm, I think", "okay, so")
AFTERTHOUGHTS = ("please", "I guess", "if that works", "thank you", "would be great")
YES = ("yes", "yes please", "yeah", "that's right", "correct", "yes, that's right")
NO = ("no", "no, that's wrong", "nope")
CHAT = (
    *(
        "okay kids, put your shoes on",
        "hold on, my son is seven today",
        "my sister said yes to him",
        "sorry, the dog is barking",
    ),
    *("how much will that be?", "can I cancel later if I need to?", "what are your hours?", "is there a fee for that?"),
    *(
        "give me two minutes",
        "right, where did I put my glasses",
        "yes honey, in a minute",
        "do you take credit cards?",
    ),
)
CHATS, CHANGES_ITS_MIND = 0.3, 0.2  # chances in one call


def is_same(one: Any, other: Any) -> bool:
    """Free text is spoken, so any writing that sounds the same will do: "Twenty Park Avenue" for "20 Park Avenue"."""
    is_text = all(isinstance(each, str) and " " in each for each in (one, other))
    return can_be_said_alike(one, other) if is_text else bool(one == other)


class Caller:
    """A `chatty` one also says things that are no answer, and may change its mind at the read-back."""

    def __init__(self, task: Task, habits: Habits, rng: random.Random, chatty: bool) -> None:
        self.goal: Goal = habits.goal(task, rng)
        self._task, self._habits, self._rng = task, habits, rng
        self._tries: Counter[str] = Counter()
        self._read_back: SlotValue = ""
        self._chats_at = rng.choice([*task.subtasks, "review", "review"]) if chatty and rng.random() < CHATS else None
        self._fickle = (
            rng.choice(habits.fickle) if chatty and habits.fickle and rng.random() < CHANGES_ITS_MIND else None
        )

    @property
    def forms(self) -> list[tuple[str | None, Goal]]:
        """Those that are to be saved, each with its flow."""
        return [(None, self.goal)]

    def reply(self, question: Question, listen: Listen, prompt_key: str) -> str:
        rng, (kind, subtask, slot, item, _) = self._rng, question
        if question.name == self._chats_at:
            self._chats_at = None
            return rng.choice(CHAT)
        if kind in (Kind.CANCEL, Kind.START_OVER, Kind.TRANSFER):
            return "no"
        if subtask is None:
            return self._review(listen, kind is Kind.REVIEW)
        slot = slot or subtask.required[0]
        if group := self._task.slots[slot].group or (self._task.slots[slot].each and slot):
            return self._order(group, kind, slot, item, listen)
        if prompt_key == MISSPELLED:
            return self._first_wrong_word(slot)
        if slot in listen.doubtful:
            self._read_back = listen.doubtful[slot]
            if kind is Kind.CHOOSE:
                return self._answer(slot) if slot in self.goal else "neither"
            if is_same(listen.doubtful[slot], self.goal.get(slot)):
                return rng.choice(YES)
            corrects = slot in self.goal and self._task.slots[slot].type != "text" and rng.random() < 0.5
            return f"no, {self._value(slot)}" if corrects else rng.choice(NO)
        if slot not in self.goal:
            return rng.choice(("I don't have one", "no", "skip")) if question.skippable else "go back"
        return self._answer(slot)

    def _review(self, listen: Listen, yes_or_no: bool) -> str:
        if slot := self._fickle:
            self._fickle, other = None, self._habits.goal(self._task, self._rng)[slot]
            if other != self.goal[slot]:
                self.goal[slot] = other
                return "actually, " + self._habits.ways[slot][1].format(self._value(slot))
        public = self._task.public(dict.fromkeys(self._task.slots, ""))
        wrong = [slot for slot in public if not is_same(listen.slots.get(slot), self.goal.get(slot))]
        if not wrong:
            return self._rng.choice(YES)
        slot = wrong[0]
        if yes_or_no and self._rng.random() < 0.5:
            return self._rng.choice(NO)
        if self._task.slots[slot].each:
            return self._order(slot, Kind.REVIEW, slot, None, listen)
        if slot in self.goal and self._rng.random() < 0.5:
            return ("no, " if yes_or_no else "") + self._habits.ways[slot][1].format(self._value(slot))
        return f"change the {self._task.slots[slot].label}"

    def _order(self, group: str, kind: Kind, slot: str, item: int | None, listen: Listen) -> str:
        """An item that is wrong is taken off and ordered again."""
        wanted, have = self.goal[group], as_list(listen.slots.get(group, []))
        if group in listen.doubtful:
            offered = as_list(listen.doubtful[group])
            return self._rng.choice(YES if offered == wanted[: len(offered)] or len(offered) < len(have) else NO)
        if item is not None and item < len(wanted) and all(wanted[item].get(k) == v for k, v in have[item].items()):
            return str(wanted[item][slot])
        if have != wanted[: len(have)]:
            return "remove the last one"
        if not (rest := wanted[len(have) :]):
            return self._rng.choice(("that's all", "no thanks", "that will be all"))
        self._tries[group] += 1
        together = 2 if self._tries[group] == 1 and self._rng.random() < 0.5 else 1
        said = " and ".join(map(_item, rest[:together]))
        return f"and {said}" if have else self._rng.choice(self._habits.ways[group][0]).format(said)

    def _answer(self, slot: str) -> str:
        """Loose the first time; plain once the system has had trouble with it."""
        rng, together = self._rng, self._habits.together
        if self._tries[slot] or self._task.slots[slot].type == "text":
            return self._value(slot)
        if slot == "dropoff_location" and self.goal[slot] == self.goal["pickup_location"]:
            self._tries[slot] += 1
            return rng.choice(("same place", "the same location"))
        words = [rng.choice(self._habits.ways[slot][0]).format(self._value(slot))]
        if slot in together and rng.random() < 0.3:
            words.append(f"at {self._value(together[slot])}")
        if rng.random() < 0.4:
            words.insert(0, rng.choice(HESITATIONS))
        if rng.random() < 0.3:
            words[-1] += f", {rng.choice(AFTERTHOUGHTS)}"
        return " ".join(words)

    def _value(self, slot: str) -> str:
        rng, value = self._rng, str(self.goal[slot])
        self._tries[slot] += 1
        match self._task.slots[slot].type:
            case "date":
                day = date.fromisoformat(value)
                form = rng.choice(("%B {}", "%B the {}", "the {} of %B", "%A, %B {}"))
                return day.strftime(form).format(" ".join(ordinal(day.day)))
            case "time":
                hour, minute = int(value[:2]), int(value[3:])
                clock = " ".join(cardinal((hour - 1) % 12 + 1) + (cardinal(minute) if minute else ()))
                period = "in the morning" if hour < 12 else "in the afternoon" if hour < 18 else "in the evening"
                return f"{clock} {rng.choice((period, 'ay em' if hour < 12 else 'pee em'))}"
            case "money":
                dollars, cents = (" ".join(cardinal(int(part))) for part in value.split("."))
                return f"{dollars} dollars" + ("" if cents == "zero" else f" and {cents} cents")
            case "number":
                return " ".join(cardinal(int(value)))
            case "digits":
                return " ".join(digit_by_digit(value))
            case "spelling":
                return self._spelled(value, slot)
            case "code":
                return f"{self._spelled(value[:2], slot)}, {' '.join(digit_by_digit(value[2:]))}"
            case "text":
                return value
        ways = self._task.slots[slot].values.get(value, ()) if self._tries[slot] > 2 else ()
        way = rng.choice((value, *ways))
        said = spoken_forms(way)[-1 if way.isupper() else 0]  # flite would read "suv" as a word
        return " ".join("ay" if word == "a." else word.rstrip(".") for word in said)

    def _first_wrong_word(self, slot: str) -> str:
        """Spelled out. If all words were there, and more, it says the whole again."""
        heard = [f" {' '.join(form)} " for form in spoken_forms(str(self._read_back))]
        for word in str(self.goal[slot]).split():
            if not any(f" {' '.join(spoken_forms(word)[0])} " in each for each in heard):
                self._tries[word] += 1
                return " ".join(digit_by_digit(word)) if word.isdigit() else self._spelled(word.upper(), word)
        return self._value(slot)

    def _spelled(self, value: str, slot: str) -> str:
        letters = ["ay" if letter == "A" else letter for letter in value]
        if self._tries[slot] == 1:
            return ", ".join(letters)
        words = [CODE_WORDS.split()[ord(letter) - ord("A")] for letter in value]
        return ", ".join(self._rng.choice((words, [f"{a} as in {b}" for a, b in zip(letters, words, strict=True)])))


def _item(pizza: Goal) -> str:
    count, kind = int(pizza["quantity"]), pizza.get("kind", "pizza").replace("margherita", "margarita")  # for flite
    said = f"a {pizza['size']} {kind}" if count == 1 else f"{cardinal(count)[0]} {pizza['size']} {kind}s"
    return f"{said} with {' and '.join(pizza['toppings'])}" if "toppings" in pizza else said
