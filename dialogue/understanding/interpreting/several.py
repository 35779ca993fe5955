"""Gathers the values of slots that take several, and sorts those of repeated items into their items."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby

from dialogue.slots.numbers import amount
from dialogue.task.model import Item, Slot, SlotValue, Task
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn


def gathered(
    mentions: Sequence[Mention], turn: ParsedTurn, task: Task
) -> Iterator[tuple[str, SlotValue, list[Mention]]]:
    """Each slot with its value, and the mentions that make it up."""
    for slot in task.slots.values():
        if slot.many and not slot.group and (own := _uncorrected([m for m in mentions if m.slot is slot], turn)):
            yield slot.name, list(dict.fromkeys(str(mention.value) for mention in own)), own
    items = _with_totals([mention for mention in mentions if mention.slot and mention.slot.group], turn, task)
    for name in dict.fromkeys(_group(item[0]) for item in items):
        own_items = [_uncorrected(item, turn) for item in items if _group(item[0]) == name]
        yield name, list(map(_item, own_items)), [mention for item in own_items for mention in item]


def _uncorrected(mentions: Sequence[Mention], turn: ParsedTurn) -> list[Mention]:
    """In "ham, no, bacon", the second takes the place of the first."""
    for n, mention in enumerate(mentions):
        earlier = [other for other in mentions[:n] if other.name == mention.name]
        if earlier and _amends(mention, turn) and earlier[-1].value != mention.value:
            earlier[-1].note("corrected", True)
    return [mention for mention in mentions if "corrected" not in mention.reasons]


def _gap(mention: Mention, turn: ParsedTurn) -> range:
    """The tokens since the phrase before its own."""
    ends = (other.phrase.stop for other in turn.values if other.phrase.stop <= mention.phrase.start)
    return range(max(ends, default=0), mention.span.start)


def _amends(mention: Mention, turn: ParsedTurn) -> bool:
    return turn.is_amendment(_gap(mention, turn))


def _with_totals(mentions: Sequence[Mention], turn: ParsedTurn, task: Task) -> list[list[Mention]]:
    """In "two large, one with ham and one with olives", the total is shared out, and each share has what it had."""
    parts: list[list[Mention]] = []
    for _, grouped in groupby(mentions, lambda mention: mention.phrase):
        phrase = list(grouped)
        if not parts or _count_in(phrase, task) or turn.find("one_of_them", _gap(phrase[0], turn)):
            parts.append([])
        parts[-1] += phrase
    for first, head in enumerate(parts):
        if shares := _shares(head, parts[first + 1 :], turn, task):
            common = [mention for mention in head if mention is not _count_in(head, task)]
            before, after = (list(chain(*each)) for each in (parts[:first], parts[first + 1 + len(shares) :]))
            return [*_items(before, turn, task), *(common + each for each in shares), *_with_totals(after, turn, task)]
    return _items(mentions, turn, task)


def _shares(
    head: list[Mention], rest: Sequence[list[Mention]], turn: ParsedTurn, task: Task
) -> Sequence[list[Mention]]:
    """Those that add up to the head's count, follow it with no "and", and say nothing else than it does of any slot."""
    if not (rest and (total := _count_in(head, task))) or turn.find(("both", "amendment"), _gap(rest[0][0], turn)):
        return []
    said = {mention.name for mention in head if mention is not total and not (mention.slot and mention.slot.many)}
    counted = 0.0
    for number, part in enumerate(rest, 1):
        if any(mention.name in said or _group(mention) != _group(total) for mention in part):
            break
        counted += float(str(count.value)) if (count := _count_in(part, task)) else 1
        if counted == float(str(total.value)) and number > 1:
            return rest[:number]
    return []


def _count_in(mentions: Sequence[Mention], task: Task) -> Mention | None:
    return next((mention for mention in mentions if mention.name == task.slots[_group(mention)].count), None)


def _items(mentions: Sequence[Mention], turn: ParsedTurn, task: Task) -> list[list[Mention]]:
    """A phrase opens an item with a count, after "and a", or with a second value for a slot that takes one."""
    items: list[list[Mention]] = []
    for _, grouped in groupby(mentions, lambda mention: mention.phrase):
        phrase = list(grouped)
        first, gap = phrase[0], _gap(phrase[0], turn)
        if len(mentions) > 1 and "change" in dict(first.tags):  # "one more large pizza" is no change to a count
            first.settle(str(amount(first.tags)))
        is_bare = len(phrase) == 1 and first.span.stop == first.phrase.stop and first.type == "list"
        opens = bool(turn.find("another", range(gap.start, gap.stop + 1)))
        if items and is_bare and not opens and (other := _slot_of_neighbour(first, items[-1], task)):
            first.name, first.slot = other.name, other  # "a coke, large"
        last = next((item for item in reversed(items) if _group(item[0]) == _group(first)), None)
        singles = {mention.name for mention in phrase if mention.slot and not mention.slot.many}
        repeats = last and (task.slots[_group(first)].count in singles or singles & {each.name for each in last})
        is_extra = (
            is_bare and last and last[-1].slot and last[-1].slot.many and not repeats
        )  # "with ham and a thin crust"
        if opens and singles and is_extra:
            first.note("inferred")
        is_another = singles and (repeats or (opens and not is_extra) or (last and last is not items[-1]))
        if not last or (is_another and not _amends(first, turn)):
            items.append(last := [])
        last += phrase
    if len({_group(item[0]) for item in items}) > 1:
        for item in items:
            if len(item) == 1 and len(_slots_with(item[0], task)) > 1:  # a size alone, which may be of either kind
                item[0].note("inferred")
    return items


def _slot_of_neighbour(mention: Mention, item: Sequence[Mention], task: Task) -> Slot | None:
    """The slot of that item which is still open and could hold the value."""
    filled = {each.name for each in item}
    return next((s for s in _slots_with(mention, task) if s.group == _group(item[0]) and s.name not in filled), None)


def _slots_with(mention: Mention, task: Task) -> list[Slot]:
    return [slot for slot in task.slots.values() if slot.group and mention.value in slot.values]


def _group(mention: Mention) -> str:
    return (mention.slot and mention.slot.group) or ""


def _item(mentions: Sequence[Mention]) -> Item:
    item: Item = {}
    for mention in mentions:
        many = mention.slot and mention.slot.many
        values = list(dict.fromkeys([*item.get(mention.name, []), str(mention.value)]))
        item[mention.name] = values if many else str(mention.value)
    return item
