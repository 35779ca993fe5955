"""Runs `phrasewise evaluate` with its defaults on each set, and scores the results with the corpora's own score.py."""

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks import corpora
from benchmarks.corpora import Row
from recognizer.interface.settings import Settings


def sure_values(rows: Sequence[Row], results: Sequence[Row]) -> str:
    values = [
        (result["confidence"][slot] >= Settings.confirm_below, row["slots"].get(slot) == value)
        for row, result in zip(rows, results, strict=True)
        for slot, value in result["slots"].items()
    ]
    count = Counter(values)
    sure, right = count[True, True] + count[True, False], count[True, True] + count[False, True]
    return f"sure values: {count[True, False]} of {sure} wrong; {count[True, True]} of {right} right values are sure"


def yeses(rows: Sequence[Row], results: Sequence[Row]) -> str:
    count = Counter(
        (row["category"] == "yes", "yes" in result["slots"].values()) for row, result in zip(rows, results, strict=True)
    )
    said, others = count[True, True] + count[True, False], count[False, True] + count[False, False]
    return f"yeses heard: {count[True, True]} of {said}; other rows taken for a yes: {count[False, True]} of {others}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", default=list(corpora.SETS), help=", ".join(corpora.SETS))
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--model", default="neural")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    for name in args.sets:
        task, manifest = corpora.prepare(name, args.corpora, args.work)
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            results = Path(folder, "results.jsonl")
            corpora.phrasewise(
                "evaluate", task, manifest, "--results", results, "--jobs", args.jobs, "--model", args.model
            )
            subprocess.run([sys.executable, args.corpora / "score.py", manifest, results], check=True)
            summary = yeses if name.startswith("replies") else sure_values
            print(summary(corpora.read_rows(manifest), corpora.read_rows(results)), flush=True)


if __name__ == "__main__":
    main()
