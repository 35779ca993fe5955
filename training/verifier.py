"""Fits the verifier's statistics for one acoustic model, and reports their calibration with each corpus held out.

`phones` fits each phone's means and deviations on real transcribed speech that no network was trained on. `confidence`
then fits the logistic models on the values that the recognizer proposes for the spoken sets, and for whole calls in
synthetic speech. Those sets are seldom misheard, and seldom leave the right answer out of the grammar; so some are run
again in loud noise, and some with only part of their lists.
"""

import argparse
import hashlib
import json
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks import corpora
from dialogue.evaluation.confidence import Judged, calibration_error
from dialogue.live.voice_files import DEFAULT_VOICE
from recognizer.adaptation.rounds import Recording, adapt
from recognizer.audio.files import read_audio
from recognizer.interface.settings import Settings
from recognizer.lexicon.lexicon import Lexicon
from recognizer.models.loading import load_model
from recognizer.verification.statistics import Statistics, shipped_file, shipped_statistics
from recognizer.verification.verifier import probability
from training.logistic import fit_logistic
from training.proposals import EVERY_OTHER, Calls, Payees, Proposal, Run
from training.spoken_calls import Voice

RIDGE = 2.0  # on the weights of standardized evidence
LEAST_RIDGE = 0.3  # on any weight, so that evidence which is seldom seen does not get a large one
USELESS = {"neural": {"uneven_pace", "squeezed_edges", "proper_name"}}  # by model: it makes held-out figures worse
TRANSCRIBED = ("census", "chatter")
PARTS = {
    "confidence": "heard",
    "with_transcript": "transcribed",
    "words": "written",
    "names": "spotted",
}  # weights, and their evidence

# The acoustic model was trained on flite's voices, so most callers get Piper's, which it has not heard.
OTHER_VOICE = "en_US-kristin-medium"
VOICES = (
    *(Voice(DEFAULT_VOICE), Voice(OTHER_VOICE), Voice(DEFAULT_VOICE, 0.85), Voice("rms")),
    *(Voice(OTHER_VOICE, 0.85), Voice(DEFAULT_VOICE, 1.1), Voice("slt")),
)
Part = Run | Calls | Payees
RUNS: tuple[Part, ...] = (
    Run("passage", 0.5),
    Run("order-6dB", 0.2),
    *(Run(name, 1.0) for name in ("order-talker", "spot", "census", "census-telephone", "words", "accents", "chatter")),
    *(Run(name, 1.0 if name == "names-12dB" else 0.5) for name in corpora.HARDER),
    Run("spot", 0.5, EVERY_OTHER),
    Run("names", 2.0),
    Run("names", 1.0, slice(-10, None)),
    Run("chatter", 0.5, context="dialogue"),
    *(Run(name, 0.5, context="read-back") for name in ("words", "words-3dB", "chatter")),
    *(Calls(name, 1.5, range(35), VOICES) for name in ("Banks_1", "Buses_1", "Restaurants_1")),
    Calls("RideSharing_2", 1.5, range(7), VOICES),
    Payees(1.0, 42, VOICES),
)

Found = Sequence[tuple[Part, Proposal]]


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


def kept_file(run: Part, model: str, work: Path) -> Path:
    key = hashlib.sha256(repr(run._replace(weight=0)).encode()).hexdigest()[:16]
    return work / "verifier" / f"{model}-{key}.json"


def propose(run: Part, model: str, folder: Path, work: Path, resume: bool) -> list[Proposal]:
    if not ((kept := kept_file(run, model, work)).exists() and resume):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.with_suffix(".part").write_text(
            json.dumps(list(run.proposals(Path(model), folder, work))), encoding="utf-8"
        )
        kept.with_suffix(".part").replace(kept)
    return [Proposal(*row) for row in json.loads(kept.read_text(encoding="utf-8"))]


def fit_weights(found: Found, which: str, model: str) -> dict[str, float]:
    if not (found := [(run, p) for run, p in found if getattr(p, which)]):
        return {}
    names = [name for name in getattr(found[0][1], which) if name not in USELESS.get(model, ())]
    names = [name for name in names if (which, name) != ("spotted", "lead")]  # there it is only a bound
    x = np.array([[getattr(p, which)[name] for name in names] for _, p in found])
    y = np.array([p.right for _, p in found])
    share = np.array([run.weight * p.instructive for run, p in found])
    return fit_logistic(names, x, y, share, RIDGE, LEAST_RIDGE)


def fitted(found: Found, model: str) -> Statistics:
    return Statistics(shipped_statistics(model).phones, *(fit_weights(found, which, model) for which in PARTS.values()))


def confidence(proposal: Proposal, statistics: Statistics) -> float:
    """As the recognizer gives it: with the transcript, unless the value is sure without."""
    alone = probability(statistics.confidence, proposal.heard) if proposal.heard else 0.0
    if not statistics.with_transcript or (alone >= Settings.transcribe_below and not proposal.needs_transcript):
        return alone
    return probability(statistics.with_transcript, proposal.transcribed) if proposal.transcribed else 0.0


def report(found: Found, model: str) -> None:
    """Each set is judged by weights that were fitted with none of its recordings, over the values to be returned."""
    sources = dict.fromkeys(run.source for run, _ in found)
    without = {source: fitted([(run, p) for run, p in found if run.source != source], model) for source in sources}
    judged: dict[str, list[Judged]] = {}
    for run, p in found:
        if p.instructive and not p.written and (value := confidence(p, without[run.source])) >= Settings.reject_below:
            for name in run.reported_as:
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
    parser.add_argument("--resume", action="store_true", help="keep what was recognized in the last `confidence`")
    corpora.add_arguments(parser)
    args = parser.parse_args()
    if args.step == "phones":
        return save(fit_phones(args.model, args.corpora, args.work), args.model)
    for name in {run.set for run in RUNS if isinstance(run, Run)}:
        corpora.prepare(name, args.corpora, args.work)
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(propose, run, args.model, args.corpora, args.work, args.resume) for run in RUNS]
        found = [(run, proposal) for run, job in zip(RUNS, jobs, strict=True) for proposal in job.result()]
    report(found, args.model)
    return save(fitted(found, args.model), args.model)


if __name__ == "__main__":
    main()
