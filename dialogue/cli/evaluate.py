"""`phrasewise evaluate`: score a task on labelled field data."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

from dialogue.base.console import print_json, print_note, print_notes, print_text
from dialogue.cli import FAILED, options

EXAMPLES = """\
phrasewise evaluate car calls.jsonl --jobs 4 --results rows.jsonl
phrasewise evaluate bistro.yaml calls.csv --report report.html
phrasewise evaluate bistro.yaml calls.csv --compare
phrasewise evaluate bistro.yaml calls.csv --fail-under 90
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--results", type=Path, metavar="FILE", help="write one result row for each manifest row")
    parser.add_argument("--report", type=Path, metavar="FILE", help="write a report, as one HTML file")
    parser.add_argument("--compare", action="store_true", help="also run every other method and measure")
    parser.add_argument(
        "--fail-under",
        type=options.number(0, 100),
        metavar="PERCENT",
        help="exit with status 1 if semantic accuracy is lower",
    )
    options.add_json(parser)
    options.add_settings(parser)
    options.add_field_data(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.evaluation import ladder, tables
    from dialogue.evaluation.figures import figures_of
    from dialogue.evaluation.manifest import read_manifest
    from dialogue.evaluation.output import check_outputs, write_output
    from dialogue.evaluation.plan import Plan
    from dialogue.evaluation.records import trials_of
    from dialogue.evaluation.run import evaluated
    from dialogue.task.loader import load_task

    task = load_task(args.task)
    samples = read_manifest(args.manifest, task, options.today_from(args, task))
    check_outputs([args.results, args.report], options.files_read(args, task, samples))
    chosen = options.settings_from(args, task.settings)
    compared = ladder.comparison(chosen) if args.compare else []
    swept = ladder.threshold_sweep(chosen) if args.report and any(sample.audio for sample in samples) else []
    all_settings = tuple(dict.fromkeys([chosen, *compared, *swept]))
    plan = Plan(task, all_settings, args.model, args.dictionary, options.reader_from(args), explain=bool(args.report))

    with evaluated(plan, samples, args.results, args.jobs, args.cluster) as records:
        trials = trials_of(samples, records)
        figures = {one: figures_of(trials_of(samples, records, i), one) for i, one in enumerate(all_settings)}
        comparison = [figures[settings] for settings in compared]
        if args.results:
            write_output(args.results, "".join(json.dumps(trial.outcome["row"]) + "\n" for trial in trials))
        if args.report:
            from dialogue.evaluation.report.page import report

            sweep = [figures[settings] for settings in swept]
            write_output(args.report, report(plan, args.manifest, trials, figures[chosen], comparison, sweep))

    print_notes([f"{trial.sample.id}: {trial.outcome['row']['error']}" for trial in trials if trial.failed])
    if args.json:
        for line in comparison or [figures[chosen]]:
            print_json(asdict(line))
    else:
        typed = sum(not sample.audio for sample in samples)
        rows = f"{len(samples) - typed} spoken and {typed} typed rows"
        print_text(f"{task.name}: {tables.name_of(chosen)} on {rows}, in percent\n")
        for table in tables.score_tables(figures[chosen]) + tables.comparison_tables(comparison):
            print_text(f"{table}\n")
        print_text("\n".join(tables.remarks(figures[chosen])))

    accuracy = figures[chosen].all.semantic or 0.0
    if args.fail_under is not None and round(accuracy, 9) < args.fail_under:
        print_note(f"Semantic accuracy is {accuracy:.2f}%, under the required {args.fail_under:g}%.")
        return FAILED
    return 0
