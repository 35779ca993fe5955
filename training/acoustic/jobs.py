"""Long work in small parts, each of which is either finished on the disk or not there at all."""

import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
REPORT_EVERY_S = 60


def progress(name: str, items: Sequence[T]) -> Iterator[T]:
    started = reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - reported > REPORT_EVERY_S or done == len(items):
            left_s, reported = (now - started) / done * (len(items) - done), now
            print(f"{name}: {done} of {len(items)}, {left_s / 60:.0f} min to go", flush=True)


def write_whole(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".part")
    partial.write_bytes(data)
    partial.replace(path)


def make_parts(folder: Path, count: int, make: Callable[[int], bytes], jobs: int) -> list[Path]:
    """Part n is `make(n)`. Those that are there from before are kept."""
    paths = [folder / f"{number:04}.bin" for number in range(count)]
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        pending = [pool.submit(_make, make, number, path) for number, path in enumerate(paths) if not path.exists()]
        try:
            for job in progress(folder.name, pending):
                job.result()
        finally:
            pool.shutdown(cancel_futures=True)
    return paths


def _make(make: Callable[[int], bytes], number: int, path: Path) -> None:
    write_whole(path, make(number))
