"""What the verifier learns from: the values and words that the recognizer proposes, each judged right or wrong."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from datetime import date
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple

from benchmarks import corpora
from dialogue import Service
from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.records import Sample
from dialogue.task.loader import load_task
from dialogue.task.model import Task
from dialogue.understanding.context import Context
from dialogue.understanding.result import Understanding
from dialogue.understanding.understander import Understander
from dialogue.understanding.words.tokens import typed_tokens
from recognizer.acoustics.utterance import Utterance
from recognizer.audio.files import read_audio
from recognizer.interface.recognition import Heard
from recognizer.lexicon.common import is_common, person_names
from recognizer.lexicon.dictionary import cmudict
from recognizer.lexicon.normalize import spoken_forms
from training.spoken_calls import Voice, spoken, spoken_turns

EVERY_OTHER = slice(1, None, 2)
PAYEE = "recipient_account_name"  # a slot of the bank's service, and its question
PAYEE_TURNS = (
    *((PAYEE, text) for text in ("{}.", "{}, please.", "It's for {}.", "Please send it to {}.", "{} should get it.")),
    *(("amount", text) for text in ("Send forty dollars to {}.", "Give {} two hundred dollars from my savings.")),
)

Evidence = Mapping[str, float]


class Verdict(NamedTuple):
    right: bool
    instructive: bool = True  # false where the label, or the shortened list, makes a value wrong that was really said


class Proposal(NamedTuple):
    """A value of the best sentence, or a word that only the transcript has.

    A value has evidence as it is `heard` without a transcript, and as it is `transcribed`. A word's is `written`, and
    that of a name which was spotted by its letters is `spotted`.
    """

    right: bool
    instructive: bool
    heard: Evidence | None = None
    transcribed: Evidence | None = None
    written: Evidence | None = None
    needs_transcript: bool = False  # whatever its confidence
    spotted: Evidence | None = None


Judge = Callable[[Heard, Understanding], Verdict]


class Run(NamedTuple):
    """One pass over a set of single turns."""

    set: str
    weight: float  # of each of its values in the fit
    kept: slice | None = None  # the part of each list that is left
    context: Literal["alone", "dialogue", "read-back"] = "alone"  # the read-back is that of the `car` task

    @property
    def source(self) -> str:
        return corpora.EVERY_SET[self.set].source

    @property
    def reported_as(self) -> list[str]:
        if self.kept or self.set not in corpora.SETS:
            return []
        name = self.set if self.context == "alone" else f"{self.set}, {self.context}"
        return [name] if self.source == "synthetic" else [name, "all real"]

    def proposals(self, model: Path, folder: Path, work: Path) -> Iterator[Proposal]:
        task_name, manifest = corpora.prepare(self.set, folder, work)
        reader = Understander(load_task(task_name))
        task = load_task("car") if self.context == "read-back" else _shortened(reader.task, self.kept)
        understander = Understander(task, model)
        for sample in read_manifest(manifest, reader.task, date.today()):
            assert sample.audio
            context = Context(sample.subtask, sample.today, in_dialogue=self.context == "dialogue")
            if self.context == "read-back":
                context = Context(None, sample.today, in_dialogue=True, confirming=True)
            utterance, judge = understander.listen(read_audio(sample.audio)), _by_label(self, sample, reader)
            said = _words(sample.text) if self.context == "alone" and not self.kept else set()
            yield from _proposals(understander, utterance, context, judge, said)


class Calls(NamedTuple):
    """Some callers of one service under the corpora's `conversations`, who have the `voices` in turn."""

    source: str
    weight: float
    callers: range
    voices: tuple[Voice, ...]

    @property
    def reported_as(self) -> list[str]:
        return ["whole calls, synthetic"]

    def proposals(self, model: Path, folder: Path, work: Path) -> Iterator[Proposal]:
        """A turn is also heard with its value left off the list, since callers ask for what is not on offer."""
        home = folder / "conversations" / self.source
        service, rows = Service(home / "task.yaml", model), corpora.read_rows(home / "calls.jsonl")
        reader, lacking = service.understander, Understander(_shortened(service.task, EVERY_OTHER), model)
        left_out = _listed(reader.task) - _listed(lacking.task)
        seen = set[tuple[str, Voice, str | None]]()
        for number in self.callers:
            voice = self.voices[number % len(self.voices)]
            for text, utterance, context in spoken_turns(service, rows[number], voice, folder, work):
                if (text, voice, context.subtask) in seen:
                    continue
                seen.add((text, voice, context.subtask))
                parsed = reader.part_for(context).read(typed_tokens(text), context, typed=True).turn
                typed = {(mention.name, str(mention.value)) for mention in parsed.mentions}
                judge = _by_text(text, typed)
                yield from _proposals(reader, utterance, context, judge, _words(text))
                if (gone := typed & left_out) and gone.isdisjoint(context.filled.items()):
                    filled = dict(pair for pair in context.filled.items() if pair not in left_out)
                    found = _proposals(lacking, utterance, replace(context, filled=filled), judge, set())
                    yield from (proposal for proposal in found if not proposal.right)


