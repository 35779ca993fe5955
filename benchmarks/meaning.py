"""What matching by meaning costs: `python -m benchmarks.meaning`. It reads memory from /proc, so it needs Linux."""

import argparse
import importlib
import re
import tempfile
import time
from pathlib import Path
from statistics import median

import yaml

from benchmarks import corpora
from dialogue import Dialogue, Service

VALUES, EXAMPLES, TURNS = 100, 10, 200


def memory_mb() -> float:
    return int(re.findall(r"VmRSS:\s+(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def turn_ms(service: Service, texts: list[str]) -> float:
    times = []
    for text in texts:
        call, started = Dialogue(service, db=":memory:"), time.process_time()
        call.text(text)
        times.append(1000 * (time.process_time() - started))
    return median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    corpora.add_arguments(parser)
    args = parser.parse_args()
    manifests = [corpora.prepare(name, args.corpora, args.work)[1] for name in corpora.ROUTES]
    texts = [row["text"] for manifest in manifests for row in corpora.read_rows(manifest)]
    examples = {f"reason {n}": texts[n * EXAMPLES : (n + 1) * EXAMPLES] for n in range(VALUES)}
    with tempfile.TemporaryDirectory() as folder:
        plain, full = (Path(folder, name) for name in ("plain.yaml", "full.yaml"))
        for path, more in ((plain, {}), (full, {"examples": examples})):
            subtasks = {"reason": {"prompt": "How may I help you?", "phrases": ["{reason}"]}}
            path.write_text(
                yaml.safe_dump({"slots": {"reason": {"values": list(examples), **more}}, "subtasks": subtasks})
            )
        corpora.phrasewise("check", full)  # fills the cache
        without_ms, before_mb, started = turn_ms(Service(plain), texts[-TURNS:]), memory_mb(), time.perf_counter()
        importlib.import_module("recognizer.base.onnx")
        runtime_mb = memory_mb()
        Dialogue(service := Service(full), db=":memory:").text(texts[-1])
        start_s, with_ms = time.perf_counter() - started, turn_ms(service, texts[-TURNS:])
    print(f"{VALUES} values with {EXAMPLES} examples each: {start_s:.2f} s from loading to the first answer (target 1)")
    print(f"a turn: {with_ms:.1f} ms, against {without_ms:.1f} ms without examples (target 15 more)")
    print(f"memory: {memory_mb() - runtime_mb:.0f} MB more (target 80)")
    print(f"onnxruntime and numpy, which speech needs anyway: {runtime_mb - before_mb:.0f} MB")


if __name__ == "__main__":
    main()
