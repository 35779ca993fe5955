"""What `phrasewise adapt` gains on speech that it did not see.

For a channel, the census speakers are split in two, and each half is recognized with a model adapted on the other. For
a speaker, a model is adapted on the longer Asterisk prompts and recognizes the short ones.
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

from benchmarks import asterisk, corpora
from benchmarks.accuracy import APP

Rows = Sequence[dict[str, Any]]
SENTENCES = 40  # of the one speaker


def rows_of(manifest: Path) -> Rows:
    rows = map(json.loads, manifest.read_text(encoding="utf-8").splitlines())
    return [row | {"audio": str((manifest.parent / row["audio"]).resolve())} for row in rows]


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
            print(" ", phrasewise("adapt", task, seen, folder, "--output", model).split(". ")[0])
            for flags in ((), ("--model", model)):
                figures = json.loads(phrasewise("evaluate", task, unseen, folder, "--json", "--jobs", 2, *flags))
                for group, score in (figures["subtasks"] | figures["categories"]).items():
                    right[group, bool(flags)] += round(score["n"] * score["exact"] / 100)
                    total[group, bool(flags)] += score["n"]
    for group in dict.fromkeys(group for group, _ in total):
        before, after = (100 * right[group, adapted] / total[group, adapted] for adapted in (False, True))
        print(f"  {group:14} n={total[group, True]:<4} wholly right {before:5.1f} -> {after:5.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    corpora.add_arguments(parser)
    args = parser.parse_args()
    for name in ("census", "census-telephone"):
        task, manifest = corpora.prepare(name, args.corpora, args.work)
        rows = rows_of(manifest)
        some = sorted({row["speaker"] for row in rows})[::2]
        one, other = ([row for row in rows if (row["speaker"] in some) == side] for side in (True, False))
        compare(f"{name}, other speakers", task, [(one, other), (other, one)])
    task, manifest = asterisk.words(args.work)
    sentences = list(asterisk.recordings(args.work, "[A-Za-z ,.'?]{30,120}").items())[:SENTENCES]
    seen = [{"audio": str(path.resolve()), "text": text} for path, text in sentences]
    compare("one speaker, other words", task, [(seen, rows_of(manifest))])


if __name__ == "__main__":
    main()
