from textwrap import dedent

import pytest

from dialogue.task.loader import load_task


@pytest.fixture
def load(tmp_path):
    """`load(yaml, {name: text})`: a task from its text, with other files beside it."""

    def load(text, files=None):
        for name, content in {"trip.yaml": text, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(dedent(content), encoding="utf-8")
        return load_task(tmp_path / "trip.yaml")

    return load
