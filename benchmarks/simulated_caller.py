"""Car reservations by a simulated caller, in synthetic speech (needs flite).

    python -m benchmarks.simulated_caller [--calls 100] [--seed 0] [--show-failures]

The caller has a random goal and voice, hesitates, adds words and sometimes answers two questions at once. It answers
confirmations truthfully, ignores echoes, and corrects the read-back. It only ever speaks: nothing is typed. A call
succeeds when the form in the database has every slot of the goal and no other.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

from dialogue import Dialogue, End, Heard, Listen, Say, Service
from dialogue.storage import FormStore
from dialogue.task.model import Task
from recognizer.audio.files import read_audio
from recognizer.lexicon.normalize import spoken_forms
from recognizer.lexicon.numbers import cardinal, digit_by_digit, ordinal

TODAY = date(2025, 6, 11)
VOICES = ("slt", "rms", "awb", "kal16")
NAMES = """SMITH JOHNSON GARCIA MILLER DAVIS LOPEZ WILSON TAYLOR MOORE MARTIN LEE PEREZ WHITE HARRIS CLARK LEWIS WALKER
YOUNG KING NGUYEN HILL ADAMS BAKER CAMPBELL PATEL KIM CHEN MURPHY COOK MORGAN BELL KOWALSKI OKAFOR FOX QUINN"""
CODE_WORDS = """alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec
romeo sierra tango uniform victor whiskey x-ray yankee zulu"""
HESITATIONS = ("uh,", "um,", "well,", "let me see,", "hmm, I think", "okay, so")
AFTERTHOUGHTS = ("please", "I guess", "if that works", "thank you", "would be great")
YES = ("yes", "yes please", "yeah", "that's right", "correct", "yes, that's right")
NO = ("no", "no, that's wrong", "nope")
# For each slot: ways to answer its question, and a way to name it out of turn.
WAYS = {
    "pickup_location": (("{}", "in {}", "I'd like to pick it up in {}", "I'm flying into {}"), "pick up in {}"),
    "pickup_date": (("{}", "on {}", "I need it on {}"), "pick up on {}"),
    "pickup_time": (("{}", "at {}", "around {}", "I'll be there at {}"), "pick up at {}"),
    "dropoff_location": (("{}", "in {}", "I'll drop it off in {}"), "return it in {}"),
    "dropoff_date": (("{}", "on {}", "I'll bring it back on {}"), "return it on {}"),
    "dropoff_time": (("{}", "at {}", "by {}"), "return it at {}"),
    "car_type": (("{}", "a {}", "I'd like a {}", "maybe a {} for the trip"), "I want a {}"),
    "name": (("{}", "it's {}"), "my name is {}"),
    "account_number": (("{}", "it's {}", "my number is {}"), "my account number is {}"),
}
SAID_TOGETHER = {"pickup_date": "pickup_time", "dropoff_date": "dropoff_time"}


def random_goal(task: Task, rng: random.Random) -> dict[str, str]:
    places = list(task.slots["pickup_location"].values)
    place, first = rng.choice(places), TODAY + timedelta(rng.randint(1, 200))
    times = [f"{hour:02}:{minute}" for hour in range(7, 20) for minute in ("00", "00", "15", "30", "45")]
    goal = {
        "pickup_location": place,
        "pickup_date": str(first),
        "pickup_time": rng.choice(times),
        "dropoff_location": rng.choice([place, rng.choice(places)]),
        "dropoff_date": str(first + timedelta(rng.randint(1, 14))),
        "dropoff_time": rng.choice(times),
        "car_type": rng.choice(list(task.slots["car_type"].values)),
        "name": rng.choice(NAMES.split()),
    }
    if rng.random() < 0.5:
        length = rng.choice(task.slots["account_number"].length or (6,))
        goal["account_number"] = "".join(rng.choices("0123456789", k=length))
    return goal


class Caller:
    def __init__(self, task: Task, rng: random.Random) -> None:
        self.goal, self.voice = random_goal(task, rng), rng.choice(VOICES)
        self._task, self._rng = task, rng
        self._tries: Counter[str] = Counter()

    def reply(self, question: Say, listen: Listen, slot: str | None) -> str:
        """The answer to a question, which may be about one slot."""
        rng, key = self._rng, question.key.split(".")[0]
        if key in ("confirm-cancel", "confirm-start-over"):
            return "no"
        if slot is None:
            return self._review(listen, key == "review")
        if slot in listen.doubtful:
            if key == "choose":
                return self._answer(slot) if slot in self.goal else "neither"
            if listen.doubtful[slot] == self.goal.get(slot):
                return rng.choice(YES)
            return f"no, {self._value(slot)}" if slot in self.goal and rng.random() < 0.5 else rng.choice(NO)
        if slot not in self.goal:
            return rng.choice(("I don't have one", "no", "skip"))
        return self._answer(slot)

    def _review(self, listen: Listen, yes_or_no: bool) -> str:
        wrong = [slot for slot in self._task.slots if listen.slots.get(slot) != self.goal.get(slot)]
        if not wrong:
            return self._rng.choice(YES)
        slot = wrong[0]
        if yes_or_no and self._rng.random() < 0.5:
            return self._rng.choice(NO)
        if slot in self.goal and self._rng.random() < 0.5:
            return ("no, " if yes_or_no else "") + WAYS[slot][1].format(self._value(slot))
        return f"change the {self._task.slots[slot].label}"

    def _answer(self, slot: str) -> str:
        """Loose the first time; plain once the system has had trouble with it."""
        rng, again = self._rng, self._tries[slot] > 0
        if again:
            return self._value(slot)
        if slot == "dropoff_location" and self.goal[slot] == self.goal["pickup_location"]:
            self._tries[slot] += 1
            return rng.choice(("same place", "the same location"))
        words = [rng.choice(WAYS[slot][0]).format(self._value(slot))]
        if slot in SAID_TOGETHER and rng.random() < 0.3:
            words.append(f"at {self._value(SAID_TOGETHER[slot])}")
        if rng.random() < 0.4:
            words.insert(0, rng.choice(HESITATIONS))
        if rng.random() < 0.3:
            words[-1] += f", {rng.choice(AFTERTHOUGHTS)}"
        return " ".join(words)

    def _value(self, slot: str) -> str:
        rng, value = self._rng, self.goal[slot]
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
            case "digits":
                return " ".join(digit_by_digit(value))
            case "spelling":
                letters = ["ay" if letter == "A" else letter for letter in value]
                if self._tries[slot] == 1:
                    return ", ".join(letters)
                words = [CODE_WORDS.split()[ord(letter) - ord("A")] for letter in value]
                return ", ".join(rng.choice((words, [f"{a} as in {b}" for a, b in zip(letters, words, strict=True)])))
        ways = self._task.slots[slot].values[value] if self._tries[slot] > 2 else ()
        way = rng.choice((value, *ways))
        said = spoken_forms(way)[-1 if way.isupper() else 0]  # flite would read "suv" as a word
        return " ".join("ay" if word == "a." else word.rstrip(".") for word in said)


def run_call(service: Service, seed: str, folder: Path) -> tuple[bool, int, list[str]]:
    """Whether the saved form is the caller's goal, the number of turns, and a transcript."""
    rng = random.Random(seed)
    caller, clip = Caller(service.task, rng), folder / "turn.wav"
    call = Dialogue(service, TODAY, folder / "forms.db")
    actions, turns, transcript = call.start(), 0, [f"call {seed}, voice {caller.voice}, goal {caller.goal}"]
    while True:
        said = [action for action in actions if isinstance(action, Say)]
        transcript += [f"      heard {a.understanding.row('')}" for a in actions if isinstance(a, Heard)]
        transcript.append("  system: " + " ".join(say.text for say in said))
        last = actions[-1]
        if isinstance(last, End):
            saved = {form.code: form.slots for form in FormStore(folder / "forms.db").forms()}
            return saved.get(last.code or "") == caller.goal, turns, transcript
        assert isinstance(last, Listen)
        text = caller.reply(said[-1], last, call.context.asking)
        transcript.append(f"  caller: {text}")
        pace = f"duration_stretch={rng.uniform(0.9, 1.2):.2f}"  # so that no two tries sound just the same
        subprocess.run(["flite", "-voice", caller.voice, "--setf", pace, "-t", text, "-o", clip], check=True)
        actions, turns = call.clip(read_audio(clip)), turns + 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--calls", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show-failures", action="store_true", help="print the transcript of each failed call")
    args = parser.parse_args()
    service, successes, lengths = Service("car"), 0, []
    with tempfile.TemporaryDirectory() as folder:
        for number in range(args.calls):
            right, turns, transcript = run_call(service, f"{args.seed}.{number}", Path(folder))
            successes += right
            lengths.append(turns)
            print(f"call {number + 1}: {'right' if right else 'FAILED'} in {turns} turns", file=sys.stderr)
            if args.show_failures and not right:
                print("\n".join(transcript), flush=True)
    print(f"{successes} of {args.calls} reservations saved with every slot right (synthetic voices)")
    mean, median = statistics.mean(lengths), statistics.median(lengths)
    print(f"turns per call: mean {mean:.1f}, median {median:g}, most {max(lengths)}")


if __name__ == "__main__":
    main()
