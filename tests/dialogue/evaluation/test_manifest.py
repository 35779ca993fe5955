import contextlib
import json
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialogue.evaluation.manifest import read_manifest
from dialogue.task.loader import load_task
from recognizer.base.errors import PhrasewiseError

TODAY = date(2025, 6, 11)


@pytest.fixture
def read(task, tmp_path):
    def read(text, name="calls.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding, "replace"))
        return read_manifest(tmp_path / name, task, TODAY)

    return read


def test_json_lines_and_a_table_saved_on_windows_give_the_same_samples(read, tmp_path):
    (tmp_path / "clips").mkdir()
    (tmp_path / "clips" / "a.wav").touch()
    rows = [
        {"id": "a", "audio": "clips/a.wav", "subtask": "rest", "today": "2027-01-25", "slots": {"zip": "02142"}},
        {"id": "b", "text": "it's fine", "category": "out-of-task", "slots": {}},
    ]
    table = (
        "Calls of May;;\r\n\r\nID;Audio;Text;Subtask;Category;Today;Zip;Notes\r\n"
        "a;clips\\A.wav;;Rest;;25.01.2027;2142;noisy\r\n;;;;;;;\r\nb;;it\u2019s fine;;Out of task;;;\r\n"
    )
    samples = read("\n\n".join(map(json.dumps, rows)), "calls.jsonl", "utf-8-sig")
    assert samples == read(table, encoding="utf-16") == read(table, encoding="cp1252")
    assert samples[0].audio == tmp_path / "clips" / "a.wav"
    assert (samples[1].subtask, samples[1].today) == ("where", TODAY)


@pytest.mark.parametrize(
    ("slot", "cell", "value"),
    [
        ("day", "5/19/2027", "2027-05-19"),
        ("day", "19/05/2027", "2027-05-19"),
        ("day", "9-May-27", "2027-05-09"),
        ("day", "2027-05-09 00:00:00", "2027-05-09"),
        ("day", "46516", "2027-05-09"),
        ("born", "5/19/61", "1961-05-19"),
        ("born", "5/19/01", "2001-05-19"),
        ("hour", "4:30:00 PM", "16:30"),
        ("hour", "7:05", "07:05"),
        ("hour", "0.6875", "16:30"),
        ("days", "1,500", "1500"),
        ("days", "7.0", "7"),
        ("zip", "2142", "02142"),
        ("zip", "2142.0", "02142"),
        ("zip", "'02142", "02142"),
        ("phone", "412-268-3000", "4122683000"),
        ("phone", "4.122683000E+09", "4122683000"),
        ("phone", "122683000", "0122683000"),
        ("name", "Morgan", "MORGAN"),
        ("agree", "TRUE", "yes"),
        ("city", "los angeles", "Los Angeles"),
        ("show", "10:30:00 AM", "10:30"),
        ("show", "2142", "02142"),
        ("show", "Ocean\u2019s 11", "Ocean's 11"),
    ],
)
def test_labels_that_have_been_through_a_spreadsheet(read, capsys, slot, cell, value):
    assert read(f"text;{slot}\nhello;{cell}\n")[0].slots == {slot: value}
    assert not capsys.readouterr().err


def test_other_dates_settle_the_order_of_day_and_month(read):
    assert read("text,day,today\nx,3/4/2027,25/1/2027\n")[0].slots == {"day": "2027-04-03"}


def test_labels_may_be_json_in_a_cell_or_in_prefixed_columns(read):
    (sample,) = read('text,slots,slots.size\nx,"{""zip"": 2142}",small\n')
    assert sample.slots == {"zip": "02142", "size": "small"}


def test_a_label_that_the_task_cannot_return_is_kept_and_noted(read, capsys):
    assert read("text,city\nx,Austin\n")[0].slots == {"city": "Austin"}
    assert "calls.csv:2: 'Austin' is not a value" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("text,day\nx,3/4/2027", ":2: the date 3/4/2027 is ambiguous"),
        ("text,phone\nx,4.12268E+09", ":2: .* digits are lost"),
        ("text,today,city\nx,soon,Boston", ":2: today is 'soon'"),
        ("text,citty\nx,Boston", "did you mean 'city'"),
        ("text,comment\nx,y", "no column holds labels"),
        ("file,city\nx.wav,Boston", "a column named audio or text"),
        ("text,city\n", "no rows"),
        ("id,text,city\na,x,\na,y,", ":3: the id 'a' is also on line 2"),
        ('{"text": "x", "slots": {}}\n{"text": "x" "slots": {}}', ":2:14: this is not JSON"),
        ('["x"]', "not a JSON object"),
        ('{"text": "x"}', "no label"),
        ('{"slots": {}}', 'neither "audio" nor "text"'),
        ('{"text": "x", "slots": {"citty": "Boston"}}', "did you mean 'city'"),
        ('{"text": "x", "slots": {"city": ["Boston"]}}', "one piece of text"),
        ('{"text": "x", "subtask": "were", "slots": {}}', "did you mean 'where'"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(PhrasewiseError, match=message):
        read(text)


KEYS = st.sampled_from(["id", "audio", "text", "subtask", "today", "category", "slots"])
SLOTS = st.sampled_from(["city", "show", "day", "born", "hour", "days", "zip", "phone", "name", "agree"])
CELLS = st.text(max_size=8) | st.text("0123456789/-.,:E+ '\"", max_size=12)
JSON = st.recursive(
    CELLS | st.none() | st.booleans() | st.integers() | st.floats(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS | SLOTS, inner, max_size=3),
    max_leaves=6,
)
ROWS = st.builds(
    lambda slots, others: {"text": "x", "slots": slots, **others},
    st.dictionaries(SLOTS, CELLS, max_size=4),
    st.dictionaries(KEYS, JSON, max_size=2),
)
JSON_LINES = st.lists(ROWS | JSON, max_size=3).map(lambda rows: "\n".join(map(json.dumps, rows)))
TABLES = st.builds(
    lambda header, rows: "\n".join("\t".join(row[: len(header) + 1]) for row in [["text", *header], *rows]),
    st.lists(KEYS | SLOTS, max_size=4, unique=True),
    st.lists(st.lists(CELLS, min_size=5, max_size=5), max_size=3),
)


@pytest.mark.parametrize("texts", [JSON_LINES, TABLES, st.text()], ids=["json", "table", "anything"])
@given(data=st.data())
def test_any_manifest_gives_samples_or_our_own_error(read, task, texts, data):
    with contextlib.suppress(PhrasewiseError):
        samples = read(data.draw(texts))
        assert len({sample.id for sample in samples}) == len(samples) > 0
        for sample in samples:
            assert sample.subtask in task.subtasks
            assert all(slot in task.slots and value and isinstance(value, str) for slot, value in sample.slots.items())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '[\n  {"text": "to Boston", "slots": {"pickup_location": "Boston"}}\n]'),
        ("a.csv", "id,text,pickup_location\n(text),(text),(name)\nu1,to Boston,Boston\nTotal,1,\n"),
    ],
)
def test_a_json_array_and_a_table_with_units_and_a_total(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    samples = read_manifest(tmp_path / name, load_task("car"), date(2025, 6, 11))
    assert [(sample.text, sample.slots) for sample in samples] == [("to Boston", {"pickup_location": "Boston"})]
