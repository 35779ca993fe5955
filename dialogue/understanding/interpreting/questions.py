"""What a turn holds beside values and commands: questions, remarks, and answers that are not on offer."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from dialogue.understanding.acts import Act, Ask, Command, Remark, Unlisted
from dialogue.understanding.parsing.cues import ASKING, REFUSING, TOPIC
from dialogue.understanding.parsing.fills import LABEL
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from recognizer.interface.settings import LIKELY

LONGEST_UNLISTED = 3  # words of a plain answer


def questions(turn: ParsedTurn, kept: Sequence[Mention]) -> Iterator[Act]:
    """`kept` are the mentions that were not set aside. A question that asks for one of them is no question."""
    yield from (Ask(cue.tags[TOPIC]) for cue in turn.find("fixed_answer"))
    if not any(mention.example for mention in kept):
        for clause in turn.clauses():
            cues, own = turn.find(ASKING, clause), [mention for mention in kept if mention.phrase.start in clause]
            unused = [cue for cue in cues if not any(cue.span.start in mention.phrase for mention in own)]
            asks = unused or (turn.is_asked(clause.start) and turn.unexplained(clause))
            if not asks or turn.find("fixed_answer", clause):
                continue
            later = [each for each in own if not unused or each.phrase.start > unused[0].span.start]
            if any(not each.reasons.get("question") if each.is_value else each in later for each in own):
                continue
            labels = [str(each.value) for each in turn.mentions if each.name == LABEL and each.phrase.start in clause]
            if turn.find("enquiry", clause) and turn.find("query", clause):
                yield Ask(options=True, slot=next(iter(labels), None))
            elif labels and not kept and not turn.find("question", clause) and len(turn.unexplained(clause)) < 2:
                yield Command("repeat")  # "what was the return date?"
            else:
                yield Ask()


def remarks(turn: ParsedTurn, kept: Sequence[Mention]) -> Iterator[Remark]:
    if turn.find(("aside", "condition")) or any(cue.span.start not in turn.in_phrase for cue in turn.find("address")):
        yield Remark("aside")
    if turn.find("thanks") and len(turn.unexplained(turn.whole)) < 2:
        yield Remark("thanks")
    if any(("remark", "local-time") in mention.tags for mention in kept):
        yield Remark("local-time")


def unlisted(turn: ParsedTurn, kept: Sequence[Mention], semantics: TurnSemantics) -> Iterator[Unlisted]:
    """Words that stand where a value of a list should, as "Toronto" does in "I need it in Toronto"."""
    task, looks_up = semantics.task, semantics.is_query
    lists = {n for n in semantics.asked or semantics.own if task.slots[n].type == "list" and not task.slots[n].private}
    if not lists or (semantics.context.confirming and not (looks_up or any(task.slots[name].many for name in lists))):
        return
    if any(task.slots[name].examples or task.slots[name].templates for name in lists):
        return
    numbered = groupby(enumerate(turn.unexplained(turn.whole)), lambda pair: pair[1] - pair[0])
    runs = [range(run[0][1], run[-1][1] + 1) for run in (list(pairs) for _, pairs in numbered)]
    values = [mention for mention in kept if mention.is_value]
    takes_more = looks_up or any(task.slots[name].many for name in semantics.own)
    answered = any(mention.name in lists and not (mention.slot and mention.slot.many) for mention in values)
    for run in reversed(runs):
        clause, text = turn.clause(run.start), turn.written(run)
        if len(run) > LONGEST_UNLISTED or turn.probability(run) < LIKELY or _is_broken_off(run, turn):
            continue
        governing = (*REFUSING, "aside", "condition", "introduction", "fixed_answer", "address")
        if turn.find(governing if looks_up else (*governing, "question", "query"), clause):
            continue
        is_name = all(map(turn.is_name, run))
        led_in = bool(turn.words(turn.before(run)) or turn.find("place_prefix", run))
        is_plain = len(runs) == 1 and not kept and (len(run) == 1 or led_in or text.istitle())
        stands_alone = not (looks_up or answered) and (is_plain or (is_name and text[0].isupper() and led_in))
        if stands_alone or (takes_more and is_name and (kept if looks_up else values)):
            yield Unlisted(text)
            return


def _is_broken_off(run: range, turn: ParsedTurn) -> bool:
    """Whether it is a false start of a word that follows: "what fam, what family movies"."""
    start = turn.tokens[run[-1]].text.lower()
    return any(token.text.lower().startswith(start) for token in turn.tokens[run.stop : run.stop + 4])
