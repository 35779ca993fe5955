import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from dialogue import Dialogue, PhrasewiseError, Service
from dialogue.cli import main
from dialogue.storage import FormStore

TASK = """name: trip
slots: {city: {values: [Boston, Denver]}, seats: {type: number}}
subtasks:
  where: {prompt: "Where?", phrases: ["{city}"]}
  seats: {prompt: "How many?", phrases: ["{seats}"]}
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "trip.yaml").write_text(TASK)
    return tmp_path / "trip.yaml"


def talk(call, *turns):
    actions = [call.start(), *map(call.text, turns)][-1]
    return " ".join(action.text for action in actions if hasattr(action, "text")), actions[-1]


def fail(*_):
    raise RuntimeError("down")


def test_check_objects_and_submit_gives_the_code(path):
    sent = []
    hooks = {
        "check": lambda slot, form: "Only 2 left." if form.get("seats") == "3" else None,
        "submit": lambda form: sent.append(form) or "T-1",
    }
    call = Dialogue(Service(path, hooks=hooks))
    assert talk(call, "Boston", "3")[0] == "Only 2 left. How many?"
    assert talk(call, "2", "yes")[1].code == "T-1"
    assert sent == [{"city": "Boston", "seats": "2"}]


def test_choices_belong_to_one_call(path, speak):
    service = Service(path)
    ours = Dialogue(service, hooks={"choices": lambda slot, form: ["Zanzibar", "Boston"] if slot == "city" else None})
    assert talk(ours)[0] == "You can choose Zanzibar or Boston. Where?"
    assert talk(ours, "Denver")[1].slots == talk(Dialogue(service), "Zanzibar")[1].slots == {}
    assert ours.clip(speak("Zanzibar", "rms"))[0].understanding.slots == {"city": "Zanzibar"}


@pytest.mark.parametrize(
    ("slot", "choices", "said", "unsaid"),
    [
        ("{values: [water, gas]}", ["gas", "rent"], '"gas"', "water"),
        ("{type: time}", ["18:30", "19:45"], '"6:30 PM"', "water"),
        ("{type: time}", ["18:30"], "Would 6:30 PM do?", "water"),
        ("{values: [water, gas]}", None, '"the water bill"', "gas"),
        ("{values: [water, gas], private: true}", ["gas"], "Which?", "gas"),
        ("{type: digits, secret: true}", ["4217"], "Which?", "4"),
    ],
)
def test_an_example_is_one_of_the_callers_own_choices_unless_they_are_hidden(tmp_path, slot, choices, said, unsaid):
    task = tmp_path / "bills.yaml"
    subtask = '{prompt: "Which?", phrases: ["{bill}"], example: the water bill}'
    task.write_text(f"slots: {{bill: {slot}}}\nsubtasks: {{bill: {subtask}}}")
    call = Dialogue(Service(task), hooks={"choices": lambda slot, form: choices})
    reply = talk(call, "help")[0]
    assert said in reply and unsaid not in reply


def test_values_are_checked_again_before_the_form_is_saved(path):
    gone = set()
    call = Dialogue(Service(path), hooks={"check": lambda slot, form: "Sold out." if form[slot] in gone else None})
    talk(call, "Boston", "2")
    gone.add("Boston")
    assert talk(call, "yes")[0] == "Sold out. Where?"
    assert FormStore().forms() == []


@pytest.mark.parametrize("hook", ["check", "choices"])
@pytest.mark.parametrize(
    "function", [fail, lambda *_: 3.5, lambda *_: threading.Event().wait(2)], ids=["raises", "nonsense", "hangs"]
)
def test_a_failing_hook_gives_an_apology_and_a_message(path, hook, function, caplog, monkeypatch):
    monkeypatch.setattr("dialogue.owner.hooks.TIMEOUT_S", 0.2)
    assert "couldn't reach our system" in talk(Dialogue(Service(path), hooks={hook: function}), "Boston")[0]
    assert f"the hook {hook}" in caplog.text


def test_a_form_that_submit_fails_on_is_kept_and_sent_again_under_its_key(path, tmp_path, capsys):
    keys = []
    said, end = talk(
        Dialogue(Service(path), hooks={"submit": lambda form: keys.append(form.key) or fail()}), "Boston", "2", "yes"
    )
    assert "isn't confirmed yet" in said
    assert [(form.code, form.delivery) for form in FormStore().forms()] == [(end.code, "pending")]
    resend = ["resend", str(path), "--hooks", str(tmp_path / "hooks.py")]
    (tmp_path / "hooks.py").write_text("def submit(form):\n    raise OSError('still down')")
    assert main(resend) == 1 and "hooks.py:2" in capsys.readouterr().err
    (tmp_path / "hooks.py").write_text("def submit(form):\n    return form.key")
    assert main(resend) == main(resend) == 0
    assert capsys.readouterr().out == f"{end.code}  sent  {keys[0]}\n"


def test_hooks_at_a_url(path):
    posted = []

    class Owner(BaseHTTPRequestHandler):
        def do_POST(self):
            posted.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b'"T-7"' if posted[-1]["hook"] == "submit" else b"null")

    with HTTPServer(("127.0.0.1", 0), Owner) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        _, end = talk(
            Dialogue(Service(path, hooks=f"http://127.0.0.1:{server.server_port}/hooks")), "Boston", "2", "yes"
        )
        server.shutdown()
    assert end.code == "T-7"
    assert {"hook": "check", "slot": "city", "form": {"city": "Boston"}} in posted
    assert posted[-1] == {"hook": "submit", "key": FormStore().forms()[0].key, "form": end.slots}


def test_an_object_with_no_hook_is_refused(path):
    with pytest.raises(PhrasewiseError, match="no hook"):
        Service(path, hooks=object())
