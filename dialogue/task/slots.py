"""The `slots` section, and the files that lists come from."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import cast

from dialogue.base.suggest import suggest
from dialogue.files import Table, clean, column_name, read_text
from dialogue.task import limits
from dialogue.task.examples import read_value_examples
from dialogue.task.model import Slot, SlotType, Values, placeholders, tidy_values
from dialogue.task.node import Node
from dialogue.task.records import table_records
from dialogue.task.templates import Templates, check_name
from dialogue.task.units import Unit, unit_named
from recognizer.base.errors import PhrasewiseError

KEYS_OF_TYPE = {
    "list": ("values", "values_file", "column", "alias_column", "many", "private", "min", "examples", "fields", "show"),
    "number": ("min", "max", "decimals", "unit"),
    "money": ("min", "max"),
    "date": ("prefer", "min", "max", "weekdays", "closed"),
    "month": ("prefer", "min", "max"),
    "time": ("hours", "step"),
    "duration": ("min", "max"),
    "digits": ("length",),
    "code": ("pattern", "length"),
    "spelling": ("length",),
    "name": (),
    "text": (),
    "phone": (),
    "email": (),
    "address": ("streets", "streets_file"),
    "yes_no": (),
    "items": ("each", "count"),
}
_KEYS_OF_ALL = ("type", "label", "secret", "same_as", "keep")
KEYS = tuple(dict.fromkeys((*_KEYS_OF_ALL, *(key for keys in KEYS_OF_TYPE.values() for key in keys))))
FIELD_KEYS = tuple(key for key in KEYS if key not in ("secret", "same_as", "keep", "each", "count", "examples"))
MOST_DECIMALS = 6
MOST_STREETS = 20_000
_NOT_IN_ITEMS = ("items", "text", "name", "phone", "email", "address")

_Entry = tuple[str, list[str]]  # a value, and further ways to say it


def read_slots(nodes: dict[str, Node], templates: Templates) -> dict[str, Slot]:
    for node in nodes.values():
        if node.value and not isinstance(node.value, dict):
            meant = "{values: [...]}" if isinstance(node.value, list) else f"{{type: {node.text()}}}"
            node.fail("a slot needs keys, such as `values` or `type`", f"write {node.key.text()}: {meant}")
    fields = {name: node.fields(KEYS) for name, node in nodes.items()}
    slots = {name: _slot(name, node, fields[name]) for name, node in nodes.items()}
    for name, slot in slots.items():
        same_as = {}
        for other, ways in fields[name]["same_as"].entries().items():
            alike = [known.name for known in slots.values() if known.type == slot.type and known.name != name]
            if other in slots and other not in alike:
                ways.key.fail(f"'{other}' is not another {slot.type} slot", "name another slot of the same type")
            elif ways.key.choice(alike, "slot"):
                same_as[other] = templates.read(ways, slotless="a `same_as` phrase")
                if not all(map(_is_plain, (slot, slots[other]))):
                    ways.key.fail("`same_as` is for slots with one value that is no secret", "remove it")
        slots[name] = replace(slot, same_as=same_as)
    for name in [name for name, slot in slots.items() if slot.type == "items"]:
        _group(slots, name, nodes[name], fields[name])
    return slots


def read_facts(nodes: dict[str, Node]) -> dict[str, Slot]:
    return {name: _described(name, node) for name, node in nodes.items()}


def _described(name: str, node: Node) -> Slot:
    """A fact or a field. With no type and no values, it may be any text."""
    check_name(node, "slot")
    fields = dict.fromkeys(KEYS, replace(node.key, value=None)) | node.fields(FIELD_KEYS)
    private, fields["private"] = fields["private"].flag(), fields["secret"]
    if fields["type"].value == "items" or ("." in name and (fields["fields"] or fields["many"])):
        node.key.fail(f"'{name}' cannot have parts of its own", "give it a plain type, such as `money` or `text`")
    label = fields["label"].text() or node.key.text().replace("_", " ")
    return replace(_slot(name, node, fields, needs_values=False), label=label, private=private)


def _with_records(slot: Slot, fields: dict[str, Node]) -> Slot:
    parts = {key: _described(f"{slot.name}.{key}", node) for key, node in fields["fields"].entries().items()}
    if not parts:
        fields["fields"].key.fail("no field is named here", "write each like a slot: `day: {type: date}`")
    for key in ("values", "alias_column", "many", "examples", "secret", "same_as"):
        if fields[key]:
            fields[key].key.fail(f"a slot with `fields` has no `{key}`", "its records come from `choices` or a table")
    public = [key for key, part in parts.items() if not part.private]
    for name in (name for name in placeholders(fields["show"].text()) if name not in public):
        fields["show"].fail(f"{{{name}}} is no field that may be said", suggest(name, public))
    slot = replace(slot, fields=parts, show=fields["show"].text() or ", ".join(f"{{{key}}}" for key in public))
    if path := fields["values_file"].file():
        with fields["values_file"].catching():
            table = fields["column"].source.table(path, [fields["column"].text() or "id", *parts])
            ids = find_column(table, fields["column"].text() or "id", fields["column"])
            columns = {key: find_column(table, key, node.key) for key, node in fields["fields"].entries().items()}
            return replace(slot, records=table_records(table, ids, columns, slot))
    return slot


def _is_plain(slot: Slot) -> bool:
    return not (slot.many or slot.secret or slot.type == "items")


def _slot(name: str, node: Node, fields: dict[str, Node], needs_values: bool = True) -> Slot:
    usual = "items" if fields["each"] else "list"
    kind = fields["type"].choice(KEYS_OF_TYPE, "type") if fields["type"] else usual
    slot = Slot(name, fields["label"].text() or name.replace("_", " "), secret=fields["secret"].flag())
    if kind is None or (node.value and not isinstance(node.value, dict)):
        return slot
    allowed = {*KEYS_OF_TYPE[kind]} - ({"min"} if kind == "list" and not fields["many"] else set())
    for other, keys in KEYS_OF_TYPE.items():
        for key in keys:
            if fields[key] and key not in allowed and not (other == "list" and key == "min"):
                fields[key].key.fail(f"a {kind} slot has no `{key}`", f"remove it, or write `type: {other}`")
                return slot
    slot = replace(slot, type=cast(SlotType, kind), keep=fields["keep"].flag())
    if slot.keep and slot.secret:
        fields["keep"].key.fail("a secret cannot be kept", "ask for it in a flow of its own, which the others `need`")
    if fields["fields"]:
        return _with_records(replace(slot, private=fields["private"].flag()), fields)
    if fields["show"]:
        fields["show"].key.fail("`show` words a record", "add `fields`, or remove it")
    if kind == "address":
        slot = replace(slot, streets=_streets(fields["streets"], fields["streets_file"]))
    if kind in ("date", "month"):
        return replace(
            slot,
            prefer="past" if fields["prefer"].choice(("future", "past"), "preference") == "past" else "future",
            first_day=limits.day_limit(fields["min"]),
            last_day=limits.day_limit(fields["max"]),
            weekdays=limits.weekdays(fields["weekdays"]),
            closed=limits.closed_days(fields["closed"]),
        )
    decimals = fields["decimals"].integer(0, MOST_DECIMALS) or 0
    bound = (
        limits.minutes if kind == "duration" else limits.amount if decimals or kind == "money" else limits.whole_number
    )
    least, most = bound(fields["min"]), bound(fields["max"])
    if least is not None and most is not None and least > most:
        fields["max"].fail(f"max ({fields['max'].text()}) is below min ({fields['min'].text()})", "swap them")
    if fields["pattern"] and fields["length"]:
        fields["length"].key.fail("the pattern gives the length already", "remove `length`")
    has_values = needs_values or fields["values"] or fields["values_file"]
    values = _values(slot, node, fields) if kind == "list" and has_values else {}
    return replace(
        slot,
        values=values,
        examples=read_value_examples(fields["examples"], values),
        many=fields["many"].flag(),
        private=fields["private"].flag() or slot.secret,
        hours=limits.hours(fields["hours"]),
        step=fields["step"].integer(1, 12 * 60) or 1,
        min=least,
        max=most,
        decimals=decimals,
        unit=_unit(fields["unit"]),
        length=limits.lengths(fields["length"]),
        pattern=limits.pattern(fields["pattern"]),
    )


def _streets(written: Node, file: Node) -> frozenset[str]:
    faults = len(file.source.faults)
    if isinstance(written.value, str) and "," in written.value:
        written.fail("`streets` needs a list", "write [Elm Street, Oak Road], or start each street's line with `- `")
    names = [item.text() for item in written.items()]
    if path := file.file():
        with file.catching():
            names += _street_lines(path, file)
    streets, given = tidy_values((name, ()) for name in names), file or written
    if given and not streets and len(file.source.faults) == faults:
        given.fail(f"{path or '`streets`'} holds no streets", "name some, or remove this to allow any street")
    if len(streets) > MOST_STREETS:
        given.fail(
            f"there are {len(streets):,} streets; the limit is {MOST_STREETS:,}", "list only those that you serve"
        )
    return frozenset(streets)


def _street_lines(path: Path, file: Node) -> list[str]:
    """A table has its streets in the column `street` or `streets`, unless it has only one column."""
    names, lines = ["street", "streets"], _lines(path)
    if path.suffix.lower() not in (".csv", ".tsv") or not lines:
        return lines
    table = file.source.table(path, names)
    if column := next((name for name in names if name in table.columns), None):
        return [row.cells[column] for row in table.rows]
    if len(table.columns) > 1:
        raise PhrasewiseError(f"{path} has no column 'street'", file.place(), "give that name to the streets' column")
    return lines


def _lines(path: Path) -> list[str]:
    lines = [clean(line.strip().rstrip(",;")) for line in read_text(path).split("\n")]
    return [_unquoted(line) for line in lines if line]


def _unit(node: Node) -> Unit | None:
    if node and not re.fullmatch(r"[^\W\d_]+( [^\W\d_]+)*", node.text()):
        node.fail("a unit is the word for what is counted", "write `unit: night`, `unit: pound` or `unit: person`")
    return unit_named(node.text()) if node else None


def _group(slots: dict[str, Slot], name: str, node: Node, fields: dict[str, Node]) -> None:
    """Ties a slot of repeated items to the slots that each item has."""
    each = fields["each"].choices(slots, "slot")
    count = fields["count"].choice(slots, "slot")
    if count and slots[count].type != "number":
        fields["count"].fail(f"'{count}' is not a number slot", "name a slot with `type: number`")
    if not fields["each"].value:
        node.key.fail(f"the items of '{name}' have no slots", "name them, as in `each: [size, toppings]`")
    each = tuple(dict.fromkeys([*([count] if count else []), *each]))
    for member in (slots[member] for member in each):
        is_special = member.type in _NOT_IN_ITEMS or member.same_as or member.examples or member.fields
        if member.group or is_special or member.secret or slots[name].secret:
            types = ", ".join(f"`{kind}`" for kind in _NOT_IN_ITEMS)
            hint = f"an item's slots are its own, not secret, with no `same_as` or `examples`, and none of {types}"
            fields["each"].fail(f"'{member.name}' cannot be a slot of these items", hint)
        slots[member.name] = replace(member, group=name)
    slots[name] = replace(slots[name], each=each, count=count)


def _values(slot: Slot, node: Node, fields: dict[str, Node]) -> Values:
    faults = len(node.source.faults)
    entries = list(_written_entries(fields["values"]))
    if path := fields["values_file"].file():
        with fields["values_file"].catching():
            entries += _file_entries(path, slot, fields)
    for key in ("column", "alias_column"):
        if fields[key] and not fields["values_file"]:
            fields[key].key.fail(f"`{key}` names a column of `values_file`, which is not given", "add `values_file:`")
    values = tidy_values(entries)
    if not values and len(node.source.faults) == faults:
        if path:
            fields["values_file"].fail(f"{path} holds no values", "put one value on each line")
        else:
            types = ", ".join(kind for kind in KEYS_OF_TYPE if kind != "list")
            node.key.fail(f"the slot '{slot.name}' has no values", f"add `values`, `values_file` or a `type`: {types}")
    return values


def _written_entries(node: Node) -> Iterator[_Entry]:
    if isinstance(node.value, str) and node.value and ("," in node.value or node.line > node.key.line):
        node.fail("`values` needs a list", "write [one, two], or start each value's line with `- `")
    for item in node.items():
        # In a list, `- Alien: Covenant` is a title that lacks quotes, but `- Los Angeles: [L A]` has an alias.
        if isinstance(item.value, dict) and (
            item is node or all(isinstance(ways.value, list) for ways in item.value.values())
        ):
            for ways in item.value.values():
                yield ways.key.text(), [way.text() for way in ways.items()]
        else:
            yield item.text(), []


def _file_entries(path: Path, slot: Slot, fields: dict[str, Node]) -> list[_Entry]:
    file, column, alias_column = fields["values_file"], fields["column"], fields["alias_column"]
    names = [column.text()] if column else [slot.name, slot.label, f"{slot.name}s"]
    if not (column or alias_column):
        lines = _lines(path)
        if path.suffix.lower() not in (".csv", ".tsv"):
            return [(line, []) for line in lines]
        if not lines or (len(column.source.table(path, names).columns) == 1 and not _names_any(lines, names)):
            return [(line, []) for line in lines]
    table = column.source.table(path, [*names, alias_column.text()] if alias_column else names)
    values = next((name for name in map(column_name, names) if name in table.columns), None)
    values = values or find_column(table, names[0], column)
    aliases = column_name(alias_column.text())
    if aliases and aliases not in table.columns:
        alias_column.warn(f"{path} has no column '{aliases}', so it gives no aliases", suggest(aliases, table.columns))
    rows = list(table.rows)
    if table.ends_in_total:
        total = rows.pop()
        if total.cells[values]:
            cause = f"line {total.line} of {path} looks like a sum, so '{total.cells[values]}' is not taken as a value"
            file.warn(cause, "delete that row or, if it is a value, move it up")
    return [(row.cells[values], re.split("[|;]", row.cells.get(aliases, ""))) for row in rows]


def _names_any(lines: list[str], names: list[str]) -> bool:
    return not set(map(column_name, names)).isdisjoint(map(column_name, lines[:5]))


def _unquoted(line: str) -> str:
    """A spreadsheet puts quotes around a value that holds a comma or a quote."""
    return line[1:-1].replace('""', '"') if re.fullmatch('"([^"]|"")+"', line) else line


def find_column(table: Table, name: str, node: Node) -> str:
    """The column that a task names at `node`; if the node is absent, the name is only the default."""
    if column_name(name) in table.columns:
        return column_name(name)
    hint = suggest(name, table.columns) if node else f"add `column:` with one of: {', '.join(table.columns)}"
    raise PhrasewiseError(
        f"{table.path} has no column '{name}' (its header is on line {table.line})", node.place(), hint
    )
