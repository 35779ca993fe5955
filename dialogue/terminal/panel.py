"""What stands above the input line while the caller has the turn: the form, and the state of the microphone.

Text is returned as prompt-toolkit's (style, text) pairs, which are never taken for markup.
"""

from collections.abc import Collection

from prompt_toolkit.formatted_text import StyleAndTextTuples
from rich.text import Text

from dialogue.console import printable
from dialogue.manager.events import Listen
from dialogue.terminal.transcript import MARGIN, Transcript, key_phrases
from dialogue.understanding.result import Understanding

DIM = "ansibrightblack"

_MOST_SLOTS = 12  # a longer form shows those around the question
_NARROWEST_COLUMN = 38
_WIDEST = 100
_METER_CELLS = 20


def form(transcript: Transcript, listen: Listen, width: int) -> StyleAndTextTuples:
    """The slots in columns: filled, awaiting a yes, being asked for, or still empty."""
    task = transcript.task
    asked: Collection[str] = ()
    if listen.subtask:
        asked = task.subtasks[listen.subtask].required
    names = list(task.slots)
    at = next((number for number, name in enumerate(names) if name in asked), len(names))
    names = names[max(0, min(at - _MOST_SLOTS // 2, len(names) - _MOST_SLOTS)) :][:_MOST_SLOTS]

    width = min(width - 1, _WIDEST)
    columns = max(1, width // _NARROWEST_COLUMN)
    rows = -(-len(names) // columns)
    filled, doubtful = transcript.values(listen.slots), transcript.values(listen.doubtful)
    lines: list[StyleAndTextTuples] = [[] for _ in range(rows)]
    for number, name in enumerate(names):
        column = names[number - number % rows :][:rows]
        label_width = min(max(len(transcript.label(other)) for other in column), width // columns // 2)
        if name in doubtful:
            mark, style, value = "?", "ansiyellow", doubtful[name]
        elif name in filled:
            mark, style, value = "✓", "ansigreen", filled[name]
        else:
            mark, style, value = ("→", "bold ansicyan", "") if name in asked else ("·", DIM, "")
        lines[number % rows] += [
            (style, f" {mark} "),
            (DIM if value else style, _fit(transcript.label(name), label_width)),
            ("", "  " + _fit(value, width // columns - label_width - 5)),
        ]
    title = _fit(f"── {printable(task.name)} " + "─" * width, width, ellipsis=False)
    return [(DIM, f"\n{title}\n"), *(part for line in lines for part in (*line, ("", "\n"))), (DIM, "─" * width + "\n")]


def status(text: str, width: int) -> StyleAndTextTuples:
    return [(DIM, _fit(" " * MARGIN + text, width - 1).rstrip() + "\n")]


def meter(
    transcript: Transcript, level: float, speaking: bool, so_far: Understanding, width: int
) -> StyleAndTextTuples:
    """The microphone's level, and the key-phrases of the turn so far."""
    lit = round(level * _METER_CELLS)
    parts: StyleAndTextTuples = [
        ("ansired", "●".rjust(MARGIN - 2)),
        ("", "  listening "),
        ("ansigreen" if speaking else "", "█" * lit),
        (DIM, "░" * (_METER_CELLS - lit)),
    ]
    room = width - 1 - sum(len(part[1]) for part in parts)
    for phrase in key_phrases(so_far):
        text = f'  "{printable(phrase.text)}"'
        if (room := room - len(text)) >= 0:
            parts.append((f"bold ansi{transcript.colour(phrase.confidence)}", text))
    return [*parts, ("", "\n")]


def _fit(text: str, width: int, ellipsis: bool = True) -> str:
    """Padded or cut to so many columns of the screen."""
    line = Text(text.replace("\n", " ").replace("\t", " "))
    line.truncate(max(width, 1), overflow="ellipsis" if ellipsis else "crop", pad=True)
    return line.plain
