"""Trains the neural acoustic model from the corpora's `speech` and `noise`, and writes it into the recognizer.

Everything is seeded and kept in the work folder, so after a stop the same command goes on where it was. A small first
network learns from the Gaussians' alignments, and then aligns the speech again for the large one. That has an easy
round and a hard one.
"""

import argparse
import os
from functools import partial
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # for the workers; read when numpy is imported

import torch

from benchmarks import corpora
from recognizer.acoustics.hmm import load_phone_models
from recognizer.acoustics.neural.ear import SHIPPED
from training.acoustic import alignment
from training.acoustic.descent import Schedule
from training.acoustic.export import export
from training.acoustic.fit import Size, fit_network, survey
from training.acoustic.jobs import make_parts
from training.acoustic.recordings import Library
from training.acoustic.shards import Recipe, make_shard

LAYERS = (2, 4, 6)  # of the encoder
LARGE = Size(width=384, blocks=6, hidden=192, dropout=0.1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training.acoustic", description=__doc__)
    corpora.add_arguments(parser)
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes or threads")
    parser.add_argument("--output", type=Path, default=SHIPPED, help="the folder to write the networks to")
    args = parser.parse_args()
    work, hmms = args.work / "training", load_phone_models()
    work.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(args.jobs)

    def align(name: str, networks: Path | None) -> str:
        make_parts(work / name, alignment.PARTS, partial(alignment.align_part, work, networks), args.jobs)
        return name

    def shards(name: str, count: int, recipe: Recipe) -> list[Path]:
        return make_parts(work / name, count, partial(make_shard, work, recipe), args.jobs)

    def train(name: str, examples: list[Path], size: Size, schedule: Schedule, folder: Path) -> None:
        network, states = fit_network(examples, hmms, len(LAYERS), size, schedule, work / f"{name}.pt")
        export(folder, network, states, survey(network, states, examples, hmms), hmms, LAYERS)

    Library(work).gather(args.corpora)
    rough = align("alignments-1", None)
    first = shards("first", 24, Recipe(seed=1, alignments=rough, layers=LAYERS))
    train("first", first, Size(256, 3, 160, 0.0), Schedule(epochs=2, rows=3000, rate=3e-3), work / "aligner")
    exact = align("alignments-2", work / "aligner")
    easy = shards("easy", 150, Recipe(seed=2, alignments=exact, layers=LAYERS))
    fit_network(easy, hmms, len(LAYERS), LARGE, Schedule(epochs=2, rows=5000, rate=2e-3), work / "easy.pt")
    hard = shards("hard", 168, Recipe(seed=4, alignments=exact, layers=LAYERS, hard=True))
    train("hard", hard, LARGE, Schedule(2, 5000, 1.3e-3, work / "easy.pt"), args.output)


if __name__ == "__main__":
    main()
