import runpy
from datetime import date

import soundfile

from dialogue import Dialogue, End, Heard, Listen, Say, Service


def act(actions):
    for action in actions:
        match action:
            case Heard(understanding):
                print("heard", understanding.status, dict(understanding.slots), sorted(understanding.confidence))
            case Say(text, key, recording):
                print("say", key, bool(text), recording)
            case Listen(subtask, slots, doubtful, secret):
                print("listen", subtask, {**slots, **doubtful}, secret)
            case End(status, slots, code):
                print("end", status, dict(slots), code)


call = Dialogue(Service("bistro.yaml", hooks="hooks.py"), date(2025, 6, 11), ":memory:", keypad=True)
act(call.start())
act(call.text("nine people"))
act(call.clip(*soundfile.read("four.flac")))
act(call.keys("0612#"))
for turn in ("at eight thirty", "outside"):
    act(call.text(turn))
act(call.press("1"))

hooks = {"submit": runpy.run_path("hooks.py")["submit"]}
call = Dialogue(Service("every_key.yaml"), today=date(2025, 6, 11), db=":memory:", hooks=hooks)
act(call.start())
for turn in ("order", "is there parking?", "a small box with fudge", "that's all", "skip", "$2", "an hour"):
    act(call.text(turn))
for turn in ("tomorrow at 7 pm", "KX4217", "9035", "Ring twice", "yes", "yes"):
    act(actions := call.text(turn))
    if isinstance(actions[-1], End):
        break
