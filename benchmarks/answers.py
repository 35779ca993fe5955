"""Puts people's own answers to a read-back, from the corpora's answers.jsonl, and counts the forms that are saved.

    python -m benchmarks.answers [--voice MODEL] [--show]

With --voice, the last turn is synthetic speech in that Piper voice, over a telephone's band.
"""

import argparse
import runpy
from collections import Counter
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import corpora
from dialogue import Dialogue, End, Say, Service
from dialogue.api import Actions

TODAY = date(2025, 6, 11)

Speak = Callable[[str], Any]  # from text to samples at 8 kHz


class Scene(NamedTuple):
    """A call to a shipped task, up to the question that is to be answered."""

    task: str
    turns: tuple[str, ...]


READ_BACKS = (
    Scene("bank", ("pay a bill", "12345678", "4217", "water", "fifty dollars", "Monday")),
    Scene("clinic", ("book an appointment", "KX4217", "a checkup", "Tuesday", "10 am")),
    Scene("car", ("Boston", "same place", "tomorrow", "10 am", "Sunday", "10 am", "compact", "L E E", "skip")),
)


def telephone_voice(folder: Path, model: Path) -> Speak:
    """The one that the corpora's play.py speaks with."""
    speak: Speak = runpy.run_path(str(folder / "play.py"))["telephone_voice"](model)
    return speak


def saved(actions: Actions) -> str:
    return "saved" if isinstance(last := actions[-1], End) and last.code else "not saved"


KINDS: dict[str, tuple[tuple[Scene, ...], Callable[[Actions], str], str]] = {
    "yes": (READ_BACKS, saved, "saved"),
    "yes-and-more": (READ_BACKS, saved, "not saved"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", default=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("--voice", type=Path, metavar="MODEL")
    parser.add_argument("--rows", type=int, help="of each kind")
    parser.add_argument("--show", action="store_true", help="print each row with another outcome than the right one")
    corpora.add_arguments(parser)
    args, services = parser.parse_args(), dict[str, Service]()
    rows = corpora.read_rows(args.corpora / "answers" / "answers.jsonl")
    speak = telephone_voice(args.corpora, args.voice) if args.voice else None
    for kind in args.kinds:
        (scenes, judge, right), outcomes = KINDS[kind], Counter[str]()
        for number, text in enumerate([row["text"] for row in rows if row["kind"] == kind][: args.rows]):
            task, turns = scenes[number % len(scenes)]
            services[task] = services.get(task) or Service(task, hooks=None if task == "car" else "sample")
            call = Dialogue(services[task], TODAY, ":memory:")
            call.start()
            for turn in turns:
                call.text(turn)
            actions = call.clip(speak(text), 8000) if speak else call.text(text)
            outcomes[outcome := judge(actions)] += 1
            if args.show and outcome != right:
                heard = f" [{actions[0].understanding.said}]" if speak and hasattr(actions[0], "understanding") else ""
                print(f"  {text}{heard} -> {' '.join(each.text for each in actions if isinstance(each, Say))}")
        shares = ", ".join(f"{name} {100 * count / outcomes.total():.1f}%" for name, count in sorted(outcomes.items()))
        print(f"{kind} ({outcomes.total()} rows{', synthetic speech' if speak else ''}): {shares}", flush=True)


if __name__ == "__main__":
    main()
