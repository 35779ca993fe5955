"""Reads a template: `a | b`, `(group)`, `[optional]`, `<rule>`, `{slot}`, `*`, `+`, `"literal"`, tags and features."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.expression import Expr, Feature, Opt, Repeat, RuleRef, SlotRef, Tag, Word, choice, sequence

_TOKEN = re.compile(r'<[^<>]*>|\{[^{}]*\}|"[^"]*"|[^\s()\[\]<>{}|*+"]+|\S')
_NAME = re.compile(r"[^\s=?()\[\]<>{}|*+]+")
_FEATURE = re.compile(rf"({_NAME.pattern})=(\??{_NAME.pattern})")
_CLOSERS = {"(": ")", "[": "]", "<": ">", "{": "}", '"': '"'}
_PUNCTUATION = ",.;:!?-"


class TemplateError(PhrasewiseError):
    """A fault at character `offset` of a template. Whoever knows the file turns that into a place."""

    def __init__(self, cause: str, offset: int, hint: str | None = None) -> None:
        super().__init__(cause, hint=hint)
        self.args = (cause, offset, hint)
        self.offset = offset


class Token(NamedTuple):
    text: str
    offset: int


def parse_template(text: str) -> Expr:
    """The tree of a template. An empty template, group or alternative is the empty string."""
    return _group((Token(match[0], match.start()) for match in _TOKEN.finditer(text)), None, 0)


def _group(tokens: Iterator[Token], opener: Token | None, depth: int) -> Expr:
    """Reads alternatives up to the bracket that closes `opener`, or to the end of the text."""
    if opener and depth > limits.TEMPLATE_DEPTH:
        raise TemplateError(
            f"brackets are nested more than {limits.TEMPLATE_DEPTH} deep", opener.offset, "move a part into a rule"
        )
    alternatives: list[list[Expr]] = [[]]
    for token in tokens:
        items = alternatives[-1]
        if token.text == "|":
            alternatives.append([])
        elif token.text in ("(", "["):
            inner = _group(tokens, token, depth + 1)
            items.append(Opt(inner) if token.text == "[" else inner)
        elif token.text in (")", "]", ">", "}"):
            if opener and _CLOSERS[opener.text] == token.text:
                break
            hint = f"close the '{opener.text}' with '{_CLOSERS[opener.text]}'" if opener else "remove it, or open it"
            raise TemplateError(f"'{token.text}' closes nothing", token.offset, hint)
        elif token.text in ("*", "+"):
            if not items:
                raise TemplateError(
                    f"'{token.text}' has nothing to repeat",
                    token.offset,
                    f"put it after a word or group: (a | b){token.text}",
                )
            items.append(repeated(items.pop(), 1 if token.text == "+" else 0))
        elif token.text.strip(_PUNCTUATION):
            items.append(_atom(token))
    else:
        if opener:
            raise _unclosed(opener)
    return choice(sequence(items) for items in alternatives)


def repeated(item: Expr, minimum: int) -> Repeat:
    """`item*` or `item+`. A run of these signs is one repetition, so that it adds no depth."""
    if isinstance(item, Repeat) and item.minimum <= 1:
        return Repeat(item.item, item.minimum * minimum)
    return Repeat(item, minimum)


def _unclosed(token: Token) -> TemplateError:
    return TemplateError(f"'{token.text}' is never closed", token.offset, f"add '{_CLOSERS[token.text]}'")


def _atom(token: Token) -> Expr:
    if token.text in _CLOSERS:
        raise _unclosed(token)
    inside = token.text[1:-1].strip()
    match token.text[0]:
        case "<":
            return _rule_or_features(inside, token.offset)
        case "{":
            return _slot_or_tag(inside, token.offset)
        case '"':
            return sequence([Word(inside)] if inside else [])
    return Word(token.text)


def _rule_or_features(inside: str, offset: int) -> Expr:
    parts = "=".join(side.strip() for side in inside.split("=")).split()
    name = parts.pop(0) if parts and _NAME.fullmatch(parts[0]) else None
    features = {match[1]: match[2] for match in map(_FEATURE.fullmatch, parts) if match}
    if len(features) < len(parts) or not (name or features):
        raise TemplateError(
            f"cannot read <{inside}>",
            offset,
            "write <rule>, <rule feature=value> or <feature=value>, each feature once",
        )
    if name:
        return RuleRef(name, tuple(sorted(features.items())), offset)
    return sequence(Feature(*feature) for feature in features.items())


def _slot_or_tag(inside: str, offset: int) -> Expr:
    name, is_tag, value = (part.strip() for part in inside.partition("="))
    if not _NAME.fullmatch(name):
        raise TemplateError(f"cannot read {{{inside}}}", offset, "write {slot} or {key=value}; a name has no spaces")
    return Tag(name, value, offset) if is_tag else SlotRef(name, offset)
