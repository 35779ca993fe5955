"""What `check` finds out about a task that loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from dialogue.base.suggest import suggest
from dialogue.designer.clashes import clashes
from dialogue.designer.flow import Flow
from dialogue.designer.samples import samples
from dialogue.designer.soundalike import SoundAlike, sound_alikes
from dialogue.live.recordings import check_recordings
from dialogue.manager.prompts import placeholders
from dialogue.manager.script import Script
from dialogue.task.builtin import written_rules
from dialogue.task.model import Subtask, Task
from dialogue.understanding.context import Context
from dialogue.understanding.examples import Examples
from dialogue.understanding.understander import Understander
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar import analysis
from recognizer.lexicon.normalize import spoken_forms

SAMPLES = 5
MOST_SHOWN = 40  # lines of one kind in the text report


class SubtaskReport(NamedTuple):
    name: str
    slots: Sequence[str]
    words: int
    rules: int
    productions: int
    perplexity: float
    samples: Sequence[str]


@dataclass(frozen=True)
class Report:
    task: Task
    subtasks: Sequence[SubtaskReport]
    guessed: dict[str, list[str]]  # word: its pronunciations
    sound_alikes: Sequence[SoundAlike]
    warnings: Sequence[PhrasewiseError]
    flow: Sequence[str]

    def row(self) -> dict[str, Any]:
        return {
            "ok": True,
            "task": self.task.name,
            "errors": [],
            "warnings": [fault_row(warning) for warning in self.warnings],
            "subtasks": [subtask._asdict() for subtask in self.subtasks],
            "flow": self.flow,
            "guessed": self.guessed,
            "sound_alikes": [pair._asdict() for pair in self.sound_alikes],
        }

    def lines(self) -> Iterator[str]:
        for subtask in self.subtasks:
            yield f"Subtask {subtask.name} fills {', '.join(subtask.slots) or 'no slot'}"
            yield (
                f"  {_count(subtask.words, 'word')}, {_count(subtask.rules, 'rule')}, "
                f"{_count(subtask.productions, 'production')}, perplexity {subtask.perplexity:,.1f}"
            )
            yield from (f'  "{sample}"' for sample in subtask.samples)
            yield ""
        yield from _section("Flow", self.flow if any(self.task.conditions) else ())
        yield from _section(
            "Guessed pronunciations (to change one, copy its line under `pronunciations:`)",
            [
                f"{word}: {ways[0] if len(ways) == 1 else '[' + ', '.join(ways) + ']'}"
                for word, ways in self.guessed.items()
            ],
        )
        yield from _section("Values that sound alike", [_pair(pair) for pair in self.sound_alikes])
        yield from (f"warning: {warning}" for warning in self.warnings)
        counts = f"{_count(len(self.task.slots), 'slot')}, {_count(len(self.subtasks), 'subtask')}"
        yield f"{self.task.name} is OK: {counts}, {_count(len(self.warnings), 'warning')}."


def fault_row(fault: PhrasewiseError) -> dict[str, Any]:
    place = {key: getattr(fault.place, key, None) for key in ("file", "line", "column")}
    return {**place, "message": fault.cause, "hint": fault.hint}


def examine(task: Task, today: date, dictionary: Path | None = None) -> Report:
    """Builds every subtask's networks, so it raises whatever a dialogue would."""
    Script(task)
    check_recordings(task)
    understander = Understander(task, dictionary=dictionary)
    subtasks, words = [], set()
    flow = Flow(task)
    warnings = [
        *task.warnings,
        *_unsayable(task),
        *_unknown_placeholders(task),
        *_not_read_back(task),
        *flow.unreachable(),
    ]
    for subtask in task.subtasks.values():
        context = Context(subtask.name, today)
        language = understander.language(context)
        words.update(analysis.vocabulary(language.phrases))
        rules, productions, vocabulary = analysis.size(language.phrases)
        perplexity = round(analysis.perplexity(language.phrases), 1)
        said = samples(task, subtask, SAMPLES)
        subtasks.append(SubtaskReport(subtask.name, subtask.slots, vocabulary, rules, productions, perplexity, said))
        warnings += _failing_example(task, subtask, understander, today)
        warnings += clashes(subtask, understander, today)
    warnings += _stray_examples(task, understander.examples)
    lexicon = language.lexicon
    guessed = {
        word: [" ".join(phones) for phones in lexicon.pronunciations(word)]
        for word in sorted(words.difference(*map(str.split, written_rules().values())))
        if lexicon.is_guessed(word)
    }
    return Report(task, subtasks, guessed, sound_alikes(task.slots.values(), lexicon), warnings, list(flow.lines()))


