"""Features that must agree (Moore, Pereira and Murveit 1989).

Feature values are atoms, so unifying is choosing: a rule is made anew for each set of features that is asked of it,
without the alternatives that declare other values, and a shared variable becomes one alternative per value. The LR
item sets are then built from these instances, so the network never has an arc for a word that disagrees. A rule that
does not declare a feature agrees with any value of it.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import product
from math import prod

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import EMPTY, VOID, Alt, Expr, Feature, Opt, Repeat, RuleRef, Seq, walk


class Unifier:
    """Instantiates the templates of one grammar."""

    def __init__(self, templates: Iterable[Expr]) -> None:
        self._values: dict[str, set[str]] = {}  # by feature; features that a variable links share one set
        self._featured: set[int] = set()  # ids of the templates that mention a feature
        self._instances = 0
        for template in templates:
            linked: dict[str, str] = {}
            for feature, value in _features(template):
                self._featured.add(id(template))
                self._values.setdefault(feature, set())
                if _is_variable(value):
                    self._link(feature, linked.setdefault(value, feature))
                else:
                    self._values[feature].add(value)

    def instance(self, template: Expr, asked: Mapping[str, str]) -> Expr:
        """The part of a template that agrees with the features asked of it, with no variables or declarations left."""
        return self._ground(template, asked, {}) if id(template) in self._featured else template

    def _link(self, one: str, other: str) -> None:
        kept, merged = self._values[one], self._values[other]
        kept |= merged
        self._values.update({feature: kept for feature, values in self._values.items() if values is merged})

    def _ground(self, part: Expr, asked: Mapping[str, str], bound: Mapping[str, str]) -> Expr:
        if shared := self._shared_variables(part, bound):
            self._count(prod(map(len, shared.values())))
            return Alt(
                tuple(
                    self._ground(part, asked, {**bound, **dict(zip(shared, values, strict=True))})
                    for values in product(*shared.values())
                )
            )
        match part:
            case Feature(name, value):
                value = bound.get(value, value)
                return EMPTY if _is_variable(value) or asked.get(name, value) == value else VOID
            case RuleRef(name, features):
                known = ((feature, bound.get(value, value)) for feature, value in features)
                return RuleRef(name, tuple(pair for pair in known if not _is_variable(pair[1])))
            case Seq(items):
                items = tuple(self._ground(item, asked, bound) for item in items)
                return VOID if VOID in items else Seq(items)
            case Alt(items):
                return Alt(tuple(self._ground(item, asked, bound) for item in items))
            case Opt(item):
                return Opt(self._ground(item, asked, bound))
            case Repeat(item, minimum):
                return Repeat(self._ground(item, asked, bound), minimum)
        return part

    def _shared_variables(self, part: Expr, bound: Mapping[str, str]) -> dict[str, list[str]]:
        """The free variables that tie this part's own items together, each with the values that it may take."""
        if isinstance(part, Seq):
            uses = [{value: feature for feature, value in _features(item)} for item in part.items]
        elif isinstance(part, RuleRef):
            uses = [{value: feature} for feature, value in part.features]
        else:
            return {}
        counts = Counter(value for use in uses for value in use)
        return {
            value: sorted(self._values[feature])
            for use in uses
            for value, feature in use.items()
            if _is_variable(value) and counts[value] > 1 and value not in bound and self._values[feature]
        }

    def _count(self, instances: int) -> None:
        self._instances += instances
        if self._instances > limits.FEATURE_COMBINATIONS:
            raise PhrasewiseError(
                f"the grammar's features combine in more than {limits.FEATURE_COMBINATIONS:,} ways",
                hint="use fewer variables in one template",
            )


def _is_variable(value: str) -> bool:
    return value.startswith("?")


def _features(template: Expr) -> Iterable[tuple[str, str]]:
    for part in walk(template):
        if isinstance(part, Feature):
            yield part.name, part.value
        elif isinstance(part, RuleRef):
            yield from part.features
