"""Tables I and II of Kawahara et al. 1998, on the real recordings.

As in the paper, each measure of Table I has the threshold that gives the best total on these same samples. Table II has
the default settings of each method.
"""

import argparse
from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

from benchmarks import corpora
from dialogue.evaluation.ladder import PHRASE_THRESHOLDS
from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.records import CATEGORIES, IN_GRAMMAR
from dialogue.evaluation.scoring import Errors, pool, utterance_errors
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.audio.files import read_audio
from recognizer.interface.settings import METHODS, Settings

GROUPS = {"tuned": ("census", "order", "spot"), "strangers": ("words", "accents", "chatter", "order-babble")}
LADDER = [Settings(method=name) for name in METHODS if name.startswith(("decoding", "detection", "full"))]
SWEEPS = {
    measure: [Settings("detection+phrase", measure, threshold) for threshold in thresholds]
    for measure, thresholds in PHRASE_THRESHOLDS.items()
}

Row = tuple[Settings, str, Errors]  # with the sample's category


def recognize(task_name: str, manifest: Path, model: Path | None) -> list[Row]:
    understander, rows = Understander(load_task(task_name), model), []
    for sample in read_manifest(manifest, understander.task, date.today()):
        assert sample.audio
        utterance = understander.listen(read_audio(sample.audio))
        category = sample.category if sample.category in CATEGORIES else IN_GRAMMAR
        for settings in (*LADDER, *(settings for sweep in SWEEPS.values() for settings in sweep)):
            got = understander.utterance(utterance, Context(sample.subtask, sample.today), settings).slots
            rows.append((settings, category, utterance_errors(sample.slots, got)))
    return rows


def show(name: str, errors: Mapping[str, list[Errors]]) -> None:
    print(
        f"| {name} |",
        *(f"{pool(errors[group]).semantic:.1f} |" if errors[group] else "|" for group in (*CATEGORIES, "total")),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    corpora.add_arguments(parser)
    parser.add_argument("group", choices=GROUPS, help="the sets that are pooled")
    parser.add_argument("--model", type=Path)
    args = parser.parse_args()
    results: dict[Settings, dict[str, list[Errors]]] = defaultdict(lambda: defaultdict(list))
    with ProcessPoolExecutor() as processes:
        for job in [
            processes.submit(recognize, *corpora.prepare(name, args.corpora, args.work), args.model)
            for name in GROUPS[args.group]
        ]:
            for settings, category, errors in job.result():
                results[settings][category].append(errors)
                results[settings]["total"].append(errors)

    print("| |", *(f"{group} ({len(results[LADDER[0]][group])}) |" for group in (*CATEGORIES, "total")))
    for measure, sweep in SWEEPS.items():
        best = max(sweep, key=lambda settings: pool(results[settings]["total"]).semantic or 0)
        show(f"{measure.upper()} at {best.phrase_threshold}", results[best])
    for settings in LADDER:
        show(settings.method, results[settings])


if __name__ == "__main__":
    main()
