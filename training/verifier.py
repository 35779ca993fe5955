"""Fits the verifier's statistics for one acoustic model, and reports their calibration with each corpus held out.

`phones` fits each phone's means and deviations on real transcribed speech that no network was trained on. `confidence`
then fits the logistic models on the values that the recognizer proposes for the spoken sets. Those sets are seldom
misheard, and seldom leave the right answer out of the grammar; so some are run again in loud noise, and some with only
part of their lists.
"""

import argparse
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from benchmarks import corpora
from dialogue.evaluation.confidence import Judged, calibration_error
from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.records import Sample
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.adaptation.rounds import Recording, adapt
from recognizer.audio.files import read_audio
from recognizer.interface.settings import Settings
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms
from recognizer.models.loading import load_model
from recognizer.verification.statistics import Statistics, shipped_file, shipped_statistics
from recognizer.verification.verifier import probability
from training.logistic import fit_logistic

RIDGE = 2.0  # on the weights of standardized evidence
LEAST_RIDGE = 0.3  # on any weight, so that evidence which is seldom seen does not get a large one
USELESS = {"neural": {"uneven_pace", "squeezed_edges"}}  # by model: evidence that makes held-out confidence worse
TRANSCRIBED = ("census", "chatter")
PARTS = {"confidence": "heard", "with_transcript": "transcribed", "words": "written"}  # weights, and their evidence

Evidence = Mapping[str, float]


class Run(NamedTuple):
    set: str
    weight: float  # of each of its values in the fit
    kept: slice | None = None  # the part of each list that is left
    context: Literal["alone", "dialogue", "read-back"] = "alone"  # the read-back is that of the `car` task

    @property
    def source(self) -> str:
        return corpora.EVERY_SET[self.set].source


RUNS = (
    Run("passage", 0.5),
    *(Run(name, 0.2) for name in ("order", "order-12dB", "order-6dB", "order-telephone", "order-room", "order-babble")),
    *(Run(name, 1.0) for name in ("order-talker", "spot", "census", "census-telephone", "words", "accents", "chatter")),
    *(Run(name, 0.5) for name in ("rental-spoken", "cinema-spoken", *corpora.HARDER)),
    *(Run(name, 0.5, slice(1, None, 2)) for name in ("spot", "cinema-spoken")),
    Run("names", 2.0),
    Run("chatter", 0.5, context="dialogue"),
    *(Run(name, 0.5, context="read-back") for name in ("words", "words-3dB", "chatter")),
    Run("replies-spoken", 0.25, context="read-back"),
)


class Proposal(NamedTuple):
    """A value of the best sentence, or a word that only the transcript has.

    A value has evidence as it is `heard` without a transcript, and as it is `transcribed`. A word's is `written`.
    """

    run: Run
    right: bool
    instructive: bool  # false where the label, or the shortened list, makes a value wrong that was really said
    heard: Evidence | None = None
    transcribed: Evidence | None = None
    written: Evidence | None = None
    needs_transcript: bool = False  # whatever its confidence


def transcribed(folder: Path, work: Path) -> Iterator[Recording]:
    for name in TRANSCRIBED:
        rows = corpora.read_rows(corpora.prepare(name, folder, work)[1])
        for audio, text in {row["audio"]: row["text"] for row in rows}.items():
            yield Recording(audio, read_audio(audio), text)


def fit_phones(model: str, folder: Path, work: Path) -> Statistics:
    shipped = load_model(Path(model))
    unfitted = shipped._replace(statistics=shipped.statistics._replace(phones={}))
    fitted = adapt(unfitted, Lexicon(), lambda: transcribed(folder, work), rounds=0)
    print(f"{len(fitted.model.statistics.phones)} phones from {fitted.speech_frames} frames; {len(fitted.unfit)} unfit")
    return fitted.model.statistics


def propose(model: str, run: Run, task_name: str, manifest: Path) -> list[Proposal]:
    task = load_task(task_name)
    samples, reader = read_manifest(manifest, task, date.today()), Understander(task)
    for slot in task.slots.values():
        if run.kept and slot.values:
            task = task.with_values(slot.name, list(slot.values)[run.kept])
    understander = Understander(load_task("car") if run.context == "read-back" else task, Path(model))
    found = (proposal for sample in samples for proposal in _proposals(run, sample, understander, reader))
    return [_without(USELESS.get(model, ()), proposal) for proposal in found]


def _without(names: Collection[str], proposal: Proposal) -> Proposal:
    parts = {which: evidence for which in PARTS.values() if (evidence := getattr(proposal, which))}
    kept: dict[str, Any] = {which: {k: v for k, v in each.items() if k not in names} for which, each in parts.items()}
    return proposal._replace(**kept)


