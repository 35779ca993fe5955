"""Live listening against whole-file decoding: accuracy, and the delay from the endpoint to the reply.

    python benchmarks/streaming.py $CORPORA/coffee/order.yaml $CORPORA/coffee/order.jsonl

Each recording goes through a dialogue in 20 ms chunks, on a simulated clock: a chunk arrives when it would from a
microphone, and waits while earlier work, counted in CPU time, is still running. So a decoding that began at a pause and
has not ended by the endpoint counts towards the delay. The first turn that the listener ends is the one scored.
"""

import argparse
import tempfile
import time
from datetime import date
from pathlib import Path

import numpy as np

from dialogue.api import Dialogue, Service
from dialogue.evaluation.manifest import read_manifest
from dialogue.understanding.result import Understanding
from recognizer.audio.endpoint import STEP_SAMPLES
from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE, Samples

CHUNK_S = STEP_SAMPLES / RATE


def stream(dialogue: Dialogue, samples: Samples) -> tuple[Understanding, float, float]:
    """The result, the seconds from the endpoint to the reply, and the CPU seconds that the turn took."""
    listener = dialogue.listener()
    chunks = np.split(samples, range(STEP_SAMPLES, len(samples), STEP_SAMPLES))
    arrival_s = clock_s = cpu_s = 0.0
    for chunk in chunks:
        arrival_s += CHUNK_S
        started = time.process_time()
        result = listener.feed(chunk) or (listener.finish() if chunk is chunks[-1] else None)
        if result:
            dialogue.hear(result)
        spent_s = time.process_time() - started
        clock_s, cpu_s = max(clock_s, arrival_s) + spent_s, cpu_s + spent_s
        if result:
            break
    return listener.so_far, clock_s - arrival_s, cpu_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task")
    parser.add_argument("manifest", type=Path, help="recordings that answer the task's first question")
    args = parser.parse_args()

    service = Service(args.task)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for sample in read_manifest(args.manifest, service.task, date.today()):
            if not sample.audio:
                continue
            samples = read_audio(sample.audio)
            dialogue = Dialogue(service, sample.today, Path(scratch, "forms.db"))
            dialogue.start()
            context = dialogue.context
            service.understander.warm_up(context)
            streamed, delay_s, cpu_s = stream(dialogue, samples)
            started = time.process_time()
            whole = service.understander.audio(samples, context)
            whole_s = time.process_time() - started
            rows.append((streamed.slots == sample.slots, whole.slots == sample.slots, delay_s, cpu_s, whole_s))

    streamed_right, whole_right, delays_s, streamed_cpu_s, whole_cpu_s = np.array(rows, float).T
    print(f"{len(rows)} recordings")
    print(f"wholly right: streamed {streamed_right.mean():.1%}, whole files {whole_right.mean():.1%}")
    for name, seconds in (("endpoint to reply", delays_s), ("decoding a whole file", whole_cpu_s)):
        median, high, most = 1000 * np.percentile(seconds, [50, 95, 100])
        print(f"{name}: median {median:.0f} ms, 95th percentile {high:.0f} ms, longest {most:.0f} ms")
    print(f"CPU time, streamed over whole files: {streamed_cpu_s.sum() / whole_cpu_s.sum():.2f}")


if __name__ == "__main__":
    main()
