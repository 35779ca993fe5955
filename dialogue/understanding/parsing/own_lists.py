"""What can be said in one call, whose own lists fill the gaps of networks that all calls share."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from dialogue.slots.lists import short_forms
from dialogue.slots.types import grammar_of
from dialogue.task.builtin import Medium
from dialogue.task.model import Slot, Task
from dialogue.understanding.parsing.phrases import Phrases, placeholder, speller
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt
from recognizer.grammar.network import Network
from recognizer.grammar.spliced import SplicedNetwork


def fillings_of(slots: Iterable[Slot], medium: Medium) -> dict[str, Network]:
    """A network of each list's values alone, by its placeholder."""
    fillings = {}
    for slot in slots:
        said, rules = grammar_of(slot, medium)
        short = short_forms(slot, medium, True, {value.lower() for value in slot.values})
        fillings[placeholder(slot.name)] = Network(Grammar(Alt((said, *short)), rules, spell=speller(medium)))
    return fillings


class OwnPhrases(Phrases):
    """`task` has the call's values, and `shared` has gaps for them."""

    def __init__(self, task: Task, shared: Phrases, fillings: Mapping[str, Network]) -> None:
        super().__init__(task, shared.scope, shared.medium)
        self._shared, self._fillings = shared, fillings

    @cached_property
    def network(self) -> SplicedNetwork:
        outer = self._shared.whole_network
        return SplicedNetwork(outer, {gap: each for gap, each in self._fillings.items() if gap in outer.words})
