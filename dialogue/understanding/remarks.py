"""What a turn holds beside values and commands: questions, asides, and answers that are not on offer."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from dialogue.understanding.fills import Mentioned
from dialogue.understanding.line import Line, Spot
from dialogue.understanding.result import Remark
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.stance import ASKING, REFUSING, WELL_HEARD

LONGEST_UNKNOWN = 3  # words of a plain answer


def remarks(line: Line, kept: Sequence[Spot]) -> Iterator[Remark]:
    """`kept` are the fills that count."""
    for clause in line.clauses():
        cues, fills = line.find(ASKING, clause), [spot for spot in kept if spot.phrase.start in clause]
        if any(cue.kind == "fixed_answer" for cue in cues):
            continue
        unused = [cue for cue in cues if not any(cue.first in spot.phrase for spot in fills)]
        asks = unused or (line.is_asked(clause) and line.unexplained(clause))
        if asks and not any(spot.is_value or not unused or spot.phrase.start > unused[0].first for spot in fills):
            if line.find("enquiry", clause) and line.find("query", clause):
                yield "options"
            elif _labels(line, clause) and not line.find("question", clause) and len(line.unexplained(clause)) < 2:
                yield "what-was-it"
            else:
                yield "question"
    if line.find(("aside", "condition"), line.whole) or any(
        not line.in_phrase(c.first) for c in line.find("address", line.whole)
    ):
        yield "aside"
    if line.find("thanks", line.whole) and len(line.unexplained(line.whole)) < 2:
        yield "thanks"
    if line.find("amendment", line.whole):
        yield "amendment"
    if line.find("removal", line.whole):
        yield "removal"
    if line.find("another", line.whole):
        yield "another"
    members = {spot.tokens.start for spot in kept if spot.slot and spot.slot.group and not spot.slot.many}
    if any(cue.end in members for cue in line.find("definite", line.whole)):
        yield "definite"
    if any(cue.end == line.words(line.whole)[-1] + 1 for cue in line.find("goes_on", line.whole)):
        yield "goes-on"


def asked_about(line: Line) -> str | None:
    """The slot in "what toppings do you have?"."""
    clauses = [clause for clause in line.clauses() if line.find("enquiry", clause)]
    return next((label for clause in clauses for label in _labels(line, clause)), None)


def _labels(line: Line, clause: range) -> list[str]:
    return [s.fill.slot.slot for s in line.spots if isinstance(s.fill.slot, Mentioned) and s.phrase.start in clause]


def unknown_answer(line: Line, kept: Sequence[Spot], semantics: TurnSemantics) -> str | None:
    """Words that stand where a value of a list should, as "Toronto" does in "I need it in Toronto"."""
    task, looks_up = semantics.task, semantics.task.looks_up(semantics.context.filled)
    wanted = semantics.asked or semantics.own
    lists = {name for name in wanted if task.slots[name].type == "list" and not task.slots[name].private}
    if not lists or (semantics.context.confirming and not (looks_up or any(task.slots[name].many for name in lists))):
        return None
    runs = [range(run[0], run[-1] + 1) for run in _runs(line.unexplained(line.whole))]
    values = [spot for spot in kept if spot.is_value]
    takes_many = any(task.slots[name].many for name in semantics.own)
    answered = any(spot.slot and spot.slot.name in lists and not spot.slot.many for spot in values)
    for run in reversed(runs):
        clause = line.clause(run.start)
        if len(run) > LONGEST_UNKNOWN or line.sureness(run) < WELL_HEARD or _is_broken_off(run, line):
            continue
        if line.find((*REFUSING, "aside", "condition", "introduction", "fixed_answer", "address"), clause):
            continue
        is_name = all(map(line.is_name, run)) and line.written(run)[0].isupper()
        if looks_up:
            if kept and all(map(line.is_name, run)):
                return line.written(run)
        elif line.find(("question", "query"), clause):
            continue
        elif takes_many and values and all(map(line.is_name, run)):
            return line.written(run)
        elif not answered:
            led_in = bool(line.words(range(clause.start, run.start))) or bool(line.find("place_prefix", run))
            is_plain = len(runs) == 1 and not kept and (len(run) == 1 or led_in or line.written(run).istitle())
            if is_plain or (is_name and led_in):
                return line.written(run)
    return None


def _runs(tokens: Sequence[int]) -> list[list[int]]:
    return [[token for _, token in run] for _, run in groupby(enumerate(tokens), lambda pair: pair[1] - pair[0])]


def _is_broken_off(run: range, line: Line) -> bool:
    """Whether it is a false start of a word that follows: "what fam, what family movies"."""
    start = line.tokens[run[-1]].text.lower()
    return any(token.text.lower().startswith(start) for token in line.tokens[run.stop : run.stop + 4])
