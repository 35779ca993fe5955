"""Flags that several commands share, and the types of their values."""

import argparse
import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from recognizer.audio.reader import AudioReader
from recognizer.interface.settings import METHODS, Measure, Settings

if TYPE_CHECKING:
    from dialogue.evaluation.records import Sample
    from dialogue.owner.hooks import Hooks
    from dialogue.task.model import Task


def add_task(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "task", metavar="TASK", help="a task file, or a shipped task: car, movie, clinic, pizza, bank, parcel, salon"
    )


def add_caller(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--caller", metavar="NUMBER", help="the caller's number, which hooks get as form.call.caller")


def call_from(args: argparse.Namespace) -> dict[str, str]:
    return {"caller": args.caller} if args.caller else {}


def add_today(parser: argparse.ArgumentParser) -> None:
    """Read it with `today_from`, or give it to a dialogue, which then keeps the time too."""
    parser.add_argument(
        "--today",
        type=_date,
        metavar="YYYY-MM-DD",
        help="the date that 'tomorrow' counts from; a time may follow: 2027-03-04T18:30",
    )


def today_from(args: argparse.Namespace, task: "Task") -> date:
    return date.fromordinal((args.today or task.now()).toordinal())


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print only JSON lines")


def add_model(parser: argparse.ArgumentParser) -> None:
    """Adds `args.model` and `args.dictionary`."""
    kinds = "neural (the default), gaussian, a file from `adapt`, or a Sphinx model's folder"
    parser.add_argument("--model", type=Path, metavar="MODEL", help=kinds)
    add_dictionary(parser)


def add_dictionary(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dict", type=Path, dest="dictionary", metavar="FILE", help="another model's dictionary")


def add_audio(parser: argparse.ArgumentParser) -> None:
    """Read these with `reader_from`."""
    parser.add_argument("--raw", metavar="FORMAT", help="the format of audio that has no header, such as ulaw")
    side = "the caller's side of a stereo recording: left, right, or a number from 1 (default: all, mixed)"
    parser.add_argument("--channel", type=_channel, metavar="N", help=side)


def reader_from(args: argparse.Namespace) -> AudioReader:
    return AudioReader(args.raw, args.channel)


def add_db(parser: argparse.ArgumentParser) -> None:
    where = "the database of forms: a file (default: in your data folder), or postgresql://..."
    parser.add_argument("--db", metavar="FILE|URL", help=where)


def add_hooks(parser: argparse.ArgumentParser, required: bool = False) -> None:
    which = "your own `check`, `choices`, `fetch` and `submit`: a Python file, a URL, or `sample` for a shipped task"
    parser.add_argument("--hooks", metavar="FILE|URL", required=required, help=which)


def hooks_from(args: argparse.Namespace, task: "Task") -> "Hooks | None":
    from dialogue.owner.hooks import Hooks

    return Hooks.of(args.hooks or None, task)


def add_record(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--record", type=Path, metavar="DIR", help="keep each turn's audio and result, as a manifest")


def add_voice(parser: argparse.ArgumentParser) -> None:
    names = "piper, system, say, flite, espeak-ng or powershell"
    kinds = f"{names}; a Piper voice's name or .onnx file; or a command that writes {{output}}"
    parser.add_argument("--voice", metavar="VOICE", help=kinds)


def add_settings(parser: argparse.ArgumentParser) -> None:
    """Read these with `settings_from`."""
    parser.add_argument("--method", choices=METHODS, metavar="NAME", help=f"{', '.join(METHODS)} (default: full)")
    parser.add_argument(
        "--measure", choices=get_args(Measure), type=str.lower, help="the phrase confidence measure (default: cm3)"
    )
    parser.add_argument("--beam", type=number(0.01, 1000), metavar="X", help="the search's beam, times its default")


def settings_from(args: argparse.Namespace, settings: Settings) -> Settings:
    """A task's settings, as the flags change them."""
    if args.measure not in (None, settings.measure):  # The task's threshold is on the scale of another measure.
        settings = replace(settings, measure=args.measure, phrase_threshold=None)
    return replace(settings, method=args.method or settings.method, beam=args.beam or settings.beam)


def add_field_data(parser: argparse.ArgumentParser) -> None:
    """TASK and MANIFEST, how to read them, and where to do the work."""
    add_task(parser)
    parser.add_argument("manifest", type=Path, metavar="MANIFEST", help="labelled utterances: JSON Lines or CSV")
    add_today(parser)
    add_model(parser)
    add_audio(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=count, default=1, metavar="N", help="use this many processes")
    where.add_argument("--cluster", metavar="ADDRESS", help="use the Dask cluster whose scheduler is there")


def files_read(args: argparse.Namespace, task: "Task", samples: Iterable["Sample"]) -> list[Path | None]:
    """The inputs of a command on a manifest, which its outputs must not replace."""
    return [args.manifest, task.path, args.model, args.dictionary, *(sample.audio for sample in samples)]


def number(least: float, most: float = math.inf) -> Callable[[str], float]:
    """The type of a flag that takes a number in a range."""

    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and least <= value <= most):
            limits = f"from {least:g} to {most:g}" if most < math.inf else f"of at least {least:g}"
            raise argparse.ArgumentTypeError(f"{text!r} is not a number {limits}")
        return value

    return parse


def count(text: str) -> int:
    """The type of a flag that takes a whole number from 1 up."""
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def _channel(text: str) -> int:
    try:
        return {"left": 1, "right": 2}.get(text.lower()) or count(text)
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"{text!r} is not left, right, or a number from 1 up") from None


def _date(text: str) -> date:
    try:
        return datetime.fromisoformat(text) if ":" in text else date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date like 2027-03-04") from None
