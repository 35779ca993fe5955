import csv
import io
import json

import pytest

from dialogue.cli import main
from dialogue.storage import FormStore


def test_forms_are_listed_as_text(capsys):
    code = FormStore().save("car", {"name": "\x1b[2JLEE"})
    assert main(["forms"]) == 0
    out = capsys.readouterr().out
    assert code in out and "name: \\x1b[2JLEE" in out


def test_json_is_exact_and_can_be_limited_to_a_task(capsys):
    FormStore().save("pizza", {"size": "large"})
    code = FormStore().save("car", {"name": "=1+1"})
    assert main(["forms", "car", "--json"]) == 0
    row = json.loads(capsys.readouterr().out)
    assert (row["code"], row["task"], row["slots"]) == (code, "car", {"name": "=1+1"})


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\tx", " =1", "\n=1"])
def test_csv_never_holds_a_formula(capsys, text):
    FormStore().save("car", {"name": text})
    FormStore().save("car", {"code": 'Zürich, "old town"'})
    assert main(["forms", "--csv"]) == 0
    first, second = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert first["name"] == f"'{text}"
    assert (second["name"], second["slots.code"]) == ("", 'Zürich, "old town"')


def test_listing_makes_no_database(capsys, tmp_path):
    assert main(["forms"]) == 0
    assert not FormStore().database.exists()
    assert main(["forms", "--db", str(tmp_path / "typo.db")]) == 2
    assert "no such database" in capsys.readouterr().err
