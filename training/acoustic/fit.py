"""What the network learns from."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from recognizer.acoustics.hmm import PhoneModels
from training.acoustic.descent import UNLABELLED, Batch, Schedule, as_batch, descend, grouped
from training.acoustic.networks import Network, States
from training.acoustic.shards import read_shards

PLAIN_WEIGHT = 0.5  # of the loss on the states out of context, beside that on the tied states
MISMATCH_WEIGHT = 0.1  # keeps the two softmax sums alike, so that scores can be compared without computing either
SAMPLED = 0.25  # the share of frames whose tied state is asked for: neighbours teach much the same, and it is costly
SURVEYED_SHARDS = 24


class Size(NamedTuple):
    width: int
    blocks: int
    hidden: int
    dropout: float


class Survey(NamedTuple):
    """What a trained network makes of its own training data."""

    tied: np.ndarray  # [senone]: the prior, as the mean of the posteriors
    plain: np.ndarray  # [state out of context]: the same
    confusion: np.ndarray  # [phone said, phone heard]: the mean posterior


class _SoftmaxTerms(torch.autograd.Function):
    """Each row's log-sum-exp, and its logit of the right class. It keeps the one large array in bfloat16."""

    @staticmethod
    def forward(context: Any, logits: Tensor, right: Tensor) -> tuple[Tensor, Tensor]:
        peak = logits.amax(1, keepdim=True)
        odds = (logits - peak).exp_()
        sums = odds.sum(1).float()
        context.save_for_backward(odds, sums, right)
        return peak[:, 0] + sums.log(), logits[torch.arange(len(right)), right].float()

    @staticmethod
    def backward(context: Any, of_total: Tensor, of_own: Tensor) -> tuple[Tensor, None]:
        odds, sums, right = context.saved_tensors
        gradient = odds.mul_((of_total / sums)[:, None].to(odds.dtype))
        gradient[torch.arange(len(right)), right] += of_own.to(gradient.dtype)
        return gradient, None


def fit_network(
    shards: Sequence[Path], hmms: PhoneModels, layers: int, size: Size, schedule: Schedule, checkpoint: Path
) -> tuple[Network, States]:
    torch.manual_seed(0)
    network, states = Network(layers, *size), States(size.hidden, torch.from_numpy(hmms.plain_of))

    def loss_of(batch: Batch) -> Tensor:
        hidden, senones = network(batch.spectrum, batch.encoded, batch.layout), batch.senones.flatten()
        plain = torch.where(senones == UNLABELLED, UNLABELLED, states.plain_of[senones])
        logits = states.plain(hidden).float()
        live = torch.nonzero(senones != UNLABELLED)[:, 0]
        some = live[torch.randint(len(live), (int(SAMPLED * len(senones)),))]
        total, own = _SoftmaxTerms.apply(functional.linear(hidden[some], *states.tied()), senones[some])
        mismatch = total - logits[some].logsumexp(1)
        plain_loss = functional.cross_entropy(logits, plain, ignore_index=UNLABELLED)
        return (total - own).mean() + PLAIN_WEIGHT * plain_loss + MISMATCH_WEIGHT * mismatch.square().mean()

    descend(nn.ModuleDict({"network": network, "states": states}), loss_of, shards, schedule, checkpoint)
    return network, states


def survey(network: Network, states: States, shards: Sequence[Path], hmms: PhoneModels, rows: int = 4000) -> Survey:
    phone_of, n = torch.from_numpy(hmms.phone_of), len(hmms.phones)
    tied, plain, confusion = torch.zeros(hmms.n_senones), torch.zeros(3 * n), torch.zeros(n, n)
    for path in shards[:SURVEYED_SHARDS]:
        for examples in grouped(read_shards([path]), rows, 0):
            batch = as_batch(examples, rows)
            senones = batch.senones.flatten()[::3]
            with torch.no_grad(), torch.autocast("cpu", torch.bfloat16):
                hidden = network(batch.spectrum, batch.encoded, batch.layout)[::3][senones != UNLABELLED]
                tied += functional.linear(hidden, *states.tied()).float().softmax(1).sum(0)
                posteriors = states.plain(hidden).float().softmax(1)
            plain += posteriors.sum(0)
            confusion.index_add_(0, phone_of[senones[senones != UNLABELLED]], posteriors.reshape(-1, n, 3).sum(2))
    shares = (part / part.sum(-1, keepdim=True).clamp(min=1e-9) for part in (tied, plain, confusion))
    return Survey(*(part.numpy() for part in shares))
