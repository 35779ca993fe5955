from datetime import date

import numpy as np
import soundfile

from dialogue import Dialogue, End, Heard, Listen, PhrasewiseError, Say, Service


def act(actions):
    for action in actions:
        match action:
            case Heard(understanding):
                print("heard", understanding.status, dict(understanding.slots), sorted(understanding.confidence))
            case Say(text, key, recording):
                print("say", key, bool(text), recording)
            case Listen(subtask, slots, doubtful):
                print("listen", subtask, {**slots, **doubtful})
            case End(status, slots, code):
                print("end", status, dict(slots), bool(code))


service = Service("bistro.yaml", None, None)
service.set_values("seating", {"garden": ["lawn"], "bar": []})
samples, rate = soundfile.read("four.flac", dtype="int16")
call = Dialogue(service, date(2025, 6, 11), ":memory:")
act(call.start())
act(call.clip(samples, rate))
for turn in ("", "tomorrow", "at seven", "the lawn", "yes"):
    act(call.text(turn))

call = Dialogue(service, today=date(2025, 6, 11), db=":memory:")
for chunk in np.array_split(np.pad(samples, 2 * rate), 50):
    act(call.audio(chunk.tobytes(), rate=rate))
act(call.hang_up())
try:
    Service("no such task")
except PhrasewiseError:
    print("refused")
