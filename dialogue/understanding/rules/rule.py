"""What a rule is: a named function that looks at one mention in its turn, and returns evidence against it or None.

A rule changes nothing. Its `Stage` notes the evidence on the mention, with the rule's name, and the policy then decides
what becomes of the mention. A rule may read the evidence of the rules before it. Each rule has an example in
tests/dialogue/understanding/rules.yaml, and `benchmarks.rules` counts what it gains and loses.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from dialogue.slots.value import Value
from dialogue.understanding.acts import Reason
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics


class Evidence(NamedTuple):
    reason: Reason
    certain: bool = False


class Correction(NamedTuple):
    """The mention is a piece of a longer expression, which has this value and, if given, these tokens."""

    value: Value
    span: range | None = None


class Scene:
    """A mention with its surroundings. `before` and `after` are the rest of its clause."""

    def __init__(self, mention: Mention, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        self.mention, self.turn, self.semantics, self.span = mention, turn, semantics, mention.span
        self.before, self.after = turn.before(self.span), turn.after(self.span)
        self.clause = range(self.before.start, self.after.stop)
        self.sentence = turn.sentence(self.span.start)

    @cached_property
    def unknown(self) -> list[int]:
        """The words of its clause that are in no phrase and no cue."""
        return self.turn.unexplained(self.clause)

    @cached_property
    def tags(self) -> dict[str, str]:
        return dict(self.mention.tags)

    @property
    def is_asked_for(self) -> bool:
        return self.mention.name in self.semantics.asked


Rule = Callable[[Scene], Evidence | Correction | None]


class Stage:
    """Rules for the mentions that it is `about`. They run in the order of their definition, a mention at a time."""

    def __init__(self, about: Callable[[Mention], bool]) -> None:
        self._about, self.rules = about, dict[str, Rule]()

    def rule(self, function: Rule) -> Rule:
        """A decorator. The rule's name is the function's, with hyphens."""
        self.rules[function.__name__.replace("_", "-")] = function
        return function

    def apply(self, turn: ParsedTurn, semantics: TurnSemantics) -> None:
        for mention in filter(self._about, turn.mentions):
            scene = Scene(mention, turn, semantics)
            for name, rule in self.rules.items():
                match rule(scene):
                    case Evidence(reason, certain):
                        mention.note(reason, certain, name)
                    case Correction(value, span):
                        mention.span = span or mention.span
                        mention.settle(value, name)