class Payees(NamedTuple):
    """Rare names, said to the bank's service while it has a random list of a dozen.

    A third are not on the list, and half of those sound much like one that is.
    They are people's names from the census, and words of the restaurants' names that the dictionary lacks.
    """

    weight: float
    lists: int
    voices: tuple[Voice, ...]

    @property
    def source(self) -> str:
        return "payees"

    @property
    def reported_as(self) -> list[str]:
        return ["rare names, synthetic"]

    def proposals(self, model: Path, folder: Path, work: Path) -> Iterator[Proposal]:
        bank, tables = (load_task(str(folder / "conversations" / name)) for name in ("Banks_1", "Restaurants_1"))
        words = {word for name in tables.slots["restaurant_name"].values for word in name.lower().split()}
        foreign = sorted(word for word in words if word.isalpha() and len(word) > 3 and not cmudict().lookup(word))
        people, chance = sorted(name for name in person_names() if not is_common(name)), random.Random(0)
        for number in range(self.lists):
            names = [name.title() for name in (*chance.sample(foreign, 8), *chance.sample(people, 10))]
            chance.shuffle(names)
            listed, others = names[:12], names[12:15]
            others += islice(filter(None, (_sound_alike(name, people, listed) for name in listed)), 3)
            understander = Understander(bank.with_values(PAYEE, listed), model)
            for name in (*listed, *others):
                subtask, sentence = chance.choice(PAYEE_TURNS)
                text, context = sentence.format(name), Context(subtask, date(2019, 3, 1), in_dialogue=True)
                utterance = understander.listen(spoken(text, self.voices[number % len(self.voices)], folder, work))
                found = _proposals(understander, utterance, context, _by_payee(name), set())
                yield from (each for each in found if each.instructive)


def _sound_alike(name: str, people: Sequence[str], listed: Sequence[str]) -> str | None:
    """The unlisted name whose pronunciation is nearest without being the same, as Austin is to Boston."""
    own = set(cmudict().lookup(name.lower()))
    others: dict[Sequence[str], str] = {
        ways[0]: each for each in people if (ways := cmudict().lookup(each)) and own.isdisjoint(ways)
    }
    nearest = (others[phones].title() for way in sorted(own)[:1] for phones in get_close_matches(way, others, 3, 0.6))
    return next((each for each in nearest if each not in listed), None)


def _by_payee(name: str) -> Judge:
    return lambda heard, _: Verdict(str(heard.fill.value) == name, heard.fill.slot == PAYEE)


def _proposals(
    understander: Understander, utterance: Utterance, context: Context, judge: Judge, said: Set[str]
) -> Iterator[Proposal]:
    """The transcript's own words are judged only if the words that were `said` are given."""
    keeping_all = replace(understander.task.settings, reject_below=0, n_best=1)
    trusting = understander.part_for(context).recognize(utterance, context, replace(keeping_all, transcribe_below=0))
    values: dict[tuple[str, str, Verdict], list[Evidence | None]] = {}
    for which, method in enumerate(("detection+sentence", "full")):
        result = understander.utterance(utterance, context, replace(keeping_all, method=method, transcribe_below=2))
        if not (recognition := result.recognition) or recognition.silent or recognition.transcribed != which:
            continue
        for heard in recognition.hypotheses[0].heard:
            key = str(heard.fill.slot), str(heard.fill.value), judge(heard, result)
            values.setdefault(key, [None, None])[which] = heard.evidence
        for word in (word for word in recognition.words if word.evidence and said):
            yield Proposal(word.text.rstrip(".") in said, True, written=word.evidence)
        for name in recognition.spotted:
            yield Proposal(*judge(name, result), spotted=name.evidence)
    for (*_, verdict), (alone, with_transcript) in values.items():
        yield Proposal(*verdict, alone, with_transcript, None, trusting.transcribed)


def _by_label(run: Run, sample: Sample, reader: Understander) -> Judge:
    said, slots = _words(sample.text), reader.task.slots
    is_synthetic = corpora.EVERY_SET[run.set].source == "synthetic"
    is_mislabelled = is_synthetic and reader.text(sample.text, sample.context).slots != sample.slots

    def judge(heard: Heard, result: Understanding) -> Verdict:
        name, value, was_said = str(heard.fill.slot), str(heard.fill.value), _was_said(heard, said)
        if name not in slots or not heard.fill.complete or run.context == "read-back":
            return Verdict(was_said, bool(said))  # whether it is meant is for the understanding to tell
        label = str(sample.slots.get(name, ""))
        right = value == label or (slots[name].type in ("date", "time") and result.slots.get(name) == label)
        is_part = bool(run.kept) and value.lower() in label.lower()
        return Verdict(right, right or not (is_mislabelled or is_part or (was_said and run.context == "dialogue")))

    return judge


def _by_text(text: str, typed: Set[tuple[str, str]]) -> Judge:
    """A value is right if the sentence has it when it is typed, in any role: the roles are settled later.

    Words that were said, but are only a piece of the value, count as wrong only if the turn's result has that piece.
    """
    said = _words(text)

    def judge(heard: Heard, result: Understanding) -> Verdict:
        name, was_said = str(heard.fill.slot), _was_said(heard, said)
        if name.startswith("(") or not heard.fill.complete:  # a voice may put a flaw into figures: "eighteen zero zero"
            return Verdict(was_said or (name, str(heard.fill.value)) in typed, heard.fill.complete)
        right = any(value in str(heard.fill.value).splitlines() for _, value in typed)  # a part may be of several names
        is_used = any(slot == name for slot, _ in typed) and result.slots.get(name) == str(heard.fill.value)
        return Verdict(right, right or not was_said or is_used)

    return judge


def _listed(task: Task) -> set[tuple[str, str]]:
    return {(slot.name, value) for slot in task.slots.values() for value in slot.values}


def _shortened(task: Task, kept: slice | None) -> Task:
    for slot in task.slots.values():
        if kept and len(slot.values) > 1:
            task = task.with_values(slot.name, list(slot.values)[kept])
    return task


def _words(text: str) -> set[str]:
    return {word.rstrip(".") for form in spoken_forms(text) for word in form}


def _was_said(heard: Heard, said: Set[str]) -> bool:
    return all(word.rstrip(".") in said for word in heard.words)
