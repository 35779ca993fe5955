"""A call as people read it. Everything is printed as rich `Text`, which is never taken for markup."""

from collections.abc import Mapping
from datetime import date

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from dialogue.base.console import printable
from dialogue.call.display import shown_values
from dialogue.call.loop import Exchange
from dialogue.manager.events import End, Say
from dialogue.manager.script import Script
from dialogue.slots.conditions import holds
from dialogue.task.model import Slots
from dialogue.understanding.acts import Command, KeyPhrase
from dialogue.understanding.result import HIDDEN, Understanding

MARGIN = 8  # columns for the speaker's name

_DOUBTFUL = 0.5  # the confidence below which a key-phrase that is to be confirmed is red, and not yellow


class Transcript:
    def __init__(self, script: Script, today: date) -> None:
        self.task = script.task
        self._script = script
        self._today = today
        self._console = Console(highlight=False, markup=False, emoji=False)
        self._speaker = ""

    def say(self, prompt: Say) -> None:
        self._speech("system", "bold cyan", Text(printable(prompt.text)))

    def heard(self, exchange: Exchange) -> None:
        line, understanding = exchange.line, exchange.understanding
        if line:
            self._speech("you", "bold", Text(printable(line), "" if understanding.typed else "dim"))
        if line and (understanding.typed or understanding.hidden):
            return
        if understanding.transcript:
            self._speech("you", "bold", self._marked(understanding))
        phrases = [self._phrase(phrase) for phrase in key_phrases(understanding)]
        nothing = "(silence)" if understanding.status == "silence" else "(no key-phrase heard)"
        fits = MARGIN + Text("   ").join(phrases).cell_len <= self._console.width
        said = Text("   " if fits else "\n").join(phrases)
        self._speech("you", "bold", said or Text(HIDDEN if understanding.hidden else nothing, "dim"))

    def end(self, end: End) -> None:
        self._console.print()
        for form in end.forms:
            self._table(form.flow, f"confirmation code {form.code}", self.values(form.slots, form.records), "green")
        if end.unsaved and not any(holds(lookup.when, end.unsaved) for lookup in self._script.view(end.flow).lookups):
            self._table(end.flow, f"{end.status}, not saved", self.values(end.unsaved, end.records), "dim")
        if end.to:
            self.note(f"The call goes to {end.to}.")

    def _table(self, flow: str | None, outcome: str, values: Mapping[str, str], style: str) -> None:
        table = Table(box=box.ROUNDED, border_style=style)
        table.add_column(Text(printable(flow or self.task.name)), style="dim", overflow="fold")
        table.add_column(Text(outcome), overflow="fold")
        for slot, value in values.items():
            table.add_row(Text(self.label(slot)), Text(value))
        self._console.print(table)

    def note(self, note: object) -> None:
        self._speech("", "", Text(printable(note), "dim"))

    def label(self, slot: str) -> str:
        return printable(self.task.named[slot].label)

    def values(self, slots: Slots, records: Mapping[str, str]) -> dict[str, str]:
        shown = shown_values(self._script, slots, self._today, records)
        return {name: printable(value) for name, value in shown.items()}

    def colour(self, phrase: KeyPhrase) -> str:
        return "green" if phrase.outcome == "taken" else "yellow" if phrase.confidence >= _DOUBTFUL else "red"

    def _marked(self, understanding: Understanding) -> Text:
        """All that was said, with brackets around the key-phrases."""
        pieces = ((printable(text), slot) for text, slot in understanding.transcript)
        return Text.assemble(*(text if slot is None else (f"[{text}]", "bold") for text, slot in pieces))

    def _phrase(self, phrase: KeyPhrase) -> Text:
        colour = self.colour(phrase)
        label = f" {self.label(phrase.slot)}" if phrase.slot in self.task.named else ""
        words, confidence = f'"{printable(phrase.text)}"', f" {phrase.confidence:.0%}"
        return Text.assemble((words, f"bold {colour}"), (label, "dim"), (confidence, colour))

    def _speech(self, speaker: str, style: str, text: Text) -> None:
        """Under the speaker's name, or under that of the line before. Only a terminal has lines wrapped for it."""
        if speaker != self._speaker and speaker != "you":
            self._console.print()
        name = "" if speaker == self._speaker else speaker
        self._speaker = speaker
        if self._console.is_terminal:
            lines = text.wrap(self._console, max(self._console.width - MARGIN, 1), overflow="fold")
        else:
            lines = text.split()
        for line in lines:
            line.rstrip()
            self._console.print(Text.assemble((name.rjust(MARGIN - 2), style), "  ", line), soft_wrap=True)
            name = ""


def key_phrases(understanding: Understanding) -> list[KeyPhrase]:
    """What was heard, with the command, if there was one."""
    commands = [
        KeyPhrase("", each.name.replace("-", " "), each.confidence, "confirmed" if each.doubts else "taken")
        for each in understanding.all(Command)
    ]
    return [*commands, *(phrase for phrase in understanding.phrases if phrase.outcome != "set aside")]
