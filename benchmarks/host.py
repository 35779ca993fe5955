"""A program on the API, for `benchmarks.speed`: `python -m benchmarks.host TASK MANIFEST THREADS`."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import soundfile

from benchmarks.corpora import Row, read_rows
from dialogue import Dialogue, Service


def main() -> None:
    task, manifest, threads = sys.argv[1:]
    service = Service(task)

    def hear(row: Row) -> None:
        call = Dialogue(service, db=":memory:")
        call.start()
        call.clip(*soundfile.read(row["audio"], dtype="float32"))

    with ThreadPoolExecutor(int(threads)) as pool:
        list(pool.map(hear, read_rows(Path(manifest))))


if __name__ == "__main__":
    main()
