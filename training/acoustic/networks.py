"""Our network and its parts, in PyTorch. They read rows of 20 ms, and a batch is several turns in one run of rows."""

from typing import Any, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from recognizer.acoustics.neural.encoder import STEP, WIDTH
from recognizer.acoustics.neural.spectrum import BANDS
from recognizer.acoustics.utterance import HOP

FRAMES = STEP // HOP  # in a row
GAP = 8  # empty rows between the turns of a batch: no convolution reaches further


class Layout(NamedTuple):
    """Of a batch. A single turn needs none."""

    turn: Tensor  # [row]: which turn it belongs to
    live: Tensor  # [row, 1]: 0 in a gap


class Norm(nn.LayerNorm):
    """In bfloat16, PyTorch would sum the gradient of the weights over all rows with so few bits that it is wrong."""

    def forward(self, input: Tensor) -> Tensor:
        return super().forward(input.float()).to(input.dtype)


def _filtered(rows: Tensor, weights: Tensor) -> Tensor:
    image = rows[None, None].permute(0, 3, 1, 2)
    image = functional.conv2d(image, weights, padding=(0, weights.shape[-1] // 2), groups=weights.shape[0])
    return image.permute(0, 2, 3, 1)[0, 0]


class _Filter(torch.autograd.Function):
    """PyTorch's own gradient of this convolution takes as long, on a CPU, as all the rest of a step."""

    @staticmethod
    def forward(context: Any, rows: Tensor, weights: Tensor) -> Tensor:
        context.save_for_backward(rows, weights)
        return _filtered(rows, weights)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, Tensor]:
        rows, weights = context.saved_tensors
        size, gradient = weights.shape[-1], gradient.contiguous()
        padded = functional.pad(rows, (0, 0, size // 2, size // 2))
        taps = [(padded[tap : tap + len(rows)] * gradient).sum(0) for tap in range(size)]
        return _filtered(gradient, weights.flip(-1)), torch.stack(taps, 1).reshape(weights.shape)


class Block(nn.Module):
    """Each channel is filtered over time, and then the channels are mixed, as in ConvNeXt."""

    def __init__(self, width: int, reach: int, dropout: float) -> None:
        super().__init__()
        self.norm = Norm(width)
        self.filter = nn.Conv2d(width, width, (1, 2 * reach + 1), padding=(0, reach), groups=width)
        self.widen, self.narrow = nn.Linear(width, 2 * width), nn.Linear(2 * width, width)
        self.dropout = dropout
        with torch.no_grad():
            self.filter.weight[:, 0, 0, reach] += 0.7

    def forward(self, rows: Tensor, layout: Layout | None) -> Tensor:
        x = self.norm(rows) * layout.live if layout else self.norm(rows)
        filtered = _Filter.apply if self.training else _filtered
        x = filtered(x.to(rows.dtype), self.filter.weight.to(rows.dtype)) + self.filter.bias.to(rows.dtype)
        return rows + self.narrow(functional.relu(self.widen(thinned(x, self.dropout * self.training))))


class Overview(nn.Module):
    """Tells each row of the strongest signs in the whole turn, such as a louder talker or a telephone's band."""

    def __init__(self, width: int, size: int = 48) -> None:
        super().__init__()
        self.norm, self.find, self.tell = Norm(width), nn.Linear(width, size), nn.Linear(size, width)

    def forward(self, rows: Tensor, layout: Layout | None) -> Tensor:
        signs = torch.sigmoid(self.find(self.norm(rows)))
        if layout is None:
            return rows + self.tell(signs.amax(0, keepdim=True))
        index = layout.turn[:, None].expand_as(signs)
        blank = signs.new_zeros(int(layout.turn[-1]) + 1, signs.shape[1])
        return rows + self.tell(blank.scatter_reduce(0, index, signs * layout.live, "amax"))[layout.turn]


class Network(nn.Module):
    """From the spectrum and the encoder's layers to a short vector for each frame of 10 ms."""

    def __init__(self, layers: int, width: int, blocks: int, hidden: int, dropout: float) -> None:
        super().__init__()
        self.hidden, self.dropout = hidden, dropout
        narrow = width // 2
        self.spectral = nn.Linear(FRAMES * BANDS, narrow)
        self.spectral_stages = nn.ModuleList([Block(narrow, 2, 0), Block(narrow, 3, 0), Overview(narrow)])
        self.from_spectrum, self.from_encoder = nn.Linear(narrow, width), nn.Linear(layers * WIDTH, width)
        self.stages = nn.ModuleList(Block(width, 3, dropout) for _ in range(blocks))
        self.out = nn.Sequential(Norm(width), nn.Linear(width, FRAMES * hidden))

    def forward(self, spectrum: Tensor, encoded: Tensor, layout: Layout | None = None) -> Tensor:
        rows = self.spectral(spectrum)
        for stage in self.spectral_stages:
            rows = stage(rows, layout)
        rows = self.from_spectrum(rows) + self.from_encoder(thinned(encoded, self.dropout * self.training))
        for stage in self.stages:
            rows = stage(rows, layout)
        return self.out(rows).reshape(-1, self.hidden)


class States(nn.Module):
    """Two softmax layers: over the tied states, and over the states of the phones out of context.

    A tied state's weights are those of its phone's state and a part of its own, so that a rare one starts from there.
    """

    plain_of: Tensor

    def __init__(self, hidden: int, plain_of: Tensor) -> None:
        super().__init__()
        self.register_buffer("plain_of", plain_of)
        self.plain = nn.Linear(hidden, int(plain_of.max()) + 1)
        self.own = nn.Linear(hidden, len(plain_of))
        nn.init.zeros_(self.own.weight)
        nn.init.zeros_(self.own.bias)

    def tied(self) -> tuple[Tensor, Tensor]:
        return self.own.weight + self.plain.weight[self.plain_of], self.own.bias + self.plain.bias[self.plain_of]


def thinned(rows: Tensor, share: float) -> Tensor:
    """Dropout with a pattern that repeats, since drawing a number for each value would take longer than the layer."""
    if not share:
        return rows
    pattern = (torch.rand(61, rows.shape[1]) > share).to(rows.dtype) / (1 - share)
    return rows * pattern[torch.arange(len(rows)) // 3 % len(pattern)]
