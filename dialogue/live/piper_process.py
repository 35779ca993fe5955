"""A program of its own, which keeps a Piper model loaded: `python piper_process.py MODEL`. Nothing imports it.

Each line of its input is JSON with a `text` and a `pace`. It answers with the sample rate and the number of bytes, as
two 32-bit numbers, and then the samples as 32-bit floats. It ends when its input does.
"""

import json
import os
import struct
import sys
from pathlib import Path

LOWER_PRIORITY = 10  # than recognition


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(LOWER_PRIORITY)
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever the libraries print must not be taken for sound

    import onnxruntime
    from piper import PiperConfig, PiperVoice, SynthesisConfig

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = options.enable_cpu_mem_arena = False
    config = PiperConfig.from_dict(json.loads(Path(f"{sys.argv[1]}.json").read_text(encoding="utf-8")))
    voice = PiperVoice(onnxruntime.InferenceSession(sys.argv[1], options, ["CPUExecutionProvider"]), config)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        manner = SynthesisConfig(
            length_scale=config.length_scale / request["pace"],
            noise_scale=0,  # with no chance in it, a prompt always sounds the same, and kept fragments fit together
            noise_w_scale=0,
        )
        sentences = (each.audio_float_array.astype("<f4") for each in voice.synthesize(request["text"], manner))
        sound = b"".join(sentence.tobytes() for sentence in sentences)
        output.write(struct.pack("<II", config.sample_rate, len(sound)) + sound)
        output.flush()


if __name__ == "__main__":
    main()
