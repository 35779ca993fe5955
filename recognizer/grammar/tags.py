"""The semantic tags of JSGF and SRGS that need no script engine: constants, and handing a rule's value on.

drink=tea;    out.drink="tea";    $.drink='tea'    <drink tea>     give the key `drink` a value
out="tea"     "tea"    tea                                         give the rule itself a value
out.drink=rules.kind    out=rules.latest()                         hand on the value of a rule
"""

import re
from typing import NamedTuple

_OUT = r"(?:out|\$|this)"
_TARGET = rf"(?:{_OUT}(?:\.[_$]value)?|(?:{_OUT}\.)?(?P<key>\w+)|{_OUT}\[[\"'](?P<quoted_key>\w+)[\"']\])"
_STATEMENT = re.compile(r"""(?:[^;"']|"[^"]*"|'[^']*'|["'])+""")
_ASSIGNMENT = re.compile(rf"{_TARGET}\s*=\s*(?P<value>.*)|<(?P<old_key>\w+)\s+(?P<old_value>.*)>", re.DOTALL)
_RULE_VALUE = re.compile(r"rules\.latest\(\)|\$\$|(?:rules\.|\$)(?P<rule>[\w-]+)(?:\._value)?")
_CONSTANT = re.compile(
    r"""(?P<quote>["'])(?P<text>(?:(?!(?P=quote))[^\\])*)(?P=quote)|(?!(?:out|rules|meta)\.)(?P<bare>[\w .:'-]*)"""
)
_NOTHING = re.compile(r"""new Object\(\)|\{\s*\}|""|''|null""")


class Statement(NamedTuple):
    key: str | None  # None for the rule's own value
    constant: str | None = None
    rule: str | None = None  # without a constant: whose value is handed on, or None for the rule just before the tag


def statements(tag: str) -> list[Statement] | None:
    """The tag's statements, or None if the tag is a script."""
    found = []
    for text in filter(None, map(str.strip, _STATEMENT.findall(tag))):
        key, value = None, text
        if assignment := _ASSIGNMENT.fullmatch(text):
            key = assignment["key"] or assignment["quoted_key"] or assignment["old_key"]
            value = (assignment["value"] or assignment["old_value"] or "").strip()
        if _NOTHING.fullmatch(value):
            continue
        if assignment and (handed_on := _RULE_VALUE.fullmatch(value)):
            found.append(Statement(key, rule=handed_on["rule"]))
        elif constant := _CONSTANT.fullmatch(value):
            found.append(Statement(key, (constant["text"] or constant["bare"] or "").strip()))
        else:
            return None
    return found
