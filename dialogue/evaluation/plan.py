"""The work of an evaluation on one sample, which is the same in this process, in a worker and on a cluster."""

import hashlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.base.version import VERSION
from dialogue.evaluation.records import (
    IN_GRAMMAR,
    OUT_OF_GRAMMAR,
    OUT_OF_TASK,
    UNCLASSIFIED,
    Outcome,
    Phrase,
    Record,
    Sample,
)
from dialogue.task.model import SlotValue, Task, as_list
from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from recognizer.audio.reader import AudioReader
from recognizer.base.errors import PhrasewiseError
from recognizer.interface.recognition import Verdict
from recognizer.interface.settings import Settings

if TYPE_CHECKING:
    from recognizer.audio.samples import Samples

MOST_PHRASES = 20  # kept of each utterance's candidates


@dataclass(frozen=True)
class Plan:
    """Says how to evaluate. The acoustic model runs once on a recording, and the search once for each of `settings`."""

    task: Task
    settings: tuple[Settings, ...]
    model: Path | None = None
    dictionary: Path | None = None
    reader: AudioReader = field(default_factory=AudioReader)
    explain: bool = False  # keep the phrase candidates of the first settings
    version: str = VERSION

    @cached_property
    def fingerprint(self) -> str:
        """A hash that differs between any two plans that could give different results."""
        files = [file for path in (self.model, self.dictionary) if path for file in (path, *sorted(path.glob("*")))]
        content = hashlib.sha256(repr(self).encode(errors="backslashreplace"))
        for file in filter(Path.is_file, files):
            with file.open("rb") as stream:
                content.update(hashlib.file_digest(stream, "sha256").digest())
        return content.hexdigest()

    def failure(self, sample: Sample, cause: object) -> Record:
        """The record of a sample that could not be recognized."""
        row = Understanding("error").row(sample.id) | {"error": str(cause)}
        outcomes = [Outcome(row=row, n_best=[], cpu_s=0.0, effort={}, said="") for _ in self.settings]
        category = _stated_category(sample) or UNCLASSIFIED
        return Record(category=category, audio_s=0.0, listen_cpu_s=0.0, outcomes=outcomes, phrases=[])


class Evaluator:
    """Carries a plan out, one sample at a time."""

    def __init__(self, plan: Plan) -> None:
        from dialogue.understanding.understander import Understander

        self._plan = plan
        self._understander = Understander(plan.task, plan.model, plan.dictionary)
        self._warm: set[str] = set()

    def evaluate(self, sample: Sample, samples: "Samples | None" = None) -> Record:
        """Recognizes one sample. `samples` is its audio, if that has been read already.

        A fault of the sample gives error rows. A fault of the task or the model is raised: it would fail every row.
        """
        context = sample.context
        if sample.audio and sample.subtask not in self._warm:
            self._understander.warm_up(context)
            self._warm.add(sample.subtask)
        record = self._plan.failure(sample, "")
        try:
            record["category"] = _stated_category(sample) or self._classify(sample.text, context)
            if sample.audio:
                self._hear(sample, sample.audio, samples, context, record)
            else:
                typed = _outcome(sample, self._understander.text(sample.text, context), 0.0)
                record["outcomes"] = [typed] * len(self._plan.settings)
        except PhrasewiseError as error:
            record["outcomes"] = self._plan.failure(sample, error)["outcomes"]
        return record

    def _classify(self, transcript: str, context: Context) -> str:
        """Kawahara et al. 1998, section VI: by the transcript alone, against the rigid sentence grammar."""
        if not (transcript and context.subtask):
            return UNCLASSIFIED
        return IN_GRAMMAR if self._understander.in_grammar(transcript, context) else OUT_OF_GRAMMAR

    def _hear(self, sample: Sample, audio: Path, samples: "Samples | None", context: Context, record: Record) -> None:
        from recognizer.audio.samples import RATE

        started = time.thread_time()
        if samples is None:
            samples = self._plan.reader.read(audio)
        utterance = self._understander.listen(samples)
        record["audio_s"] = len(samples) / RATE
        record["listen_cpu_s"] = time.thread_time() - started
        for number, settings in enumerate(self._plan.settings):
            started = time.thread_time()
            understanding = self._understander.utterance(utterance, context, settings)
            record["outcomes"][number] = _outcome(sample, understanding, time.thread_time() - started)
        if self._plan.explain:  # apart, so that the real-time factor is that of recognition alone
            explained = self._understander.utterance(utterance, context, self._plan.settings[0], explain=True)
            verdicts = _likeliest(explained.recognition.verdicts if explained.recognition else ())
            record["phrases"] = [self._phrase(verdict, sample, context) for verdict in verdicts]

    def _phrase(self, verdict: Verdict, sample: Sample, context: Context) -> Phrase:
        text = " ".join(verdict.words)
        meaning = self._understander.text(text, context).slots
        return Phrase(
            text=text,
            slot=", ".join(dict.fromkeys(str(fill.slot) for fill in verdict.fills)),
            start_s=float(verdict.start_s),
            end_s=float(verdict.end_s),
            measures={name: float(value) for name, value in verdict.measures.items()},
            kept=bool(verdict.kept),
            reason=verdict.reason,
            right=all(_is_among(value, sample.slots.get(slot, "")) for slot, value in meaning.items())
            if meaning
            else None,
        )


def _likeliest(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """The best key-phrase candidates, each wording once, with those that were kept first."""
    distinct: dict[tuple[str, ...], Verdict] = {}
    for verdict in sorted(verdicts, key=lambda verdict: (not verdict.kept, verdict.shortfall)):
        if verdict.fills:
            distinct.setdefault(verdict.words, verdict)
    return list(distinct.values())[:MOST_PHRASES]


def _is_among(value: SlotValue, label: SlotValue) -> bool:
    """Whether a phrase's value is part of the label, which may hold several values or items."""
    if isinstance(value, str) or isinstance(label, str):
        return value == label
    return all(
        each in label
        if isinstance(each, str)
        else any(all(_is_among(v, item.get(k, "")) for k, v in each.items()) for item in as_list(label))
        for each in value
    )


def _stated_category(sample: Sample) -> str:
    return sample.category or ("" if sample.slots else OUT_OF_TASK)


def _outcome(sample: Sample, understanding: Understanding, cpu_s: float) -> Outcome:
    effort = understanding.recognition.effort if sample.audio and understanding.recognition else {}
    return Outcome(
        row=understanding.row(sample.id),
        n_best=[dict(slots) for slots in understanding.n_best or [understanding.slots]],
        cpu_s=cpu_s,
        effort={name: float(value) for name, value in effort.items()},
        said=understanding.said,
    )
