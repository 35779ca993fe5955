import importlib
import json
import multiprocessing
import os
import pickle
import socket
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date
from pathlib import Path, PureWindowsPath

import pytest

from dialogue.evaluation import cluster
from dialogue.evaluation.manifest import read_manifest
from dialogue.evaluation.plan import Evaluator, Plan
from dialogue.evaluation.processes import in_processes
from recognizer.base.errors import PhrasewiseError


class Fatal(str):
    """Ends the process that it is sent to."""

    def __reduce__(self):
        return os._exit, (1,)


@pytest.fixture
def plan(task):
    return Plan(task, (task.settings,))


def repeated(manifest, task, times):
    samples = read_manifest(manifest, task, date(2025, 6, 11))
    return [replace(sample, id=f"{sample.id}.{n}") for n in range(times) for sample in samples]


def rows(finished):
    """Everything but the times, and each sample as often as it was given."""
    return sorted(
        (sample.id, record["category"], json.dumps([record["outcomes"][0][key] for key in ("row", "n_best")]))
        for sample, record in finished
    )


def alone(plan, samples):
    evaluator = Evaluator(plan)
    return rows((sample, evaluator.evaluate(sample)) for sample in samples)


def test_jobs_write_the_same_results(evaluate, spoken, tmp_path):
    for jobs in (1, 2):
        assert evaluate(spoken, "--jobs", jobs, "--results", tmp_path / f"{jobs}.jsonl")[0] == 0
    assert (tmp_path / "1.jsonl").read_bytes() == (tmp_path / "2.jsonl").read_bytes()


def test_a_killed_worker_loses_nothing(plan, typed, task):
    samples = repeated(typed, task, 3)
    finished = in_processes(plan, samples, 2)
    first = next(finished)
    multiprocessing.active_children()[0].kill()
    assert rows([first, *finished]) == alone(plan, samples)


def test_a_sample_that_always_kills_its_worker_is_an_error_row(plan, typed, task):
    good, bad, *_ = repeated(typed, task, 1)
    finished = in_processes(plan, [replace(bad, text=Fatal("x")), good], 2)
    statuses = {sample.id: record["outcomes"][0]["row"]["status"] for sample, record in finished}
    assert statuses == {bad.id: "error", good.id: "understood"}


@pytest.fixture
def dask(tmp_path, pytestconfig):
    """A scheduler's address and its two workers: three processes on loopback."""
    distributed = pytest.importorskip("distributed")
    processes = []

    def start(program, *flags):
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *loopback, *flags]
        variables = os.environ | {"PYTHONPATH": str(pytestconfig.rootpath), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=variables, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(2):
            start("worker", "--scheduler-file", "scheduler.json", "--no-nanny", "--nthreads", "1")
        deadline = time.monotonic() + 120
        while not (tmp_path / "scheduler.json").exists():
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        with distributed.Client(scheduler_file=str(tmp_path / "scheduler.json"), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            address = client.scheduler.address
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(plan, spoken, task, dask, tmp_path):
    address, workers = dask
    (tmp_path / "u4.wav").unlink()
    samples = repeated(spoken, task, 6)
    finished = cluster.on_cluster(plan, samples, address)
    early = [next(finished) for _ in range(8)]
    workers[0].kill()
    assert rows([*early, *finished]) == alone(plan, samples)


def test_a_scheduler_that_does_not_answer(plan, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_TIMEOUT_S", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(PhrasewiseError, match="no Dask scheduler answers"):
            list(cluster.on_cluster(plan, [], f"tcp://127.0.0.1:{unused.getsockname()[1]}"))


def test_without_dask_the_message_says_what_to_install(plan, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(PhrasewiseError, match="`cluster` extra"):
        list(cluster.on_cluster(plan, [], "never used"))


def test_a_package_that_the_cluster_lacks_is_a_plain_message(plan, typed, task, dask):
    class Foreign(str):
        def __reduce__(self):
            return importlib.import_module, ("a_package_that_is_not_there",)

    sample = repeated(typed, task, 1)[0]
    with pytest.MonkeyPatch.context() as patch, pytest.raises(PhrasewiseError, match="a_package_that_is_not_there"):
        patch.setattr(cluster, "VERSION", Foreign())
        list(cluster.on_cluster(plan, [sample], dask[0]))


def test_work_that_is_sent_holds_no_path_of_one_system_and_none_that_is_relative(plan, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "voice.model").touch()
    sent = cluster._portable([plan, PureWindowsPath("C:/calls/a.wav")])
    assert b"pathlib" not in sent and pickle.loads(sent)[1] == Path("C:/calls/a.wav")
    assert [cluster._anchored(Path(name)) for name in ("voice.model", "gaussian")] == [
        tmp_path / "voice.model",
        Path("gaussian"),
    ]
