"""What stands above the input line while the caller has the turn: the form, and the state of the microphone.

Text is returned as prompt-toolkit's (style, text) pairs, which are never taken for markup.
"""

from collections.abc import Collection

from prompt_toolkit.formatted_text import StyleAndTextTuples
from rich.cells import cell_len
from rich.text import Text

from dialogue.base.console import printable
from dialogue.call.display import asked_slots, shown_slots
from dialogue.manager.events import Listen
from dialogue.terminal.transcript import MARGIN, Transcript, key_phrases
from dialogue.understanding.result import Understanding

_DIM = "ansibrightblack"

_MOST_SLOTS = 12  # a longer form shows those around the question
_NARROWEST_COLUMN = 38
_WIDEST = 100
_GAP = 1
_METER_CELLS = 20


def form(transcript: Transcript, listen: Listen, width: int) -> StyleAndTextTuples:
    """The slots in columns: filled, awaiting a yes, being asked for, or still empty."""
    task = transcript.task
    asked = asked_slots(task, listen)
    names = shown_slots(task, listen)
    at = next((number for number, name in enumerate(names) if name in asked), len(names))
    names = names[max(0, min(at - _MOST_SLOTS // 2, len(names) - _MOST_SLOTS)) :][:_MOST_SLOTS]

    width = min(width - 1, _WIDEST)
    rows = max(1, -(-len(names) // max(1, width // _NARROWEST_COLUMN)))
    columns = [_column(transcript, names[first : first + rows], listen, asked) for first in range(0, len(names), rows)]
    needs = [max(cell_len(label + value) for _, label, value in column) + _GAP for column in columns]
    spare = (width - sum(needs)) // max(len(columns), 1)
    lines: list[StyleAndTextTuples] = [[] for _ in range(rows)]
    for column, need in zip(columns, needs, strict=True):
        room = need + spare if spare >= 0 else need * width // sum(needs)
        for line, (style, label, value) in zip(lines, column, strict=False):
            cell = _fit(label + value, room)
            line += [(style, cell[: len(label)]), ("", cell[len(label) :])]
    title = _fit(f"── {printable(task.name)} " + "─" * width, width, ellipsis=False)
    return [
        (_DIM, f"\n{title}\n"),
        *(part for line in lines for part in (*line, ("", "\n"))),
        (_DIM, "─" * width + "\n"),
    ]


def _column(
    transcript: Transcript, names: list[str], listen: Listen, asked: Collection[str]
) -> list[tuple[str, str, str]]:
    """Each slot's style, its marked label, and its value."""
    filled, doubtful = (transcript.values(each, listen.records) for each in (listen.slots, listen.doubtful))
    label_width = min(max(cell_len(transcript.label(name)) for name in names), _NARROWEST_COLUMN // 2)
    cells = []
    for name in names:
        if name in doubtful:
            mark, style = "?", "ansiyellow"
        elif name in filled:
            mark, style = "✓", "ansigreen"
        else:
            mark, style = ("→", "bold ansicyan") if name in asked else ("·", _DIM)
        label = f" {mark} {_fit(transcript.label(name), label_width)}  "
        cells.append((style, label, doubtful.get(name) or filled.get(name, "")))
    return cells


def status(text: str, width: int) -> StyleAndTextTuples:
    return [(_DIM, _fit(" " * MARGIN + text, width - 1).rstrip() + "\n")]


def meter(
    transcript: Transcript, level: float, speaking: bool, so_far: Understanding, width: int
) -> StyleAndTextTuples:
    """The microphone's level, and the key-phrases of the turn so far."""
    lit = round(level * _METER_CELLS)
    parts: StyleAndTextTuples = [
        ("ansired", "●".rjust(MARGIN - 2)),
        ("", "  listening "),
        ("ansigreen" if speaking else "", "█" * lit),
        (_DIM, "░" * (_METER_CELLS - lit)),
    ]
    room = width - 1 - sum(len(part[1]) for part in parts)
    for phrase in key_phrases(so_far):
        text = f'  "{printable(phrase.text)}"'
        if (room := room - len(text)) >= 0:
            parts.append((f"bold ansi{transcript.colour(phrase)}", text))
    return [*parts, ("", "\n")]


def _fit(text: str, width: int, ellipsis: bool = True) -> str:
    """Padded or cut to so many columns of the screen."""
    line = Text(text.replace("\n", " ").replace("\t", " "))
    line.truncate(max(width, 1), overflow="ellipsis" if ellipsis else "crop", pad=True)
    return line.plain
