"""Evaluation on a Dask cluster. The task and the audio are sent to the workers, which need no shared disk for them."""

import io
import logging
import pickle
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from dialogue.base.console import print_note
from dialogue.base.version import VERSION
from dialogue.evaluation.plan import Evaluator, Plan
from dialogue.evaluation.records import Record, Sample
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from recognizer.audio.samples import Samples

_CONNECT_TIMEOUT_S = 10
_QUEUED_PER_WORKER = 3  # bounds the audio that is in memory, here and on the scheduler
_RECOUNT_EVERY = 20  # samples, because workers come and go

_evaluators: dict[str, Evaluator] = {}  # of a worker: the latest plan's, by fingerprint
_loading = threading.Lock()


def on_cluster(plan: Plan, samples: Sequence[Sample], address: str) -> Iterator[tuple[Sample, Record]]:
    """Yields each record as it is finished. If a worker dies, the scheduler gives its samples to another."""
    try:
        import distributed
    except ImportError:
        raise PhrasewiseError(
            "--cluster needs Dask", hint="install the `cluster` extra, or: pip install distributed"
        ) from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # It logs tracebacks of what is reported below.
    try:
        client = distributed.Client(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        hint = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        raise PhrasewiseError(f"no Dask scheduler answers at {address}: {error}", hint=hint) from None
    closed = getattr(distributed.client, "ClosedClientError", OSError)  # the oldest Dask that we allow lacks it
    with client:
        try:
            yield from _distribute(client, plan, deque(samples))
        except (CancelledError, OSError, closed):
            hint = "run the same command again to resume"
            raise PhrasewiseError(f"the connection to the scheduler at {address} was lost", hint=hint) from None
        except (ImportError, RuntimeError) as wrapped:  # Dask wraps what goes wrong in unpacking the work
            cause = str(_import_error(wrapped) or wrapped).strip().partition("\n")[0]
            hint = f"install phrasewise {VERSION} on the scheduler and on every worker"
            raise PhrasewiseError(f"the cluster cannot run the work: {cause}", hint=hint) from None


def _distribute(client: Any, plan: Plan, waiting: deque[Sample]) -> Iterator[tuple[Sample, Record]]:
    from distributed import KilledWorker, as_completed

    sent = _portable(replace(plan, model=_anchored(plan.model), dictionary=_anchored(plan.dictionary)))
    running: dict[Any, Sample] = {}
    finished = as_completed(loop=client.loop)
    workers = len(client.nthreads())
    if not workers:
        print_note("The cluster has no workers yet. Waiting for one.")
    while waiting or running:
        while waiting and len(running) < max(workers, 1) * _QUEUED_PER_WORKER:
            sample = waiting.popleft()
            if len(waiting) % _RECOUNT_EVERY == 0:
                workers = len(client.nthreads())
            try:
                audio = plan.reader.read(sample.audio) if sample.audio else None
            except PhrasewiseError:
                yield sample, Evaluator(plan).evaluate(sample)  # The error row is then the same as without a cluster.
                continue
            future = client.submit(_Job(plan.fingerprint, sent, sample, audio), key=None, pure=False)
            running[future] = sample
            finished.add(future)
        if running:
            future = next(finished)
            sample = running.pop(future)
            try:
                yield sample, future.result()
            except KilledWorker:
                yield sample, plan.failure(sample, "every worker that was given it died")


def _import_error(error: BaseException | None) -> BaseException | None:
    while error and not isinstance(error, ImportError):
        error = error.__cause__ or error.__context__
    return error


def _portable(thing: object) -> bytes:
    """Pickled so that any system can load it: Windows cannot make the paths of Linux, nor Linux those of Windows."""

    class Pickler(pickle.Pickler):
        def reducer_override(self, part: object) -> Any:
            return (_path, (part.as_posix(),)) if isinstance(part, PurePath) else NotImplemented

    data = io.BytesIO()
    Pickler(data).dump(thing)
    return data.getvalue()


def _path(text: str) -> Path:
    return Path(text)


def _anchored(path: Path | None) -> Path | None:
    """Makes a path absolute, since a worker runs in another folder. A shipped model's name is left as it is."""
    return path.absolute() if path and path.exists() else path


class _Job:
    """Holds a job's arguments in a callable, since Dask would search plain ones for futures and take them apart."""

    def __init__(self, fingerprint: str, plan: bytes, sample: Sample, audio: "Samples | None") -> None:
        self.version, self.fingerprint, self.plan, self.sample, self.audio = (
            VERSION,
            fingerprint,
            plan,
            _portable(sample),
            audio,
        )

    def __call__(self) -> Record:
        if self.version != VERSION:
            raise PhrasewiseError(f"a worker has phrasewise {VERSION}, not {self.version}")
        with _loading:
            if self.fingerprint not in _evaluators:
                _evaluators.clear()
                _evaluators[self.fingerprint] = Evaluator(pickle.loads(self.plan))
            evaluator = _evaluators[self.fingerprint]
        return evaluator.evaluate(pickle.loads(self.sample), self.audio)
