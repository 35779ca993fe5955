"""The templates of a task: parsed, and checked against its rules and slots."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from dialogue.base.suggest import closest, suggest
from dialogue.files import DateColumn
from dialogue.task.builtin import borrowed_rules
from dialogue.task.model import Slot
from dialogue.task.node import Node
from recognizer.grammar.expression import (
    EMPTY,
    Alt,
    Expr,
    Feature,
    Repeat,
    RuleRef,
    Seq,
    SlotRef,
    Tag,
    choice,
    walk,
)
from recognizer.grammar.template import TemplateError, parse_template

EMAIL = r"(?=.{1,254}$)[\w%+'-]+(\.[\w%+'-]+)*@([^\W_]+(-+[^\W_]+)*\.)+[^\W\d_]{2,}"
_VALUE_FORMS = {  # by type: a pattern and an example
    "date": (r"\d{4}-\d\d-\d\d", "2027-03-04"),
    "month": (r"\d{4}-(0[1-9]|1[0-2])", "2028-09"),
    "name": (".+", "Dana Wu"),
    "time": (r"([01]\d|2[0-3]):[0-5]\d", "16:30"),
    "duration": (r"P(?=.*\d)(\d+D)?(T(\d+H)?(\d+M)?)?", "PT1H30M"),
    "number": (r"-?\d{1,9}(\.\d+)?", "7"),
    "money": (r"-?\d{1,15}\.\d\d", "12.50"),
    "code": ("[A-Z0-9 -]+", "KX4217"),
    "text": (".+", "any text"),
    "phone": (r"\+[1-9]\d{6,14}", "+16175550142"),
    "email": (EMAIL, "dana.wu@example.com"),
    "address": (".+", "1420 North Elm Street, Apt 4B"),
    "items": ("(?!)", "a value of one of its slots"),
    "digits": (r"\d+", "02142"),
    "spelling": ("[A-Z]+", "MORGAN"),
    "yes_no": ("yes|no", "yes or no"),
}
_OWN_TAGS = ("prior", "only", "weak")
_WAY_OUT = "give it an alternative that does not lead back to it, as in `list: one | one <list>`"


def parse(node: Node) -> Expr:
    try:
        return parse_template(node.text(required=False))
    except TemplateError as error:
        node.fail(error.cause, error.hint, error.offset)
        return EMPTY


def alternatives(node: Node) -> list[tuple[Node, Expr]]:
    """A rule is one template or a list of them. One with nothing in it is the empty string."""
    return [(item, parse(item)) for item in node.items()] or [(node, EMPTY)]


def check_name(node: Node, what: str) -> None:
    name = node.key.text()
    if not re.fullmatch(r"[\w-]+" if what in ("slot", "flow") else r"[\w.-]+", name):
        mended = re.sub(r"\W+", "_", name).strip("_")
        node.key.fail(f"a {what}'s name may have only letters, digits, _ and -", f"write {mended or 'a word'}")


class Templates:
    """Reads the rules at once, and other templates when asked. `imported` are rules from other grammar formats."""

    def __init__(self, rules: Mapping[str, Node], imported: Mapping[str, Expr], slots: Collection[str]) -> None:
        self._nodes, self._slots = rules, slots
        written = {name: alternatives(node) for name, node in rules.items()}
        self.rules = {**imported, **{name: choice(expr for _, expr in parts) for name, parts in written.items()}}
        self._ending: set[str] = set()  # the rules from which some sentence derives
        _close(self._ending, self.rules, self._ends)
        self._filling: set[str] = set()  # the rules that lead to a slot
        _close(self._filling, self.rules, lambda template: any(map(self._fills, walk(template))))
        self._read: list[Expr] = []
        self._tags: list[tuple[Node, Tag]] = []
        self._slot_references: list[tuple[Node, SlotRef]] = []
        self._features = {name: _declared_features(template) for name, template in self.rules.items()}
        for name, parts in written.items():
            check_name(rules[name], "rule")
            for node, template in parts:
                self._check(node, template)

    def read(self, node: Node, slotless: str | None = None) -> tuple[Expr, ...]:
        """The templates of a list. `slotless` names their kind if they may not fill slots."""
        templates = []
        for item in node.items():
            template = parse(item) if item.text() else EMPTY
            self._check(item, template)
            references = [part for part in walk(template) if isinstance(part, RuleRef | SlotRef)]
            if slotless and (filling := next((part for part in references if self._fills(part)), None)):
                cause = f"{slotless} cannot fill the slot '{self.slots_of([filling])[0]}'"
                item.fail(cause, "move the template to `phrases`", filling.offset)
            if not self._ends(template):
                endless = next(part for part in references if not self._ends(part))
                item.fail(f"the rule <{endless.name}> can never finish", _WAY_OUT, endless.offset)
            templates.append(template)
        self._read += templates
        return tuple(templates)

    def slots_of(self, templates: Iterable[Expr]) -> tuple[str, ...]:
        """The slots that the templates can fill, in written order."""
        parts = (part for part in self._reach(templates) if isinstance(part, SlotRef | Tag))
        names = (part.name if isinstance(part, SlotRef) else part.key for part in parts)
        return tuple(dict.fromkeys(name for name in names if name in self._slots))

    def borrowed(self, name: str) -> Expr:
        """A built-in rule, for its words alone, even where the task has a rule of that name."""
        (_, reference), *needed = borrowed_rules(name).items()
        self.rules |= dict(needed)
        return reference

    def tags(self) -> dict[str, list[str]]:
        """The values of each tag in the templates read so far."""
        tags = defaultdict(list)
        for part in self._reach(self._read):
            if isinstance(part, Tag):
                tags[part.key].append(part.value)
        return tags

    def check_tags(self, slots: Mapping[str, Slot], grammars: Node) -> None:
        """A tag that fills a slot must give a value of that slot. Tags of imported rules are blamed on `grammars`."""
        imported = [(grammars.key, Tag(key, value)) for key, values in self.tags().items() for value in values]
        written = {tag for _, tag in self._tags}
        for node, tag in [*self._tags, *(pair for pair in imported if pair[1] not in written)]:
            slot, cause = slots.get(tag.key), f"'{tag.value}' is not a value of the slot '{tag.key}'"
            if tag.key == "prior" and not _is_log_probability(tag.value):
                node.fail("a prior is a number of 0 or below", "write {prior=-3} for a rare phrase", tag.offset)
            elif tag.key == "only" and tag.value != "typed":
                node.fail(f"there is no tag {{only={tag.value}}}", "write {only=typed}", tag.offset)
            elif slot and slot.values and tag.value not in slot.values:
                node.fail(cause, suggest(tag.value, slot.values, "add it to the slot's values"), tag.offset)
            elif slot and (hint := value_fault(tag.value, slot)):
                node.fail(cause, hint, tag.offset)
        for node, reference in self._slot_references:
            if slots[reference.name].type == "items":
                hint = f"use the slots of each item: {', '.join(slots[reference.name].each)}"
                node.fail(f"{{{reference.name}}} has no words of its own", hint, reference.offset)

    def warn_of_unused(self, slots: Mapping[str, Node], root: Node, has_lookup: bool) -> None:
        """Once all templates have been read. An included file may well have rules to spare."""
        used = {part.name for part in self._reach(self._read) if isinstance(part, RuleRef)}
        for name, node in self._nodes.items():
            if name not in self._ending:
                node.key.warn(f"the rule <{name}> can never finish", _WAY_OUT)
            elif name not in used and node.source is root.source:
                node.key.warn(f"the rule <{name}> is never used", "use it, or remove it")
        for node, tag in self._tags:
            if tag.key not in (*slots, *_OWN_TAGS) and (meant := closest(tag.key, slots)) and not has_lookup:
                node.warn(f"the tag {{{tag.key}={tag.value}}} fills no slot", f"did you mean {{{meant}={tag.value}}}?")
        filled = self.slots_of(self._read)
        for name, node in slots.items():
            if name not in filled:
                node.key.warn(f"nothing fills the slot '{name}'", f"add {{{name}}} to a phrase")

    def _fills(self, part: Expr) -> bool:
        if isinstance(part, SlotRef):
            return part.name in self._slots
        return isinstance(part, RuleRef) and part.name in self._filling

    def _ends(self, part: Expr) -> bool:
        """An unknown rule counts as ending, since it is a fault already."""
        match part:
            case RuleRef(name):
                return name in self._ending or name not in self.rules
            case Seq(items):
                return all(map(self._ends, items))
            case Alt(items):
                return not items or any(map(self._ends, items))
            case Repeat(item, minimum):
                return minimum == 0 or self._ends(item)
        return True

    def _reach(self, templates: Iterable[Expr]) -> Iterator[Expr]:
        """Every part of the templates, and of each rule where it is first referred to."""
        seen: set[str] = set()
        pending = [walk(Seq(tuple(templates)))]
        while pending:
            part = next(pending[-1], None)
            if part is None:
                pending.pop()
                continue
            yield part
            if isinstance(part, RuleRef) and part.name in self.rules and part.name not in seen:
                seen.add(part.name)
                pending.append(walk(self.rules[part.name]))

    def _check(self, node: Node, template: Expr) -> None:
        self._borrow(template)
        for part in walk(template):
            if isinstance(part, RuleRef) and part.name not in self.rules:
                hint = self._meant(part.name, "<{}>", "define it under `rules`")
                node.fail(f"there is no rule <{part.name}>", hint, part.offset)
            elif isinstance(part, RuleRef):
                self._check_features(node, part)
            elif isinstance(part, SlotRef) and part.name not in self._slots:
                hint = self._meant(part.name, "{{{}}}", "define it under `slots`")
                node.fail(f"there is no slot {{{part.name}}}", hint, part.offset)
            elif isinstance(part, SlotRef):
                self._slot_references.append((node, part))
            elif isinstance(part, Tag):
                self._tags.append((node, part))

    def _borrow(self, template: Expr) -> None:
        """Takes in the built-in rules that a template names, where the task has none of that name."""
        for part in walk(template):
            if isinstance(part, RuleRef) and part.name not in self.rules:
                borrowed = borrowed_rules(part.name)
                self.rules |= borrowed
                self._ending.update(borrowed)
                self._features |= {name: {} for name in borrowed}

    def _meant(self, name: str, written: str, otherwise: str) -> str:
        """The nearest rule or slot; of two with one name, the kind that was written."""
        match = closest(name, [*self.rules, *self._slots])
        if match is None:
            return otherwise
        if (match in self.rules) != (match in self._slots):
            written = "<{}>" if match in self.rules else "{{{}}}"
        return f"did you mean {written.format(match)}?"

    def _check_features(self, node: Node, reference: RuleRef) -> None:
        """A rule agrees with any value of a feature that it does not declare, so a slip would otherwise go unseen."""
        for feature, value in reference.features:
            declared = self._features[reference.name]
            values = declared.get(feature)
            if values is None:
                hint = suggest(feature, declared, f"put <{feature}={value}> in its alternatives")
                node.fail(f"the rule <{reference.name}> declares no feature '{feature}'", hint, reference.offset)
            elif value not in values and not any(other.startswith("?") for other in (value, *values)):
                cause = f"the rule <{reference.name}> never has {feature}={value}"
                node.fail(cause, suggest(value, values), reference.offset)


def _declared_features(template: Expr) -> dict[str, dict[str, None]]:
    features: dict[str, dict[str, None]] = {}
    for part in walk(template):
        if isinstance(part, Feature):
            features.setdefault(part.name, {})[part.value] = None
    return features


def value_fault(text: str, slot: Slot) -> str | None:
    """A hint, if the text is not written as the values of a built-in type are."""
    if slot.type == "list":
        return None
    pattern, example = _VALUE_FORMS[slot.type]
    fits = re.fullmatch(pattern, text) and (slot.type != "date" or DateColumn([]).iso(text) == text)
    return None if fits and (slot.type != "number" or slot.decimals or "." not in text) else f"write it like {example}"


def _is_log_probability(text: str) -> bool:
    try:
        return -math.inf < float(text) <= 0
    except ValueError:
        return False


def _users(rules: Mapping[str, Expr]) -> dict[str, set[str]]:
    """For each rule, those that refer to it."""
    users = defaultdict(set)
    for name, template in rules.items():
        for part in walk(template):
            if isinstance(part, RuleRef):
                users[part.name].add(name)
    return users


def _close(found: set[str], rules: Mapping[str, Expr], holds: Callable[[Expr], bool]) -> None:
    """Add to `found` each rule for which `holds`, which may in turn depend on what has been found."""
    users, pending = _users(rules), set(rules)
    while pending:
        name = pending.pop()
        if holds(rules[name]):
            found.add(name)
            pending |= users[name] - found
