import sys

import pytest

from recognizer.base.folders import user_folder


def test_deleting_the_cache_leaves_the_saved_forms(monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert not user_folder("data").is_relative_to(user_folder("cache"))


@pytest.mark.skipif(sys.platform != "linux", reason="these are the folders of Linux")
def test_the_folders_are_those_that_the_manual_names(monkeypatch, data_home):
    assert user_folder("data") == data_home / "phrasewise"
    monkeypatch.delenv("XDG_DATA_HOME")
    assert user_folder("data") == data_home / ".local/share/phrasewise"


def test_a_macs_forms_stay_in_view_whatever_xdg_says(monkeypatch, data_home):
    (folder := data_home / "Library/Application Support/phrasewise").mkdir(parents=True)
    user_folder("cache")
    monkeypatch.setattr(sys, "platform", "darwin")
    assert user_folder("data") == folder
