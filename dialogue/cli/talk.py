"""`phrasewise talk`: a dialogue at the terminal, from a script, or through a pipe."""

from __future__ import annotations

import argparse
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.base.shipped import TASKS
from dialogue.cli import options
from recognizer.base.errors import PhrasewiseError, Place

if TYPE_CHECKING:
    from dialogue.task.model import Task
    from dialogue.terminal.call import Call, Caller, View

EXAMPLES = """\
phrasewise talk car                        speak, type, or give @clip.wav
phrasewise talk car --device USB --barge-in
phrasewise talk car --script call.txt --json
phrasewise talk pizza.yaml --record calls  keep the turns for `evaluate`
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--script", type=Path, metavar="FILE", help="a turn a line: text, @clip.wav, empty for silence")
    source.add_argument("--sample", action="store_true", help="play the task's sample call, and save nothing")
    source.add_argument("--device", metavar="NAME", help="the microphone: a number or name from `phrasewise devices`")
    source.add_argument("--no-mic", action="store_true", help="leave the microphone closed")
    parser.add_argument("--mute", action="store_true", help="do not speak the prompts")
    parser.add_argument("--barge-in", action="store_true", help="let the caller's speech interrupt a prompt")
    parser.add_argument("--record", type=Path, metavar="DIR", help="keep each turn's audio and result, as a manifest")
    options.add_db(parser)
    options.add_today(parser)
    options.add_json(parser)
    options.add_raw(parser)
    options.add_model(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.api import Dialogue, Service
    from dialogue.terminal.call import Call
    from dialogue.terminal.loader import Loader

    service = Service(args.task, args.model, args.dictionary)
    with ExitStack() as stack:
        db = Path(stack.enter_context(tempfile.TemporaryDirectory()), "sample.db") if args.sample else args.db
        dialogue = Dialogue(service, args.today, db)
        call = Call(dialogue, _view(args, service.task), Loader(service, dialogue), raw_format=args.raw)
        caller = _caller(args, service.task, call, stack)
        if args.record:
            from dialogue.live.recording import Recorder

            call.recorder = Recorder(args.record)
        call.run(caller)
    return 0


def _view(args: argparse.Namespace, task: Task) -> View:
    if args.json:
        from dialogue.terminal.json_lines import JsonLines

        return JsonLines()
    from dialogue.terminal.transcript import Transcript

    return Transcript(task, args.today)


def _caller(args: argparse.Namespace, task: Task, call: Call, stack: ExitStack) -> Caller:
    from dialogue.terminal.script import ScriptedCaller

    if args.sample:
        if not task.sample_call:
            raise PhrasewiseError("this task has no sample call", Place(str(task.path)), "add `sample_call: call.txt`")
        speech = " from clips of synthetic speech" if task.path.resolve().is_relative_to(TASKS) else ""
        call.view.note(f"A sample call, recognized{speech}. Nothing is saved.")
        return ScriptedCaller.from_file(task.sample_call)
    if args.script and str(args.script) != "-":
        return ScriptedCaller.from_file(args.script)
    interactive = sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() and not args.json
    if args.script or not (interactive or args.device):
        return ScriptedCaller.from_standard_input()

    from dialogue.live.devices import Microphone
    from dialogue.live.line import Line
    from dialogue.terminal.speech import SpeakingCaller
    from dialogue.terminal.transcript import Transcript

    microphone = None
    try:
        microphone = None if args.no_mic else Microphone(args.device)
    except PhrasewiseError as error:
        if args.device:
            raise
        call.view.note(f"Type your answers or give @clip.wav: {error}")
    line = Line(microphone, not args.mute, args.barge_in, call.view.note)
    stack.callback(line.close)
    speaker = SpeakingCaller(task, call.dialogue, line, call.loader)
    if not (interactive and isinstance(call.view, Transcript)):
        return speaker

    from dialogue.terminal.keyboard import KeyboardCaller

    if microphone:
        call.view.note("Speak, type, or give @clip.wav. Tab completes, and Ctrl-D hangs up.")
    return KeyboardCaller(speaker, call.view)
