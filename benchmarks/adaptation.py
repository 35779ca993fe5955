"""What `phrasewise adapt` gains on speakers that it did not hear.

The speakers of a set are split into folds, and each fold is recognized with a model adapted on the others.
"""

import argparse
import json
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks import corpora
from benchmarks.corpora import Row, phrasewise, write_rows

FOLDS = {"accents": 3, "census": 2, "census-telephone": 2, "census-3dB": 2, "words-3dB": 2}


def compare(task: str, rows: Sequence[Row], folds: int, model: str) -> None:
    speakers = sorted({row["speaker"] for row in rows})
    right: Counter[tuple[str, bool]] = Counter()
    total: Counter[tuple[str, bool]] = Counter()
    sure: Counter[tuple[str, bool]] = Counter()
    for fold in range(folds):
        with tempfile.TemporaryDirectory() as scratch:
            seen, unseen, adapted = (Path(scratch, name) for name in ("seen.jsonl", "unseen.jsonl", "adapted.model"))
            write_rows(seen, (row for row in rows if row["speaker"] not in speakers[fold::folds]))
            write_rows(unseen, (row for row in rows if row["speaker"] in speakers[fold::folds]))
            print(" ", phrasewise("adapt", task, seen, "--model", model, "--output", adapted).splitlines()[0])
            for used in (model, adapted):
                figures = json.loads(phrasewise("evaluate", task, unseen, "--json", "--jobs", 2, "--model", used))
                for count in ("sure", "sure_wrong"):
                    sure[count, used == adapted] += figures["confidence"][count]
                for group, score in (figures["subtasks"] | figures["categories"]).items():
                    right[group, used == adapted] += round(score["n"] * score["exact"] / 100)
                    total[group, used == adapted] += score["n"]
    for group in dict.fromkeys(group for group, _ in total):
        before, after = (100 * right[group, adapted] / total[group, adapted] for adapted in (False, True))
        print(f"  {group:14} n={total[group, True]:<4} wholly right {before:5.1f} -> {after:5.1f}")
    wrong = (f"{sure['sure_wrong', adapted]} of {sure['sure', adapted]}" for adapted in (False, True))
    print("  sure values that are wrong:", " -> ".join(wrong), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", default=list(FOLDS), help=", ".join(FOLDS))
    parser.add_argument("--model", default="neural")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    for name in args.sets:
        task, manifest = corpora.prepare(name, args.corpora, args.work)
        print(name)
        compare(task, corpora.read_rows(manifest), FOLDS.get(name, 2), args.model)


if __name__ == "__main__":
    main()
