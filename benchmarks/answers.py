"""Puts people's own answers, from the corpora's answers.jsonl, to a read-back, an offer and "Anything else?".

    python -m benchmarks.answers [--voice VOICE] [--show]

With --voice, the last turn is synthetic speech in that Piper voice, over a telephone's band.
"""

import argparse
import runpy
from collections import Counter
from collections.abc import Callable
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import corpora
from dialogue import Dialogue, End, Listen, Say, Service
from dialogue.api import Actions
from dialogue.live.voice_files import fetched_voice, is_voice_name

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


OFFERS = (
    Scene("salon", ("book a haircut", "the earliest you have")),
    Scene("salon", ("book a color on Wednesday", "in the afternoon")),
    Scene("clinic", ("book an appointment", "KX4217", "a checkup", "any day next week")),
)
BETWEEN_REQUESTS = (
    Scene("parcel", ("track 40881562",)),
    Scene("salon", ("book a haircut on Friday at noon", "yes")),
    Scene("bank", ("opening hours",)),
)


def telephone_voice(folder: Path, voice: str) -> Speak:
    """Speaks as the corpora's play.py does, in a Piper voice that is given by its name or its file."""
    model = fetched_voice(voice) if is_voice_name(voice) else Path(voice)
    speak: Speak = runpy.run_path(str(folder / "play.py"))["telephone_voice"](model)
    return speak


def saved(before: Listen, actions: Actions) -> str:
    return "saved" if isinstance(last := actions[-1], End) and last.code else "not saved"


def offer(before: Listen, actions: Actions) -> str:
    after = actions[-1]
    assert isinstance(after, Listen | End)
    if before.doubtful.items() <= after.slots.items():
        return "taken"
    is_another = (
        isinstance(after, Listen)
        and after.doubtful.keys() == before.doubtful.keys()
        and after.doubtful != before.doubtful
    )
    return "another offered" if is_another else "asked again"


def ended(before: Listen, actions: Actions) -> str:
    return "ended" if isinstance(actions[-1], End) else "not ended"


KINDS: dict[str, tuple[tuple[Scene, ...], Callable[[Listen, Actions], str], str]] = {
    "yes": (READ_BACKS, saved, "saved"),
    "yes-and-more": (READ_BACKS, saved, "not saved"),
    "take": (OFFERS, offer, "taken"),
    "another": (OFFERS, offer, "another offered"),
    "done": (BETWEEN_REQUESTS, ended, "ended"),
}


@cache
def _service(task: str) -> Service:
    return Service(task, hooks=None if task == "car" else "sample")


def answered(kind: str, number: int, text: str, speak: Speak | None = None) -> tuple[str, Actions]:
    """The outcome of a row of that kind, and the system's reply. Its number picks the scene."""
    scenes, judge = KINDS[kind][:2]
    task, turns = scenes[number % len(scenes)]
    call = Dialogue(_service(task), TODAY, ":memory:")
    call.start()
    *_, before = [call.text(turn)[-1] for turn in turns]
    assert isinstance(before, Listen)
    actions = call.clip(speak(text), 8000) if speak else call.text(text)
    return judge(before, actions), actions


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", metavar="KIND", default=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("--voice", help="the name or the file of a Piper voice")
    parser.add_argument("--rows", type=int, help="of each kind")
    parser.add_argument("--show", action="store_true", help="print each row with another outcome than the right one")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    rows = corpora.read_rows(args.corpora / "answers" / "answers.jsonl")
    speak = telephone_voice(args.corpora, args.voice) if args.voice else None
    for kind in args.kinds:
        right, outcomes = KINDS[kind][2], Counter[str]()
        for number, text in enumerate([row["text"] for row in rows if row["kind"] == kind][: args.rows]):
            outcome, actions = answered(kind, number, text, speak)
            outcomes[outcome] += 1
            if args.show and outcome != right:
                heard = f" [{actions[0].understanding.said}]" if speak and hasattr(actions[0], "understanding") else ""
                print(f"  {text}{heard} -> {' '.join(each.text for each in actions if isinstance(each, Say))}")
        shares = ", ".join(f"{name} {100 * count / outcomes.total():.1f}%" for name, count in sorted(outcomes.items()))
        print(f"{kind} ({outcomes.total()} rows{', synthetic speech' if speak else ''}): {shares}", flush=True)


if __name__ == "__main__":
    main()
