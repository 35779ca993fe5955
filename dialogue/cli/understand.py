"""`phrasewise understand`: turn recordings or a line of text into slots: one result row for each input."""

import argparse
from typing import TYPE_CHECKING

from dialogue.base.console import print_error, print_json, print_text
from dialogue.cli import BAD_INPUT, options
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from dialogue.understanding.result import Understanding

EXAMPLES = """\
phrasewise understand car --text "to Denver from Boston"
phrasewise understand car --subtask pickup_date answer.wav --explain
phrasewise understand bistro.yaml calls/*.flac --json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    parser.add_argument("audio", nargs="*", metavar="AUDIO", help="audio files; - is standard input")
    parser.add_argument("--text", help="a typed answer, in place of audio")
    parser.add_argument("--subtask", metavar="NAME", help="the question being answered (default: the first)")
    parser.add_argument("--explain", action="store_true", help="show what became of each key-phrase, and why")
    options.add_today(parser)
    options.add_json(parser)
    options.add_settings(parser)
    options.add_model(parser)
    options.add_audio(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.task.loader import load_task
    from dialogue.understanding.context import Context
    from dialogue.understanding.result import Understanding
    from dialogue.understanding.secrets import Secrets
    from dialogue.understanding.understander import Understander

    if bool(args.audio) == (args.text is not None):
        raise PhrasewiseError("give either audio files or --text", hint='for example: --text "next Friday"')
    task = load_task(args.task)
    understander = Understander(task, args.model, args.dictionary)
    context = Context(task.subtask(args.subtask).name, options.today_from(args, task))

    def shown(understood: Understanding) -> Understanding:
        secrets = Secrets(task)
        return secrets.shown(secrets.screened(understood, context, task.subtask(args.subtask).slots))

    if args.text is not None:
        _show("text", shown(understander.text(args.text, context)), args)
        return 0

    understander.language(context)  # a fault of the task is told once, and before any file is read
    settings = options.settings_from(args, task.settings)
    status = 0
    for name in args.audio:
        try:
            samples = options.reader_from(args).read(name)
        except PhrasewiseError as error:
            print_error(error)
            if args.json:
                print_json(Understanding("error").row(name) | {"error": error.cause})
            status = BAD_INPUT
        else:
            _show(name, shown(understander.audio(samples, context, settings, args.explain)), args)
    return status


def _show(name: str, understood: "Understanding", args: argparse.Namespace) -> None:
    from dialogue.designer.explanation import candidate_rows, explanation, mention_lines
    from dialogue.slots.types import as_text
    from dialogue.understanding.result import HIDDEN

    recognition = understood.recognition if args.explain else None
    if args.json:
        mentions = {"mentions": [phrase._asdict() for phrase in understood.phrases]} if args.explain else {}
        print_json(
            understood.row(name) | mentions | ({"candidates": candidate_rows(recognition)} if recognition else {})
        )
        return
    print_text(f"{name}: {understood.status}")
    if understood.hidden or (recognition and understood.transcript):
        print_text(f"  heard: {HIDDEN if understood.hidden else understood.said}")
    for slot, value in understood.slots.items():
        confirm = f", to confirm: {', '.join(understood.confirm[slot])}" if slot in understood.confirm else ""
        print_text(f"  {slot} = {as_text(value)}  ({understood.confidence[slot]:.2f}{confirm})")
    for slot, reasons in understood.set_aside.items():
        print_text(f"  {slot}: set aside: {', '.join(reasons)}")
    for slot, (problem, parts, _) in understood.unfinished.items():
        print_text(f"  {slot}: {problem}  {', '.join(f'{key} {part}' for key, part in parts.items())}".rstrip())
    for key, value in understood.tags.items():
        print_text(f"  {{{key}={value}}}")
    if args.explain:
        for line in mention_lines(understood.phrases):
            print_text(line)
    if recognition:
        for line in explanation(recognition):
            print_text(line)
