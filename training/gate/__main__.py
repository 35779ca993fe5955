"""Trains the gate from the corpora's `speech` and `noise`, and writes it into the recognizer.

Everything is seeded and kept in the work folder, so after a stop the same command goes on where it was.
"""

import argparse
import os
from functools import partial
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # for the workers; read when numpy is imported

import torch
from torch import Tensor
from torch.nn import functional

from benchmarks import corpora
from recognizer.acoustics.hmm import load_phone_models
from recognizer.acoustics.neural.ear import GATE
from recognizer.acoustics.neural.spectrum import BANDS
from training.acoustic import alignment
from training.acoustic.descent import Batch, Schedule, descend
from training.acoustic.export import as_onnx
from training.acoustic.jobs import make_parts, write_whole
from training.acoustic.networks import FRAMES, GAP
from training.acoustic.recordings import Library
from training.gate.network import POOLED, Gate
from training.gate.scenes import ALIGNMENTS, make_shard

SHARDS = 180
SCHEDULE = Schedule(epochs=8, rows=8000, rate=3e-3, gap=POOLED * (GAP + 1))
MISSED_SPEECH = 3.0  # how much worse it is than letting other sound through


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.gate", description=__doc__)
    corpora.add_arguments(parser)
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes or threads")
    parser.add_argument("--output", type=Path, default=GATE, help="the file to write the gate to")
    args = parser.parse_args()
    work, topology = args.work / "gate", load_phone_models().topology
    work.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(args.jobs)
    Library(work).gather(args.corpora, more=False)
    make_parts(work / ALIGNMENTS, alignment.PARTS, partial(alignment.align_part, work, None), args.jobs)
    shards = make_parts(work / "scenes", SHARDS, partial(make_shard, work), args.jobs)
    torch.manual_seed(0)
    gate, silence = Gate(), int(topology.senones[topology.silence, 0])

    def loss_of(batch: Batch) -> Tensor:
        speech = (batch.senones != silence).any(1).float()
        weight = batch.layout.live[:, 0] * (1 + (MISSED_SPEECH - 1) * speech)
        return functional.binary_cross_entropy_with_logits(gate(batch.spectrum, batch.layout).float(), speech, weight)

    descend(gate, loss_of, shards, SCHEDULE, work / "gate.pt")
    write_whole(args.output, as_onnx(gate, spectrum=torch.zeros(50, FRAMES * BANDS)))


if __name__ == "__main__":
    main()
