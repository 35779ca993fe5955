"""What `phrasewise adapt` gains on speech that it did not see.

For a channel, the census speakers are split in two, and each half is recognized with a model adapted on the other: as
recorded, by telephone, and in a simulated room. For a speaker, a model is adapted on the longer Asterisk prompts and
recognizes the short ones.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from scipy.signal import fftconvolve

from benchmarks import asterisk, corpora
from benchmarks.accuracy import APP

Rows = Sequence[dict[str, Any]]
PARTS = ("census", "census-telephone", "room", "speaker")
SENTENCES = 40  # of the one speaker
REVERBERATION_S = 0.6  # in which the room's echo falls by 60 dB
ECHO_LEVEL = 0.04  # of each early reflection; together they are about as strong as the direct sound


def rows_of(manifest: Path) -> Rows:
    rows = map(json.loads, manifest.read_text(encoding="utf-8").splitlines())
    return [row | {"audio": str((manifest.parent / row["audio"]).resolve())} for row in rows]


def in_a_room(rows: Rows, folder: Path) -> Rows:
    folder.mkdir(parents=True, exist_ok=True)
    for path in {Path(row["audio"]) for row in rows}:
        samples, rate = soundfile.read(path)
        times_s = np.arange(int(0.4 * rate)) / rate
        response = ECHO_LEVEL * np.random.default_rng(0).normal(size=len(times_s)) * 1e-3 ** (times_s / REVERBERATION_S)
        response[0] = 1
        heard = fftconvolve(samples, response)
        soundfile.write(folder / path.name, heard / (2 * np.abs(heard).max()), rate)
    return [row | {"audio": str((folder / Path(row["audio"]).name).resolve())} for row in rows]


def phrasewise(command: str, task: str, rows: Rows, folder: Path, *flags: object) -> str:
    manifest = folder / "manifest.jsonl"
    manifest.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    arguments = map(str, (sys.executable, APP, command, task, manifest, *flags))
    return subprocess.run(list(arguments), check=True, capture_output=True, text=True).stdout


def compare(name: str, task: str, folds: Iterable[tuple[Rows, Rows]]) -> None:
    """Each fold is the rows to adapt on and the rows to recognize."""
    right: Counter[tuple[str, bool]] = Counter()
    total: Counter[tuple[str, bool]] = Counter()
    print(name)
    for seen, unseen in folds:
        with tempfile.TemporaryDirectory() as scratch:
            folder, model = Path(scratch), Path(scratch, "adapted.model")
            print(" ", phrasewise("adapt", task, seen, folder, "--output", model).splitlines()[0])
            for flags in ((), ("--model", model)):
                figures = json.loads(phrasewise("evaluate", task, unseen, folder, "--json", "--jobs", 2, *flags))
                for group, score in (figures["subtasks"] | figures["categories"]).items():
                    right[group, bool(flags)] += round(score["n"] * score["exact"] / 100)
                    total[group, bool(flags)] += score["n"]
    for group in dict.fromkeys(group for group, _ in total):
        before, after = (100 * right[group, adapted] / total[group, adapted] for adapted in (False, True))
        print(f"  {group:14} n={total[group, True]:<4} wholly right {before:5.1f} -> {after:5.1f}", flush=True)


def channel(name: str, folder: Path, work: Path) -> None:
    task, manifest = corpora.prepare("census" if name == "room" else name, folder, work)
    rows = in_a_room(rows_of(manifest), work / name) if name == "room" else rows_of(manifest)
    some = sorted({row["speaker"] for row in rows})[::2]
    one, other = ([row for row in rows if (row["speaker"] in some) == side] for side in (True, False))
    compare(f"{name}, other speakers", task, [(one, other), (other, one)])


def speaker(work: Path) -> None:
    task, manifest = asterisk.words(work)
    sentences = list(asterisk.recordings(work, "[A-Za-z ,.'?]{30,120}").items())[:SENTENCES]
    seen = [{"audio": str(path.resolve()), "text": text} for path, text in sentences]
    compare("one speaker, other words", task, [(seen, rows_of(manifest))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", default=PARTS, help=", ".join(PARTS))
    corpora.add_arguments(parser)
    args = parser.parse_args()
    for part in args.parts:
        if part == "speaker":
            speaker(args.work)
        else:
            channel(part, args.corpora, args.work)


if __name__ == "__main__":
    main()
