"""Turns each rule of understanding off, and counts the typed rows and calls that it gains and loses.

    python -m benchmarks.rules [--show RULE]

A row is best if it is right with no question, then if it is right with one, then if it is wrong, and worst if it has a
sure wrong value. A rule gains a row if the row is better with it. Rules about sound do nothing here.
"""

import argparse
import json
import runpy
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from benchmarks import answers, corpora
from benchmarks.accuracy import Scorer, is_taken
from benchmarks.corpora import Row
from dialogue import Service
from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.records import Sample
from dialogue.task.loader import load_task
from dialogue.understanding.rules.rule import Correction, Evidence, Rule, Scene
from dialogue.understanding.rules.stages import STAGES
from dialogue.understanding.understander import Understander

SURE_AND_WRONG, WRONG, ASKED, RIGHT = -100, -50, -1, 0  # a call's rank is less than `RIGHT` by its wasted turns


class Trial(NamedTuple):
    name: str
    rank: Callable[[], int]


def rows(folder: Path, work: Path) -> Iterator[Trial]:
    scorer = Scorer(folder)

    def rank(understander: Understander, sample: Sample, row: Row) -> int:
        result = understander.text(sample.text, sample.context).row(sample.id)
        taken = [slot for slot in result["slots"] if is_taken(result, slot)]
        if scorer.is_right(row, result):
            return RIGHT if len(taken) == len(result["slots"]) else ASKED
        return WRONG if all(scorer.same(row, result, slot) for slot in taken) else SURE_AND_WRONG

    for name in (name for name, corpus in corpora.SETS.items() if corpus.source == "text"):
        task_name, manifest = corpora.prepare(name, folder, work)
        understander = Understander(task := load_task(task_name))
        for sample, row in zip(read_manifest(manifest, task, date.today()), corpora.read_rows(manifest), strict=True):
            yield Trial(f"{name}: {sample.text} {json.dumps(row['slots'])}", partial(rank, understander, sample, row))


def calls(folder: Path) -> Iterator[Trial]:
    play = runpy.run_path(str(folder / "play.py"))["play"]

    def rank(service: Service, call: Row) -> int:
        played = play(service, call, None)
        lost = {"not_saved": WRONG, "saved_wrong": SURE_AND_WRONG}
        return int(lost.get(played.outcome, RIGHT - played.wasted.total()))

    for file in sorted((folder / "conversations").rglob("calls.jsonl")):
        service = Service(file.with_name("task.yaml"))
        yield from (
            Trial(f"{file.parent.name}: {call['id']}", partial(rank, service, call)) for call in corpora.read_rows(file)
        )


def replies(folder: Path) -> Iterator[Trial]:
    def rank(kind: str, number: int, text: str) -> int:
        outcome, _ = answers.answered(kind, number, text)
        return (
            RIGHT if outcome == answers.KINDS[kind][2] else SURE_AND_WRONG if outcome in ("saved", "taken") else WRONG
        )

    for number, row in enumerate(corpora.read_rows(folder / "answers" / "answers.jsonl")):
        yield Trial(f"{row['kind']}: {row['text']}", partial(rank, row["kind"], number, row["text"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--show", nargs="*", default=(), metavar="RULE", help="print the rows of these rules, or `all`")
    corpora.add_arguments(parser)
    args, fired, ranks = parser.parse_args(), set[str](), defaultdict[str, list[tuple[Trial, int]]](list)

    def watched(name: str, rule: Rule, scene: Scene) -> Evidence | Correction | None:
        if found := rule(scene):
            fired.add(name)
        return found

    for stage in STAGES:
        stage.rules.update({name: partial(watched, name, rule) for name, rule in stage.rules.items()})
    for trial in (*rows(args.corpora, args.work), *calls(args.corpora), *replies(args.corpora)):
        fired.clear()
        rank = trial.rank()
        for name in fired:
            ranks[name].append((trial, rank))
    print(f"{'rule':36}{'fires':>7}{'gains':>7}{'loses':>7}{'sure wrong rows prevented':>27}")
    for stage, name in [(each, name) for each in STAGES for name in each.rules]:
        with patch.dict(stage.rules, {name: lambda scene: None}):
            changes = [(trial, on, off) for trial, on in ranks[name] if (off := trial.rank()) != on]
        gains = sum(on > off for _, on, off in changes)
        prevented = sum((off == SURE_AND_WRONG) - (on == SURE_AND_WRONG) for _, on, off in changes)
        print(f"{name:36}{len(ranks[name]):7}{gains:7}{len(changes) - gains:7}{prevented:27}", flush=True)
        for trial, on, off in changes if {name, "all"} & set(args.show) else ():
            print(f"  {'gains' if on > off else 'loses'} {trial.name}")
    print(f"{sum(len(stage.rules) for stage in STAGES)} rules")


if __name__ == "__main__":
    main()
