"""Whole calls in people's own words, played by the corpora's play.py: typed, or as synthetic speech by telephone.

    python -m benchmarks.conversations [SERVICE ...] [--voice NAME] [--callers FIRST END] [--no-streets] [--show]

A turn is wasted if it leads to a reprompt, a confirmation, a question that was answered already, or a wrong read-back.
The voice is one of Piper's or of flite's, and its speech is kept for the next run.
"""

import argparse
import hashlib
import re
import runpy
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from benchmarks import corpora
from benchmarks.answers import telephone_voice
from dialogue import Service
from dialogue.live.voice_files import is_voice_name
from recognizer.audio.samples import Samples

LINE_RATE = 8000


@cache
def script(path: Path) -> dict[str, Any]:
    """The names that one of the corpora's scripts defines."""
    return runpy.run_path(str(path))


def by_telephone(text: str, voice: str, folder: Path, work: Path) -> Samples:
    """At `LINE_RATE`."""
    path = work / "calls" / voice / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.wav"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as part:
            soundfile.write(part, _synthesizer(voice, folder)(text), LINE_RATE, "PCM_16", format="WAV")
        Path(part.name).replace(path)
    samples: Samples = soundfile.read(path, dtype="float32")[0]
    return samples


@cache
def _synthesizer(voice: str, folder: Path) -> Callable[[str], np.ndarray]:
    if is_voice_name(voice):
        return telephone_voice(folder, voice)
    render = script(folder / "render.py")

    def flite(text: str) -> np.ndarray:
        with tempfile.TemporaryDirectory() as scratch:
            return np.asarray(render["telephone"](render["speak"](text, voice, Path(scratch, "turn.wav"))))

    return flite


def services(folder: Path) -> dict[str, Path]:
    """The folder of each, by its name. Those with a list of streets are named `addresses`."""
    found = {file.parent.name: file.parent for file in sorted((folder / "conversations").rglob("calls.jsonl"))}
    return found | {"addresses": next((folder / "addresses").rglob("calls.jsonl")).parent}


def service_of(task: Path, without_streets: bool) -> Service:
    if not without_streets:
        return Service(task)
    with tempfile.TemporaryDirectory() as folder:
        text = re.sub(r"(?m)^ *streets_file:.*\n", "", task.read_text(encoding="utf-8"))
        Path(folder, task.name).write_text(text, encoding="utf-8")
        return Service(folder)


def summary(played: Sequence[Any]) -> str:
    outcomes, wasted = Counter(call.outcome for call in played), sum((call.wasted for call in played), Counter[str]())
    clean = sum(call.outcome == "saved_right" and not call.wasted for call in played)
    kinds = ", ".join(f"{kind} {count}" for kind, count in wasted.most_common())
    return (
        f"{len(played)} calls, {outcomes['saved_right']} saved right, {outcomes['saved_wrong']} wrongly; "
        f"{clean} with no wasted turn; {wasted.total() / sum(call.turns for call in played):.1%} wasted ({kinds})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("services", nargs="*", metavar="SERVICE")
    parser.add_argument("--voice", help="such as en_GB-cori-high or rms; without it, the turns are typed")
    parser.add_argument("--callers", type=int, nargs=2, default=(0, None), metavar=("FIRST", "END"))
    parser.add_argument("--no-streets", action="store_true", help="take the list of streets out of the task")
    parser.add_argument("--show", action="store_true", help="print the calls that waste a turn or fail")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    play, homes = script(args.corpora / "play.py")["play"], services(args.corpora)
    if unknown := set(args.services) - set(homes):
        parser.error(f"no service {min(unknown)}; there are {', '.join(homes)}")
    speak = partial(by_telephone, voice=args.voice, folder=args.corpora, work=args.work) if args.voice else None
    for name in args.services or homes:
        service, played = service_of(homes[name] / "task.yaml", args.no_streets), []
        for row in corpora.read_rows(homes[name] / "calls.jsonl")[slice(*args.callers)]:
            played.append(call := play(service, row, speak))
            if args.show and (call.wasted or call.outcome != "saved_right"):
                print("\n".join(call.transcript), end="\n\n", flush=True)
        print(f"{name}: {summary(played)}", flush=True)


if __name__ == "__main__":
    main()
