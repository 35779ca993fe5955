"""An approval holds only for the form that was approved, and a failure is never one. A secret stays hidden."""

import random
import re
import socket
import threading
from datetime import date

import pytest

from dialogue import Dialogue, End, Say, Service
from dialogue.cli import main
from dialogue.storage import FormStore

TODAY = date(2025, 6, 11)
PINS = {"12345678": "4217", "40881562": "9035"}
BALANCE = """name: balance
slots:
  account: {type: digits, length: 8, label: account number}
  pin: {type: digits, length: 4, secret: true, label: PIN}
subtasks:
  account: {prompt: "Account?", phrases: ["{account}"]}
  pin: {prompt: "PIN?", phrases: ["{pin}"]}
lookup: {file: balances.csv, match: {account: account}, answers: [{show: "{balance}", say: "You have {results}."}]}
"""


@pytest.fixture(scope="module")
def bank():
    return Service("bank", hooks="sample")


def talk(service, turns, **more):
    """The actions of the last turn, and what was said in it."""
    call = Dialogue(service, TODAY, **more)
    actions = [call.start(), *map(call.text, turns.split(" / "))][-1]
    return actions, " ".join(action.text for action in actions if isinstance(action, Say))


def check_pin(slot, form):
    return "Wrong." if slot == "pin" and PINS.get(form.get("account")) != form["pin"] else None


@pytest.mark.parametrize("change", ["my account number is 40881562", "change the account number / 40881562"])
@pytest.mark.parametrize("later", ["", " / water", " / water / $5 / today"])
def test_another_account_needs_its_own_pin(bank, later, change):
    (*_, listen), said = talk(bank, f"pay / 12345678 / 4217{later} / {change}")
    assert listen.secret and listen.slots["account"] == "40881562" and "not right" not in said


def test_a_later_change_keeps_the_pin(bank):
    assert "Shall I make" in talk(bank, "pay / 12345678 / 4217 / water / $5 / today / make it ten dollars")[1]


@pytest.mark.parametrize("change", ["my account number is 40881562", "no, my account number is 40881562"])
def test_a_look_up_tells_nothing_of_another_account(tmp_path, change):
    (tmp_path / "task.yaml").write_text(BALANCE)
    (tmp_path / "balances.csv").write_text("account,balance\n12345678,eight dollars\n40881562,a fortune\n")
    service = Service(tmp_path, hooks={"check": check_pin})
    assert "eight dollars" in talk(service, "12345678 / 4217")[1]
    assert "fortune" not in talk(service, f"12345678 / 4217 / {change}")[1]
    assert "fortune" in talk(service, f"12345678 / 4217 / {change} / 9035")[1]


def test_after_a_wrong_pin_the_account_comes_first(bank):
    assert "account number" in talk(bank, "pay / 12345678 / 1111 / change the account number")[1]


def test_what_was_checked_after_a_changed_slot_is_checked_again():
    checked = []
    hooks = {"check": lambda slot, form: checked.append(slot)}
    talk(Service("bank"), "pay / 12345678 / 4217 / water / $5 / the payee is gas", hooks=hooks)
    assert checked[-3:] == ["amount", "payee", "amount"]


def test_a_form_with_an_unverified_pin_is_sent_only_when_it_is_named(tmp_path, capsys):
    checks = iter([None] * 6)
    (*_, end), _ = talk(
        Service("bank"), "pay / 12345678 / 4217 / water / $5 / today / yes", hooks={"check": lambda *_: next(checks)}
    )
    assert main(["resend", "bank", "--hooks", "sample"]) == 1 and "PIN was not verified" in capsys.readouterr().err
    assert FormStore().forms()[0].delivery == "unchecked"
    assert main(["resend", "bank", end.code, "--hooks", "sample"]) == 0
    assert FormStore().forms()[0].delivery == "sent"


@pytest.mark.parametrize(
    "answer",
    [
        b"HTTP/1.1 200 OK\r\nContent-Length: 30\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Length: 30\r\n\r\nnull",
        b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Le",
        b"HTTP/1.1 200 OK\r\n",
        b"",
    ],
)
def test_an_answer_that_is_cut_short_is_a_failure(answer):
    def serve():
        while True:
            connection, _ = server.accept()
            with connection:
                request = connection.recv(4096)
                while request and not request.endswith(b"}"):
                    request += connection.recv(4096)
                if not request:
                    return
                connection.sendall(
                    answer
                    if b'"slot": "pin", "form": {"reason": "payment", "account": "12345678", "pin' in request
                    else b"HTTP/1.1 204 OK\r\n\r\n"
                )

    with socket.create_server(("127.0.0.1", 0)) as server:
        (thread := threading.Thread(target=serve, daemon=True)).start()
        url = f"http://127.0.0.1:{server.getsockname()[1]}/"
        (*_, listen), said = talk(Service("bank"), "pay / 12345678 / 0000", hooks=url)
        socket.create_connection(server.getsockname()).close()
        thread.join()
    assert listen.secret and "couldn't reach" in said


