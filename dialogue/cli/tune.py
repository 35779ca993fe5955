"""`phrasewise tune`: pick confidence thresholds from labelled field data."""

import argparse
import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.base.console import print_json, print_notes, print_text
from dialogue.cli import options
from recognizer.base.errors import PhrasewiseError, Place

if TYPE_CHECKING:
    from dialogue.evaluation.tuning import Tuning

EXAMPLES = """\
phrasewise tune bistro.yaml calls.csv
phrasewise tune bistro.yaml calls.csv --cost 50 --output thresholds.yaml
"""

_FEWEST_RECORDINGS = 2  # one to choose on and one to test on
_RELIABLE_RECORDINGS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cost",
        type=options.number(0),
        default=10.0,
        metavar="N",
        help="a wrong value taken without confirmation is as bad as asking N questions again (default: 10)",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write settings for the task to include")
    options.add_json(parser)
    options.add_field_data(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.evaluation import tuning
    from dialogue.evaluation.manifest import read_manifest
    from dialogue.evaluation.output import check_outputs, write_output
    from dialogue.evaluation.plan import Plan
    from dialogue.evaluation.records import trials_of
    from dialogue.evaluation.run import evaluated
    from dialogue.task.loader import load_task

    task = load_task(args.task)
    samples = [sample for sample in read_manifest(args.manifest, task, options.today_from(args, task)) if sample.audio]
    check_outputs([args.output], options.files_read(args, task, samples))
    plan = Plan(task, tuning.sweep(task.settings), args.model, args.dictionary, options.reader_from(args))
    with evaluated(plan, samples, args.output, args.jobs, args.cluster) as records:
        trials = trials_of(samples, records)
        print_notes(
            [f"Left out {trial.sample.id}: {trial.outcome['row']['error']}" for trial in trials if trial.failed]
        )
        heard = [trial for trial in trials if not trial.failed]
        if len(heard) < _FEWEST_RECORDINGS:
            hint = "typed rows have no confidence to tune; give recordings, some of them out of task"
            raise PhrasewiseError(f"too few recordings to tune on: {len(heard)}", Place(str(args.manifest)), hint)
        tuned = tuning.tune(heard, task.settings, args.cost)
        settings = tuning.settings_file(tuned.thresholds, args.cost)
        if args.output:
            write_output(args.output, settings)

    if args.json:
        print_json(asdict(tuned) | {"thresholds": tuned.thresholds._asdict(), "recordings": len(heard)})
        return 0
    print_text(
        f"{task.name} on {len(heard)} recordings. Costs: asking again 1, "
        f"a confirmation {tuning.CONFIRMATION_COST:g}, a false accept {args.cost:g}.\n"
    )
    _print_outlays(tuned)
    if len(heard) < _RELIABLE_RECORDINGS:
        print_text(f"With fewer than {_RELIABLE_RECORDINGS} recordings, the thresholds are a rough guess.")
    print_text(f"\n{settings}")
    if args.output:
        print_text(f"Written to {args.output}. In the task, add: include: [{_as_included(args.output, task.path)}]")
    else:
        print_text("Copy these settings into the task, or write them to a file with --output.")
    return 0


def _as_included(file: Path, task: Path) -> str:
    """The YAML string by which the task names the file."""
    try:
        path = Path(os.path.relpath(file, task.parent))
    except ValueError:  # on another drive
        path = file.absolute()
    return json.dumps(path.as_posix(), ensure_ascii=False)


def _print_outlays(tuned: "Tuning") -> None:
    from dialogue.evaluation.tables import Table

    outlays = {"current": tuned.current, "tuned, same data": tuned.fitted, "tuned, held out": tuned.cross_validated}
    rows = [
        [
            name,
            f"{one.cost:.3f}",
            *map(str, (one.false_accepts, one.confirmations, one.asked_again)),
            f"{one.semantic:.1f}",
        ]
        for name, one in outlays.items()
    ]
    print_text(Table(["thresholds", "mean cost", "false accepts", "confirmed", "asked again", "semantic"], rows))
    print_text(
        f"\nHeld out: cross-validated in {tuned.folds} folds, by {'speaker' if tuned.by_speaker else 'recording'}."
    )
    if tuned.cross_validated.cost >= tuned.current.cost:
        print_text("On held-out recordings, tuning does no better than the current thresholds.")
