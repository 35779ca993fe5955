"""The command line.

Each command is a module of this package with `add_arguments(parser)` and `run(args) -> int`, and may have `EXAMPLES`,
lines for the end of its help. Only the command in use is imported, and it imports what is heavy inside `run`.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from dialogue.base.console import print_error, show_compiling
from dialogue.base.memory import tune_memory
from recognizer.base.cache import compiling
from recognizer.base.errors import PhrasewiseError

COMMANDS = {
    "talk": "hold a dialogue: speak, type, or play a script",
    "serve": "answer calls: from a browser, Asterisk or Twilio",
    "understand": "turn recordings or a line of text into slots",
    "evaluate": "score a task on labelled field data",
    "check": "validate a task and report on it",
    "test": "run a task's own test conversations",
    "new": "write a small task to start from",
    "forms": "list or export the saved forms",
    "resend": "send the forms that the owner's system has not taken yet",
    "forget": "delete old forms and recordings",
    "calls": "sum up recorded calls, and list the turns to correct first",
    "devices": "list the microphones",
    "voice": "fetch a neural voice ahead of time",
    "tune": "pick confidence thresholds from labelled field data",
    "adapt": "adapt the acoustic model to a speaker or a channel",
}
EXAMPLES = """\
phrasewise                                    the car-reservation demo
phrasewise talk movie                         ask what is playing
phrasewise understand car --text "to Denver from Boston"
phrasewise serve pizza                        take orders in a browser
phrasewise new bistro.yaml                    start a task of your own
phrasewise evaluate bistro.yaml calls.csv --report report.html
phrasewise talk --help                        the flags of one command
"""

FAILED = 1  # a test, a target or a delivery
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    for name in _THREAD_VARIABLES:  # The matrices are small: more threads only burn CPU. Read when numpy is imported.
        os.environ.setdefault(name, "1")
    tune_memory()
    compiling.report = show_compiling
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv) or _demo())
        sys.stdout.flush()
        return status
    except PhrasewiseError as error:
        print_error(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        print_error("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        _drop_unwritten_output()
        return BROKEN_PIPE
    except OSError as error:
        _drop_unwritten_output()
        print_error(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error)
        return BAD_INPUT
    except MemoryError:
        print_error("out of memory")
        return BAD_INPUT


def _demo() -> list[str]:
    """With nobody at a terminal to answer, the demo plays the task's sample call."""
    return ["talk", "car"] if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty() else ["talk", "car", "--sample"]


def _run(argv: list[str]) -> int:
    parser = _parser("phrasewise", "Offline spoken dialogue: callers fill a form in their own words.", EXAMPLES)
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if argv[0] not in COMMANDS:
        if not parser.parse_args(argv).version:
            parser.error("name a command")
        from dialogue.base.version import VERSION

        print(f"phrasewise {VERSION}")
        return 0

    name = argv[0]
    command = importlib.import_module(f"{__name__}.{name}")
    summary = COMMANDS[name]
    parser = _parser(f"phrasewise {name}", f"{summary[0].upper()}{summary[1:]}.", getattr(command, "EXAMPLES", ""))
    command.add_arguments(parser)
    return command.run(parser.parse_intermixed_args(argv[1:]))


def _parser(program: str, description: str, examples: str) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        prog=program,
        description=description,
        epilog="\n  ".join(["examples:", *examples.splitlines()]) if examples else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # An abbreviation that works today would break when a flag is added.
    )


def _drop_unwritten_output() -> None:
    """If standard output cannot be written, keep Python from failing on it again as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
