from types import SimpleNamespace

import pytest

from recognizer.base import folders


@pytest.mark.parametrize("platform", ["linux", "darwin", "win32"])
def test_deleting_the_cache_leaves_the_saved_forms(platform, monkeypatch):
    monkeypatch.setattr(folders, "sys", SimpleNamespace(platform=platform))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert not folders.user_folder("data").is_relative_to(folders.user_folder("cache"))