def _proposals(run: Run, sample: Sample, understander: Understander, reader: Understander) -> Iterator[Proposal]:
    assert sample.audio
    task, utterance = understander.task, understander.listen(read_audio(sample.audio))
    context = Context(sample.subtask, sample.today, in_dialogue=run.context == "dialogue")
    if run.context == "read-back":
        context = Context(None, sample.today, in_dialogue=True, confirming=True)
    keeping_all = replace(task.settings, reject_below=0, n_best=1)
    trusting = understander.utterance(utterance, context, replace(keeping_all, transcribe_below=0)).recognition
    said = {word.rstrip(".") for form in spoken_forms(sample.text) for word in form}
    is_mislabelled = run.source == "synthetic" and reader.text(sample.text, sample.context).slots != sample.slots
    values: dict[tuple[str, str, bool, bool], list[Evidence | None]] = {}
    for which, method in enumerate(("detection+sentence", "full")):
        result = understander.utterance(utterance, context, replace(keeping_all, method=method, transcribe_below=2))
        if not (recognition := result.recognition) or recognition.silent or recognition.transcribed != which:
            continue
        for heard in recognition.hypotheses[0].heard:
            name, value, label = (
                str(heard.fill.slot),
                str(heard.fill.value),
                str(sample.slots.get(str(heard.fill.slot), "")),
            )
            was_said = said.issuperset(word.rstrip(".") for word in heard.words)
            if name in task.slots and heard.fill.complete and run.context != "read-back":
                right = value == label or (
                    task.slots[name].type in ("date", "time") and result.slots.get(name) == label
                )
                is_part = bool(run.kept) and value.lower() in label.lower()
                instructive = right or not (is_mislabelled or is_part or (was_said and run.context == "dialogue"))
            else:  # whether it is meant is for the understanding to tell
                right, instructive = was_said, bool(said)
            values.setdefault((name, value, right, instructive), [None, None])[which] = heard.evidence
        for word in (
            word for word in recognition.words if word.evidence and said and run.context == "alone" and not run.kept
        ):
            yield Proposal(run, word.text.rstrip(".") in said, True, written=word.evidence)
    for (*_, right, instructive), (alone, with_transcript) in values.items():
        yield Proposal(run, right, instructive, alone, with_transcript, None, bool(trusting and trusting.transcribed))


def fit_weights(proposals: Sequence[Proposal], which: str) -> dict[str, float]:
    if not (proposals := [p for p in proposals if getattr(p, which)]):
        return {}
    names = list(getattr(proposals[0], which))
    x = np.array([[getattr(p, which)[name] for name in names] for p in proposals])
    y = np.array([p.right for p in proposals])
    share = np.array([p.run.weight * p.instructive for p in proposals])
    return fit_logistic(names, x, y, share, RIDGE, LEAST_RIDGE)


def fitted(proposals: Sequence[Proposal], before: Statistics) -> Statistics:
    return Statistics(before.phones, *(fit_weights(proposals, which) for which in PARTS.values()))


def confidence(proposal: Proposal, statistics: Statistics) -> float:
    """As the recognizer gives it: with the transcript, unless the value is sure without."""
    alone = probability(statistics.confidence, proposal.heard) if proposal.heard else 0.0
    if not statistics.with_transcript or (alone >= Settings.transcribe_below and not proposal.needs_transcript):
        return alone
    return probability(statistics.with_transcript, proposal.transcribed) if proposal.transcribed else 0.0


def report(proposals: Sequence[Proposal], before: Statistics) -> None:
    """Each set is judged by weights that were fitted with none of its recordings, over the values to be returned."""
    sources = dict.fromkeys(p.run.source for p in proposals)
    without = {source: fitted([p for p in proposals if p.run.source != source], before) for source in sources}
    judged: dict[str, list[Judged]] = {}
    for p in (p for p in proposals if not (p.run.kept or p.written) and p.run.set in corpora.SETS and p.instructive):
        if (value := confidence(p, without[p.run.source])) >= Settings.reject_below:
            for name in (
                p.run.set if p.run.context == "alone" else f"{p.run.set}, {p.run.context}",
                *(["all real"] if p.run.source != "synthetic" else []),
            ):
                judged.setdefault(name, []).append(Judged(value, p.right))
    print("| held out | values | calibration error | right values that are sure | sure values that are wrong |")
    for name, values in sorted(judged.items(), key=lambda item: item[0] == "all real"):
        sure = [right for value, right in values if value >= Settings.confirm_below]
        share, wrong = sum(sure) / max(sum(right for _, right in values), 1), len(sure) - sum(sure)
        print(f"| {name} | {len(values)} | {calibration_error(values):.3f} | {share:.0%} | {wrong} of {len(sure)} |")


def save(statistics: Statistics, model: str) -> None:
    phones = ",\n".join(f'"{phone}": {json.dumps(row._asdict())}' for phone, row in sorted(statistics.phones.items()))
    weights = "".join(f'"{key}": {json.dumps(getattr(statistics, key), indent=0)},\n' for key in PARTS)
    shipped_file(model).write_text(f'{{{weights}"phones": {{\n{phones}\n}}}}\n', encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.verifier", description=__doc__)
    parser.add_argument("step", choices=("phones", "confidence"))
    parser.add_argument("--model", choices=("neural", "gaussian"), default="neural")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    if args.step == "phones":
        return save(fit_phones(args.model, args.corpora, args.work), args.model)
    sets = {run.set: corpora.prepare(run.set, args.corpora, args.work) for run in RUNS}
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(propose, args.model, run, *sets[run.set]) for run in RUNS]
        proposals = [proposal for job in jobs for proposal in job.result()]
    before = shipped_statistics(args.model)
    report(proposals, before)
    return save(fitted(proposals, before), args.model)


if __name__ == "__main__":
    main()
