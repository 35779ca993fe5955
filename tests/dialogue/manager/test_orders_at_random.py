"""Seeded random calls with items, a consent, a secret and hooks, through the public API."""

import random
from datetime import date

import pytest

from dialogue import Dialogue, End, Say

SHOP = """name: shop
slots:
  order: {each: [product], count: count, label: item}
  count: {type: number, min: 1, max: 50}
  product: {values: [laptop, mouse, cable]}
  tip: {type: money}
  agreed: {type: yes_no, label: authorization}
  code: {type: digits, length: 4, secret: true, label: approval code}
subtasks:
  order: {prompt: "What would you like?", phrases: ["[{count}] {product}"], required: [product]}
  tip: {prompt: "What tip?", phrases: ["{tip}"]}
  agreed: {prompt: "Do you authorize a tip of {tip}?", phrases: ["{agreed}"]}
  code: {prompt: "Your approval code?", phrases: ["{code}"]}
"""
USUAL = {
    "order": ["two laptops", "that's all", "that's all"],
    "tip": ["5 dollars"],
    "agreed": ["yes"],
    "code": ["4217"],
}
OTHERS = [
    *(
        "add twenty laptops",
        "and a mouse",
        "remove the first one",
        "make it three cables",
        "change the tip to 9 dollars",
    ),
    *("yes, and a cable", "yes, 7 dollars", "go back", "no", "yes", "yes, hold off", "repeat", "9999", "start over"),
]


@pytest.mark.parametrize("seeds", [range(start, start + 50) for start in range(0, 200, 50)])
def test_what_is_saved_was_read_back_and_no_approval_outlives_a_change(service, seeds):
    saves = 0
    for seed in seeds:
        chance, checked, submitted = random.Random(seed), {}, []

        def check(slot, form, chance=chance, checked=checked):
            if (slot == "code" and form["code"] != "4217") or chance.random() < 0.02:
                return "I can't take that."
            checked[slot] = dict(form)
            return None

        call = Dialogue(service(SHOP), date(2025, 6, 11), ":memory:", {"check": check, "submit": submitted.append})
        actions, read_back, consented_to, code_for = call.start(), None, None, None
        while not isinstance(state := actions[-1], End):
            prompts = [action for action in actions if isinstance(action, Say)]
            unheard = prompts if chance.random() < 0.15 else []
            if any(prompt.key == "read-back" for prompt in prompts):
                read_back = None if unheard else state.slots
            text = chance.choice(OTHERS if chance.random() < 0.3 else USUAL.get(state.subtask, ["yes"]))
            call.interrupted(unheard)
            actions = call.text(text)
            if state.subtask == "agreed" and actions[-1].slots.get("agreed") == "yes":
                consented_to = state.slots["tip"]
            if text == "4217" and state.secret:
                code_for = state.slots
        for form in submitted:
            public = {name: value for name, value in form.items() if name != "code"}
            assert public == read_back == code_for, seed
            assert form["agreed"] == "no" or form["tip"] == consented_to, seed
            assert all(checked[slot] == form for slot in form), seed
            saves += 1
    assert saves > 15
