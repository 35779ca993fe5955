"""Sums up a folder of recorded calls: how they ended, where callers struggled, and which labels to check first."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from dialogue.base.console import print_note
from dialogue.call.recording import CALLS, MANIFEST
from dialogue.evaluation.tables import Table
from dialogue.files import read_text
from dialogue.slots.types import as_text
from dialogue.task.model import FLOW, MENU
from recognizer.base.errors import PhrasewiseError, Place

Row = dict[str, Any]
DOUBTFUL = 0.95  # a label with less confidence is worth a look
MOST_GROUPED = 3000  # of the turns that were not understood: the latest
SAME_MEANING = 0.45  # the least cosine between a turn and the typical one of its group
WORDINGS = 3  # shown for each group


def summary(folder: Path, most: int) -> Row:
    if not (folder / MANIFEST).exists():
        raise PhrasewiseError("no calls were recorded here", Place(str(folder)), "give the folder of --record")
    turns = list(_rows(folder / MANIFEST, "id", "speaker", "status", "slots"))
    calls = list(_rows(folder / CALLS, "call", "status", "turns")) if (folder / CALLS).exists() else []
    by_call, by_question = defaultdict(list), defaultdict(list)
    for turn in turns:
        by_call[turn["speaker"]].append(turn)
        by_question[_asked(turn)].append(turn)
    statuses = Counter(call["status"] for call in calls)
    statuses += Counter(unfinished=len(by_call.keys() - {call["call"] for call in calls}))
    suspects = sorted(
        (found for call in by_call.values() for form in _forms(call) for found in _suspects(form)),
        key=lambda found: found[0],
    )
    return {
        "calls": statuses.total(),
        "statuses": dict(statuses.most_common()),
        "median_turns": median(call["turns"] for call in calls) if calls else None,
        **({"flows": flows} if (flows := _flows(turns, calls)) else {}),
        "questions": {question: _question(rows) for question, rows in by_question.items()},
        "not_understood": _not_understood(turns, most),
        "to_correct": [row for _, row in suspects[:most]],
    }


def summary_lines(figures: Row) -> Iterator[str]:
    total = figures["calls"]
    ended = ", ".join(f"{count} {status} ({count / total:.0%})" for status, count in figures["statuses"].items())
    yield f"{total} call{'s' * (total != 1)}: {ended}." if total else "No calls."
    if figures["median_turns"] is not None:
        yield f"Turns in a call: median {figures['median_turns']:g}."
    if figures.get("flows"):
        rows = [[flow, *map(str, counts.values())] for flow, counts in figures["flows"].items()]
        yield f"\n{Table(['flow', 'calls', 'turns', 'saved'], rows)}"
    if figures["questions"]:
        rows = [[question, *map(str, counts.values())] for question, counts in figures["questions"].items()]
        yield f"\n{Table(['question', 'calls', 'turns', 'reprompts', 'silence', 'no match'], rows)}"
    if figures["not_understood"]:
        yield "\nNot understood, in groups of one meaning. Add `examples` or a fixed answer for the large ones:"
    for group in figures["not_understood"]:
        yield f"  {group['turns']} at {', '.join(group['questions'])}"
        yield from (f'    "{text}"' for text in group["said"])
    if figures["to_correct"]:
        yield f"\nListen to these first, and correct their `slots` in {MANIFEST}:"
    for turn in figures["to_correct"]:
        yield f"  {turn['audio'] or turn['id']}  ({turn['question']}): {turn['why']}"


def _rows(path: Path, *needed: str) -> Iterator[Row]:
    """Reads the rows of a JSON Lines file, and skips any half row that a killed server has left."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        try:
            row = json.loads(line)
        except ValueError:
            row = None
        if isinstance(row, dict) and row.keys() >= set(needed) and isinstance(row.get("slots", {}), dict):
            yield row
        elif line.strip():
            print_note(f"{path}:{number}: left out, since it is not a recorded row")


