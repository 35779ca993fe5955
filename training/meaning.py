"""Fits the weights that make a probability of a sentence's nearness to examples, and reports each domain held out."""

import argparse
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import corpora
from dialogue.task.loader import load_task
from dialogue.understanding.rules.examples import Examples
from recognizer.interface.settings import Settings
from recognizer.meaning.centres import WEIGHTS_FILE, Weights, probability
from training.logistic import fit_logistic

RIDGE = 0.5
UNRELATED_WEIGHT = 5.0  # of each such row, since a line hears more unrelated talk than these sets hold
RELATED, RIGHT = ("bias", "cosine"), ("bias", "cosine", "lead", "tightness")  # the evidence of the two models


class Case(NamedTuple):
    domain: str
    category: str  # `in-scope`, `near` or `out-of-task`
    right: bool
    evidence: Mapping[str, float]


def cases_of(name: str, task: str, manifest: Path) -> list[Case]:
    examples, cases = Examples(load_task(task)), []
    for row in corpora.read_rows(manifest):
        best = examples.centres.matches(row["text"], range(len(examples.topics)))[0]
        is_right = examples.topics[best.number].name in row["slots"].values()
        cases.append(Case(name, row["category"], is_right, best.evidence))
    return cases


def fitted(cases: Sequence[Case]) -> Weights:
    def model(names: Sequence[str], right: Sequence[bool], shares: Sequence[float]) -> dict[str, float]:
        evidence = np.array([[case.evidence[name] for name in names] for case in cases])
        return fit_logistic(names, evidence, np.array(right), np.array(shares), RIDGE)

    shares = [{"in-scope": 1.0, "near": 0.0, "out-of-task": UNRELATED_WEIGHT}[case.category] for case in cases]
    return {
        "related": model(RELATED, [case.category == "in-scope" for case in cases], shares),
        "right": model(RIGHT, [case.right for case in cases], [1.0] * len(cases)),
    }


def report(cases: Sequence[Case]) -> None:
    print("| held out | reasons right | of those, sure | unrelated rows rejected | rows with a sure wrong value |")
    for domain in corpora.ROUTES:
        weights, own = fitted([c for c in cases if c.domain != domain]), [c for c in cases if c.domain == domain]
        p, right = np.array([probability(weights, case.evidence) for case in own]), np.array([c.right for c in own])
        kept, sure, category = (
            p >= Settings.reject_below,
            p >= Settings.confirm_below,
            np.array([c.category for c in own]),
        )
        shares = (
            (right & kept)[category == "in-scope"],
            sure[right & kept],
            ~kept[category == "out-of-task"],
            sure & ~right,
        )
        print(f"| {domain} | {' | '.join(f'{each.mean():.1%}' for each in shares)} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.meaning", description=__doc__)
    corpora.add_arguments(parser)
    args = parser.parse_args()
    cases = [
        case for name in corpora.ROUTES for case in cases_of(name, *corpora.prepare(name, args.corpora, args.work))
    ]
    report(cases)
    WEIGHTS_FILE.write_text(json.dumps(fitted(cases), indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
