"""A dialogue's state as a manifest row keeps it, so that a turn can be heard again as it was then."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from dialogue.slots.times import PERIOD_STARTS
from dialogue.task.model import Task
from dialogue.task.templates import value_fault
from dialogue.understanding.acts import Unfinished
from dialogue.understanding.context import Context
from recognizer.base.errors import PhrasewiseError, Place


def written_state(context: Context, task: Task) -> dict[str, Any]:
    """The dialogue's state as a manifest holds it, without the secrets."""
    public = [name for name, slot in task.slots.items() if not slot.secret]
    state = {
        "confirming": context.confirming,
        "choosing": context.choosing,
        "asking": context.asking,
        "flow": context.flow,
        "final": context.final,
        "between_requests": context.between_requests,
        "offering": list(context.offering),
        "offered_for": context.offered_for,
        "offered": list(context.offered),
        "periods": dict(context.periods),
        "filled": task.public(context.filled),
        "unfinished": {n: {"problem": u.problem, **u.parts} for n, u in context.unfinished.items() if n in public},
        "refused": {name: sorted(values) for name, values in context.refused.items() if name in public},
        "lists": {
            name: list(values)
            for name, values in context.lists.items()
            if name in task.slots and not task.slots[name].private
        },
    }
    return {"in_dialogue": True} | {key: value for key, value in state.items() if value}


def read_state(state: Any, subtask: str | None, today: date, task: Task, place: Place) -> Context:
    try:
        filled, unfinished = dict(state.get("filled", {})), dict(state.get("unfinished", {}))
        refused, lists = _texts(state.get("refused", {})), _texts(state.get("lists", {}))
        asking = state.get("asking")
        if unknown := {*filled, *unfinished, *refused, *lists, *([asking] if asking else [])} - task.slots.keys():
            raise PhrasewiseError(f"its state names the slot '{min(unknown)}', which the task does not have", place)
        if (flow := state.get("flow")) and flow not in task.flows:
            raise PhrasewiseError(f"its state names the flow '{flow}', which the task does not have", place)
        if any(
            not isinstance(v, str | list) or (isinstance(v, str) and value_fault(v, task.slots[n]))
            for n, v in filled.items()
        ):
            raise ValueError("not values")
        return Context(
            subtask,
            today,
            in_dialogue=True,
            confirming=bool(state.get("confirming")),
            choosing=bool(state.get("choosing")),
            asking=asking,
            flow=flow,
            final=bool(state.get("final")),
            between_requests=bool(state.get("between_requests")),
            offering=tuple(name for name in state.get("offering", ()) if name in task.slots),
            offered_for=state.get("offered_for"),
            offered=tuple(map(str, state.get("offered", ()))),
            periods={name: period for name, period in state.get("periods", {}).items() if period in PERIOD_STARTS},
            filled=filled,
            unfinished={
                n: Unfinished(u["problem"], {k: str(v) for k, v in u.items() if k != "problem"})
                for n, u in unfinished.items()
            },
            refused=refused,
            lists=lists,
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        raise PhrasewiseError(
            'this row\'s "state" is damaged', place, "leave it as it was recorded, or remove it"
        ) from None


def _texts(lists: Mapping[str, Any]) -> dict[str, Sequence[str]]:
    return {name: tuple(map(str, values)) for name, values in lists.items()}
