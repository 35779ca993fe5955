"""`phrasewise check`: validate a task and report on it."""

import argparse

from dialogue.base.console import print_json, print_note, print_text
from dialogue.cli import BAD_INPUT, options
from recognizer.base.errors import PhrasewiseError

EXAMPLES = """\
phrasewise check bistro.yaml
phrasewise check parcel --hooks sample
phrasewise check clinic --flow | dot -Tsvg > flow.svg
phrasewise check car --graph --subtask car_type | dot -Tsvg > car_type.svg
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    parser.add_argument("--graph", action="store_true", help="print a subtask's phrase network as Graphviz text")
    parser.add_argument("--flow", action="store_true", help="print the flow of a call as Graphviz text")
    parser.add_argument("--subtask", metavar="NAME", help="the subtask that --graph draws (default: the first)")
    options.add_hooks(parser)
    options.add_today(parser)
    options.add_json(parser)
    options.add_dictionary(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.designer.paths import Paths
    from dialogue.designer.report import draw, examine, fault_row
    from dialogue.task.loader import load_task
    from dialogue.task.node import TaskError

    try:
        task = load_task(args.task)
        if args.graph or args.flow:
            graph = Paths(task).graphviz() if args.flow else draw(task, args.subtask, options.today_from(args, task))
            row, lines = {"ok": True, "task": task.name, "graph": graph}, graph.splitlines()
        elif args.subtask:
            raise PhrasewiseError("--subtask chooses what --graph draws", hint="add --graph")
        else:
            report = examine(task, options.today_from(args, task), args.dictionary, options.hooks_from(args, task))
            row, lines = report.row(), list(report.lines())
    except PhrasewiseError as error:
        faults = error.faults if isinstance(error, TaskError) else [error]
        if args.json:
            print_json({"ok": False, "errors": [fault_row(fault) for fault in faults]})
        print_note("\n\n".join([*map(str, faults), "1 error." if len(faults) == 1 else f"{len(faults)} errors."]))
        return BAD_INPUT
    if args.json:
        print_json(row)
    else:
        print_text("\n".join(lines))
    return 0
