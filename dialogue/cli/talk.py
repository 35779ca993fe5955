"""`phrasewise talk`: a dialogue at the terminal, from a script, or through a pipe."""

from __future__ import annotations

import argparse
import sys
import tempfile
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.base.console import logged_to
from dialogue.base.shipped import TASKS
from dialogue.cli import options
from recognizer.base.errors import PhrasewiseError, Place

if TYPE_CHECKING:
    from dialogue.api import Dialogue
    from dialogue.call.loop import Caller
    from dialogue.manager.script import Script
    from dialogue.terminal.json_lines import JsonLines
    from dialogue.terminal.transcript import Transcript

EXAMPLES = """\
phrasewise talk car                        speak, type, or give @clip.wav
phrasewise talk car --device USB --barge-in
phrasewise talk car --script call.txt --json
phrasewise talk bank --hooks sample        with the sample of an owner's system
phrasewise talk bistro.yaml --record calls keep the turns for `evaluate`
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
    parser.add_argument("--save-test", type=Path, metavar="FILE", help="add the call to a file for `phrasewise test`")
    options.add_record(parser)
    options.add_voice(parser)
    options.add_hooks(parser)
    options.add_db(parser)
    options.add_today(parser)
    options.add_caller(parser)
    options.add_json(parser)
    options.add_audio(parser)
    options.add_model(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.api import Dialogue, Service
    from dialogue.call.loop import Call

    service = Service(args.task, args.model, args.dictionary)
    service.hooks = options.hooks_from(args, service.task)
    with ExitStack() as stack:
        db = Path(stack.enter_context(tempfile.TemporaryDirectory()), "sample.db") if args.sample else args.db
        dialogue = Dialogue(service, args.today, db, keypad=True, call=options.call_from(args))
        today = options.today_from(args, service.task)
        view = _view(args, service.script, today)
        stack.enter_context(logged_to(view.note))
        call, caller = Call(dialogue, [view]), _caller(args, dialogue, service.script, view, stack)
        if args.record:
            from dialogue.call.recording import Recorder, new_call_id, prepare_folder

            prepare_folder(args.record)
            call.views.append(Recorder(args.record, service.task, new_call_id(), view.note))
        if args.save_test:
            from dialogue.designer.conversations import ConversationWriter

            call.views.append(
                ConversationWriter(
                    args.save_test,
                    service.task,
                    args.today or today,
                    bool(args.hooks),
                    options.call_from(args),
                    view.note,
                )
            )
        call.run(caller)
    return 0


def _view(args: argparse.Namespace, script: Script, today: date) -> JsonLines | Transcript:
    if args.json:
        from dialogue.terminal.json_lines import JsonLines

        return JsonLines()
    from dialogue.terminal.transcript import Transcript

    return Transcript(script, today)


def _caller(
    args: argparse.Namespace, dialogue: Dialogue, script: Script, view: JsonLines | Transcript, stack: ExitStack
) -> Caller:
    from dialogue.terminal.script import ScriptedCaller

    task = dialogue.task
    if args.sample:
        if not task.sample_call:
            raise PhrasewiseError("this task has no sample call", Place(str(task.path)), "add `sample_call: call.txt`")
        speech = " from clips of synthetic speech" if task.path.resolve().is_relative_to(TASKS) else ""
        view.note(f"A sample call, recognized{speech}. Nothing is saved.")
        return ScriptedCaller.from_file(task.sample_call, options.reader_from(args))
    if args.script and str(args.script) != "-":
        return ScriptedCaller.from_file(args.script, options.reader_from(args))
    interactive = sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() and not args.json
    if args.script or not (interactive or args.device):
        return ScriptedCaller.from_standard_input(options.reader_from(args))

    from dialogue.live.devices import Microphone, Playback
    from dialogue.live.line import Line
    from dialogue.live.voice import Voice
    from dialogue.terminal.microphone import MicrophoneCaller
    from dialogue.terminal.transcript import Transcript

    voice, microphone = None if args.mute else Voice(args.voice).for_task(script), None
    try:
        microphone = None if args.no_mic else Microphone(args.device)
    except PhrasewiseError as error:
        if args.device:
            raise
        view.note(f"Type your answers or give @clip.wav: {error}")
    line = Line(microphone, Playback, voice, args.barge_in, view.note)
    stack.callback(line.close)
    speaker = MicrophoneCaller(dialogue, line)
    if not (interactive and isinstance(view, Transcript)):
        return speaker

    from dialogue.terminal.keyboard import KeyboardCaller

    if microphone:
        view.note("Speak, type, or give @clip.wav. Tab completes, and Ctrl-D hangs up.")
    return KeyboardCaller(speaker, view, options.reader_from(args))
