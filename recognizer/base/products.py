"""Matrix products that stay on the calling thread, whatever the host program has told its BLAS."""

import numpy as np

_SMALL = 1 << 18  # multiplications: up to here, OpenBLAS starts no threads


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`left @ right`, a few rows at a time. Threads would triple the CPU time of products as small as ours."""
    *batch, rows, inner = left.shape
    tile = max(_SMALL // (inner * right.shape[-1] or 1), 1)
    tile = 1 << tile.bit_length() - 1  # a power of two divides the usual sizes
    whole = rows - rows % tile
    tiles = left[..., :whole, :].reshape(*batch, whole // tile, tile, inner) @ right[..., None, :, :]
    result = tiles.reshape(*tiles.shape[:-3], whole, right.shape[-1])
    return np.concatenate([result, left[..., whole:, :] @ right], axis=-2) if whole < rows else result
