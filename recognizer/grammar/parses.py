"""The meanings of an accepted word string, read off the reductions that the LR parser made along its path."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from recognizer.grammar.productions import CLOSE, START, Body, Mark

MOST_PARSES = 32  # distinct meanings kept for a word string, and for each stretch of it
MOST_STEPS = 100_000  # past this much work on one word string, each further stretch keeps a single meaning

Tags = tuple[tuple[str, str], ...]


class Span(NamedTuple):
    """A slot, said by the words `first` to `end` (exclusive), with the tags inside it in order."""

    slot: str
    first: int
    end: int
    tags: Tags


class Parse(NamedTuple):
    """The slots in spoken order, and the tags that stand outside any slot."""

    spans: tuple[Span, ...]
    tags: Tags


# Marks in order, each with its word position. A tag's position is no part of the meaning, and is left at 0.
_Meaning = tuple[tuple[int, Mark], ...]
# A production matched from its right end: head, body, elements still to match, where it ends, and the meaning so far.
_Match = tuple[int, Body, int, int, _Meaning]


def parses_of_nothing(bodies: Iterable[Body]) -> list[Parse]:
    return _distinct(tuple((0, mark) for mark in body if isinstance(mark, Mark)) for body in bodies)


def trace_back(words: Sequence[str], reduced: Sequence[Mapping[int, Sequence[Body]]]) -> list[Parse]:
    """Every distinct meaning. `reduced[i]` has, by nonterminal, the bodies that were reduced after `words[i]`.

    It works from the accepting reduction back to the first word, so reductions that led nowhere cost nothing.
    """
    agenda: list[_Match] = [(START, body, len(body), len(words), ()) for body in reduced[-1][START]]
    waiting: dict[tuple[int, int], list[_Match]] = {(START, len(words)): []}  # by nonterminal and where it must end
    steps = 0
    for position in range(len(words), -1, -1):
        earlier: list[_Match] = []
        # The meanings met here, by head and end and, for an unfinished match, by its body and what is left of it.
        met: dict[tuple[int, ...], dict[_Meaning, None]] = defaultdict(dict)
        for head, body, left, end, meaning in agenda:
            while left and isinstance(mark := body[left - 1], Mark):
                meaning = ((position if mark.value is None else 0, mark), *meaning)
                left -= 1
            known = met[(head, end, id(body), left) if left else (head, end)]
            if len(known) >= (MOST_PARSES if steps + len(agenda) < MOST_STEPS else 1) or meaning in known:
                continue
            known[meaning] = None
            if not left:
                agenda += [(*user[:4], meaning + user[4]) for user in waiting[head, end]]
            elif position:
                symbol, rest = body[left - 1], (head, body, left - 1, end, meaning)
                if isinstance(symbol, int):
                    if (symbol, position) not in waiting:
                        waiting[symbol, position] = []
                        agenda += [(symbol, b, len(b), position, ()) for b in reduced[position - 1].get(symbol, ())]
                    waiting[symbol, position].append(rest)
                elif symbol == words[position - 1]:
                    earlier.append(rest)
        steps += len(agenda)
        agenda = earlier
    return _distinct(met[START, len(words)])


def _distinct(meanings: Iterable[_Meaning]) -> list[Parse]:
    return list(dict.fromkeys(map(_parse, meanings)))


def _parse(meaning: _Meaning) -> Parse:
    spans = []
    opened: list[tuple[str, int, list[tuple[str, str]]]] = [("", 0, [])]
    for position, mark in meaning:
        if mark.value is not None:
            opened[-1][2].append((mark.key, mark.value))
        elif mark == CLOSE:
            slot, first, tags = opened.pop()
            spans.append(Span(slot, first, position, tuple(tags)))
        else:
            opened.append((mark.key, position, []))
    return Parse(tuple(sorted(spans, key=lambda span: span.first)), tuple(opened[0][2]))
