import pytest

from recognizer.base.cache import kernel_dir
from recognizer.base.kernels import kernel

FACTOR = 2


def scaled(x):
    return FACTOR * x


def run():
    """The result, and whether the cache gave the code."""
    compiled = kernel(scaled)
    return compiled(21), bool(compiled.stats.cache_hits)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PHRASEWISE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_kernel_is_compiled_once_until_its_code_changes(monkeypatch):
    assert [run(), run()] == [(42, False), (42, True)]
    monkeypatch.setitem(globals(), "FACTOR", 3)
    assert run() == (63, False)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[:999] + b"?" + data[1000:]]
)
def test_a_damaged_entry_is_made_again(damage):
    run()
    (entry,) = kernel_dir().iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [run(), run()] == [(42, False), (42, True)]


def test_a_cache_that_cannot_be_written_is_done_without(folder):
    folder.write_text("a file is in the way")
    assert [run(), run()] == [(42, False), (42, False)]