def draw(task: Task, subtask: str | None, today: date) -> str:
    """The phrase network of a subtask, or of the first, as Graphviz text."""
    return analysis.graphviz(Understander(task).language(Context(task.subtask(subtask).name, today)).phrases)


def _unsayable(task: Task) -> Iterator[PhrasewiseError]:
    for slot in task.slots.values():
        values = [value for value, aliases in slot.values.items() if not any(map(spoken_forms, (value, *aliases)))]
        if values:
            others = f" and {_count(len(values) - 1, 'other value')}" if len(values) > 1 else ""
            yield PhrasewiseError(
                f"'{values[0]}'{others} of the slot '{slot.name}' cannot be said",
                task.places.get(f"slots.{slot.name}"),
                "give it an alias in English letters",
            )


def _unknown_placeholders(task: Task) -> Iterator[PhrasewiseError]:
    wordings = {
        "greeting": task.greeting,
        "transfer": task.transfer,
        **{f"subtasks.{ending.name}.say": ending.say for ending in task.endings},
        **{f"questions.{name}": answer.say for name, answer in task.questions.items()},
        **{f"subtasks.{name}.prompt": subtask.prompt for name, subtask in task.subtasks.items()},
        **{f"constraints.{number}": constraint.say for number, constraint in enumerate(task.constraints)},
    }
    for key, wording in wordings.items():
        for name in placeholders(wording or ""):
            if name not in task.slots:
                cause = f"there is no slot {{{name}}}, so it will be said as it stands"
                yield PhrasewiseError(cause, task.places.get(key), suggest(name, task.slots))


def _not_read_back(task: Task) -> Iterator[PhrasewiseError]:
    """A caller cannot agree to a value that the read-back leaves out."""
    for wording in task.prompts.get("read-back", ()):
        named = placeholders(wording)
        missing = [slot.name for slot in task.slots.values() if not (slot.name in named or slot.secret or slot.group)]
        missing = [
            name for name in missing if not any(name in when for when in task.conditions) and _is_saved(task, name)
        ]
        if missing and "values" not in named:
            hint = f"add a part such as [, {task.slots[missing[0]].label} {{{missing[0]}}}]"
            yield PhrasewiseError(
                f"the read-back leaves out {', '.join(missing)}", task.places.get("prompts.read-back"), hint
            )


def _is_saved(task: Task, slot: str) -> bool:
    """Whether it is asked for in a branch that goes on to a read-back."""
    other_ends = [*(each.when for each in task.endings), *(each.when for each in task.lookups)]
    return any(subtask.when not in other_ends for subtask in task.askers[slot])


def _failing_example(task: Task, subtask: Subtask, understander: Understander, today: date) -> list[PhrasewiseError]:
    """The system offers the example to callers who are lost, so it had better work."""
    if not subtask.example:
        return []
    heard = understander.text(subtask.example, Context(subtask.name, today, in_dialogue=True))
    if heard.slots or heard.unfinished or heard.tags or heard.command:
        return []
    place = task.places.get(f"subtasks.{subtask.name}.example")
    return [PhrasewiseError("this example fills no slot", place, "use words of the subtask's `phrases`")]


def _stray_examples(task: Task, examples: Examples) -> Iterator[PhrasewiseError]:
    for own, sentence, other in dict.fromkeys(examples.strays()):
        cause = f"the example \"{sentence}\" is closer to '{other.name}' than to its own '{own.name}'"
        hint = f"move it, reword it, or give '{own.name}' more examples like it"
        yield PhrasewiseError(cause, task.places.get(f"examples.{sentence}"), hint)


def _section(title: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield title
        yield from (f"  {line}" for line in lines[:MOST_SHOWN])
        if len(lines) > MOST_SHOWN:
            yield f"  and {len(lines) - MOST_SHOWN:,} more, which --json lists"
        yield ""


def _pair(pair: SoundAlike) -> str:
    first, second = (
        value if value == said else f'{value} (as "{said}")'
        for value, said in ((pair.value, pair.said), (pair.other, pair.other_said))
    )
    return f"{first} / {second}: {'one phone apart' if pair.distance else 'the same sound'}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
