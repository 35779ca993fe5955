import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from dialogue.storage import FormStore, forms
from recognizer.base.errors import PhrasewiseError

SAVER = """
import sys
from dialogue.storage import FormStore
for number in range(int(sys.argv[2])):
    print(FormStore(sys.argv[1]).save("car", {"number": str(number)}), flush=True)
"""


def saver(path, count):
    command = [sys.executable, "-c", SAVER, path, str(count)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2])


def test_forms_go_to_the_data_folder_and_come_back_unchanged(data_home):
    slots = {"name": "'); DROP TABLE forms; --", "city": "Zürich\x00\ud800"}
    code = FormStore().save("car", slots)
    assert [(form.code, form.task, form.slots) for form in FormStore().forms()] == [(code, "car", slots)]
    assert FormStore().database.path.is_relative_to(data_home)


def test_two_processes_save_at_once(tmp_path):
    savers = [saver(tmp_path / "forms.db", 15) for _ in range(2)]
    codes = [code for process in savers for code in process.communicate()[0].split()]
    assert len(set(codes)) == 30
    assert {form.code for form in FormStore(tmp_path / "forms.db").forms()} == set(codes)


def test_a_killed_process_loses_no_form_whose_code_it_gave(tmp_path):
    with saver(tmp_path / "forms.db", 10**6) as process:
        codes = {process.stdout.readline().strip() for _ in range(5)}
        process.kill()
        codes.update(process.stdout.read().split())
    store = FormStore(tmp_path / "forms.db")
    codes.add(store.save("car", {}))
    assert codes <= {form.code for form in store.forms()}


def test_a_full_disk_is_a_plain_message_and_loses_nothing(monkeypatch):
    code, connect = FormStore().save("car", {}), sqlite3.connect

    def connect_with_no_room(*args, **options):
        db = connect(*args, **options)
        db.execute("PRAGMA max_page_count = 1")
        return db

    monkeypatch.setattr(sqlite3, "connect", connect_with_no_room)
    with pytest.raises(PhrasewiseError, match="the disk is full"):
        FormStore().save("car", {"name": "X" * 100_000})
    assert [form.code for form in FormStore().forms()] == [code]


def test_codes_are_never_reused(monkeypatch):
    monkeypatch.setattr(forms, "_new_code", iter("AAB").__next__)
    assert [FormStore().save("car", {}) for _ in range(2)] == ["A", "B"]


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("CREATE TABLE forms (x); PRAGMA user_version = 99", "newer phrasewise"),
        ("CREATE TABLE customers (x)", "another program"),
        (None, "not a database"),
    ],
)
def test_a_file_that_is_not_ours_is_left_alone(tmp_path, sql, message):
    path = tmp_path / "forms.db"
    if sql:
        with closing(sqlite3.connect(path)) as db:
            db.executescript(sql)
    else:
        path.write_text("dear diary\n" * 20)
    before = path.read_bytes()
    with pytest.raises(PhrasewiseError, match=message):
        FormStore(path).save("car", {})
    assert path.read_bytes() == before


def test_a_folder_that_cannot_be_made_is_a_plain_message(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(PhrasewiseError, match="cannot be made"):
        FormStore(tmp_path / "file" / "forms.db").save("car", {})


def test_a_database_in_memory_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert FormStore(":memory:").save("trip", {"city": "Boston"})
    assert not list(tmp_path.glob("*memory*"))


def test_a_mac_is_told_to_write_through_the_disks_cache():
    with FormStore().database.transaction(writing=True) as (db, _):
        assert db.execute("PRAGMA fullfsync").fetchone() == (1,)
