"""Whole calls by a simulated caller, in synthetic speech (needs flite).

    python -m benchmarks.simulated_caller [TASK] [--calls 100] [--seed 0] [--show-failures]

The caller has a random goal and voice, hesitates, adds words and sometimes answers two questions at once. It chats,
asks and changes its mind, unless it is `--plain`. It answers confirmations truthfully, ignores echoes, and corrects the
read-back. It never presses a key. In `parcel` and `salon`, it has two or three requests, and a further one in mid-form.
A call succeeds when each form is saved with its goal and each question is answered. It is wrong if it saves any other.
"""

import argparse
import random
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.caller import Caller, is_same
from benchmarks.caller_errands import CALLER, PLANS
from benchmarks.caller_goals import HABITS, TODAY, Goal
from benchmarks.caller_requests import CallerWithRequests
from dialogue import Dialogue, End, Heard, Listen, Say, Service
from dialogue.base.shipped import TASKS
from recognizer.audio.files import read_audio
from recognizer.audio.samples import Samples

VOICES = ("slt", "rms", "awb", "kal16")
MOST_TURNS = 80  # then the caller hangs up


def spoken(text: str, voice: str, rng: random.Random) -> Samples:
    pace = f"duration_stretch={rng.uniform(0.9, 1.2):.2f}"  # so that no two tries sound just the same
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["flite", "-voice", voice, "--setf", pace, "-t", text, "-o", f"{folder}/turn.wav"], check=True)
        return read_audio(Path(folder, "turn.wav"))


def outcome_of(end: End, caller: Caller | CallerWithRequests) -> str:
    """`right`, `wrong` or `unsaved`. A form that is saved twice is wrong the second time."""
    wanted: dict[str | None, Goal] = dict(caller.forms)
    for form in end.forms:
        goal = wanted.pop(form.flow, None)
        if goal is None or not all(is_same(form.slots.get(slot), goal.get(slot)) for slot in {*goal, *form.slots}):
            return "wrong"
    return "unsaved" if wanted or (isinstance(caller, CallerWithRequests) and not caller.is_content) else "right"


def run_call(service: Service, seed: str, chatty: bool, typed: bool = False) -> tuple[str, int, list[str]]:
    """The call's outcome, the number of its turns, and a transcript."""
    rng, task = random.Random(seed), service.task
    caller: Caller | CallerWithRequests
    if task.has_flows:
        caller = CallerWithRequests(task, PLANS[task.name](rng), rng, chatty)
    else:
        caller = Caller(task, HABITS[task.name], rng, chatty)
    voice, call = rng.choice(VOICES), Dialogue(service, TODAY, ":memory:", call={"caller": CALLER})
    actions, turns, transcript, flow = call.start(), 0, [f"call {seed}, voice {voice}, goal {caller.goal}"], None
    while True:
        prompts, last = [action for action in actions if isinstance(action, Say)], actions[-1]
        transcript += [f"      heard {a.understanding.row('')}" for a in actions if isinstance(a, Heard)]
        transcript.append("  system: " + " ".join(say.text for say in prompts))
        if isinstance(caller, CallerWithRequests):
            caller.hear(prompts, flow)
        if isinstance(last, End):
            return outcome_of(last, caller), turns, transcript
        assert isinstance(last, Listen)
        text, flow = caller.reply(call.question, last, prompts[-1].key if prompts else ""), last.flow
        transcript.append(f"  caller: {text}")
        if turns == MOST_TURNS:
            actions = call.hang_up()
        elif typed:
            actions = call.text(text.replace("ay em", "am").replace("pee em", "pm"))  # those are spelled for flite
        else:
            actions = call.clip(spoken(text, voice, rng))
        turns += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", nargs="?", choices=[*HABITS, *PLANS], default="car")
    parser.add_argument("--calls", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plain", action="store_true", help="a caller who only answers")
    parser.add_argument("--typed", action="store_true", help="type the turns, to tell mishearing from the rest")
    parser.add_argument(
        "--show-failures",
        type=int,
        nargs="?",
        const=MOST_TURNS,
        metavar="TURNS",
        help="print each call that failed, or took more turns",
    )
    args = parser.parse_args()
    hooks = TASKS / args.task / "hooks.py"
    service, outcomes, lengths = Service(args.task, hooks=hooks if hooks.exists() else None), Counter[str](), []
    for number in range(args.calls):
        outcome, turns, transcript = run_call(service, f"{args.seed}.{number}", not args.plain, args.typed)
        outcomes[outcome] += 1
        lengths.append(turns)
        if args.show_failures and (outcome != "right" or turns > args.show_failures):
            print(outcome, "\n".join(transcript), flush=True)
    print(f"{args.task}: {outcomes['right']} of {args.calls} calls with all done rightly, {outcomes['wrong']} wrong")
    medium = "typed" if args.typed else "synthetic voices"
    mean, median = statistics.mean(lengths), statistics.median(lengths)
    print(f"turns per call: mean {mean:.1f}, median {median:g}, most {max(lengths)} ({medium})")


if __name__ == "__main__":
    main()
