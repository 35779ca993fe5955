"""Hears the phone numbers of the `census` recordings as `type: phone`, and counts those that are right.

    python -m benchmarks.phone_numbers --corpora FOLDER

Most of them have seven digits. Such a number is right if the system asks for its area code, and has the right number
once that is typed. Numbers that no telephone can have are counted apart, and must be asked for again.
"""

import argparse
import json
import tempfile
from collections import Counter
from pathlib import Path

from dialogue import Dialogue, Listen, Service
from dialogue.task.phone_numbers import NATIONAL_DIGITS, phone_number
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE

TASK = """
slots: {phone: {type: phone}}
subtasks: {phone: {prompt: "What is your phone number?", phrases: ["{phone}"]}}
"""
AREA_CODE = "412"  # of Pittsburgh, where the recordings were made


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--corpora", type=Path, required=True)
    census, count = parser.parse_args().corpora / "census", Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "phone.yaml").write_text(TASK, encoding="utf-8")
        service = Service(path)
    for row in map(json.loads, (census / "census.jsonl").read_text(encoding="utf-8").splitlines()):
        if row["subtask"] != "phone":
            continue
        dialogue, digits = Dialogue(service, db=":memory:"), row["slots"].get("phone", "")
        dialogue.start()
        actions = dialogue.clip(read_audio(census / row["audio"]), RATE)
        if any(getattr(action, "key", "") == "missing-area-code" for action in actions):
            actions = dialogue.text(AREA_CODE)
        last, goal = actions[-1], phone_number((AREA_CODE + digits)[-NATIONAL_DIGITS:])
        heard = {**last.doubtful, **last.slots}.get("phone") if isinstance(last, Listen) else None
        kind = "valid numbers" if goal else "impossible numbers" if digits else "other speech"
        count.update({kind: 1, f"{kind} right": int(heard == goal)})
        if heard != goal:
            print(f"  {row['text']}: {heard}")
    for kind in filter(count.get, ("valid numbers", "impossible numbers", "other speech")):
        print(f"{kind}: {count[f'{kind} right']} of {count[kind]} right")


if __name__ == "__main__":
    main()
