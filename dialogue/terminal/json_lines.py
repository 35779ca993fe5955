"""A call as JSON lines, for other programs."""

from dialogue.base.console import print_json, print_note
from dialogue.call.loop import Exchange
from dialogue.manager.events import End, Say


class JsonLines:
    """Only the last line has `status` and `slots` at its top level."""

    def __init__(self) -> None:
        self._turns = 0

    def say(self, prompt: Say) -> None:
        print_json({"say": prompt.text, "key": prompt.key})

    def heard(self, exchange: Exchange) -> None:
        self._turns += 1
        understanding = exchange.understanding
        command = {"command": understanding.command} if understanding.command else {}
        print_json({"caller": exchange.line, "heard": understanding.row(str(self._turns)) | command})

    def end(self, end: End) -> None:
        more = {"code": end.code, "forms": [form for form in end.forms if form.flow], "to": end.to}
        print_json({"status": end.status, "slots": dict(end.slots)} | {key: each for key, each in more.items() if each})

    def note(self, note: object) -> None:
        print_note(note)
