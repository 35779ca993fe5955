"""`phrasewise test`: run a task's own test conversations."""

import argparse
from pathlib import Path

from dialogue.base.console import as_argument, logged_to, print_json, print_note, print_text
from dialogue.cli import FAILED, options
from recognizer.base.errors import PhrasewiseError, Place

EXAMPLES = """\
phrasewise test bistro.yaml                 runs bistro.tests.yaml
phrasewise test bank --hooks sample --speak
phrasewise talk bistro.yaml --save-test bistro.tests.yaml
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    usual = "files of conversations (default: NAME.tests.yaml beside NAME.yaml, or tests.yaml beside task.yaml)"
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=usual)
    parser.add_argument("--speak", action="store_true", help="say each turn in a synthetic voice, and recognize it")
    options.add_voice(parser)
    options.add_hooks(parser)
    options.add_today(parser)
    options.add_caller(parser)
    options.add_json(parser)
    options.add_model(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.api import Service
    from dialogue.designer.conversations import read_conversations, usual_file
    from dialogue.designer.rehearsal import Rehearsal

    service = Service(args.task, args.model, args.dictionary)
    service.hooks, usual = options.hooks_from(args, service.task), usual_file(service.task)
    if not (args.files or usual.exists()):
        hint = f"save a first one with: phrasewise talk {as_argument(args.task)} --save-test {as_argument(usual)}"
        raise PhrasewiseError("the task has no test conversations", Place(str(usual)), hint)
    conversations = [each for path in args.files or [usual] for each in read_conversations(path, service.task)]
    synthesizer = None
    if args.speak:
        from dialogue.live.synthesizers import working_synthesizer

        synthesizer = working_synthesizer(args.voice)
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    for conversation in conversations:
        if conversation.needs_hooks and not service.hooks:
            outcome, row = "skipped", {"name": conversation.name, "skipped": True}
            lines = [f"skip  {conversation.name} (it needs --hooks)"]
        else:
            with logged_to(print_note):
                result = Rehearsal(
                    service,
                    conversation,
                    args.today or options.today_from(args, service.task),
                    options.call_from(args),
                    synthesizer,
                ).play()
            outcome, row, lines = "failed" if result.faults else "passed", result.row(), list(result.lines())
        counts[outcome] += 1
        print_json(row) if args.json else print_text("\n".join(lines))
    if not args.json:
        voice = f", in the synthetic voice of {synthesizer.name}" if synthesizer else ""
        print_text(f"{', '.join(f'{count} {outcome}' for outcome, count in counts.items() if count)}{voice}.")
    return FAILED if counts["failed"] else 0
