import pytest

from recognizer.base.cache import compiling, kernel_dir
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


@pytest.mark.parametrize("private", ["_rebuild", "_reduce"])
def test_a_change_inside_numba_costs_only_a_compilation(monkeypatch, private):
    if private == "_rebuild":
        run()
    monkeypatch.delattr(f"numba.core.compiler.CompileResult.{private}")
    assert [run(), run()] == [(42, False), (42, False)]


def test_compiling_is_reported_whenever_it_happens_and_only_then(monkeypatch):
    reports = []
    monkeypatch.setattr(compiling, "report", lambda: reports.append(compiling.under_way))
    run(), run()
    assert reports == [1, 0]
    monkeypatch.setattr("numba.__version__", "99")
    run()
    assert reports == [1, 0, 1, 0]
