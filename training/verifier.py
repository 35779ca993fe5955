"""Fits recognizer/verification/statistics.json on speech, and reports its calibration cross-validated by corpus.

`phones` fits each phone's means and deviations on real transcribed speech: the census corpus, and the Asterisk prompts
for the phones that it lacks. `confidence` then fits the logistic model on the values that the recognizer proposes for
the spoken sets. Since those sets seldom leave the right answer out of the grammar, some are run again with only part of
their lists.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
from recognizer.adaptation.estimation import Recording, adapt

from benchmarks import asterisk, corpora
from dialogue.evaluation.confidence import Judged, calibration_error
from dialogue.evaluation.manifest import read_manifest
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.audio.files import read_audio
from recognizer.interface.settings import Settings
from recognizer.lexicon.lexicon import Lexicon
from recognizer.models.loading import load_model
from recognizer.verification.statistics import SHIPPED, Statistics, shipped_statistics
from recognizer.verification.verifier import probability

RIDGE = 1.0  # on the weights of standardized evidence
WORDS = "asterisk-words"


class Run(NamedTuple):
    set: str
    weight: float  # of each of its values in the fit
    kept: slice | None = None  # the part of each list that is left

    @property
    def source(self) -> str:
        return "asterisk" if self.set == WORDS else corpora.SETS[self.set].source


# The five copies of the orders together weigh as much as `spot`, which has the same recordings.
RUNS = (
    *(Run(name, 0.4) for name in corpora.SETS if name.startswith("order")),
    Run("spot", 2.0),
    *(Run(name, 1.0) for name in ("census", "census-telephone", "rental-spoken", "cinema-spoken")),
    *(Run(name, 0.3, slice(1, None, 2)) for name in ("spot", "cinema-spoken")),
    Run(WORDS, 0.4),
    *(Run(WORDS, 0.4, slice(first, None, step)) for first, step in ((0, 2), (1, 2), (3, 12), (8, 12))),
)


class Proposal(NamedTuple):
    run: Run
    right: bool
    instructive: bool  # false where the label, or the shortened list, makes a value wrong that was really said
    evidence: dict[str, float]


def transcribed(folder: Path, work: Path) -> Iterator[Recording]:
    task, manifest = corpora.prepare("census", folder, work)
    census = {s.audio: s.text for s in read_manifest(manifest, load_task(task), date.today()) if s.audio}
    for audio, text in (census | asterisk.recordings(work, r"[A-Za-z ,.'?]{8,200}")).items():
        yield Recording(audio.name, read_audio(audio), text)


def fit_phones(folder: Path, work: Path) -> Statistics:
    unfitted = shipped_statistics()._replace(phones={})
    fitted = adapt(load_model(None).model, unfitted, Lexicon(), lambda: transcribed(folder, work), rounds=0)
    print(f"{len(fitted.statistics.phones)} phones from {fitted.speech_frames} frames; {len(fitted.unfit)} unfit")
    return fitted.statistics


def propose(run: Run, task_name: str, manifest: Path) -> list[Proposal]:
    """Every whole value in the best sentence of each recording, before sentence verification."""
    task = load_task(task_name)
    samples, reader = read_manifest(manifest, task, date.today()), Understander(task)
    for slot in task.slots.values():
        if run.kept and slot.values:
            task = task.with_values(slot.name, list(slot.values)[run.kept])
    understander, found = Understander(task), []
    for sample in samples:
        assert sample.audio
        context = Context(sample.subtask, sample.today)
        result = understander.audio(read_audio(sample.audio), context, replace(task.settings, reject_below=0, n_best=1))
        mislabelled = run.source == "synthetic" and reader.text(sample.text, context).slots != sample.slots
        for heard in result.recognition.hypotheses[0].heard if result.slots and result.recognition else ():
            if value := result.slots.get(heard.fill.slot):
                label = sample.slots.get(heard.fill.slot, "")
                part_of_it = bool(run.kept) and value != label and value.lower() in label.lower()
                found.append(Proposal(run, value == label, not (mislabelled or part_of_it), dict(heard.evidence)))
    return found


def fit_confidence(proposals: Sequence[Proposal]) -> dict[str, float]:
    """Logistic regression by Newton's method."""
    names = list(proposals[0].evidence)
    x = np.array([[p.evidence[name] for name in names] for p in proposals])
    y = np.array([p.right for p in proposals])
    share = np.array([p.run.weight * p.instructive for p in proposals])
    ridge, weights = np.diag(RIDGE * x.var(axis=0) + 1e-6), np.zeros(len(names))
    for _ in range(30):
        p = 0.5 + 0.5 * np.tanh(x @ weights / 2)
        weights += np.linalg.solve(x.T * (share * p * (1 - p)) @ x + ridge, x.T @ (share * (y - p)) - ridge @ weights)
    return dict(zip(names, weights.round(4).tolist(), strict=True))


def report(proposals: Sequence[Proposal]) -> None:
    """Each source is judged by weights fitted on the others, over the values that would be returned."""
    settings = Settings()
    judged: dict[str, list[Judged]] = {}
    for source in dict.fromkeys(p.run.source for p in proposals):
        weights = fit_confidence([p for p in proposals if p.run.source != source])
        judged[source] = [
            Judged(confidence, p.right)
            for p in proposals
            if p.run.source == source and not p.run.kept
            if (confidence := probability(weights, p.evidence)) >= settings.reject_below
        ]
    judged["all"] = [value for values in judged.values() for value in values]
    for source, values in judged.items():
        sure = [right for confidence, right in values if confidence >= settings.confirm_below]
        print(
            f"held out {source:10} {len(values):5} values, calibration error {calibration_error(values):.3f}; "
            f"{len(sure) / len(values):.1%} need no confirmation, and {1 - np.mean(sure):.2%} of those are wrong"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=("phones", "confidence"))
    corpora.add_arguments(parser)
    args = parser.parse_args()
    if args.step == "phones":
        statistics = fit_phones(args.corpora, args.work)
    else:
        sets = {run.set: corpora.prepare(run.set, args.corpora, args.work) for run in RUNS if run.set != WORDS}
        sets[WORDS] = asterisk.words(args.work)
        with ProcessPoolExecutor() as pool:
            jobs = [pool.submit(propose, run, *sets[run.set]) for run in RUNS]
            proposals = [proposal for job in jobs for proposal in job.result()]
        report(proposals)
        statistics = shipped_statistics()._replace(confidence=fit_confidence(proposals))
    phones = ",\n".join(f'"{phone}": {json.dumps(row._asdict())}' for phone, row in sorted(statistics.phones.items()))
    confidence = json.dumps(statistics.confidence, indent=0)
    SHIPPED.write_text(f'{{"confidence": {confidence},\n"phones": {{\n{phones}\n}}}}\n', encoding="utf-8")


if __name__ == "__main__":
    main()
