"""What `check` finds out about a task that loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from dialogue.designer.clashes import clashes
from dialogue.designer.hook_check import hook_faults
from dialogue.designer.paths import Paths
from dialogue.designer.samples import samples
from dialogue.designer.soundalike import SoundAlike, sound_alikes
from dialogue.live.recordings import check_recordings
from dialogue.manager.script import Script
from dialogue.owner.hooks import Hooks
from dialogue.task.builtin import written_rules
from dialogue.task.flows import MENU_SUBTASK
from dialogue.task.model import FLOW, MENU, Flow, Message, Subtask, Task, owner_of, placeholders
from dialogue.task.node import TaskError
from dialogue.task.views import view_of
from dialogue.task.wordings import unknown_names
from dialogue.understanding.acts import Inform
from dialogue.understanding.context import Context
from dialogue.understanding.rules.examples import Examples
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
    open: bool  # whether the caller may ask for anything here
    hint: str  # the words of its prompt that follow the question
    reads_out: Sequence[str]  # the values that its prompt names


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
            if subtask.open:
                yield "  An open question: the caller may ask for anything."
            if subtask.reads_out:
                yield f"  It reads out: {', '.join(subtask.reads_out)}."
            if subtask.hint:
                yield f"  A hint follows the question: {subtask.hint}"
            yield ""
        yield from _section("Flow", self.flow if any(self.task.conditions) or self.task.has_flows else ())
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


def examine(task: Task, today: date, dictionary: Path | None = None, hooks: Hooks | None = None) -> Report:
    """Builds every subtask's networks, so it raises whatever a dialogue would."""
    Script(task)
    if unknown := list(unknown_names(task)):
        raise TaskError(unknown)
    check_recordings(task)
    understander = Understander(task, dictionary=dictionary)
    subtasks, words = [], set()
    paths = Paths(task)
    warnings = [
        *task.warnings,
        *_unsayable(task),
        *_not_read_back(task),
        *paths.faults(),
        *(hook_faults(task, hooks) if hooks else ()),
        *_shared_requests(task, understander, today),
    ]
    for subtask in task.subtasks.values():
        context = Context(subtask.name, today)
        network = understander.part_for(context).spoken_network(context)
        words.update(analysis.vocabulary(network))
        rules, productions, vocabulary = analysis.size(network)
        perplexity = round(analysis.perplexity(network), 1)
        said = samples(task, subtask, SAMPLES)
        is_open, listed = understander.part_for(context).reading_of(subtask, today)
        subtasks.append(
            SubtaskReport(
                subtask.name,
                subtask.slots,
                vocabulary,
                rules,
                productions,
                perplexity,
                said,
                is_open,
                subtask.hint,
                listed,
            )
        )
        warnings += _failing_example(task, subtask, understander, today)
        warnings += clashes(subtask, understander, today) if subtask.flow != MENU else ()
    warnings += _stray_examples(task, understander.examples)
    lexicon = understander.language(context).lexicon
    guessed = {
        word: [" ".join(phones) for phones in lexicon.pronunciations(word)]
        for word in sorted(words.difference(*map(str.split, written_rules().values())))
        if lexicon.is_guessed(word)
    }
    return Report(task, subtasks, guessed, sound_alikes(task.named.values(), lexicon), warnings, list(paths.lines()))


def draw(task: Task, subtask: str | None, today: date) -> str:
    """The phrase network of a subtask, or of the first, as Graphviz text."""
    context = Context(task.subtask(subtask).name, today)
    return analysis.graphviz(Understander(task).part_for(context).spoken_network(context))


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


def _not_read_back(task: Task) -> Iterator[PhrasewiseError]:
    """A caller cannot agree to a value that the read-back leaves out."""
    for flow in (flow for flow in task.flows.values() if flow.saves and flow.reviews):
        view = view_of(task, flow.name)
        for wording in view.prompts.get("read-back", ()):
            named = set(map(owner_of, placeholders(wording)))
            missing = [slot for slot in view.slots.values() if not (slot.name in named or slot.secret or slot.group)]
            missing = [slot for slot in missing if _is_saved(view, flow, slot.name)]
            if missing and "values" not in named:
                place = task.places.get(f"flows.{flow.name}.prompts.read-back") or task.places.get("prompts.read-back")
                hint = f"add a part such as [, {missing[0].label} {{{missing[0].name}}}]"
                yield PhrasewiseError(
                    f"the read-back leaves out {', '.join(slot.name for slot in missing)}", place, hint
                )


def _is_saved(view: Task, flow: Flow, slot: str) -> bool:
    """Whether the flow itself asks for it in a branch that goes on to a read-back, and no branch depends on it."""
    ends = [
        step.when
        for step in view.steps
        if not (isinstance(step, Subtask) or (isinstance(step, Message) and not step.ends))
    ]
    is_asked = any(subtask.when not in ends and subtask.flow == flow.name for subtask in view.askers[slot])
    return is_asked and not any(slot in when for when in view.conditions)


def _shared_requests(task: Task, understander: Understander, today: date) -> Iterator[PhrasewiseError]:
    """Words that ask for two flows, or for another than their own."""
    menu = Context(MENU_SUBTASK, today)
    if task.has_flows:
        for name, ways in task.slots[FLOW].values.items():
            for way in ways:
                said = understander.text(way, menu).first(Inform)
                others = [str(each) for each in (said.value, *dict(said.rivals)) if each != name] if said else []
                if others and (others[0] > name or (said and said.value != name and not said.rivals)):
                    cause = f"\"{way}\" asks for '{others[0]}' as well as for '{name}'"
                    yield PhrasewiseError(
                        cause, task.places.get(f"flows.{name}"), "reword one, or callers will be asked which"
                    )
                    break


def _failing_example(task: Task, subtask: Subtask, understander: Understander, today: date) -> list[PhrasewiseError]:
    """The system offers the example to callers who are lost, so it had better work."""
    if not subtask.example:
        return []
    heard = understander.text(subtask.example, Context(subtask.name, today, in_dialogue=True))
    if heard.status in ("understood", "partial") or heard.unfinished:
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
