"""A secret is searched for in every output and file of a call. The speech is synthetic."""

import re
from datetime import date

import pytest

from dialogue import Dialogue, Service
from dialogue.cli import main
from recognizer.audio.files import write_audio

SECRET = re.compile(r"(?<![\w.])9\W?0\W?3\W?5(?!\w)|nine\W+(zero|oh)\W+three", re.IGNORECASE)
HOOKS = """
def check(slot, form):
    if slot == "payee" and form["payee"] == "rent":
        raise ValueError(f"cannot pay from {form}")
    if slot == "payee" and form["payee"] == "water":
        return f"Not with {form['pin']}."
"""


@pytest.mark.parametrize("flags", [[], ["--json"]])
@pytest.mark.parametrize(
    "pin", ["9035", "9035#", "it's nine zero three five", "90351 / 9035", "90 / 35", "@pin.wav / @pin.wav"]
)
def test_a_pin_is_nowhere(pin, flags, tmp_path, data_home, capsys, caplog, request):
    if "@" in pin:
        write_audio(tmp_path / "pin.wav", request.getfixturevalue("speak")("my pin is nine zero three five", "rms"))
    turns = f"pay / 40881562 / {pin} / rent / water / gas / $5 / today / repeat / no my PIN is 9035 / yes / yes"
    (tmp_path / "call.txt").write_text(turns.replace(" / ", "\n"))
    (tmp_path / "hooks.py").write_text(HOOKS)
    out = tmp_path / "out"
    kept = [
        "--record",
        out,
        "--save-test",
        out / "tests.yaml",
        "--db",
        out / "forms.db",
        "--hooks",
        tmp_path / "hooks.py",
    ]
    assert main(["talk", "bank", *map(str, ["--script", tmp_path / "call.txt", *kept, *flags])]) == 0
    assert main(["forms", "--db", str(out / "forms.db")]) == main(["calls", str(out)]) == 0
    printed = "".join(capsys.readouterr())
    files = [path for folder in (out, data_home) for path in folder.rglob("*") if path.is_file()]
    assert "1 saved form" in printed and not [path for path in files if path.suffix == ".wav"]
    assert not [
        text for text in (printed, caplog.text, *(f.read_text("latin-1") for f in files)) if SECRET.search(text)
    ]


def test_only_hooks_and_the_end_get_it():
    sent = []
    call = Dialogue(Service("bank"), hooks={"submit": sent.append})
    *before, end = [a for turn in ("pay", "40881562", "9035", "gas", "$5", "today", "yes") for a in call.text(turn)]
    assert sent[0]["pin"] == end.slots["pin"] == "9035"
    assert not SECRET.search(repr(before))


@pytest.mark.parametrize(
    "turns",
    [
        "renew my card / Dana Wu 4111 1111 1111 1111 09 28",
        "pay / 4111 1111 1111 1111 123",
        "pay / my card is 4111 1111 1111 1112",
        "pay / account 12345678, PIN number, let me see, 4111",
        "my pin, if you need it, is 4111",
    ],
)
def test_a_card_amid_other_digits_and_a_pin_far_from_its_label_are_hidden(turns):
    call = Dialogue(Service("bank", hooks="sample"), db=":memory:")
    heard, *said, state = [call.start(), *map(call.text, turns.split(" / "))][-1]
    assert heard.understanding.hidden
    assert "4111" not in re.sub(r"\W", "", repr([heard, said, state]))


def test_a_pin_before_its_account_is_not_checked_and_is_asked_for_in_its_turn():
    call = Dialogue(Service("bank", hooks="sample"), db=":memory:")
    replies = [call.start(), *map(call.text, ["pay a bill", "my PIN is 4217", "12345678", "4217"])]
    assert [actions[-1].subtask for actions in replies[2:]] == ["account", "pin", "payee"]
    assert "not right" not in repr(replies)


def last_of(service, turns):
    call = Dialogue(service, date(2025, 6, 11), db=":memory:")
    return [call.start(), *map(call.text, turns.split(" / "))][-1]


@pytest.mark.parametrize(
    "turns",
    [
        "pay / is 4217 my pin?",
        "pay / the secret number is 4217",
        "pay / my pin is / 4217",
        "pay / do you need my PIN? / it's four two one seven",
        "pay / 12345678 / go back / 4217",
        "pay / would 4217 be my PIN",
        "pay / my access code is 42 17",
    ],
)
def test_a_pin_at_another_question_is_hidden(turns):
    heard, *said, state = last_of(Service("bank", hooks="sample"), turns)
    assert heard.understanding.hidden
    assert "4217" not in re.sub(r"\W", "", repr([heard, said, state]))


def task_with(tmp_path, secret, after="{type: text}"):
    (tmp_path / "task.yaml").write_text(
        f"slots:\n  key: {secret}\n  note: {after}\nsubtasks:\n"
        "  key: {prompt: 'Your key?', phrases: ['{key}']}\n  note: {prompt: 'Your note?', phrases: ['{note}']}\n"
    )
    return Service(tmp_path / "task.yaml")


@pytest.mark.parametrize(
    ("secret", "turns"),
    [
        ("{type: date, prefer: past, secret: true}", "March 4 1990 / I was born on the fourth of March"),
        ("{type: date, prefer: past, secret: true}", "March 4 1990 / it is 3/4/90 as I said"),
        ("{type: month, secret: true}", "September 2028 / my card runs out in Sept 28"),
        ("{type: month, secret: true}", "09/28 / good until September twenty twenty eight"),
        ("{type: spelling, secret: true}", "F L U F F Y / my cat Fluffy will be there"),
        ("{values: {crimson: [dark red], teal: []}, secret: true}", "crimson / the word was dark red"),
    ],
)
def test_a_secret_of_any_type_is_kept_out_of_free_text(tmp_path, secret, turns):
    heard, *_, state = last_of(task_with(tmp_path, secret), turns)
    assert heard.understanding.hidden and not state.slots and not state.doubtful


@pytest.mark.parametrize("note", ["deliver to 17370 Oak Street", "7370 Elm", "one seven three seven zero Oak Street"])
def test_a_short_secret_is_not_found_inside_a_longer_number(tmp_path, note):
    heard, *_, state = last_of(task_with(tmp_path, "{type: digits, length: 3, secret: true}"), f"737 / {note}")
    assert not heard.understanding.hidden and {**state.slots, **state.doubtful} == {"note": note}


def test_an_answer_that_holds_a_secret_is_not_asked_for_without_end(tmp_path):
    service = task_with(tmp_path, "{type: digits, length: 3, secret: true}")
    assert last_of(service, " / ".join(["737", *["737 Oak Street"] * 4]))[-1].status == "gave-up"


@pytest.mark.parametrize("after", ["{type: month}", "{type: date}", "{type: time}", "{type: month, min: today}"])
def test_nothing_is_made_of_a_pin_that_is_said_again(tmp_path, after):
    service = task_with(tmp_path, "{type: digits, length: 4, secret: true}", after)
    _, *said, state = last_of(service, "4217 / 4 2 1 7")
    assert [say.key for say in said] == ["keep-secret", "ask-note"] and not state.slots


def test_the_owners_code_is_kept_whole():
    call = Dialogue(Service("bank"), db=":memory:", hooks={"submit": lambda form: "INV-2027-0001"})
    *_, end = [a for turn in ("pay", "40881562", "2027", "gas", "$5", "today", "yes") for a in call.text(turn)]
    assert end.code == "INV-2027-0001"
