"""Fits recognizer/verification/statistics.json on real speech, and reports its calibration cross-validated by corpus.

`phones` fits each phone's means and deviations on transcribed speech: the census corpus, and Debian's
asterisk-core-sounds-en(-g722) for the phones that it lacks (decoded by ffmpeg). `confidence` then fits the logistic
model on the values that the recognizer proposes for the spoken sets. Since those sets seldom leave the right answer
out of the grammar, some are run once more with every second value taken off their lists.
"""

import argparse
import gzip
import json
import re
import subprocess
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import corpora
from dialogue.evaluation.confidence import Judged, calibration_error
from dialogue.evaluation.manifest import read_manifest
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.adaptation.estimation import Recording, adapt
from recognizer.adaptation.model_file import load_model
from recognizer.audio.files import read_audio
from recognizer.lexicon.lexicon import Lexicon
from recognizer.settings import Settings
from recognizer.verification.statistics import SHIPPED, Statistics, shipped_statistics
from recognizer.verification.verifier import probability

ASTERISK_SOUNDS = Path("/usr/share/asterisk/sounds/en")
ASTERISK_TEXTS = Path("/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz")
HALVED = ("spot", "cinema-spoken")
HALVED_WEIGHT = 0.3  # of each value from a run with halved lists
RIDGE = 1.0  # on the weights of standardized evidence


class Proposal(NamedTuple):
    set: str
    halved: bool
    id: str
    slot: str
    right: bool
    evidence: dict[str, float]


def transcribed(folder: Path) -> Iterator[Recording]:
    task, manifest = corpora.prepare("census", folder, folder)
    for audio, text in {s.audio: s.text for s in read_manifest(manifest, load_task(task), date.today())}.items():
        if audio:
            yield Recording(audio.name, read_audio(audio), text)
    for name, text in re.findall(
        r"(?m)^([\w/-]+): ([A-Za-z ,.'?]{8,200})$", gzip.decompress(ASTERISK_TEXTS.read_bytes()).decode()
    ):
        if (path := ASTERISK_SOUNDS / f"{name}.g722").exists():
            decoded = subprocess.check_output(
                ["ffmpeg", "-v", "error", "-f", "g722", "-i", str(path), "-f", "f32le", "-"]
            )
            yield Recording(name, np.frombuffer(decoded, "<f4"), text)


def fit_phones(folder: Path) -> Statistics:
    unfitted = shipped_statistics()._replace(phones={})
    fitted = adapt(load_model(None).model, unfitted, Lexicon(), lambda: transcribed(folder), rounds=0)
    print(f"{len(fitted.statistics.phones)} phones from {fitted.speech_frames} frames; {len(fitted.unfit)} unfit")
    return fitted.statistics


def propose(name: str, halved: bool, task_name: str, manifest: Path) -> list[Proposal]:
    """Every whole value in the best sentence of each recording, before sentence verification."""
    task = load_task(task_name)
    samples = read_manifest(manifest, task, date.today())
    for slot in task.slots.values():
        if halved and slot.values:
            task = task.with_values(slot.name, list(slot.values)[1::2])
    understander, found = Understander(task), []
    for sample in samples:
        assert sample.audio
        context = Context(sample.subtask, sample.today)
        result = understander.audio(read_audio(sample.audio), context, replace(task.settings, reject_below=0, n_best=1))
        for heard in result.recognition.hypotheses[0].heard if result.slots and result.recognition else ():
            if (slot_name := heard.fill.slot) in result.slots:
                right = result.slots[slot_name] == sample.slots.get(slot_name)
                found.append(Proposal(name, halved, sample.id, slot_name, right, dict(heard.evidence)))
    return found


def fit_confidence(proposals: Sequence[Proposal]) -> dict[str, float]:
    """Logistic regression by Newton's method."""
    names = list(proposals[0].evidence)
    x = np.array([[p.evidence[name] for name in names] for p in proposals])
    y = np.array([p.right for p in proposals])
    share = np.array([HALVED_WEIGHT if p.halved else 1.0 for p in proposals])
    ridge, weights = np.diag(RIDGE * x.var(axis=0) + 1e-6), np.zeros(len(names))
    for _ in range(30):
        p = 0.5 + 0.5 * np.tanh(x @ weights / 2)
        weights += np.linalg.solve(x.T * (share * p * (1 - p)) @ x + ridge, x.T @ (share * (y - p)) - ridge @ weights)
    return dict(zip(names, weights.round(4).tolist(), strict=True))


def report(proposals: Sequence[Proposal]) -> None:
    """Each source is judged by weights fitted on the others, over the values that would be returned."""
    settings = Settings()
    judged: dict[str, list[Judged]] = {}
    for source in dict.fromkeys(corpora.SETS[p.set].source for p in proposals):
        weights = fit_confidence([p for p in proposals if corpora.SETS[p.set].source != source])
        judged[source] = [
            Judged(confidence, p.right)
            for p in proposals
            if corpora.SETS[p.set].source == source and not p.halved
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
        statistics = fit_phones(args.corpora)
    else:
        runs = [(name, False) for name, corpus in corpora.SETS.items() if corpus.source != "text"]
        runs += [(name, True) for name in HALVED]
        with ProcessPoolExecutor() as pool:
            jobs = [pool.submit(propose, *run, *corpora.prepare(run[0], args.corpora, args.work)) for run in runs[::-1]]
            proposals = [proposal for job in jobs for proposal in job.result()]
        (args.work / "proposals.jsonl").write_text("".join(json.dumps(p._asdict()) + "\n" for p in proposals), "utf-8")
        report(proposals)
        statistics = shipped_statistics()._replace(confidence=fit_confidence(proposals))
    phones = ",\n".join(f'"{phone}": {json.dumps(row._asdict())}' for phone, row in sorted(statistics.phones.items()))
    confidence = json.dumps(statistics.confidence, indent=0)
    SHIPPED.write_text(f'{{"confidence": {confidence},\n"phones": {{\n{phones}\n}}}}\n', encoding="utf-8")


if __name__ == "__main__":
    main()
