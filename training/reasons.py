"""Fits how often a value with each reason to confirm was meant all the same: `python -m training.reasons`.

It counts on typed sets, where the words are sure. The pizza orders are for measuring only.
"""

import argparse
import json
from collections import Counter
from datetime import date
from typing import get_args

from benchmarks import corpora
from dialogue.evaluation.manifest import read_manifest
from dialogue.task.loader import load_task
from dialogue.understanding.acts import Inform, Reason
from dialogue.understanding.policy import MEANT_FILE
from dialogue.understanding.understander import Understander

SETS = ("bank", "finder", "restaurant", "suites", "rental-typed", "cinema-typed")
PRIOR_VALUES = 10  # a reason that is seldom seen stays near the share of all
# These have a probability of their own, or always set a value aside, or are for commands.
OTHERS = {"not-heard-well", "near-miss", "rival", "corrected", "answered", "turned-down", "unrelated", "outweighed"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.reasons", description=__doc__)
    corpora.add_arguments(parser)
    args, seen, right = parser.parse_args(), Counter[str](), Counter[str]()
    for name in SETS:
        task_name, manifest = corpora.prepare(name, args.corpora, args.work)
        understander = Understander(task := load_task(task_name))
        for sample in read_manifest(manifest, task, date.today()):
            for act in understander.text(sample.text, sample.context).all(Inform):
                reasons = set(act.doubts) - OTHERS
                seen.update(reasons)
                right.update(reasons if str(sample.slots.get(act.slot)).lower() == str(act.value).lower() else ())
    usual = right.total() / seen.total()
    fitted = [reason for reason in get_args(Reason) if reason not in OTHERS]
    meant = {each: round((right[each] + PRIOR_VALUES * usual) / (seen[each] + PRIOR_VALUES), 2) for each in fitted}
    print(*(f"{each}: {right[each]} of {seen[each]} were meant; {share}" for each, share in meant.items()), sep="\n")
    MEANT_FILE.write_text(json.dumps(meant, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
