"""The gate in PyTorch. It is small, since it hears all the audio."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from recognizer.acoustics.neural.spectrum import BANDS
from training.acoustic.networks import FRAMES, GAP, Block, Layout, Norm, Overview

POOLED = 4  # rows in one of the slow part, which hears some seconds to each side


class Likeness(nn.Module):
    """Finds the turn's leading voice, and tells each row how it compares with that."""

    def __init__(self, width: int, size: int = 64) -> None:
        super().__init__()
        self.norm, self.tell = Norm(width), nn.Linear(2 * size, width)
        self.voice, self.leads = nn.Linear(width, size), nn.Linear(width, 1)

    def forward(self, rows: Tensor, layout: Layout | None) -> Tensor:
        normed = self.norm(rows)
        voice, weight = self.voice(normed).float(), torch.exp(6 * torch.tanh(self.leads(normed).float() / 6))
        parts = torch.cat([voice * weight, weight], 1)
        if layout is None:
            sums = parts.sum(0, keepdim=True)
        else:
            blank = parts.new_zeros(int(layout.turn[-1]) + 1, parts.shape[1])
            sums = blank.index_add(0, layout.turn, parts * layout.live)[layout.turn]
        leading = sums[:, :-1] / (sums[:, -1:] + 1e-6)
        return rows + self.tell(torch.cat([(voice - leading).abs(), leading.expand_as(voice)], 1))


class Gate(nn.Module):
    """The log-odds that the caller speaks in each row. The caller is the loudest voice, also where that is soft."""

    def __init__(self, width: int = 80, wide: int = 112) -> None:
        super().__init__()
        self.spectral = nn.Linear(FRAMES * BANDS, width)
        self.fast = nn.ModuleList([Block(width, 2, 0), Block(width, 4, 0)])
        self.down, self.up = nn.Linear(POOLED * width, wide), nn.Linear(wide, POOLED * width)
        self.slow = nn.ModuleList([Block(wide, 2, 0), Overview(wide), Block(wide, 4, 0)])
        self.slow.extend(stage for _ in range(2) for stage in (Likeness(wide), Block(wide, GAP, 0)))
        self.last = Block(width, 4, 0)
        self.out = nn.Sequential(Norm(width), nn.Linear(width, 1))

    def forward(self, spectrum: Tensor, layout: Layout | None = None) -> Tensor:
        rows = self.spectral(spectrum)
        for stage in self.fast:
            rows = stage(rows, layout)
        count, width = rows.shape
        padded = functional.pad(rows * layout.live if layout else rows, (0, 0, 0, POOLED - 1))
        slow = self.down(padded[: (count + POOLED - 1) // POOLED * POOLED].reshape(-1, POOLED * width))
        for stage in self.slow:
            slow = stage(slow, layout and Layout(layout.turn[::POOLED], layout.live[::POOLED]))
        return self.out(self.last(rows + self.up(slow).reshape(-1, width)[:count], layout))[:, 0]
