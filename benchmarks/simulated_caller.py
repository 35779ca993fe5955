"""Whole calls by a simulated caller, in synthetic speech (needs flite).

    python -m benchmarks.simulated_caller [car | clinic | pizza | bank] [--calls 100] [--seed 0] [--show-failures]

The caller has a random goal and voice, hesitates, adds words and sometimes answers two questions at once. It chats,
asks and changes its mind, unless it is `--plain`. It answers confirmations truthfully, ignores echoes, and corrects the
read-back. It only ever speaks. A call succeeds when the saved form is the goal, and it is wrong if it saved another.
"""

import argparse
import random
import statistics
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.caller import Caller, is_same
from benchmarks.caller_goals import HABITS, TODAY
from dialogue import Dialogue, End, Heard, Listen, Say, Service
from dialogue.base.shipped import TASKS
from recognizer.audio.files import read_audio

VOICES = ("slt", "rms", "awb", "kal16")
MOST_TURNS = 80  # then the caller hangs up


def run_call(service: Service, seed: str, chatty: bool, clip: Path) -> tuple[str, int, list[str]]:
    """Whether the call was `right`, `wrong` or `unsaved`; the number of turns; and a transcript."""
    rng = random.Random(seed)
    caller, voice = Caller(service.task, HABITS[service.task.name], rng, chatty), rng.choice(VOICES)
    call = Dialogue(service, TODAY, ":memory:")
    actions, turns, transcript = call.start(), 0, [f"call {seed}, voice {voice}, goal {caller.goal}"]
    while True:
        transcript += [f"      heard {a.understanding.row('')}" for a in actions if isinstance(a, Heard)]
        transcript.append("  system: " + " ".join(action.text for action in actions if isinstance(action, Say)))
        if isinstance(last := actions[-1], End):
            right = all(is_same(last.slots.get(slot), caller.goal.get(slot)) for slot in service.task.slots)
            return "unsaved" if not last.code else "right" if right else "wrong", turns, transcript
        assert isinstance(last, Listen)
        text = caller.reply(call.question, last, next((a.key for a in reversed(actions) if isinstance(a, Say)), ""))
        transcript.append(f"  caller: {text}")
        pace = f"duration_stretch={rng.uniform(0.9, 1.2):.2f}"  # so that no two tries sound just the same
        subprocess.run(["flite", "-voice", voice, "--setf", pace, "-t", text, "-o", clip], check=True)
        actions, turns = call.clip(read_audio(clip)) if turns < MOST_TURNS else call.hang_up(), turns + 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", nargs="?", choices=HABITS, default="car")
    parser.add_argument("--calls", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plain", action="store_true", help="a caller who only answers")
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
    with tempfile.TemporaryDirectory() as folder:
        for number in range(args.calls):
            outcome, turns, transcript = run_call(
                service, f"{args.seed}.{number}", not args.plain, Path(folder, "turn.wav")
            )
            outcomes[outcome] += 1
            lengths.append(turns)
            if args.show_failures and (outcome != "right" or turns > args.show_failures):
                print(outcome, "\n".join(transcript), flush=True)
    print(
        f"{args.task}: {outcomes['right']} of {args.calls} forms saved with every slot right, {outcomes['wrong']} wrong"
    )
    mean, median = statistics.mean(lengths), statistics.median(lengths)
    print(f"turns per call: mean {mean:.1f}, median {median:g}, most {max(lengths)} (synthetic voices)")


if __name__ == "__main__":
    main()
