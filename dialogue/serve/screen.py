"""Shows a call on the page. docs/serve.md lists the messages."""

from datetime import date

from dialogue.call.display import as_written, asked_slots, shown_slots, shown_values, written_forms
from dialogue.call.loop import Exchange
from dialogue.manager.events import End, Listen, Save, Saved, Say
from dialogue.manager.script import Script
from dialogue.serve.channel import Channel
from dialogue.task.model import Slots
from dialogue.understanding.result import HIDDEN


class Screen:
    """Holds prompts back until the form that follows them is known, so as to write their values as the form does."""

    def __init__(self, channel: Channel, script: Script, today: date) -> None:
        self._send, self._script, self._task, self._today = channel.send, script, script.task, today
        self._prompts: list[Say] = []
        self._outcomes: list[dict[str, object]] = []
        self._written: dict[str, str] = {}  # for each value of the call so far, by its spoken form

    def say(self, prompt: Say) -> None:
        self._prompts.append(prompt)

    def show_prompts(self) -> None:
        prompts, self._prompts = self._prompts, []
        for prompt in prompts:
            self._send({"type": "say", "text": as_written(prompt.text, self._written), "key": prompt.key})

    def heard(self, exchange: Exchange) -> None:
        heard = exchange.understanding
        self._learn(heard.slots)
        said = HIDDEN if heard.hidden else exchange.line or ("(silence)" if heard.status == "silence" else "")
        pieces = [{"text": text, "marked": slot is not None} for text, slot in heard.transcript or [(said, None)]]
        phrases = [
            {
                "text": p.text,
                "label": self._task.named[p.slot].label,
                "confidence": round(p.confidence, 2),
                "sure": p.outcome == "taken",
                "outcome": p.outcome,
                "reasons": p.reasons,
            }
            for p in heard.phrases
        ]
        typed = bool(exchange.line)
        self._send({"type": "heard", "pieces": pieces, "phrases": phrases, "status": heard.status, "typed": typed})

    def form(self, listen: Listen) -> None:
        self._learn(listen.slots)
        self._learn(listen.doubtful)
        self.show_prompts()
        while self._outcomes:
            self._send(self._outcomes.pop(0))
        filled, doubtful = (
            shown_values(self._script, slots, self._today, listen.records) for slots in (listen.slots, listen.doubtful)
        )
        asked = asked_slots(self._task, listen)
        states = dict.fromkeys(asked, "asked") | dict.fromkeys(filled, "filled") | dict.fromkeys(doubtful, "doubtful")
        rows = [
            {
                "label": self._task.slots[name].label,
                "value": doubtful.get(name) or filled.get(name, ""),
                "state": states.get(name, "empty"),
            }
            for name in shown_slots(self._task, listen)
        ]
        flow = self._task.flows.get(listen.flow or "")
        # A secret may be asked for again after the last yes.
        may_save = bool(flow) and (listen.subtask is None or listen.secret or bool(flow and not flow.reviews))
        self._send(
            {
                "type": "form",
                "task": flow.label if flow and flow.label else self._task.name,
                "rows": rows,
                "secret": listen.secret,
                "may_save": may_save,
            }
        )

    def saved(self, form: Save, saved: Saved) -> None:
        """Adds a form to the page's list of outcomes. It is sent after the turn that saved it."""
        self._written[" ".join(saved.code)] = saved.code
        values = shown_values(self._script, form.slots, self._today, form.records)
        rows = [{"label": self._task.slots[name].label, "value": value} for name, value in values.items()]
        request = {"request": self._task.flows[form.flow].label} if form.flow else {}
        self._outcomes.append({"type": "outcome", "code": saved.code, "pending": saved.pending, "rows": rows} | request)

    def end(self, end: End) -> None:
        records = end.forms[-1].records if end.forms and not end.unsaved else end.records
        slots = end.unsaved or (end.slots if end.forms or not self._task.has_flows else {})
        self.form(Listen(None, slots, flow=end.flow, records=records))
        self._send({"type": "end", "status": end.status, "slots": end.slots, "code": end.code})

    def _learn(self, slots: Slots) -> None:
        self._written |= written_forms(self._task, slots, self._today)
