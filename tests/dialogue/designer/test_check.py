import json
from datetime import date
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from dialogue.cli import main
from dialogue.designer.soundalike import sound_alikes
from dialogue.task.loader import load_task
from dialogue.task.model import Slot
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.lexicon.lexicon import Lexicon

TODAY = date(2025, 6, 11)
TITLES = {
    "WALL-E": "wall e",
    "Amélie": "amelie",
    "Ocean's 11": "ocean's eleven",
    "Se7en": "seven",
    "M*A*S*H": "mash",
    "Dr. Zyxtrel": "doctor zyxtrel",
    "Fast & Furious": "fast and furious",
}


@pytest.fixture
def write(tmp_path):
    """A task file with one subtask, `ask`."""

    def write(slots, phrases, more=""):
        text = f"slots: {slots}\nsubtasks:\n  ask:\n    prompt: Well?\n    phrases: {json.dumps(phrases)}\n{more}"
        (tmp_path / "task.yaml").write_text(text, encoding="utf-8")
        return str(tmp_path / "task.yaml")

    return write


@pytest.fixture
def check(capsys):
    def check(*arguments):
        status = main(["check", *arguments, "--json"])
        report = json.loads(capsys.readouterr().out)
        assert status == (0 if report["ok"] else 2)
        return report

    return check


def heard(path, text):
    return dict(Understander(load_task(path)).text(text, Context("ask", TODAY)).slots)


@pytest.mark.parametrize("title", TITLES)
def test_a_value_is_text_and_can_be_said(write, title):
    path = write(f"{{title: {{values: [{', '.join(TITLES)}]}}}}", ["{title}"])
    assert heard(path, title) == heard(path, TITLES[title]) == {"title": title}
    assert Understander(load_task(path)).language(Context("ask", TODAY)).lexicon.pronunciations("zyxtrel")


def test_awkward_titles_are_heard_in_synthetic_speech(write, speak):
    understander = Understander(load_task(write(f"{{title: {{values: [{', '.join(TITLES)}]}}}}", ["{title}"])))
    spoken = TITLES | {"WALL-E": "wally", "Amélie": "ahm eh lee", "Dr. Zyxtrel": "doctor zixtrel"}  # for flite
    found = [
        understander.audio(speak(text, "rms"), Context("ask", TODAY)).slots.get("title") for text in spoken.values()
    ]
    assert found == list(TITLES)


def test_guessed_pronunciations_are_shown_until_they_are_given(write, check):
    slots = "{title: {values: [Dr. Zyxtrel, Jaws]}}"
    assert list(check(write(slots, ["{title}"]))["guessed"]) == ["zyxtrel"]
    assert check(write(slots, ["{title}"], "pronunciations: {Zyxtrel: Z IH K S T R AH L}"))["guessed"] == {}


@pytest.mark.parametrize(
    ("rules", "accepted", "refused"),
    [
        ("{it: help | (one | two)+ days}", ["help", "one two one days"], ["one help", "days", "help days"]),
        ("{it: go | very <it>}", ["go", "very very go"], ["very", "go very"]),
        ("{it: go | <it> on}", ["go", "go on on"], ["on", "on go"]),
        ("{it: <none> go <none>, none: ''}", ["go"], ["go go"]),
        ("{it: <loop> | go, loop: <it> | stop}", ["go", "stop"], ["go stop"]),
    ],
)
def test_rules_give_exactly_their_language(write, check, rules, accepted, refused):
    path = write("{}", ["<it>"], f"rules: {rules}")
    network = Understander(load_task(path)).language(Context("ask", TODAY)).phrases
    assert [text for text in accepted + refused if network.accepts(tuple(text.split()))] == accepted
    assert check(path)["ok"]


def test_huge_languages_are_never_listed(write, check):
    titles = ", ".join(f"Rocky {number}" for number in range(400))
    optional = " ".join(f"[{letter}ay]" for letter in "abcdefghijklmnopqrstuvwxy")
    slots = f"{{count: {{type: number, min: 1, max: 1500}}, title: {{values: [{titles}]}}}}"
    path = write(slots, ["{count} for {title}", optional + " {title}"])
    assert check(path)["subtasks"][0]["productions"] < 5000
    assert heard(path, "fifteen hundred for rocky three ninety nine") == {"count": "1500", "title": "Rocky 399"}


def test_sound_alikes():
    values = dict.fromkeys(["Austin", "Boston", "Denver", "Wright", "Right", "bat", "cat", "tab"], ())
    slots = [
        Slot("a", "a", values=values | {"Chicago": ("Chicago city", "Chicago's city")}),
        Slot("b", "b", values=values),
    ]
    pairs = [(pair.distance, {pair.value, pair.other}) for pair in sound_alikes(slots, Lexicon())]
    assert pairs[0] == (0, {"Wright", "Right"})
    assert sorted(sorted(pair) for _, pair in pairs[1:]) == [["Austin", "Boston"], ["bat", "cat"]]


