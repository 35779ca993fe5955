"""JSGF and SRGS files as others write them."""

from datetime import date

import pytest

from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander

TASK = """
grammars: [{files}]
slots: {{drink: {{values: [Tea, coffee]}}, size: {{values: [small, large]}}}}
subtasks: {{ask: {{prompt: Well, phrases: [{phrases}]}}}}
"""


def heard(task, text):
    return Understander(task).text(text, Context("ask", date(2025, 6, 11))).slots


@pytest.mark.parametrize(
    "tag",
    [
        'out="coffee"',
        'out.drink="coffee";',
        "drink=coffee;",
        "coffee",
        '"coffee"',
        "out = 'coffee' ; ",
        '$.drink="coffee"',
        'out={}; out["drink"]="coffee"',
        'out._value="coffee"',
    ],
)
@pytest.mark.parametrize(
    "text",
    [
        "#JSGF V1.0;\npublic <a> = joe {!{%s}!};",
        "#ABNF 1.0;\nroot $a;\n$a = joe {!{%s}!};",
        '<grammar root="a"><rule id="a">joe<tag>%s</tag></rule></grammar>',
    ],
)
def test_constant_tags(load, text, tag):
    assert heard(
        load(TASK.format(files="menu.gram", phrases="<menu>").replace(".gram", ".txt"), {"menu.txt": text % tag}), "joe"
    ) == {"drink": "coffee"}


def test_values_are_handed_on_to_their_keys(load):
    grammar = """#ABNF 1.0; root $order;
    $order = $big {out.size = rules.big;} $hot {out.drink = rules.latest();};
    $big = grande {"large"}; $hot = $joe {out = rules.joe;}; $joe = joe {out = "coffee";};"""
    assert heard(load(TASK.format(files="menu.gram", phrases="<menu>"), {"menu.gram": grammar}), "grande joe") == {
        "size": "large",
        "drink": "coffee",
    }


def test_every_public_rule_is_a_root(load):
    grammar = "#JSGF V1.0; public <hot> = chai {tea}; public <big> = grande {large}; <hidden> = tiny {small};"
    task = load(TASK.format(files="menu.jsgf", phrases="<menu>"), {"menu.jsgf": grammar})
    assert heard(task, "a chai, grande") == {"drink": "Tea", "size": "large"}
    assert heard(task, "tiny") == {}


def test_private_rules_are_each_files_own_and_hide_no_root(load):
    files = {
        "drinks.jsgf": "#JSGF V1.0; public <order> = <word> <drinks>; <word> = cup of; <drinks> = joe {coffee};",
        "sizes.jsgf": "#JSGF V1.0; public <cup> = <word>; <word> = grande {large};",
    }
    task = load(TASK.format(files=", ".join(files), phrases="<drinks>, <cup>"), files)
    assert heard(task, "a grande cup of joe") == {"drink": "coffee", "size": "large"}
    assert heard(task, "joe") == {}