def _flows(turns: list[Row], calls: list[Row]) -> dict[str, dict[str, int]]:
    """For each flow: the calls that asked for it, the turns that it took, and the forms that it saved."""
    asked = {(turn["slots"].get(FLOW), turn["speaker"]) for turn in turns if turn.get("state", {}).get("flow") == MENU}
    asked |= {(turn.get("flow"), turn["speaker"]) for turn in turns}
    took, saved = (
        Counter(turn.get("flow") for turn in turns),
        Counter(form["flow"] for call in calls for form in call.get("forms", ())),
    )
    counts = Counter(str(flow) for flow, _ in asked if flow)
    return {flow: {"calls": count, "turns": took[flow], "saved": saved[flow]} for flow, count in sorted(counts.items())}


def _question(turns: list[Row]) -> dict[str, int]:
    return {
        "calls": len({turn["speaker"] for turn in turns}),
        "turns": len(turns),
        "reprompts": sum(bool(turn.get("asked_again")) for turn in turns),
        "silence": sum(turn["status"] == "silence" for turn in turns),
        "no_match": sum(turn["status"] == "rejected" for turn in turns),
    }


def _not_understood(turns: list[Row], most: int) -> list[Row]:
    """Groups the turns that were not understood by meaning, and gives the largest groups' typical wordings."""
    missed = [
        (turn, text) for turn in turns if _is_missed(turn) and (text := turn.get("transcript") or turn.get("text"))
    ]
    missed = [(turn, text) for turn, text in missed[-MOST_GROUPED:] if isinstance(text, str)]
    if not missed:
        return []
    from recognizer.meaning.centres import groups

    return [
        {
            "turns": len(members),
            "questions": list(dict.fromkeys(_asked(missed[n][0]) for n in members)),
            "said": list(dict.fromkeys(missed[n][1] for n in members))[:WORDINGS],
        }
        for members in groups([text for _, text in missed], SAME_MEANING)[:most]
    ]


def _is_missed(turn: Row) -> bool:
    return turn["status"] == "rejected" and not turn.get("secret") and "keys" not in turn


def _asked(turn: Row) -> str:
    return str(turn.get("question") or turn.get("subtask") or "review")


def _forms(turns: list[Row]) -> Iterator[list[Row]]:
    """Cuts a call where one request ends, since a value in the next corrects nothing."""
    form: list[Row] = []
    for turn in turns:
        last = form[-1] if form else turn
        was_saved = last.get("flow") and _asked(last) == "review" and last.get("command") == "yes"
        if form and (was_saved or last.get("flow") != turn.get("flow") or FLOW in last["slots"]):
            yield form
            form = []
        form.append(turn)
    yield form


def _suspects(turns: list[Row]) -> Iterator[tuple[tuple[int, float], Row]]:
    """Ranks the turns whose labels may be wrong: values that the caller later changed, then misses, then doubts."""
    turns = [turn for turn in turns if not any("limit" in why for why in turn.get("confirm", {}).values())]  # wishes
    for number, turn in enumerate(turns):
        if turn.get("secret") or "keys" in turn:
            continue
        later = {slot: value for other in turns[number + 1 :] for slot, value in other["slots"].items()}
        changed = [
            slot for slot, value in turn["slots"].items() if isinstance(value, str) and later.get(slot, value) != value
        ]
        slot, confidence = min(turn.get("confidence", {}).items(), key=lambda pair: pair[1], default=("", 1.0))
        if changed:
            rank, why = (
                0,
                f"{changed[0]} was heard as {turn['slots'][changed[0]]}, and later as {as_text(later[changed[0]])}",
            )
        elif turn["status"] == "rejected":
            rank, why = 1, f'nothing was found in "{turn.get("transcript") or turn.get("text", "")}"'
        elif confidence < DOUBTFUL:
            rank, why = 2, f"{slot} is {as_text(turn['slots'].get(slot, ''))}, with a confidence of {confidence:.2f}"
        else:
            continue
        yield (
            (rank, confidence),
            {"id": turn["id"], "audio": turn.get("audio"), "question": turn.get("question"), "why": why},
        )
