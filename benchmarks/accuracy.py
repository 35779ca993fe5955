"""Runs `phrasewise evaluate` with its defaults on each set, and scores the results with the corpora's own score.py."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import corpora

APP = Path(__file__).resolve().parent.parent / "app.py"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", default=list(corpora.SETS), help=", ".join(corpora.SETS))
    parser.add_argument("--jobs", default="2")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    for name in args.sets:
        task, manifest = corpora.prepare(name, args.corpora, args.work)
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            results = str(Path(folder) / "results.jsonl")
            evaluate = [str(APP), "evaluate", task, str(manifest), "--results", results, "--jobs", args.jobs]
            subprocess.run([sys.executable, *evaluate], check=True, capture_output=True)
            subprocess.run([sys.executable, str(args.corpora / "score.py"), str(manifest), results], check=True)


if __name__ == "__main__":
    main()
