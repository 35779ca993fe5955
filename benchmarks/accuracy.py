"""Runs `phrasewise evaluate` with its defaults on each set, and scores the results with the corpora's own score.py.

With --against, an earlier release runs beside this one, and the rows that only it gets right are listed.
"""

import argparse
import json
import runpy
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks import corpora
from benchmarks.corpora import Row
from dialogue.task.loader import load_task
from recognizer.interface.settings import Settings


class Scorer:
    """Judges values as the corpora's score.py does."""

    def __init__(self, folder: Path) -> None:
        self._script = folder / "score.py"
        self._plain = runpy.run_path(str(self._script))["plain"]

    def same(self, row: Row, result: Row, slot: str) -> bool:
        return bool(self._plain(row["slots"].get(slot, "")) == self._plain(result["slots"].get(slot, "")))

    def is_right(self, row: Row, result: Row) -> bool:
        return all(self.same(row, result, slot) for slot in {*row["slots"], *result["slots"]})

    def report(self, task: str, manifest: Path, results: Path) -> None:
        subprocess.run([sys.executable, self._script, manifest, results, "--sure"], check=True)
        pairs = list(zip(corpora.read_rows(manifest), corpora.read_rows(results), strict=True))
        print(_yeses(pairs) if "replies" in str(manifest) else self._sure_values(task, pairs), flush=True)
        empty = Counter((row.get("category"), not result["slots"]) for row, result in pairs if not row["slots"])
        kinds = dict.fromkeys(kind for kind, _ in empty)
        for kind in kinds if len(kinds) > 1 else ():
            print(f"{kind} rows that fill nothing: {empty[kind, True]} of {empty[kind, True] + empty[kind, False]}")

    def _sure_values(self, task: str, pairs: Sequence[tuple[Row, Row]]) -> str:
        """Free text is left out, since it is always read back."""
        slots = load_task(task).slots
        count = Counter(
            (is_taken(result, slot), self.same(row, result, slot))
            for row, result in pairs
            for slot in result["slots"]
            if slots[slot].type not in ("text", "name")
        )
        sure, right = count[True, True] + count[True, False], count[True, True] + count[False, True]
        return (
            f"taken with no question: {count[True, False]} of {sure} wrong; {count[True, True]} of {right} right values"
        )


def is_taken(result: Row, slot: str) -> bool:
    return bool(result["confidence"][slot] >= Settings.confirm_below and slot not in result.get("confirm", ()))


def _yeses(pairs: Sequence[tuple[Row, Row]]) -> str:
    count = Counter((row["category"] == "yes", "yes" in result["slots"].values()) for row, result in pairs)
    said, others = count[True, True] + count[True, False], count[False, True] + count[False, False]
    return f"yeses heard: {count[True, True]} of {said}; other rows taken for a yes: {count[False, True]} of {others}"


def print_changes(scorer: Scorer, manifest: Path, before: Path, now: Path) -> None:
    rows = zip(*map(corpora.read_rows, (manifest, before, now)), strict=True)
    judged = [(row, new, scorer.is_right(row, old), scorer.is_right(row, new)) for row, old, new in rows]
    lost = [(row, new) for row, new, was_right, is_right in judged if was_right and not is_right]
    print(f"{sum(is_right and not was_right for *_, was_right, is_right in judged)} rows gained, {len(lost)} lost")
    for row, new in lost:
        gave = {key: new[key] for key in ("slots", "unfinished", "set_aside", "transcript") if key in new}
        print(f'  {row["id"]} "{row.get("text", "")}": wanted {json.dumps(row["slots"])}, got {json.dumps(gave)}')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", default=list(corpora.SETS), help=", ".join(corpora.EVERY_SET))
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--model", default="neural")
    parser.add_argument("--method", default="full")
    parser.add_argument("--against", metavar="COMMIT", help="an earlier release; its results are kept for the next run")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    scorer, flags = Scorer(args.corpora), ("--jobs", args.jobs, "--model", args.model, "--method", args.method)
    earlier = corpora.release(args.against, args.work.resolve()) if args.against else None
    for name in args.sets:
        task, manifest = corpora.prepare(name, args.corpora, args.work)
        file = f"{name}-{Path(args.model).name}-{args.method}.jsonl"
        results = args.work.resolve() / "results" / file
        results.parent.mkdir(parents=True, exist_ok=True)
        print(f"\n{name}", flush=True)
        corpora.phrasewise("evaluate", task, manifest, "--results", results, *flags)
        scorer.report(task, manifest, results)
        if earlier:
            print(f"{name}, with {earlier.name}", flush=True)
            if not (earlier / file).exists():
                corpora.phrasewise("evaluate", task, manifest, "--results", earlier / file, *flags, checkout=earlier)
            scorer.report(task, manifest, earlier / file)
            print_changes(scorer, manifest, earlier / file, results)


if __name__ == "__main__":
    main()
