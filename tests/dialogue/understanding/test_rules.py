"""Each rule of understanding has an example that only it gets right."""

import re
from datetime import date
from pathlib import Path

import pytest
import yaml

from dialogue.task.loader import load_task
from dialogue.understanding.acts import Command, Deny, Inform, InformPartly
from dialogue.understanding.context import Context
from dialogue.understanding.rules.stages import STAGES
from dialogue.understanding.understander import Understander
from dialogue.understanding.words.tokens import typed_tokens

EXAMPLES = yaml.safe_load(Path(__file__).with_name("rules.yaml").read_text(encoding="utf-8"))
STAGE_OF = {name: stage for stage in STAGES for name in stage.rules}


@pytest.fixture(scope="module")
def understander(tmp_path_factory):
    (path := tmp_path_factory.mktemp("task") / "task.yaml").write_text(EXAMPLES["task"], encoding="utf-8")
    return Understander(load_task(str(path)))


def result(understander, question, turn, filled=()):
    faint = {word: float(probability) for word, probability in re.findall(r"(\w+)~([\d.]+)", turn)}
    tokens = [t._replace(probability=faint.get(t.text, 1.0)) for t in typed_tokens(re.sub(r"~[\d.]+", "", turn))]
    context = Context(question, date(2025, 6, 11), in_dialogue=True, filled=dict(filled))
    found = []
    for act in understander.part_for(context).read(tokens, context, typed=not faint).understanding.acts:
        if isinstance(act, Inform | Command):
            found.append(f"{act.value if isinstance(act, Inform) else act.name}{'?' if act.doubts else ''}")
        elif isinstance(act, InformPartly):
            found.append(f"{act.slot}!")
        elif isinstance(act, Deny):
            found.append(f"not {act.value}")
    return ", ".join(found)


def test_every_rule_has_an_example():
    assert list(EXAMPLES["rules"]) == list(STAGE_OF)


@pytest.mark.parametrize("rule", EXAMPLES["rules"])
def test_a_rule_decides_its_example(understander, monkeypatch, rule):
    question, turn, expected, *filled = EXAMPLES["rules"][rule]
    assert result(understander, question, turn, *filled) == expected
    monkeypatch.setitem(STAGE_OF[rule].rules, rule, lambda scene: None)
    assert result(understander, question, turn, *filled) != expected
