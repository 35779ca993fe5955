"""What the owner's systems know, in prompts and in branches."""

import json
import threading
from datetime import date
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from dialogue import Dialogue, PhrasewiseError, Say, Service
from dialogue.cli import main

TASK = """
greeting: Hello[ {customer.first_name}].
facts:
  customer: {fields: {first_name: {type: name}}}
  balance: {type: money}
  parcel: {fields: {status: {values: [held, delivered]}, due: {type: date}, depot: {}}}
slots:
  account: {type: digits, length: 3}
  pin: {type: digits, length: 4, secret: true}
  order: {type: digits, length: 5}
  amount: {type: money}
questions:
  left: {phrases: [what is left], say: "There is {balance} left."}
flows:
  sign_in:
    subtasks:
      account: {prompt: "Account?", phrases: ["{account}"]}
      pin: {prompt: "PIN?", phrases: ["{pin}"]}
  balance:
    phrases: [balance]
    needs: [sign_in]
    subtasks:
      tell: {say: "You have {balance}."}
      low: {when: {balance: {below: 50}}, say: That is low.}
  tracking:
    phrases: [track]
    save: false
    subtasks:
      order: {prompt: "Order?", phrases: ["{order}"]}
      lost: {when: {parcel: {known: no}}, say: I cannot find it., end: true}
      tell: {say: "It is {parcel.status}[, and due on {parcel.due}]."}
      late:
        when: {parcel.due: {below: today}, parcel.status: {not: delivered}}
        transfer: It is late.
        to: "{parcel.depot}"
      release: {when: {parcel.status: held}, go: payment}
  payment:
    phrases: [pay]
    needs: [sign_in]
    subtasks: {amount: {prompt: "How much?", phrases: ["{amount}"]}}
    prompts: {saved: "Paid, under {code}.[ You now have {balance}.]"}
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    (path := tmp_path_factory.mktemp("facts") / "task.yaml").write_text(TASK)
    return path


@pytest.fixture(scope="module")
def service(path):
    return Service(path)


class Owner:
    def __init__(self, **facts):
        self.facts, self.fetched = facts, []

    def check(self, slot, form):
        return "Wrong." if slot == "pin" and form["pin"] != "4217" else None

    def fetch(self, fact, form):
        self.fetched.append((fact, form.flow, dict(form)))
        if isinstance(value := self.facts.get(fact), Exception):
            raise value
        return value

    def submit(self, form):
        self.facts["balance"] -= float(form["amount"])
        return "P1"


def talk(service, owner, *turns):
    call = Dialogue(service, date(2025, 6, 11), ":memory:", owner)
    actions = [call.start(), *map(call.text, turns)][-1]
    return " ".join(action.text for action in actions if isinstance(action, Say)), actions[-1]


@pytest.mark.parametrize(
    ("customer", "greeting"),
    [({"first_name": "Dana", "age": 3}, "Hello Dana."), (None, "Hello."), ({}, "Hello."), (KeyError(), "Hello.")],
)
def test_a_part_in_brackets_needs_its_fact(service, customer, greeting):
    assert talk(service, Owner(customer=customer))[0] == f"{greeting} How can I help you?"


@pytest.mark.parametrize(
    ("balance", "said"),
    [
        (850, "You have 850 dollars."),
        ("12.5", "You have 12 dollars and 50 cents. That is low."),
        (0, "You have 0 dollars. That is low."),
        (-3, "You have minus 3 dollars. That is low."),
        (None, "Sorry, I don't have the balance."),
    ],
)
def test_a_fact_is_said_and_branched_on(service, balance, said):
    owner = Owner(balance=balance)
    assert talk(service, owner, "balance", "123", "4217")[0] == f"{said} Anything else?"
    assert owner.fetched[1:] == [("balance", "balance", {"account": "123", "pin": "4217"})]


@pytest.mark.parametrize("balance", [RuntimeError("down"), "a lot", True, [1], float("nan"), {"amount": 3}])
def test_a_failed_fetch_gives_up_the_request_and_is_never_zero(service, caplog, balance):
    said, state = talk(service, Owner(balance=balance), "balance", "123", "4217")
    assert said == "Sorry, I couldn't reach our system just now. Anything else?" and state.flow is None
    assert "fetch" in caplog.text and "a lot" not in caplog.text


@pytest.mark.parametrize(
    "turns",
    [
        ["what is left"],
        ["balance", "123", "what is left"],
        ["balance", "123", "9999, what is left"],
        ["balance", "123", "9999"],
    ],
)
def test_no_fact_is_fetched_before_its_secret_has_passed(service, turns):
    owner = Owner(balance=850)
    assert "850" not in talk(service, owner, *turns)[0]
    assert [fact for fact, *_ in owner.fetched] == ["customer"]


def test_after_it_has_a_fixed_answer_may_say_the_fact_anywhere(service):
    assert talk(service, Owner(balance=850), "pay", "123", "4217", "what is left")[0].startswith(
        "There is 850 dollars left."
    )
    assert talk(service, Owner(balance=850), "balance", "123", "4217", "what is left")[0].startswith(
        "There is 850 dollars left."
    )


def test_a_fact_is_fetched_again_after_a_form_was_submitted(service):
    said, _ = talk(service, Owner(balance=850), "balance", "123", "4217", "pay 50 dollars", "yes")
    assert said == "Paid, under P 1. You now have 800 dollars. Anything else?"


@pytest.mark.parametrize(
    ("parcel", "said"),
    [
        (None, "I cannot find it. Anything else?"),
        (
            {"status": "delivered", "due": date(2025, 6, 2)},
            "It is delivered, and due on Monday, June 2nd. Anything else?",
        ),
        ({"status": "Held"}, "It is held. Account?"),
        ({"status": "lost"}, "Sorry, I couldn't reach our system just now. Anything else?"),
    ],
)
def test_fields_in_prompts_and_branches(service, parcel, said):
    assert talk(service, Owner(parcel=parcel), "track", "12345")[0] == said


@pytest.mark.parametrize(("depot", "to"), [("sip:depot@example.com", "sip:depot@example.com"), ("</Dial><Say>x", None)])
def test_a_transfer_may_go_where_a_fact_says(service, depot, to):
    _, end = talk(service, Owner(parcel={"status": "held", "due": "2025-06-02", "depot": depot}), "track", "12345")
    assert (end.status, end.to) == ("transferred", to)


def test_a_facts_text_stays_text(service):
    assert talk(service, Owner(customer={"first_name": "{balance} [x]"}))[0].startswith("Hello {balance} [x].")


def test_facts_are_not_recorded_or_saved(path, tmp_path, capsys):
    (tmp_path / "hooks.py").write_text(
        "def fetch(fact, form):\n    return {'balance': 7319, 'customer': {'first_name': form.call.caller}}[fact]\n"
    )
    (tmp_path / "call.txt").write_text("balance\n123\n4217\npay 5 dollars\nyes\nno\n")
    flags = [
        "--script",
        tmp_path / "call.txt",
        "--hooks",
        tmp_path / "hooks.py",
        "--record",
        tmp_path / "out",
        "--db",
        tmp_path / "out/forms.db",
    ]
    assert main(["talk", str(path), "--caller", "Zed", *map(str, flags)]) == main(["calls", str(tmp_path / "out")]) == 0
    printed = capsys.readouterr().out
    assert "Hello Zed" in printed and "7319 dollars" in printed.replace(",", "") and "payment" in printed
    assert not [
        file for file in (tmp_path / "out").iterdir() if b"7319" in file.read_bytes() or b"Zed" in file.read_bytes()
    ]
    assert main(["evaluate", str(path), str(tmp_path / "out/manifest.jsonl")]) == 0


def test_facts_work_in_a_task_with_subtasks(tmp_path):
    (tmp_path / "task.yaml").write_text("""
