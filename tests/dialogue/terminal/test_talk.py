"""`talk` with no terminal: scripts, pipes, JSON, the sample call and recording."""

import io
import json
import sys

import pytest

from dialogue.cli import main
from dialogue.storage import FormStore
from recognizer.audio.files import write_audio

TASK = """\
name: trip
slots:
  city: {values: [Boston, Denver, "[red]Salem[/red]"]}
  day: {type: date}
subtasks:
  where: {prompt: "Where to?", phrases: ["[to] {city}"]}
  when: {prompt: "When?", phrases: ["[on] {day}"]}
"""
FORM = {"city": "Boston", "day": "2025-06-12"}


@pytest.fixture
def talk(tmp_path, capsys, monkeypatch):
    """Runs a script, as a file or piped in, and gives the exit status and what was printed."""
    (tmp_path / "trip.yaml").write_text(TASK)

    def talk(script, *flags, piped=False):
        data = script.encode() if isinstance(script, str) else script
        (tmp_path / "call.txt").write_bytes(data)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        source = [] if piped else ["--script", tmp_path / "call.txt"]
        status = main(
            [str(word) for word in ("talk", tmp_path / "trip.yaml", "--today", "2025-06-11", *source, *flags)]
        )
        return status, *capsys.readouterr()

    return talk


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


@pytest.mark.parametrize("piped", [False, True])
def test_a_call_is_saved_and_lines_left_over_are_ignored(talk, tmp_path, piped):
    status, out, _ = talk("to Boston\ntomorrow\nyes\n@gone.wav\n", "--json", "--db", tmp_path / "f.db", piped=piped)
    (saved,) = FormStore(tmp_path / "f.db").forms()
    assert (status, saved.slots) == (0, FORM)
    assert rows(out)[-1] == {"status": "complete", "slots": FORM, "code": saved.code}


@pytest.mark.parametrize(
    ("script", "status", "slots"),
    [
        ("", "incomplete", {}),
        ("Boston\ntomorrow", "incomplete", FORM),
        ("Boston\n" + "\n" * 9, "gave-up", {"city": "Boston"}),
        ("cancel\nyes\n", "cancelled", {}),
    ],
)
def test_other_endings_save_nothing(talk, script, status, slots):
    code, out, _ = talk(script, "--json")
    assert (code, rows(out)[-1]) == (0, {"status": status, "slots": slots})
    assert FormStore().forms() == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_script_as_windows_saves_it(talk, tmp_path, speak, encoding):
    (tmp_path / "my clips").mkdir()
    write_audio(tmp_path / "my clips" / "café.wav", speak("to Boston", "rms"))
    script = "@\u201cMy Clips\\café.wav\u201d\r\n".encode(encoding)
    assert rows(talk(script, "--json")[1])[1]["heard"]["slots"] == {"city": "Boston"}


@pytest.mark.parametrize(("line", "cause"), [("@gone.wav", "no such audio file"), ("la " * 5000, "limit")])
def test_a_bad_line_is_named_and_the_form_so_far_is_shown(talk, line, cause):
    status, out, err = talk(f"Boston\n{line}\n", "--json")
    assert (status, rows(out)[-1]) == (2, {"status": "incomplete", "slots": {"city": "Boston"}})
    assert "call.txt:2: " in err
    assert cause in err


def test_users_text_stays_text(talk):
    _, out, _ = talk("[bold]\x1b[2J :smile: [/nothing]\nred Salem red\n", piped=True)
    assert "[bold]\\x1b[2J :smile: [/nothing]" in out
    assert "[red]Salem[/red]" in out.splitlines()[-2]
    assert "\x1b" not in out


def test_recorded_calls_can_be_evaluated(talk, tmp_path, speak, capsys):
    write_audio(tmp_path / "clip.wav", speak("to Denver", "rms"))
    talk("@clip.wav\n", "--record", tmp_path / "calls")
    talk("Boston\ntomorrow\nyes\n", "--record", tmp_path / "calls")
    manifest, results = tmp_path / "calls" / "manifest.jsonl", tmp_path / "results.jsonl"
    assert main(["evaluate", str(tmp_path / "trip.yaml"), str(manifest), "--results", str(results)]) == 0
    labels = [row["slots"] for row in rows(manifest.read_text())]
    assert labels == [{"city": "Denver"}, {"city": "Boston"}, {"day": "2025-06-12"}, {}]
    assert [row["slots"] for row in rows(results.read_text())] == labels


def test_a_folder_that_cannot_be_recorded_in_is_refused_before_the_call(talk, tmp_path):
    status, out, err = talk("Boston\n", "--record", tmp_path / "trip.yaml")
    assert (status, out) == (2, "")
    assert "cannot record here" in err


def test_the_demo_with_no_terminal_plays_the_sample_call(capsys):
    assert main([]) == 0
    out = capsys.readouterr().out
    assert "synthetic speech" in out
    assert "confirmation code" in out
    assert FormStore().forms() == []


@pytest.mark.parametrize(
    ("today", "first", "last"), [("2027-12-30", "2027-12-31", "2028-01-01"), ("2028-02-28", "2028-02-29", "2028-03-01")]
)
def test_the_sample_call_completes_on_any_day(capsys, today, first, last):
    assert main(["talk", "car", "--sample", "--json", "--today", today]) == 0
    end = rows(capsys.readouterr().out)[-1]
    assert end["status"] == "complete"
    assert end["slots"] == {
        "pickup_location": "San Francisco",
        "pickup_date": first,
        "pickup_time": "09:30",
        "dropoff_location": "San Francisco",
        "dropoff_date": last,
        "dropoff_time": "12:00",
        "car_type": "convertible",
        "name": "MORGAN",
        "account_number": "4217",
    }
