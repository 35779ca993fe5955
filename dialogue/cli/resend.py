"""`phrasewise resend`: send the saved forms that the `submit` hook has not taken yet."""

import argparse

from dialogue.base.console import print_error, print_json, print_note, print_text
from dialogue.cli import FAILED, options
from recognizer.base.errors import PhrasewiseError, Place

EXAMPLES = """\
phrasewise resend bistro.yaml --hooks hooks.py
phrasewise resend bistro.yaml K4H7QX --hooks hooks.py --db calls.db
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    parser.add_argument("codes", nargs="*", metavar="CODE", help="only these forms, even if sent before or unverified")
    options.add_hooks(parser, required=True)
    options.add_db(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.owner.delivery import resend
    from dialogue.owner.hooks import HookError
    from dialogue.storage import FormStore
    from dialogue.task.loader import load_task

    task, store = load_task(args.task), FormStore(args.db)
    hooks, codes = options.hooks_from(args, task), {code.upper() for code in args.codes}
    assert hooks
    if args.db and not store.database.exists():
        raise PhrasewiseError("no such database", Place(store.database.name))
    forms = [form for form in store.forms() if form.task == task.name]
    if unknown := codes - {form.code for form in forms}:
        cause = f"the task {task.name} has no form {min(unknown)}"
        raise PhrasewiseError(cause, Place(store.database.name), "`phrasewise forms` lists them")
    forms = [form for form in forms if (form.code in codes if codes else form.delivery in ("pending", "unchecked"))]
    sent = 0
    for form in forms:
        try:
            their_code = resend(store, hooks, task, form, vouched=bool(codes))
        except HookError as error:
            print_error(f"{form.code} was not sent: {error}")
            row: dict[str, object] = {"sent": False, "error": error.cause}
        else:
            sent, row = sent + 1, {"sent": True, "their_code": their_code}
            if not args.json:
                print_text(f"{form.code}  sent  {their_code or ''}".rstrip())
        if args.json:
            print_json({"code": form.code} | row)
    print_note(f"{sent} of {len(forms)} sent." if forms else "No form is waiting to be sent.")
    return 0 if sent == len(forms) else FAILED
