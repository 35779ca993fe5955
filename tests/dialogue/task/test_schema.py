"""The JSON Schema and the loader must agree."""

import json
import re
from typing import get_args

import pytest
import yaml
from jsonschema import Draft7Validator

from dialogue.base.shipped import TASKS
from dialogue.task import conditions, flows, includes, limits, loader, lookup, questions, slots, steps
from dialogue.task.model import SlotType

SCHEMA = json.loads((TASKS / "task.schema.json").read_text(encoding="utf-8"))
PARTS = SCHEMA["definitions"]


@pytest.mark.parametrize(
    ("part", "keys"),
    [
        (SCHEMA, includes.KEYS),
        (PARTS["lookup"], lookup.KEYS),
        (PARTS["statement"], steps.STATEMENT_KEYS),
        (PARTS["transfer"], steps.TRANSFER_KEYS),
        (PARTS["flow"], flows.FLOW_KEYS),
        (PARTS["test"], conditions.TEST_KEYS),
        (SCHEMA["properties"]["open"], limits.OPEN_KEYS),
        (PARTS["question"], questions.QUESTION_KEYS),
        (SCHEMA["properties"]["cues"], questions.CUE_KINDS),
        (SCHEMA["properties"]["settings"], loader.SETTINGS),
        (PARTS["slot"], slots.KEYS),
        (PARTS["subtask"], steps.SUBTASK_KEYS),
        (PARTS["subtask"]["properties"]["listen"], steps.LISTEN_KEYS),
        (PARTS["constraint"], loader.CONSTRAINT_KEYS),
        (PARTS["answer"], lookup.ANSWER_KEYS),
    ],
)
def test_the_schema_has_the_loaders_keys_and_the_reference_names_them(part, keys):
    reference = (TASKS.parent / "docs" / "task-files.md").read_text(encoding="utf-8")
    assert set(part["properties"]) == set(keys)
    assert part["additionalProperties"] is False
    assert all(key["description"] for key in part["properties"].values())
    assert [key for key in keys if f"`{key}`" not in reference] == []


def test_the_schema_has_the_loaders_types():
    assert set(PARTS["slot"]["properties"]["type"]["enum"]) == set(slots.KEYS_OF_TYPE) == set(get_args(SlotType))


@pytest.mark.parametrize(
    "path",
    sorted({*TASKS.rglob("*.yaml")} - {*TASKS.rglob("tests.yaml")}),
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_shipped_files_follow_the_schema(path):
    Draft7Validator.check_schema(SCHEMA)
    Draft7Validator(SCHEMA).validate(yaml.safe_load(path.read_text(encoding="utf-8")))


def test_the_starter_names_every_key():
    starter = (TASKS / "starter.yaml").read_text(encoding="utf-8")
    keys = {*includes.KEYS, *slots.KEYS, *slots.KEYS_OF_TYPE, *steps.SUBTASK_KEYS, *lookup.KEYS}
    keys |= {*steps.STATEMENT_KEYS, *flows.FLOW_KEYS}
    assert keys - set(re.findall(r"\w+", starter)) == set()
