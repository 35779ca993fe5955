"""`phrasewise forget`: delete old forms and recordings."""

import argparse
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

from dialogue.base.console import print_json, print_text
from dialogue.cli import options
from recognizer.base.errors import PhrasewiseError, Place

EXAMPLES = """\
phrasewise forget --older-than 90d
phrasewise forget --older-than 30d --db calls.db --record calls --dry-run
"""

_UNITS = {"h": timedelta(hours=1), "d": timedelta(days=1), "w": timedelta(weeks=1)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    age = "hours, days or weeks, such as 12h, 90d or 4w"
    parser.add_argument("--older-than", type=_age, required=True, metavar="AGE", help=age)
    options.add_db(parser)
    parser.add_argument("--record", type=Path, metavar="DIR", help="also delete the old calls in this folder")
    parser.add_argument("--dry-run", action="store_true", help="only say what would be deleted")
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.call.forgetting import forget_recordings
    from dialogue.call.recording import MANIFEST
    from dialogue.storage import FormStore

    store, before = FormStore(args.db), datetime.now(UTC) - args.older_than
    if args.db and not store.database.exists():
        raise PhrasewiseError("no such database", Place(store.database.name), "nothing was deleted")
    if args.record and not (args.record / MANIFEST).is_file():
        hint = "give the folder of --record; nothing was deleted"
        raise PhrasewiseError("no calls were recorded here", Place(str(args.record)), hint)
    forms, waiting = store.forget(before, args.dry_run)
    row: dict[str, object] = {"forms": forms, "left_to_send": waiting, "dry_run": args.dry_run}
    verb = "Would delete" if args.dry_run else "Deleted"
    lines = [f"{verb} {_count(forms, 'form')} from {store.database.name}."]
    if waiting:
        lines.append(f"Left {_count(len(waiting), 'old form')} still to be sent: {', '.join(waiting)}.")
    if not args.json:  # at once, since what follows may fail
        print_text("\n".join(lines))
    if args.record:
        count = forget_recordings(args.record, before, args.dry_run)
        row |= {kind: count[kind] for kind in ("calls", "turns", "clips")}
        parts = f"{_count(count['turns'], 'turn')} and {_count(count['clips'], 'clip')}"
        if not args.json:
            print_text(f"{verb} {_count(count['calls'], 'call')} from {args.record}: {parts}.")
    if args.json:
        print_json(row)
    return 0


def _age(text: str) -> timedelta:
    if not (found := re.fullmatch(r"([0-9]{1,4}) ?([hdw])", text.lower())):
        raise argparse.ArgumentTypeError(f"{text!r} is not an age like 12h, 90d or 4w")
    return int(found[1]) * _UNITS[found[2]]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
