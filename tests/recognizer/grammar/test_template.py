import pickle

import pytest

from recognizer.grammar.expression import EMPTY, Alt, Feature, Opt, Repeat, RuleRef, Seq, SlotRef, Tag, Word, walk
from recognizer.grammar.template import TemplateError, parse_template

A, B = Word("a"), Word("b")


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("a b | [a] (b)", Alt((Seq((A, B)), Seq((Opt(A), B))))),
        ("a* (a|b)+", Seq((Repeat(A, 0), Repeat(Alt((A, B)), 1)))),
        ("a+*+", Repeat(A, 0)),
        ("{city} { kind = New York }", Seq((SlotRef("city"), Tag("kind", "New York")))),
        ("<r> <r b=?x a = 1>", Seq((RuleRef("r"), RuleRef("r", (("a", "1"), ("b", "?x")))))),
        ("<num=one>", Feature("num", "one")),
        ('"M*A*S*H" , I\'d 4:30', Seq((Word("M*A*S*H"), Word("I'd"), Word("4:30")))),
        ("a |", Alt((A, EMPTY))),
    ],
)
def test_tree(text, tree):
    assert parse_template(text) == tree


def test_references_keep_their_place():
    parts = walk(parse_template("to <citty> [{day}]"))
    assert [part.offset for part in parts if isinstance(part, RuleRef | SlotRef)] == [3, 12]


@pytest.mark.parametrize(
    ("text", "offset", "cause"),
    [
        ("a (b | c", 2, "never closed"),
        ("a [b)", 4, "closes nothing"),
        ("a {city", 2, "never closed"),
        ("a city>", 6, "closes nothing"),
        ("a | * b", 4, "nothing to repeat"),
        ("<two words>", 0, "cannot read"),
        ("<r a=1 a=2>", 0, "cannot read"),
        ("a {}", 2, "cannot read"),
        ("(" * 5000, 50, "nested"),
    ],
)
def test_fault_has_a_place_and_a_fix(text, offset, cause):
    with pytest.raises(TemplateError, match=cause) as raised:
        parse_template(text)
    assert raised.value.offset == offset and raised.value.hint


def test_a_fault_can_pass_between_processes():
    assert pickle.loads(pickle.dumps(TemplateError("cause", 3, "hint"))).offset == 3
