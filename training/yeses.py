"""Learns what people's plain yeses and thanks are made of: `python -m training.yeses`.

It counts on the turns of `answers/train.jsonl`. A word that is commoner in them than in turns that give or refuse
something is kept by itself. Any other word is kept only in the pairs that it was seen in.
"""

import argparse
import json
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from benchmarks import corpora
from dialogue.understanding.rules.agreement import EDGE, YESES_FILE, bare

KINDS = {"yes": {"AFFIRM", "AFFIRM_INTENT"}, "thanks": {"THANK_YOU", "GOODBYE"}}  # the only acts of such a turn
FRIENDLY = {"AFFIRM", "AFFIRM_INTENT", "SELECT", "THANK_YOU", "GOODBYE"}  # a turn with none of these is no agreement
FEWEST_TURNS = 2  # that have a word, for it to be kept at all
LEAST_RATIO = 2.0  # of a word's rate in such turns to its rate in the others, for it to count wherever it stands


def words_of(text: str) -> list[str]:
    return [bare(word) for word in re.findall(r"[\w'\u2019]+", text)]


def opening_yeses(rows: Sequence[dict[str, Any]]) -> list[str]:
    """The first sentence of each turn that agrees and then asks for information."""
    split = (re.split(r"(?<=[.!]) ", row["text"]) for row in rows if set(row["acts"]) == {"AFFIRM", "REQUEST"})
    return [first for first, *rest in split if rest and rest[0].endswith("?") and "?" not in first]


def lexicon(plain: Sequence[str], others: Sequence[str]) -> dict[str, str]:
    in_plain, in_others = (Counter(word for text in texts for word in set(words_of(text))) for texts in (plain, others))
    known = {word for word, count in in_plain.items() if count >= FEWEST_TURNS and word.isalpha()}
    words = {word for word in known if in_plain[word] / len(plain) >= LEAST_RATIO * (in_others[word] + 1) / len(others)}
    clauses = [words_of(clause) for text in plain for clause in re.split("[,.!?;]", text)]
    pairs = {
        pair
        for clause in clauses
        for pair in pairwise([EDGE, *clause, EDGE])
        if (known | {EDGE}).issuperset(pair) and not (words | {EDGE}).issuperset(pair)
    }
    print(f"{len(words)} words and {len(pairs)} pairs, from {len(plain)} turns")
    return {"words": " ".join(sorted(words)), "pairs": ",".join(sorted(map(" ".join, pairs)))}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.yeses", description=__doc__)
    corpora.add_arguments(parser)
    rows = corpora.read_rows(parser.parse_args().corpora / "answers" / "train.jsonl")
    others = [row["text"] for row in rows if FRIENDLY.isdisjoint(row["acts"])]
    plain = {kind: [row["text"] for row in rows if acts.issuperset(row["acts"])] for kind, acts in KINDS.items()}
    plain["yes"] += opening_yeses(rows)
    fitted = {kind: lexicon(texts, others) for kind, texts in plain.items()}
    YESES_FILE.write_text(json.dumps(fitted, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
