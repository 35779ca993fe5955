"""Values that YAML or a spreadsheet changes without a word: they are put right, or `check` warns."""

import re

import pytest

from dialogue import Dialogue, Say, Service
from dialogue.cli import main
from dialogue.task.loader import load_task

MENU = """\
slots:
  meal:
    values:
      - Salad
      - {}
subtasks:
  meal:
    phrases: ["{{meal}}"]
    prompt: {}
"""
OFFICES = """\
slots:
  key: {}
subtasks:
  key: {{prompt: "Which?", phrases: ["{{key}}"]}}
lookup:
  file: offices.csv
  match: {{key: key}}
  whole: true
  answers: [{{show: "{{office}}", say: "Go to {{results}}."}}]
"""
ZIP = "{type: digits, length: 5}"


@pytest.fixture
def task(tmp_path):
    def task(text, *cells):
        (tmp_path / "offices.csv").write_text("key;office\n" + "".join(f"{cell};Elm Street\n" for cell in cells))
        (tmp_path / "task.yaml").write_text(text, encoding="utf-8")
        return tmp_path / "task.yaml"

    return task


@pytest.mark.parametrize(
    ("value", "prompt", "line", "kept"),
    [
        ("Combo #1", "Which?", 5, "Combo"),
        ("Café combo  #12 with fries", "Which?", 5, "Café combo"),
        ("Suite # 4B", "Which?", 5, "Suite"),
        ("The #hashtag special", "Which?", 5, "The"),
        ("Soup", "Key it in and press #", 9, "Key it in and press"),
        ("Soup", "Press # when you are done.", 9, "Press"),
    ],
)
def test_check_warns_of_text_that_a_number_sign_cuts_short(task, capsys, value, prompt, line, kept):
    assert main(["check", str(task(MENU.format(value, prompt)))]) == 0
    (warning,) = [each for each in capsys.readouterr().out.splitlines() if each.startswith("warning")]
    assert f"task.yaml:{line}:" in warning and warning.endswith(f"reads as '{kept}'")


@pytest.mark.parametrize(
    ("value", "prompt"),
    [
        ('"Combo #1"', "'Press # now.'"),
        ("Combo#1", "Which? # asked first."),
        ("Soup # of the day", "Which?  # 2 tries"),
        ("'Soup' #1", "|\n      Press #1"),
        ("Soup  # new", "Which? ## old"),
    ],
)
def test_comments_and_quoted_text_get_no_warning(task, value, prompt):
    assert load_task(task(MENU.format(value, prompt))).warnings == ()


@pytest.mark.parametrize(
    ("slot", "cell", "typed"),
    [
        (ZIP, "2139", "02139"),
        (ZIP, '="06520"', "06520"),
        (ZIP, '"=""06520"""', "06520"),
        (ZIP, "60614.0", "60614"),
        (ZIP, "'00501", "00501"),
        (ZIP, "60,614", "60614"),
        ("{type: digits, length: 10}", "(415) 555-0134", "4155550134"),
        ("{type: number}", "1,500.00", "1500"),
        ("{type: money}", "12.5", "$12.50"),
        ("{type: code, pattern: AA9999}", '="kx4217"', "KX4217"),
        ("{type: code, pattern: A99-999}", "k12 345", "K12345"),
        ("{values: ['007', '12']}", "7", "007"),
    ],
)
def test_a_look_up_cell_matches_as_a_spreadsheet_left_it(task, slot, cell, typed):
    service = Service(task(OFFICES.format(slot), cell))
    call = Dialogue(service, db=":memory:")
    call.start()
    assert "Go to Elm Street." in [action.text for action in call.text(typed) if isinstance(action, Say)]
    assert service.task.warnings == ()


@pytest.mark.parametrize(
    ("slot", "cells", "warning"),
    [
        (ZIP, ["60614", "60614-1234", "n/a", ""], "offices.csv:3: '60614-1234' in column 'key'.* nor does 1 more row"),
        ("{type: digits, length: 10}", ["4.15555E+09"], "offices.csv:2: '4.15555E.09' .* never matches"),
        ("{type: code, pattern: AA9999}", ["KX42"], "'KX42' .* never matches"),
        ("{type: money}", ["$12.50"], "no unit or currency sign"),
        ("{type: digits, length: 4, secret: true}", ["42177"], "offices.csv:2: the cell in column 'key'"),
    ],
)
def test_a_look_up_cell_that_can_never_match_gets_a_warning(task, slot, cells, warning):
    (found,) = load_task(task(OFFICES.format(slot), *cells)).warnings
    assert re.search(warning, str(found))


def test_an_example_may_be_a_whole_paragraph(task):
    example = "I ordered the soup last week and it was cold when it came, " * 6
    text = MENU.format(f"Soup\n    examples: {{Soup: ['{example}']}}", "Which?")
    assert load_task(task(text)).slots["meal"].examples == {"Soup": (example.strip(),)}