@pytest.mark.parametrize(
    "turns",
    [
        "12345678, PIN 4217",
        "12345678 / 4217 is my PIN",
        "12345678 / 4218 / no, 4217",
        "12345678 / 4217 / 4217",
        "12345678 / 4217 / water / 4217",
        "12345678 / 4217 / water / forty two seventeen",
        "12345678 / 4217 / water / four thousand two hundred and seventeen",
        "12345678 / 4217 / water / I said 4-2-1-7",
        "12345678 / 4217 / water / $5 / today / yes, PIN 4217",
        "my pin, um, is 4217",
        "4111 1111 1111 1111",
    ],
)
def test_a_secret_is_hidden_wherever_it_is_said(turns):
    actions, said = talk(Service("bank"), f"pay / {turns}")
    assert actions[0].understanding.hidden
    assert not re.search(r"4\W*2\W*1\W*7|1\W*1\W*1", said + repr(actions[:-1]) + repr(actions[-1].slots.get("amount")))


def test_a_correction_of_the_pin_is_the_pin():
    assert (
        talk(Service("bank"), "pay / 12345678 / 4218 / no, 4217 / gas / $5 / today / yes")[0][-1].slots["pin"] == "4217"
    )


@pytest.mark.parametrize(("said", "amount"), [("4217 dollars", "4217.00"), ("$42.17", "42.17"), ("421", "421.00")])
def test_an_amount_that_resembles_the_pin_is_taken(said, amount):
    assert talk(Service("bank"), f"pay / 12345678 / 4217 / gas / {said}")[0][-1].slots["amount"] == amount


@pytest.mark.parametrize(
    ("text", "refused"),
    [
        ("my PIN is 4217", True),
        ("charge it to 4111-1111-1111-1111 please", True),
        ("the security code is one two three", True),
        ("my password is hunter2", True),
        ("I forgot my PIN, so call me on 555 0142", False),
        ("my password is not working", False),
        ("order 1234567890123456 never came", False),
    ],
)
def test_free_text_takes_no_secret(text, refused):
    (heard, *_, listen), said = talk(Service("clinic"), f"refill / AB1234 / {text}")
    assert ("note" not in listen.doubtful) == heard.understanding.hidden == ("For your safety" in said) == refused


@pytest.mark.parametrize("written", ["0042", "42", "00 42", "4111 1111 1111 1111", "4111-1111-1111-1111"])
def test_a_hooks_error_is_masked(written, caplog):
    def check(slot, form):
        if slot == "pin":
            raise ValueError(f"bad value {written}!")

    talk(Service("bank"), "pay / 12345678 / 0042", hooks={"check": check})
    assert "bad value (secret)!" in caplog.text


@pytest.mark.parametrize("seed", range(60))
def test_random_calls_keep_the_rules(bank, seed, caplog):
    """Whatever is said, cut short or fails: what is sent was heard, checked as it is, and has its account's own PIN."""
    chance, log, shown = random.Random(seed), [], []

    def check(slot, form):
        if chance.random() < 0.03:
            raise OSError(f"down, at {form}")
        log.append((slot, dict(form), objection := check_pin(slot, form)))
        return objection

    def submit(form):
        assert was_heard and read_back == {name: value for name, value in form.items() if name != "pin"}
        assert all((slot, form, None) in log for slot in form) and PINS[form["account"]] == form["pin"]

    call = Dialogue(bank, TODAY, ":memory:", {"check": check, "submit": submit})
    actions, read_back, was_heard, given = call.start(), None, False, set()
    for _ in range(40):
        *before, listen = actions
        shown += before
        if isinstance(listen, End):
            break
        prompts = [action for action in before if isinstance(action, Say)]
        unheard = prompts[chance.randrange(len(prompts)) :] if chance.random() < 0.3 else []
        if told := [prompt for prompt in prompts if prompt.key == "read-back"]:
            read_back = None if told[0] in unheard else listen.slots
        was_heard, pin = not unheard, PINS.get(listen.slots.get("account"), "4217")
        usual = {"reason": "pay", "account": chance.choice(list(PINS)), "pin": pin, "payee": "gas", "amount": "$5"}
        others = [
            "yes",
            "okay",
            "go back",
            "no",
            "help",
            "change the account number",
            f"my PIN is {pin}",
            "the payee is rent",
        ]
        others += [
            f"my account number is {chance.choice(list(PINS))}",
            *(f"{way} {each}" for each in sorted(given) for way in ("", "no,")),
        ]
        text = (
            chance.choice(others)
            if chance.random() < 0.35
            else usual.get(listen.subtask, "today" if listen.subtask else "yes")
        )
        given |= {pin} if text.endswith(pin) else set()
        call.interrupted(unheard)
        actions = call.text(text)
    assert "AssertionError" not in caplog.text
    assert not re.search(
        r"4\W*2\W*1\W*7|9\W*0\W*3\W*5",
        repr([each for each in shown if getattr(each, "key", "")[:5] != "saved"]) + caplog.text,
    )
