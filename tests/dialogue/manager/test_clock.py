from datetime import UTC, date, datetime

import pytest

from dialogue import PhrasewiseError
from dialogue.task.model import Task

TABLE = """name: table
timezone: America/Chicago
slots: {day: {type: date, min: today}, time: {type: time}}
subtasks:
  when: {prompt: "When?", phrases: ["[on] {day}", "[at] {time}"]}
"""


@pytest.mark.parametrize(
    ("now", "turns", "said"),
    [
        ("2025-06-11T21:00", "today at 7 am", "7:00 AM has already passed"),
        ("2025-06-11T21:00", "7 am / today", "7:00 AM has already passed"),
        ("2025-06-11T21:00", "today at 9 pm", "9:00 PM. Is that"),
        ("2025-06-11T21:00", "tomorrow at 7 am", "June 12th"),
        ("2025-06-11T23:50", "tonight at 12:30 am", "June 12th"),
        ("2025-06-12T03:00+00:00", "today at 11 pm", "June 11th"),
        ("2026-03-07T12:00", "tomorrow at 2:30 am", "clocks go forward"),
        ("2026-03-08T08:10+00:00", "today at 3:05 am", "has already passed"),
        ("2025-11-02T06:45+00:00", "today at 1:30 am", "November 2nd"),  # it comes a second time
        ("2025-11-02T07:45+00:00", "today at 1:30 am", "has already passed"),
    ],
)
def test_times_are_counted_in_the_tasks_zone(call, now, turns, said):
    assert said in call(TABLE, datetime.fromisoformat(now)).type(*turns.split(" / "))


def test_a_call_that_is_given_only_a_day_has_no_clock(call):
    assert call(TABLE, date.today()).type("today at 12:01 am").endswith("correct?")


@pytest.mark.parametrize(("later", "said"), [((4, 59), "already passed"), ((5, 1), "in the past")])
def test_what_passes_during_the_call_is_not_saved(call, monkeypatch, later, said):
    now = datetime(2025, 6, 12, 4, 50, tzinfo=UTC)
    monkeypatch.setattr(Task, "now", lambda task: now.astimezone(task.timezone))
    made = call(TABLE, None)
    made.type("today at 11:55 pm")
    now = now.replace(hour=later[0], minute=later[1])
    assert said in made.type("yes") and "saved" not in made.keys


def test_an_unknown_zone_is_an_error_with_its_place(service):
    with pytest.raises(PhrasewiseError, match=r"task.yaml:2:11: there is no time zone 'Chicago'(?s:.*)America/Chicago"):
        service(TABLE.replace("America/", ""))
