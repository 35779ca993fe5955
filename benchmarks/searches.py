"""The searches of the rigid sentence grammar, side by side on the same scores.

    python benchmarks/searches.py $CORPORA/census/census.yaml $CORPORA/census/census.jsonl --subtask birth_date

One row for each search and beam width gives what the papers compare: accuracy against beam width and CPU time (Kita
1995, Table 1 and Fig. 6), top-1 to top-5 (Kita 1990, Table 2), and active hypotheses and the time of the dynamic
network against word-lattice parsing (Moore et al. 1989). An utterance counts when all its slots are right. Time is
that of the search and its parsing alone; every row starts with networks that have not grown yet.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import mean, median

from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.records import Sample
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from dialogue.understanding.understander import Understander
from recognizer.audio.files import read_audio
from recognizer.interface.settings import METHODS

COMPARED = ("decoding", "fsa", "hmm-lr", "lattice")
RANKS = range(1, 6)
COLUMNS = ("search", "beam", *(f"top-{rank} %" for rank in RANKS), "active/frame", "mean ms", "median ms")


def row(samples: Sequence[Sample], results: Sequence[Understanding]) -> list[str]:
    pairs = list(zip(samples, results, strict=True))
    tops = [mean(sample.slots in result.n_best[:rank] for sample, result in pairs) for rank in RANKS]
    efforts = [result.recognition.effort for result in results if result.recognition and result.recognition.effort]
    times_ms = [1000 * effort["search_cpu_s"] for effort in efforts]
    active = mean(effort["active_per_frame"] for effort in efforts)
    return [*(f"{100 * top:.1f}" for top in tops), f"{active:.0f}", f"{mean(times_ms):.1f}", f"{median(times_ms):.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task")
    parser.add_argument("manifest", type=Path, help="its rows with audio and slots are used")
    parser.add_argument("--subtask", help="use only this subtask's rows")
    parser.add_argument("--methods", nargs="+", choices=COMPARED, default=COMPARED)
    parser.add_argument("--beams", nargs="+", type=float, default=[0.25, 0.5, 0.75, 1, 1.5], help="times the default")
    args = parser.parse_args()

    task = load_task(args.task)
    samples = read_manifest(args.manifest, task, date.today())
    samples = [each for each in samples if each.audio and each.slots and args.subtask in (None, each.subtask)]
    if not samples:
        parser.error("the manifest has no such rows")
    spare = Understander(task)
    runs = {(method, beam): Understander(task) for method in args.methods for beam in args.beams}
    results: dict[tuple[str, float], list[Understanding]] = {run: [] for run in runs}
    for sample in samples:
        utterance, context = spare.listen(read_audio(str(sample.audio))), Context(sample.subtask, sample.today)
        for (method, beam), understander in runs.items():
            settings = replace(task.settings, method=method, beam=beam, n_best=len(RANKS))
            if sample is samples[0]:  # loads the kernels, outside the times
                spare.utterance(utterance, context, settings)
            results[method, beam].append(understander.utterance(utterance, context, settings))

    print(f"{len(samples)} utterances\n")
    rows = [[METHODS[method].search, f"{beam:g}", *row(samples, found)] for (method, beam), found in results.items()]
    for cells in (COLUMNS, ["---"] * len(COLUMNS), *rows):
        print("| " + " | ".join(f"{cell:>{max(8, len(name))}}" for cell, name in zip(cells, COLUMNS, strict=True)), "|")


if __name__ == "__main__":
    main()
