import json
from datetime import date
from pathlib import Path

import pytest

from dialogue.cli import main
from dialogue.evaluation.records import Sample, Trial
from dialogue.task.loader import load_task

TRIP = """\
name: trip
slots:
  city: {values: [Boston, Denver, Chicago, Los Angeles]}
  size: {values: [small, large]}
  show: {values: ["10:30", "02142", "1917", "yes", "Ocean's 11"]}
  day: {type: date}
  born: {type: date, prefer: past}
  hour: {type: time}
  days: {type: number, min: 1, max: 2000}
  zip: {type: digits, length: 5}
  phone: {type: digits, length: [7, 10]}
  name: {type: spelling}
  agree: {type: yes_no}
subtasks:
  where:
    prompt: Where to?
    phrases: ["[to] {city}", "{size} car"]
    sentences: ["[a {size} car] to {city}"]
  rest:
    prompt: And the rest?
    phrases: ["{show}", "{day}", "born {born}", "{hour}", "{days} days", "{zip}", "{phone}", "{name}", "{agree}"]
"""
CALLS = [
    ("a large car to Boston", {"size": "large", "city": "Boston"}),
    ("to Denver", {"city": "Denver"}),
    ("well I think I want to go to Chicago", {"city": "Chicago"}),
    ("a small car to Los Angeles", {"size": "small", "city": "Denver"}),  # a wrong label, so that there is an error
    ("purple elephants", {}),
]


def write_rows(path, rows):
    path.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def task_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("task") / "trip.yaml"
    path.write_text(TRIP, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def task(task_file):
    return load_task(task_file)


@pytest.fixture
def typed(tmp_path):
    """A manifest of typed rows."""
    rows = [{"id": f"u{n}", "text": text, "slots": slots} for n, (text, slots) in enumerate(CALLS)]
    return write_rows(tmp_path / "typed.jsonl", rows)


@pytest.fixture
def spoken(tmp_path, speak):
    """A manifest of the same rows in synthetic speech."""
    from recognizer.audio.files import write_audio

    rows = []
    for n, (text, slots) in enumerate(CALLS):
        voice = ("slt", "rms")[n % 2]
        write_audio(tmp_path / f"u{n}.wav", speak(text, voice))
        rows.append({"id": f"u{n}", "audio": f"u{n}.wav", "text": text, "slots": slots, "speaker": voice})
    return write_rows(tmp_path / "spoken.jsonl", rows)


@pytest.fixture
def evaluate(task_file, capsys):
    """Runs `phrasewise evaluate` on the trip task, and gives its status, output and notes."""

    def run(manifest, *flags, task=task_file, command="evaluate"):
        status = main([command, str(task), str(manifest), *map(str, flags)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def trial():
    """Makes a trial from a label and what was heard, as {slot: value} or {slot: (value, confidence)}."""

    def make(expected, heard, status="understood", n_best=(), speaker="", audio="clip.wav"):
        pairs = {slot: value if isinstance(value, tuple) else (value, 1.0) for slot, value in heard.items()}
        slots = {slot: value for slot, (value, _) in pairs.items()}
        row = {"status": status, "slots": slots, "confidence": {slot: sure for slot, (_, sure) in pairs.items()}}
        outcome = {"row": row, "n_best": [slots, *n_best], "cpu_s": 0.01, "effort": {}}
        category = "in-grammar" if expected else "out-of-task"
        record = {"category": category, "audio_s": 2.0, "listen_cpu_s": 0.01, "outcomes": [outcome], "phrases": []}
        return Trial(Sample("u", "where", date(2025, 6, 11), expected, Path(audio), speaker=speaker), record, outcome)

    return make
