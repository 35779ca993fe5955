from datetime import datetime

import soundfile
from phrasewise import Dialogue, End, Heard, Listen, PhrasewiseError, Say, Service


def act(actions):
    for action in actions:
        match action:
            case Heard(heard):
                print("heard", heard.status, dict(heard.slots), dict(heard.confirm), dict(heard.set_aside))
            case Say(text, key, recording):
                print("say", key, bool(text), recording)
            case Listen(subtask, slots, doubtful, secret):
                print("listen", subtask, dict(slots), dict(doubtful), secret)
            case End(status, slots, code):
                print("end", status, dict(slots), code)
    return actions


bistro, evening = Service("bistro.yaml", hooks="hooks.py"), datetime(2025, 6, 11, 21, 0)
call = Dialogue(bistro, evening, ":memory:", keypad=True, call={"id": "CA1", "caller": "+16175550142"})
act(call.start())
act(call.text("nine people"))
act(call.clip(*soundfile.read("four.flac")))
act(call.text("tomorrow at eight thirty"))
read_back = act(call.text("not inside, on the terrace"))
call.interrupted([action for action in read_back if isinstance(action, Say)])
act(call.text("yes"))
act(call.press("1"))

bistro.set_values("seating", {"garden": ["lawn"], "bar": []})
call = Dialogue(bistro, today=evening, db=":memory:", call={"id": "CA2", "caller": "+16175550199"})
act(call.start())
act(call.text("nine people"))
act(call.keys("0612#"))
act(call.text("at seven on the lawn"))
act(call.hang_up())

call = Dialogue(Service("every_key.yaml"), evening, ":memory:", hooks={"submit": lambda form: f"C{form['visits']}"})
act(call.start())
for turn in ("sign me up for the club", "Susan Miller", "since March 2021", "twelve visits", "yes"):
    act(call.text(turn))

try:
    Service("missing.yaml")
except PhrasewiseError as error:
    print("error", "missing.yaml" in str(error))
