"""Evaluation in several local processes."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from dialogue.base.memory import tune_memory
from dialogue.evaluation.plan import Evaluator, Plan
from dialogue.evaluation.records import Record, Sample
from recognizer.base.errors import PhrasewiseError

_QUEUED_PER_WORKER = 2
_DEATHS_IN_A_ROW = 5  # after which the machine is at fault, not the samples
_WINDOWS_MOST_WORKERS = 61

_evaluator: Evaluator  # of a worker process


def in_processes(plan: Plan, samples: Sequence[Sample], jobs: int) -> Iterator[tuple[Sample, Record]]:
    """Evaluates in a pool of processes, and yields each record as it is finished.

    When a worker dies, the samples under way are tried again, each alone. One that kills its worker again is an error.
    """
    waiting = deque(samples)
    deaths = 0
    while waiting:
        suspects = deque[Sample]()
        yield from _until_a_death(plan, waiting, min(jobs, len(waiting), _WINDOWS_MOST_WORKERS), suspects)
        for suspect in suspects:
            finished = list(_until_a_death(plan, deque([suspect]), 1, deque()))
            deaths = 0 if finished else deaths + 1
            if deaths == _DEATHS_IN_A_ROW:
                raise PhrasewiseError("the worker processes keep dying", hint="is memory short? Try without --jobs")
            yield from finished or [(suspect, plan.failure(suspect, "the process that was recognizing it died"))]


def _until_a_death(
    plan: Plan, waiting: deque[Sample], jobs: int, suspects: deque[Sample]
) -> Iterator[tuple[Sample, Record]]:
    """Take samples from `waiting` until there are none or the pool breaks; those it lost go to `suspects`."""
    running: dict[Future[Record], Sample] = {}
    # Forking a process that has threads is unsafe, and only spawning exists everywhere.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (plan,))
    try:
        while waiting or running:
            while waiting and len(running) < jobs * _QUEUED_PER_WORKER:
                running[pool.submit(_evaluate, waiting[0])] = waiting[0]
                waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                record = future.result()
                yield running.pop(future), record
    except BrokenProcessPool:
        suspects.extend(running.values())
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(plan: Plan) -> None:
    global _evaluator
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tune_memory()
    _evaluator = Evaluator(plan)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _evaluate(sample: Sample) -> Record:
    return _evaluator.evaluate(sample)
