from datetime import date

import pytest

from dialogue import Service
from dialogue.call.display import as_written, shown_values, written_forms

TODAY = date(2025, 6, 11)
TASK = """\
slots:
  surname: {type: spelling}
  airport: {type: spelling}
  zip: {type: digits}
  member: {type: code, pattern: A99-999}
  amount: {type: money}
  day: {type: date}
  pin: {type: digits, length: 4, secret: true, label: PIN}
subtasks:
  all: {prompt: "Yes?", phrases: ["{surname}", "{airport}", "{zip}", "{member}", "{amount}", "{day}", "{pin}"]}
"""


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    (path := tmp_path_factory.mktemp("display") / "task.yaml").write_text(TASK)
    return Service(path).script


@pytest.mark.parametrize(
    ("slot", "value", "shown"),
    [
        ("surname", "OKAFOR", "Okafor"),
        ("airport", "SFO", "SFO"),
        ("zip", "02139", "02139"),
        ("member", "K12-345", "K12-345"),
        ("amount", "120.50", "$120.50"),
        ("amount", "1470.00", "$1,470"),
        ("amount", "0.05", "$0.05"),
        ("day", "2025-06-20", "Friday, June 20th"),
        ("pin", "4217", "PIN"),
    ],
)
def test_values_are_shown_as_people_write_them(script, slot, value, shown):
    assert shown_values(script, {slot: value}, TODAY) == {slot: shown}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("OK, L E E, 20 dollars and 1 2.", "OK, Lee, $20 and 12."),
        ("Was that L E E D S, or K L E E?", None),
        ("You owe 120 dollars, or 1,020 dollars, or 20 dollars and 5 cents.", None),
        ("For example, 1 2 3 4 5.", None),
    ],
)
def test_only_whole_values_are_rewritten_in_a_prompt(script, text, shown):
    forms = written_forms(script.task, {"surname": "LEE", "amount": "20.00", "zip": "12"}, TODAY)
    assert as_written(text, forms) == (shown or text)
