"""How the CPU time of a turn grows with the number of flows, free times and records, and with a caller's own list.

    python -m benchmarks.scale [--calls 20] [--only NAME ...]

The turns are synthetic speech (needs flite), and then the same words typed. Each call is new, on a warm service.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from dialogue import Dialogue, Say, Service
from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples
from recognizer.lexicon.common import COMMON_WORDS

TODAY = date(2025, 6, 11)
WARMING_CALLS = 2
WORDS = [word for word in COMMON_WORDS.read_text(encoding="ascii").split() if len(word) > 7 and word.isalpha()]
DAY: dict[str, Any] = {"prompt": "Which day?", "phrases": ["[on] {day}"]}


class Scene(NamedTuple):
    task: dict[str, Any]
    turns: Sequence[str]
    hooks: Callable[[], dict[str, Any]] | None = None  # for one call
    table: str = ""


def flows(number: int) -> Scene:
    slots = {"day": {"type": "date"}} | {word: {"type": "number"} for word in WORDS[:number]}
    each = {
        word: {
            "phrases": [f"[the] {word} [service]"],
            "examples": [f"I have a question about {word}", f"something is wrong with my {word}"],
            "subtasks": {"count": {"prompt": "How many?", "phrases": [f"{{{word}}}"]}, "day": DAY},
        }
        for word in WORDS[:number]
    }
    return Scene({"slots": slots, "flows": each}, [f"the {WORDS[1]} service please", "twelve", "on Friday", "yes"])


def diary(number: int) -> Scene:
    moments = [datetime(2025, 6, 12, 9) + timedelta(days=n // 16, minutes=30 * (n % 16)) for n in range(number)]
    free = [{"id": n, "day": f"{each:%Y-%m-%d}", "time": f"{each:%H:%M}"} for n, each in enumerate(moments)]
    slot = {"fields": {"day": {"type": "date"}, "time": {"type": "time"}}, "show": "{day} at {time}"}
    subtasks = {
        "day": {"prompt": "Is it your first visit?", "phrases": ["{new}"]},
        "free": {"prompt": "When?", "phrases": ["{free}"]},
    }
    task = {"slots": {"new": {"type": "yes_no"}, "free": slot}, "subtasks": subtasks}
    turns = ["yes please", "Friday after two p m", "what else do you have", "that sounds good", "yes"]
    return Scene(task, turns, lambda: {"choices": lambda slot, form: free if slot == "free" else None})


def directory(number: int) -> Scene:
    firsts, teams = (
        ("John", "Mary", "David", "Linda", "Peter", "Susan", "James", "Karen"),
        ("sales", "legal", "support"),
    )
    rows = [f"{n},{firsts[n % 8]} {WORDS[n // 8].title()},{teams[n % 3]}" for n in range(number - 1)]
    slot = {"values_file": "table.csv", "fields": {"name": {"type": "name"}, "team": {}}, "show": "{name} in {team}"}
    task = {"slots": {"person": slot}, "subtasks": {"who": {"prompt": "Who?", "phrases": ["{person}"]}}}
    return Scene(
        task, ["can I speak to Sarah Cohen", "yes"], table="\n".join(["id,name,team", "x,Sarah Cohen,sales", *rows])
    )


def own_lists(number: int) -> Scene:
    """Each call has so many payees that no other has."""
    slots = {"day": {"type": "date"}, "payee": {"values": ["water", "gas"]}, "amount": {"type": "money"}}
    subtasks = {"day": DAY} | {
        name: {"prompt": f"Which {name}?", "phrases": [f"[to] {{{name}}}"]} for name in ("payee", "amount")
    }
    starts = count(step=number)

    def hooks() -> dict[str, Any]:
        payees = ["water", *WORDS[(start := next(starts)) : start + number]]
        return {"choices": lambda slot, form: payees if slot == "payee" and number else None}

    return Scene(
        {"slots": slots, "subtasks": subtasks}, ["on Friday", "to water please", "fifty dollars", "yes"], hooks
    )


COMPARISONS = {
    "flows": (flows, 5, 50),
    "diary": (diary, 50, 5000),
    "directory": (directory, 50, 5000),
    "own-lists": (own_lists, 0, 5),
}


@cache
def spoken(text: str) -> Samples:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["flite", "-voice", "rms", "-t", text, "-o", Path(folder, "turn.wav")], check=True)
        return read_audio(Path(folder, "turn.wav"))


def loaded(scene: Scene) -> Service:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "task.yaml").write_text(yaml.safe_dump(scene.task, sort_keys=False), encoding="utf-8")
        Path(folder, "table.csv").write_text(scene.table, encoding="utf-8")
        return Service(folder)


def turn_ms(service: Service, scene: Scene, is_spoken: bool) -> float:
    """The mean CPU time of a turn in one call. A value that the system asks about is confirmed by a key."""
    clips, started = [spoken(text) for text in scene.turns], time.process_time()
    call = Dialogue(service, TODAY, ":memory:", scene.hooks() if scene.hooks else None)
    actions = call.start()
    for text, clip in zip(scene.turns, clips, strict=True):
        actions = call.clip(clip) if is_spoken else call.text(text)
        if any(isinstance(each, Say) and each.key.startswith(("confirm", "unsure")) for each in actions):
            actions = call.keys("1")
    spent = time.process_time() - started
    assert any(isinstance(each, Say) and each.key == "saved" for each in actions), actions
    return 1000 * spent / len(clips)


def compared(scenes: Sequence[Scene], calls: int) -> Iterator[tuple[str, list[float]]]:
    """The median for each scene. Their calls take turns, so that a busy machine slows them alike."""
    services = [loaded(scene) for scene in scenes]
    for way in ("spoken", "typed"):
        rounds = [
            [turn_ms(service, scene, way == "spoken") for service, scene in zip(services, scenes, strict=True)]
            for _ in range(WARMING_CALLS + calls)
        ]
        yield way, [statistics.median(times) for times in zip(*rounds[WARMING_CALLS:], strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--calls", type=int, default=20)
    parser.add_argument("--only", nargs="+", choices=COMPARISONS, default=list(COMPARISONS))
    args = parser.parse_args()
    for name in args.only:
        scene, few, many = COMPARISONS[name]
        for way, (small, large) in compared([scene(few), scene(many)], args.calls):
            times = f"{small:.1f} ms with {few}, {large:.1f} ms with {many}"
            print(f"{name}, {way}: {times}: {large / small:.2f} times", flush=True)


if __name__ == "__main__":
    main()
