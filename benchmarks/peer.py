"""The peer's whole process: `peer.py GRAMMAR.jsgf MANIFEST` prints each row with PocketSphinx's words as its text."""

import json
import sys
from pathlib import Path

import soundfile
from pocketsphinx import Decoder

if __name__ == "__main__":
    decoder = Decoder(jsgf=sys.argv[1], bestpath=False, loglevel="FATAL")
    for line in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
        row = json.loads(line)
        samples, _ = soundfile.read(row.pop("audio"), dtype="int16")
        decoder.start_utt()
        decoder.process_raw(samples.tobytes(), full_utt=True)
        decoder.end_utt()
        heard = decoder.hyp()
        print(json.dumps(row | {"text": heard.hypstr if heard else ""}))
