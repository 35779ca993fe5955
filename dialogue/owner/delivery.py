"""Takes a confirmed form to the owner's system. It is stored first, so that no failure can lose it."""

import logging
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from typing import NamedTuple

from dialogue.manager.branches import wanted_slots
from dialogue.manager.events import Checked, Consult, Fetched, HookFailed, Offered, Save, Saved, SaveFailed
from dialogue.manager.form import Form
from dialogue.owner.hooks import HookError, Hooks
from dialogue.storage import Delivery, FormStore, SavedForm
from dialogue.task.model import Slots, Task, as_list
from dialogue.task.views import view_of
from recognizer.base.errors import PhrasewiseError

log = logging.getLogger("phrasewise")


class Origin(NamedTuple):
    """Tells `save` which served call a form comes from. The server sets it on each call's thread."""

    call_id: str | None = None  # the telephone system's; it is stored with the form, before `submit` is called
    on_saved: Callable[[Save, Saved], None] | None = None  # is given each saved form, without its secrets


origin: ContextVar[Origin] = ContextVar("origin", default=Origin())  # noqa: B039 (a named tuple is immutable)


def consult(hooks: Hooks | None, task: Task, question: Consult) -> Checked | Offered | Fetched | HookFailed:
    hook, name, form = question.hook, question.name, question.form
    try:
        if not hooks or hook not in hooks:
            raise HookError(f"there is no hook {hook} to ask for '{name}'", hint="give --hooks a file that has one")
        hooks = hooks.for_flow(question.flow)
        if hook == "check":
            return Checked(name, hooks.check(task, name, form))
        return hooks.choices(task, name, form) if hook == "choices" else Fetched(name, hooks.fetch(task, name, form))
    except HookError as error:
        log.error("%s", error)
        return HookFailed(hook, name)


def save(store: FormStore, hooks: Hooks | None, task: Task, form: Save, key: str) -> Saved | SaveFailed:
    delivery: Delivery = "unchecked" if not form.checked else "pending" if hooks and "submit" in hooks else "none"
    (call_id, on_saved), slots = origin.get(), task.public(form.slots)
    try:
        code = store.save(task.name, slots, key, delivery, call_id, form.flow)
    except PhrasewiseError as error:
        log.info("%s", error)
        return SaveFailed(error.cause)
    saved = Saved(code, pending=delivery != "none")
    if hooks and delivery == "pending":
        try:
            saved = Saved(_submit(store, hooks.for_flow(form.flow), task, form.slots, code, key) or code)
        except HookError as error:
            log.error("%s", error)
    if saved.pending:
        log.error("form %s is saved, but not sent: send it with `phrasewise resend`", code)
    if on_saved:
        on_saved(replace(form, slots=slots), saved)
    return saved


def resend(store: FormStore, hooks: Hooks, task: Task, form: SavedForm, vouched: bool = False) -> str | None:
    """Sends a waiting form again, and returns the owner's code. Raises `HookError` if the form is still not taken.

    Secrets are never stored, so they cannot be checked now. If the call could not check them either, the operator
    must have `vouched` for the caller.
    """
    if task.has_flows and form.flow not in task.flows:
        raise HookError(
            f"the task has no flow '{form.flow}' any more" if form.flow else "it was saved with no flow",
            hint="resend it with the task file that saved it",
        )
    hooks, task = hooks.for_flow(form.flow), view_of(task, form.flow)
    if unknown := form.slots.keys() - task.slots.keys():
        raise HookError(f"the task has no slot '{min(unknown)}' any more")
    secrets = [task.slots[name].label for name in wanted_slots(task, Form(dict(form.slots))) if task.slots[name].secret]
    if form.delivery == "unchecked" and secrets and not vouched:
        hint = f"make sure of the caller; then name the form to send it: `phrasewise resend TASK {form.code}`"
        raise HookError(f"its {min(secrets)} was not verified at the end of the call, and is not stored", hint=hint)
    if form.delivery == "unchecked":
        for slot, value in form.slots.items():
            others = {name: each for name, each in form.slots.items() if name != slot}
            allowed = (
                hooks.choices(task, slot, others).values if "choices" in hooks and not task.slots[slot].each else None
            )
            if allowed is not None and not set(as_list(value)) <= set(allowed):
                raise HookError(f"the hook choices does not offer its {slot}")
            if objection := "check" in hooks and hooks.check(task, slot, form.slots):
                raise HookError(f"the hook check refuses its {slot}: {objection}")
    return _submit(store, hooks, task, form.slots, form.code, form.key or form.code)


def _submit(store: FormStore, hooks: Hooks, task: Task, slots: Slots, code: str, key: str) -> str | None:
    their_code = hooks.submit(task, slots, key) if "submit" in hooks else None
    try:
        store.mark_sent(code, their_code)
    except PhrasewiseError as error:  # sending it again does no harm
        log.log(
            logging.ERROR if store.database.exists() else logging.DEBUG,
            "form %s was sent, but not marked so: %s",
            code,
            error,
        )
    return their_code