facts: {stock: {type: number}}
slots: {item: {values: [tea, jam]}, count: {type: number}}
subtasks:
  item: {prompt: "What?", phrases: ["{item}"]}
  none: {when: {stock: 0}, say: We have none.}
  some: {say: "We have {stock}.", end: false}
  count: {prompt: "How many?", phrases: ["{count}"]}""")
    shop, hooks = Service(tmp_path), {"fetch": lambda fact, form: {"tea": 0, "jam": 7}[form["item"]]}
    assert talk(shop, hooks, "tea")[0] == "We have none. Anything else?"
    assert talk(shop, hooks, "jam")[0] == "OK, jam. We have 7. How many?"
    assert talk(shop, {"fetch": lambda fact, form: 1 / 0}, "jam")[1].status == "gave-up"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("You have {balance}.", "You have {balanse}.", "did you mean 'balance'"),
        ("{parcel.status: held}", "{parcel.state: held}", "unknown slot or fact 'parcel.state'"),
        ("{parcel.status: held}", "{parcel.status: {above: 3}}", "have no order"),
        ("go: payment", "go: paymnt", "unknown flow 'paymnt'"),
        ('to: "{parcel.depot}"', 'to: "{order}"', "a call cannot go to 'order'"),
        ("  sign_in:\n", "  sign_in:\n    needs: [payment]\n", "need one another"),
        ("flows:", "subtasks: {a: {prompt: A, phrases: [a]}}\nflows:", "either `subtasks` or `flows`"),
        (
            "  amount: {type: money}\n",
            "  amount: {type: money}\n  flow: {type: number}\n",
            "names what the caller asks for",
        ),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, old, new, message):
    (tmp_path / "task.yaml").write_text(TASK.replace(old, new))
    with pytest.raises(PhrasewiseError, match=message) as caught:
        Service(tmp_path)
    assert caught.value.place.line


def test_check_warns_of_flows_and_hooks_that_cannot_work(tmp_path, capsys):
    more = """  orphan: {subtasks: {tell: {say: Hi.}}}
  ping: {phrases: [ping, track], subtasks: {on: {go: pong}}}
  pong: {subtasks: {back: {go: ping}}}
"""
    (tmp_path / "task.yaml").write_text(TASK + more)
    (tmp_path / "hooks.py").write_text("def check(form): ...\ndef choises(slot, form): ...\n")
    assert main(["check", str(tmp_path), "--hooks", str(tmp_path / "hooks.py")]) == 0
    printed = capsys.readouterr().out
    for warning in (
        "'orphan' can never be reached",
        "ping -> pong -> ping",
        '"track" asks for',
        "did you mean 'choices'",
        "no hook to fetch",
        "check(slot, form)",
    ):
        assert warning in printed
    assert main(["check", str(tmp_path), "--flow"]) == 0 and 'label="needs"' in capsys.readouterr().out


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (b"850", "You have 850 dollars."),
        (b'{"result": "850.00"}', "You have 850 dollars."),
        (b"null", "Sorry, I don't have the balance."),
        (b'"plenty"', "Sorry, I couldn't reach our system"),
    ],
)
def test_a_fact_is_fetched_at_a_url(service, answer, said):
    posted = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            posted.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(
                {"balance": answer, "customer": b'{"first_name": "Dana"}'}.get(posted[-1].get("fact"), b"")
            )

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        replies = [talk(service, url)[0], talk(service, url, "balance", "123", "4217")[0]]
        server.shutdown()
    assert replies[0].startswith("Hello Dana.") and replies[1].startswith(said)
    assert posted[-1] == {
        "hook": "fetch",
        "fact": "balance",
        "flow": "balance",
        "form": {"account": "123", "pin": "4217"},
    }
