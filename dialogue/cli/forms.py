"""`phrasewise forms`: list or export the saved forms."""

import argparse
import csv
import io
import re
import sys
from collections.abc import Sequence

from dialogue.base.console import print_json, print_note, print_text, printable
from dialogue.cli import options
from dialogue.slots.types import as_text
from dialogue.storage import FormStore, SavedForm
from recognizer.base.errors import PhrasewiseError, Place

EXAMPLES = """\
phrasewise forms
phrasewise forms car --csv > reservations.csv
phrasewise forms --json --db calls.db
"""

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("task", nargs="?", metavar="NAME", help="only the forms of the task with this name")
    options.add_db(parser)
    options.add_json(parser)
    parser.add_argument("--csv", action="store_true", help="print CSV in UTF-8, with a column for each slot")


def run(args: argparse.Namespace) -> int:
    if args.json and args.csv:
        raise PhrasewiseError("--json and --csv cannot be combined")
    store = FormStore(args.db)
    if args.db and not store.database.exists():
        raise PhrasewiseError(
            "no such database", Place(store.database.name), "`talk --db` makes it with the first form"
        )
    forms = [form for form in store.forms() if args.task in (None, form.task)]
    if args.csv:
        _print_csv(forms)
    elif args.json:
        for form in forms:
            print_json(
                dict(zip(("code", "task", "saved_at", "slots"), form, strict=False)) | _flow(form) | _delivery(form)
            )
    else:
        for form in forms:
            print_text(
                "  ".join([form.code, form.task, *_flow(form).values(), form.saved_at, *_delivery(form).values()])
            )
            for slot, value in form.slots.items():
                print_text(f"    {slot}: {as_text(value)}")
        print_note(f"{len(forms)} saved form{'' if len(forms) == 1 else 's'} in {store.database.name}")
    return 0


def _flow(form: SavedForm) -> dict[str, str]:
    return {"flow": form.flow} if form.flow else {}


def _delivery(form: SavedForm) -> dict[str, str]:
    """Only for a form that was meant for a `submit` hook."""
    return (
        {}
        if form.delivery == "none"
        else {"delivery": form.delivery, **({"their_code": form.their_code} if form.their_code else {})}
    )


def _print_csv(forms: Sequence[SavedForm]) -> None:
    fixed = ["code", "task", "saved_at", *(["delivery", "their_code"] if any(map(_delivery, forms)) else [])]
    fixed += ["flow"] if any(form.flow for form in forms) else []
    slots = list(dict.fromkeys(slot for form in forms for slot in form.slots))
    header = [*fixed, *(f"slots.{slot}" if slot in fixed else slot for slot in slots)]
    rows = [
        [*(getattr(form, key) or "" for key in fixed), *(as_text(form.slots.get(slot, "")) for slot in slots)]
        for form in forms
    ]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    # Quoting every cell keeps a spreadsheet that splits at semicolons from finding a formula inside one.
    csv.writer(sys.stdout, quoting=csv.QUOTE_ALL).writerows(map(_as_text, row) for row in [header, *rows])


def _as_text(cell: str) -> str:
    """A spreadsheet does not evaluate a cell that starts with an apostrophe."""
    return printable(f"'{cell}" if _FORMULA.match(cell) else cell)
