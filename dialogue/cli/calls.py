"""`phrasewise calls`: sum up the calls that `--record` has kept."""

import argparse
from pathlib import Path

from dialogue.base.console import print_json, print_text
from dialogue.cli import options

EXAMPLES = """\
phrasewise serve car --record calls
phrasewise calls calls
phrasewise evaluate car calls/manifest.jsonl
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder that was given to --record")
    parser.add_argument("--top", type=options.count, default=10, metavar="N", help="turns to list (default: 10)")
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.evaluation.calls import summary, summary_lines

    figures = summary(args.folder.parent if args.folder.is_file() else args.folder, args.top)
    print_json(figures) if args.json else print_text("\n".join(summary_lines(figures)))
    return 0
