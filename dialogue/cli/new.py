"""`phrasewise new`: write a small task to start from."""

import argparse
from pathlib import Path

from dialogue.base.console import as_argument, print_text

EXAMPLES = "phrasewise new bistro.yaml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=Path, nargs="?", default="task.yaml", help="a new file (default: task.yaml)"
    )


def run(args: argparse.Namespace) -> int:
    from dialogue.designer.starter import write_starter

    path = write_starter(args.file)
    argument = as_argument(path)
    print_text(f"Wrote {path}. Edit it, and then:\n  phrasewise check {argument}\n  phrasewise talk {argument}")
    return 0
