"""Gradient descent over shards, which can stop at any time and go on from its last checkpoint."""

import ctypes
import io
import platform
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from training.acoustic.jobs import write_whole
from training.acoustic.networks import GAP, Layout
from training.acoustic.shards import Example, read_shards

SHARDS_AT_ONCE = 6  # shuffled together; a checkpoint follows each such group
WARM_UP, COOL_DOWN = 0.03, 0.7  # shares of the run
WEIGHT_DECAY = 0.08
UNLABELLED = -1


class Batch(NamedTuple):
    spectrum: Tensor
    encoded: Tensor
    senones: Tensor  # [row, frame]; UNLABELLED in the gaps
    layout: Layout


class Schedule(NamedTuple):
    epochs: int
    rows: int  # in a batch
    rate: float
    start_from: Path | None = None  # the checkpoint of an earlier round
    gap: int = GAP  # empty rows between turns


def descend(
    model: nn.Module, loss_of: Callable[[Batch], Tensor], shards: Sequence[Path], schedule: Schedule, checkpoint: Path
) -> None:
    """Muon moves the inner matrices, and AdamW the rest. The products are in bfloat16."""
    inner = {n for n, p in model.named_parameters() if p.ndim == 2 and min(p.shape) > 1 and not n.startswith("states")}
    matrices, others = ([p for n, p in model.named_parameters() if (n in inner) == kind] for kind in (True, False))
    optimizers = [
        torch.optim.Muon(matrices, weight_decay=WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True),
    ]
    order = np.concatenate([np.random.default_rng(epoch).permutation(len(shards)) for epoch in range(schedule.epochs)])
    groups = np.array_split(order, -(-len(order) // SHARDS_AT_ONCE))
    first = 0
    if checkpoint.exists():
        first, *states = torch.load(checkpoint)
        for part, state in zip([model, *optimizers], states, strict=True):
            part.load_state_dict(state)
    elif schedule.start_from:
        model.load_state_dict(torch.load(schedule.start_from)[1])
    _keep_freed_memory()
    model.train()
    started = time.monotonic()
    for number in range(first, len(groups)):
        torch.manual_seed(number)
        chosen = list(grouped(read_shards([shards[n] for n in groups[number]]), schedule.rows, number, schedule.gap))
        losses = []
        for step, examples in enumerate(chosen):
            done = (number + (step + 0.5) / len(chosen)) / len(groups)
            with torch.autocast("cpu", torch.bfloat16):
                loss = loss_of(as_batch(examples, schedule.rows, schedule.gap))
            loss.backward()
            nn.utils.clip_grad_norm_(model.parameters(), 2.0)
            for optimizer in optimizers:
                optimizer.param_groups[0]["lr"] = schedule.rate * min(done / WARM_UP, 1, (1 - done) / COOL_DOWN)
                optimizer.step()
                optimizer.zero_grad()
            losses.append(loss.item())
        data = io.BytesIO()
        torch.save([number + 1, *(part.state_dict() for part in [model, *optimizers])], data)
        write_whole(checkpoint, data.getvalue())
        left_min = (time.monotonic() - started) / (number + 1 - first) * (len(groups) - number - 1) / 60
        report = f"{number + 1} of {len(groups)}, loss {np.mean(losses):.3f}, {left_min:.0f} min to go"
        print(f"{checkpoint.stem}: {report}", flush=True)
    model.eval()


def grouped(examples: Sequence[Example], rows: int, seed: int, gap: int = GAP) -> Iterator[list[Example]]:
    """In random order, as many at a time as fit into so many rows."""
    chosen: list[Example] = []
    used = 0
    for number in np.random.default_rng(seed).permutation(len(examples)):
        size = len(examples[number].senones) + gap
        if used + size > rows:
            yield chosen
            chosen, used = [], 0
        chosen.append(examples[number])
        used += size


def as_batch(examples: Sequence[Example], rows: int, gap: int = GAP) -> Batch:
    """Always of the same shape, for which the library's kernels are chosen once."""
    spectrum, encoded = (torch.zeros(rows, part.shape[1], dtype=torch.bfloat16) for part in examples[0][:2])
    senones = torch.full((rows, examples[0].senones.shape[1]), UNLABELLED)
    turn, first = torch.zeros(rows, dtype=torch.long), 0
    for number, example in enumerate(examples):
        for whole, part in zip((spectrum, encoded, senones), example, strict=True):
            whole[first : first + len(part)] = torch.from_numpy(part)
        turn[first:] = number
        first += len(example.senones) + gap
    return Batch(spectrum, encoded, senones, Layout(turn, (senones[:, :1] != UNLABELLED).bfloat16()))


def _keep_freed_memory() -> None:
    """glibc gives each large array back to the system, and getting it again costs a third of the time."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_max = -1, -4  # parameters of mallopt
        ctypes.CDLL(None).mallopt(trim_threshold, 1 << 30)
        ctypes.CDLL(None).mallopt(mmap_max, 0)