def test_warnings(write, check):
    report = check(write("{city: {values: [Boston, '???']}}", ["{city}"], "    example: Denver\nrules: {spare: a}"))
    found = [(warning["line"], warning["message"]) for warning in report["warnings"]]
    assert found == [
        (7, "the rule <spare> is never used"),
        (1, "'???' of the slot 'city' cannot be said"),
        (6, "this example fills no slot"),
    ]


def test_errors_as_json(write, check):
    errors = check(write("{city: {values: [Boston]}}", ["{citty}", "<a>"]))["errors"]
    assert [(error["line"], error["column"]) for error in errors] == [(5, 16), (5, 27)]
    assert errors[0]["hint"] == "did you mean {city}?"


def test_wording_is_checked_too(write, check):
    (error,) = check(write("{city: {values: [Boston]}}", ["{city}"], "prompts: {reveiw: OK}"))["errors"]
    assert (error["line"], error["hint"]) == (6, "did you mean 'review'?")


def test_graph(write, capsys):
    path = write("{city: {values: [Boston]}}", ["to {city}"])
    assert main(["check", path, "--graph"]) == 0
    graph = capsys.readouterr().out
    assert graph.startswith("digraph")
    assert '[label="boston"]' in graph
    assert main(["check", path, "--graph", "--subtask", "task"]) == 2


def test_an_srgs_grammar_as_a_rule(write, tmp_path):
    (tmp_path / "sizes.grxml").write_text(
        '<grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" xml:lang="en-US" root="main">'
        '<rule id="main">king <item repeat="0-1">size</item><tag>size=large</tag></rule></grammar>',
        encoding="utf-16",
    )
    path = write("{size: {values: [large]}}", ["<sizes>"], "grammars: sizes.grxml")
    assert heard(path, "king size please") == {"size": "large"}


def test_shipped_tasks_are_clean(check):
    assert check("movie")["warnings"] == check("pizza")["warnings"] == check("bank")["warnings"] == []
    assert load_task("car").warnings == ()


def test_new_writes_a_task_that_runs(tmp_path, check, capsys):
    path = tmp_path / "deep" / "bistro.yaml"
    assert main(["new", str(path.with_suffix(""))]) == 0
    schema = path.read_text(encoding="utf-8").split("\n")[0].partition("$schema=")[2]
    assert Path(url2pathname(urlparse(schema).path)).is_file()
    (tmp_path / "call.txt").write_text("four of us\ntomorrow at seven\noutside\nyes\n")
    main(["talk", str(path), "--script", str(tmp_path / "call.txt"), "--json", "--today", str(TODAY)])
    ending = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert ending["status"] == "complete"
    assert ending["slots"] == {"guests": "4", "day": "2025-06-12", "time": "19:00", "seating": "terrace"}

    report, understander = check(str(path)), Understander(load_task(path))
    assert report["warnings"] == []
    for subtask in report["subtasks"]:
        assert all(understander.text(sample, Context(subtask["name"], TODAY)).slots for sample in subtask["samples"])


def test_new_never_overwrites(tmp_path):
    (tmp_path / "task.yaml").write_text("mine")
    assert main(["new", str(tmp_path)]) == 2
    assert (tmp_path / "task.yaml").read_text() == "mine"


def test_a_misspelled_slot_in_a_prompt_is_an_error(write, capsys):
    assert main(["check", write("{name: {type: spelling}}", ["{name}"], "greeting: Hello {nam}\n"), "--json"]) == 2
    (error,) = json.loads(capsys.readouterr().out)["errors"]
    assert (error["line"], "name" in error["hint"]) == (6, True)


def test_branches_that_are_never_reached_and_a_clash_with_a_command(write, check):
    more = """  bye: {when: {reason: cancel}, say: Bye.}
  late: {when: {reason: cancel}, prompt: Why, phrases: ["{why}"]}
  after: {when: {why: price}, say: Sorry.}
  fine: {when: {reason: order}, say: Thanks.}"""
    report = check(write("{reason: {values: [order, cancel]}, why: {values: [price]}}", ["{reason}"], more))
    assert [warning["message"] for warning in report["warnings"]] == [
        "'late' can never be reached",
        "'after' can never be reached",
        "'cancel' fills the slot 'reason', and is also the command 'cancel'",
    ]


def test_the_flow_is_drawn(capsys):
    assert main(["check", "pizza", "--flow"]) == 0
    edges = [line.strip() for line in capsys.readouterr().out.splitlines() if line.startswith("  n1 ->")]
    assert edges == ['n1 -> n2 [label="service is delivery"];', 'n1 -> n3 [label=""];']
