from datetime import date

import pytest

from dialogue.api import Dialogue, Service

TASK = """\
name: trip
slots:
  city: {values: [Boston, Denver, Chicago, Seattle]}
  day: {type: date}
subtasks:
  where:
    prompt: Boston, Denver, or somewhere else? Most of our callers go to Chicago.
    phrases: ["[to] {city}"]
  when:
    prompt: On what day? You could say March fourth.
    phrases: ["[on] {day}"]
"""


@pytest.fixture(scope="session")
def trip_file(tmp_path_factory):
    """A task whose prompts would fill its slots, were they heard."""
    path = tmp_path_factory.mktemp("trip") / "trip.yaml"
    path.write_text(TASK, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def trip_service(trip_file):
    return Service(trip_file)


@pytest.fixture
def dialogue(trip_service):
    dialogue = Dialogue(trip_service, date(2025, 6, 11))
    dialogue.start()
    return dialogue
