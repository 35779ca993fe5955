import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from dialogue import cli
from dialogue.base.console import printable
from dialogue.base.version import VERSION
from dialogue.cli import forms
from recognizer.base.errors import PhrasewiseError

APP = Path(cli.__file__).parents[2] / "app.py"
HEAVY = {"numpy", "numba", "rich", "prompt_toolkit", "sounddevice", "soundfile", "distributed"}


def phrasewise(*arguments, python=(), stdout=subprocess.PIPE, **variables):
    command = [sys.executable, *python, APP, *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | variables, encoding="utf-8")


@pytest.mark.parametrize("command", [(), *((name,) for name in cli.COMMANDS)], ids=" ".join)
def test_help_has_examples_and_imports_nothing_heavy(command):
    done = phrasewise(*command, "--help", python=("-X", "importtime"))
    assert done.returncode == 0
    assert "examples:" in done.stdout
    assert not HEAVY & {line.split()[-1] for line in done.stderr.splitlines()}


@pytest.mark.parametrize("command", cli.COMMANDS)
def test_the_manual_has_every_command_and_flag(command, capsys):
    with pytest.raises(SystemExit):
        cli.main([command, "--help"])
    manual = (APP.parent / "docs" / "commands.md").read_text(encoding="utf-8")
    words = {command, *re.findall(r"--[a-z-]+", capsys.readouterr().out)}
    assert not {word for word in words if f"`{word}" not in manual}


def test_version(capsys):
    assert cli.main(["--version"]) == 0
    assert capsys.readouterr().out == f"phrasewise {VERSION}\n"


@pytest.mark.parametrize(
    "arguments",
    ["tlak", "evaluate car", "evaluate car m --jobs 0", "evaluate car m --beam nan", "tune car m --today 5"],
)
def test_bad_flags_are_bad_input(arguments):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments.split())


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (PhrasewiseError("no \x1b[31mred", hint="mend it"), 2, "no \\x1b[31mred\n  hint: mend it"),
        (OSError(28, "No space left on device", "out.csv"), 2, "out.csv: No space left on device"),
        (MemoryError(), 2, "out of memory"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_a_fault_ends_in_a_message(monkeypatch, capsys, fault, status, message):
    def run(args):
        raise fault

    monkeypatch.setattr(forms, "run", run)
    assert cli.main(["forms"]) == status
    assert capsys.readouterr().err == f"phrasewise: {message}\n"


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as an invalid argument")
def test_a_closed_pipe_ends_in_silence():
    reader, writer = os.pipe()
    os.close(reader)
    done = phrasewise("--version", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_output_to_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = phrasewise("--version", stdout=full)
    assert (done.returncode, done.stderr) == (2, "phrasewise: No space left on device\n")


def test_a_console_that_is_not_utf8(tmp_path):
    manifest = tmp_path / "calls.csv"
    manifest.write_text("text,category,car_type\nhello,caf\xe9,\n", encoding="utf-8")
    done = phrasewise("evaluate", "car", manifest, PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert "caf\\xe9" in done.stdout


def test_only_what_a_terminal_would_obey_is_escaped():
    assert printable("Am\xe9lie\t[red]\n\r\x9b\u202e\udc80") == "Am\xe9lie\t[red]\n\\r\\x9b\\u202e\\udc80"
