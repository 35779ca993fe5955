import json
import os
import sqlite3
import stat
from contextlib import closing

import numpy as np
import pytest

from dialogue.call.recording import _append
from dialogue.cli import main
from dialogue.storage import FormStore
from recognizer.audio.files import write_audio

OLD = "20200101-090000-0123abcd"


@pytest.fixture
def calls(tmp_path):
    """A folder with one new call, which has a clip."""
    write_audio(tmp_path / "clip.wav", np.zeros(8000, np.float32))
    (tmp_path / "call.txt").write_text("Boston\n@clip.wav\n")
    assert main(["talk", "car", "--script", str(tmp_path / "call.txt"), "--record", str(tmp_path / "calls")]) == 0
    return tmp_path / "calls"


def test_old_forms_go_unless_they_wait_to_be_sent(tmp_path, capsys):
    store = FormStore(db := tmp_path / "forms.db")
    codes = {
        kind: store.save("t", {"who": f"old {kind}"}, None, kind) for kind in ("none", "sent", "pending", "unchecked")
    }
    with closing(sqlite3.connect(db)) as connection, connection:
        connection.execute("UPDATE forms SET saved_at = '2020-01-01T00:00:00+00:00'")
    new, forget = store.save("t", {}), ["forget", "--older-than", "90d", "--db", str(db)]
    assert main([*forget, "--dry-run"]) == 0 and len(store.forms()) == 5
    assert main(forget) == 0
    said = capsys.readouterr().out
    assert "Would delete 2 forms" in said and "Deleted 2 forms" in said and codes["pending"] in said
    assert [form.code for form in store.forms()] == [codes["pending"], codes["unchecked"], new]
    assert b"old sent" not in db.read_bytes()


def test_old_recordings_go_and_nothing_else(calls, capsys):
    (calls / "notes.wav").touch()
    before = {path.name: path.read_bytes() for path in calls.iterdir()}
    (calls / f"{OLD}-01.wav").touch()
    _append(calls / "manifest.jsonl", json.dumps({"id": f"{OLD}-01", "audio": "notes.wav"}).encode() + b"\n")
    _append(calls / "calls.jsonl", json.dumps({"call": OLD}).encode() + b"\n")
    assert main(["forget", "--older-than", "1d", "--record", str(calls)]) == 0
    assert "1 call from" in capsys.readouterr().out
    assert {path.name: path.read_bytes() for path in calls.iterdir()} == before


def test_a_wrong_folder_deletes_nothing(tmp_path, capsys):
    FormStore().save("t", {})
    assert main(["forget", "--older-than", "0h", "--record", str(tmp_path)]) == 2
    assert "nothing was deleted" in capsys.readouterr().err and FormStore().forms()


@pytest.mark.skipif(os.name != "posix", reason="permissions and file limits are POSIX's")
def test_recordings_are_private_and_their_rows_whole(calls):
    import resource

    assert {stat.S_IMODE(path.stat().st_mode) & 0o077 for path in (calls, *calls.iterdir())} == {0}
    manifest, limits = calls / "manifest.jsonl", resource.getrlimit(resource.RLIMIT_FSIZE)
    before = manifest.read_bytes()
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 10, limits[1]))
    try:
        with pytest.raises(OSError):
            _append(manifest, b"a row that does not fit on the disk\n")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert manifest.read_bytes() == before
