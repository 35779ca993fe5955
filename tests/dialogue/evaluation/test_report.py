import base64
import io
import json
import re
from html.parser import HTMLParser

import pytest
import soundfile

MARKUP = '<script>alert("x")</script>'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


def test_the_report_has_its_charts_and_playable_errors_and_loads_nothing(evaluate, spoken, tmp_path):
    assert evaluate(spoken, "--report", tmp_path / "report.html")[0] == 0
    page = Page(tmp_path / "report.html")
    assert {chart["aria-label"] for chart in page.all("svg")} == {
        "False alarms against false rejections",
        "Distributions of CM3",
        "Accuracy against threshold",
        "Calibration",
        "phrase time line",
    }
    assert "cityDenverLos Angeles1" in page.text  # the confusion
    sources = [attributes.get("src") or attributes.get("href") for _, attributes in page.tags]
    sounds = [base64.b64decode(source.removeprefix("data:audio/flac;base64,")) for source in sources if source]
    assert soundfile.info(tmp_path / "u3.wav").frames in [soundfile.info(io.BytesIO(sound)).frames for sound in sounds]


def test_text_from_users_files_stays_text(evaluate, tmp_path):
    fields = dict.fromkeys(("id", "text", "category", "speaker"), MARKUP + "\x1b[2J")
    manifest = tmp_path / "calls.jsonl"
    manifest.write_text(json.dumps(fields | {"slots": {"city": MARKUP}}))
    status, output, notes = evaluate(manifest, "--report", tmp_path / "report.html", "--compare")
    page = Page(tmp_path / "report.html")
    assert status == 0
    assert not page.all("script")
    assert page.text.count(MARKUP) >= 5
    assert "\x1b" not in output + notes + page.text


@pytest.mark.parametrize("count", [15, 52])
def test_the_report_says_when_it_leaves_rows_out(evaluate, tmp_path, count):
    manifest = tmp_path / "calls.csv"
    manifest.write_text("text,subtask,days\n" + "".join(f"{n + 1} days,rest,{n + 100}\n" for n in range(count)))
    assert evaluate(manifest, "--report", tmp_path / "report.html")[0] == 0
    page = Page(tmp_path / "report.html")
    assert len(page.all("article")) == min(count, 20)
    notes = [("20", "52", "rows with errors"), ("15", "52", "confusions")] if count > 20 else []
    assert sorted(re.findall(r"Only (\d+) of the (\d+) ([\w ]+) are shown", page.text), reverse=True) == notes


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("not Boston,where,Boston,", "set aside: refused"),
        ("Boston or Denver,where,Chicago,", "to confirm: rival"),
        ("February 30th,rest,,2026-02-28", "unfinished: "),
        ("purple elephants,where,Boston,", "no value was found"),
    ],
)
def test_the_report_says_why_a_typed_value_was_not_taken(evaluate, tmp_path, row, reason):
    (manifest := tmp_path / "calls.csv").write_text(f"text,subtask,city,day\n{row}\n")
    assert evaluate(manifest, "--report", tmp_path / "report.html")[0] == 0
    assert reason in Page(tmp_path / "report.html").text
