"""Runs the designer's manual.

A code block marked `file=NAME` or `append=NAME` is written. In a `console` block each `$` command is run, and must
print the lines below it, where `...` stands for anything.
"""

import re
import shlex
from datetime import date
from pathlib import Path

import pytest

from dialogue.cli import main
from dialogue.manager.prompts import shipped_prompts
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander

DOCS = Path(__file__).parents[3] / "docs"
BLOCK = re.compile(r"^```(\w+)(?: (file|append)=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
TYPE_ROWS = re.findall(r"^\| `(\{type: .*\})` \| (.*) \| `(.*)` \|$", (DOCS / "task-files.md").read_text("utf-8"), re.M)


@pytest.mark.parametrize("page", ["tutorial.md", "task-files.md"])
def test_the_commands_print_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    blocks = BLOCK.findall((DOCS / page).read_text(encoding="utf-8"))
    assert "console" in [kind for kind, *_ in blocks]
    for kind, action, name, text in blocks:
        if action:
            with Path(name).open("a" if action == "append" else "w", encoding="utf-8") as file:
                file.write(text)
        for session in text.split("$ phrasewise ")[1:] if kind == "console" else ():
            command, _, shown = session.partition("\n")
            status = main(shlex.split(command))
            printed = "".join(capsys.readouterr()).replace("\r\n", "\n")
            assert re.fullmatch(".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown))), printed, re.DOTALL), printed
            assert status == (2 if "broken" in command else 0)
    for path in tmp_path.glob("*.yaml"):
        assert main(["check", str(path)]) == 0 or path.stem in ("broken", "thresholds", "takeaway.tests")


@pytest.mark.parametrize(("slot", "examples", "value"), TYPE_ROWS)
def test_the_examples_of_built_in_types(tmp_path, slot, examples, value):
    (tmp_path / "task.yaml").write_text(
        f"slots: {{it: {slot}}}\nsubtasks: {{ask: {{prompt: Well, phrases: '{{it}}'}}}}"
    )
    understander = Understander(load_task(tmp_path))
    said = re.findall('"(.*?)"', examples)
    heard = {text: understander.text(text, Context("ask", date(2025, 6, 11))).slots.get("it") for text in said}
    assert heard == dict.fromkeys(said, value)


def test_every_prompt_key_is_listed():
    page = (DOCS / "dialogue.md").read_text(encoding="utf-8")
    assert [key for key in shipped_prompts() if f"`{key}`" not in page] == []


@pytest.mark.parametrize("page", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda path: path.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings], anchor
