import base64
import io
import json
from html.parser import HTMLParser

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
