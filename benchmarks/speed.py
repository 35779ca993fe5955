"""Speed and memory beside PocketSphinx, on one thread each: `python -m benchmarks.speed $CORPORA [PART...]`.

Every figure is of a whole process, with warm caches. Run it on a quiet Linux or macOS machine.
"""

import argparse
import json
import os
import pty
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import soundfile

from benchmarks.corpora import PHRASEWISE, Row, prepare, read_rows, write_rows
from benchmarks.jsgf import to_jsgf
from dialogue.task.loader import load_task
from dialogue.understanding.context import Context
from dialogue.understanding.understander import Understander
from recognizer.audio.samples import RATE
from recognizer.base import limits
from recognizer.base.cache import cache_dir
from recognizer.lexicon.dictionary import model_folder

PARTS = ("peer", "noise", "talker", "spot", "api", "jobs", "start", "amount", "length", "vocabulary")
NOISE_DB = 6
MOST_MB = 450
STARTS = 5  # the median of which is reported
GROWTH = 10
GROWTH_RECORDINGS = 40
SMALL_VOCABULARY = 1000  # titles


class Run(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mb: float
    output: str

    @property
    def figures(self) -> dict[str, Any]:
        return json.loads(self.output)


def run(*command: object) -> Run:
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as notes:
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=notes)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - started
        output.seek(0)
        notes.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{notes.read()}")
        peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return Run(wall_s, usage.ru_utime + usage.ru_stime, peak_mb, output.read())


def show(name: str, value: float, target: str = "", detail: str = "") -> None:
    print(f"{name:52}{value:8.3f}  {target:14}{detail}".rstrip(), flush=True)


class Benchmark:
    """Each part is a method, on the coffee orders."""

    def __init__(self, corpora: Path, scratch: Path, most_rows: int | None) -> None:
        self.corpora, self.scratch = corpora, scratch
        self.task = corpora / "coffee" / "order.yaml"
        self.rows = read_rows(self.task.with_suffix(".jsonl"))[:most_rows]
        self.orders = self.manifest("orders", self.rows)
        self.evaluate(self.manifest("warm-up", self.rows[:2]))

    def peer(self) -> None:
        self.beside_the_peer(self.orders, "")

    def noise(self) -> None:
        run(sys.executable, self.corpora / "render.py", self.orders, self.scratch / "noisy", "--snr", NOISE_DB)
        self.beside_the_peer(
            self.manifest("noisy", read_rows(self.scratch / "noisy" / "manifest.jsonl")), f" at {NOISE_DB} dB"
        )

    def talker(self) -> None:
        manifest = prepare("order-talker", self.corpora, cache_dir() / "corpora")[1]
        self.beside_the_peer(self.manifest("talker", read_rows(manifest)[: len(self.rows)]), " with a talker")

    def spot(self) -> None:
        """Most of each sentence is out of grammar, so nearly every turn is transcribed."""
        rows = read_rows(self.task.with_name("spot.jsonl"))[: len(self.rows)]
        ours = self.evaluate(self.manifest("spot", rows), task=self.task.with_name("spot.yaml"))
        show("real-time factor on `spot`", ours.cpu_s / ours.figures["speed"]["audio_s"], "", f"{ours.cpu_s:.1f} s")
        show("peak memory on `spot`, MB", ours.peak_mb, f"under {MOST_MB}")

    def beside_the_peer(self, manifest: Path, where: str) -> None:
        language = Understander(load_task(self.task)).language(Context("order", date.today()))
        grammar = self.write("order.jsgf", to_jsgf(language.sentences.grammar))
        ours = self.evaluate(manifest)
        theirs = run(sys.executable, Path(__file__).with_name("peer.py"), grammar, manifest)
        their_exact = self.evaluate(self.write("peer.jsonl", theirs.output)).figures["all"]["exact"]
        detail = (
            f"{ours.cpu_s:.1f} s against {theirs.cpu_s:.1f} s, for {ours.figures['speed']['audio_s']:.0f} s of audio"
        )
        show(
            f"CPU time{where}, as a share of PocketSphinx's",
            ours.cpu_s / theirs.cpu_s,
            f"at most {0.45 if where else 0.33}",
            detail,
        )
        show(f"peak memory{where}, MB", ours.peak_mb, f"under {MOST_MB}", f"PocketSphinx: {theirs.peak_mb:.0f}")
        show(f"wholly right{where}, %", ours.figures["all"]["exact"], "", f"PocketSphinx: {their_exact:.1f}")

    def api(self) -> None:
        """A host program that leaves the libraries' thread settings as they come."""
        command = self.evaluate(self.orders)
        host = ("env", "-u", "OMP_NUM_THREADS", "-u", "OPENBLAS_NUM_THREADS", sys.executable, "-m", "benchmarks.host")
        one, two = (run(*host, self.task, self.orders, threads) for threads in (1, 2))
        show("CPU time of the API, against the command's", one.cpu_s / command.cpu_s, "about 1", f"{one.cpu_s:.1f} s")
        show("speed of two threads on one service, against one", one.wall_s / two.wall_s, "", f"{two.wall_s:.1f} s")

    def jobs(self) -> None:
        one, two = (self.evaluate(self.orders, "--jobs", jobs).wall_s for jobs in (1, 2))
        show("speed of two jobs, against one", one / two, "at least 1.7", f"{one:.1f} s and {two:.1f} s")

    def start(self) -> None:
        show("first prompt on a terminal, s", median(self.first_prompt_s() for _ in range(STARTS)), "under 1")
        command = (*PHRASEWISE, "understand", self.task, self.rows[0]["audio"])
        show("`understand` on one recording, s", median(run(*command).wall_s for _ in range(STARTS)))

    def amount(self) -> None:
        tenth = self.evaluate(self.manifest("tenth", self.rows[: len(self.rows) // GROWTH]))
        whole = self.evaluate(self.orders)
        show(
            "ten times the recordings: peak memory", whole.peak_mb / tenth.peak_mb, "about 1", f"{whole.peak_mb:.0f} MB"
        )

    def length(self) -> None:
        """The same sound, as single orders and joined into a recording of nearly the longest length allowed.

        The long one is transcribed. So are its parts on `spot`, but seldom on `order`.
        """
        sounds = [soundfile.read(row["audio"])[0] for row in self.rows]
        count = int(np.searchsorted(np.cumsum([len(sound) for sound in sounds]), limits.AUDIO_SECONDS * RATE))
        soundfile.write(path := self.scratch / "long.wav", np.concatenate(sounds[:count]), RATE)
        for task in (self.task, self.task.with_name("spot.yaml")):
            short, long = (
                self.evaluate(self.manifest("length", ({"audio": each, "slots": {}} for each in files)), task=task)
                for files in ([row["audio"] for row in self.rows[:count]], [str(path)])
            )
            speed, name = long.figures["speed"], f"the longest recording on `{task.stem}`"
            detail = f"{speed['audio_s']:.0f} s, at a real-time factor of {speed['real_time_factor']:.3f}"
            show(f"{name}: CPU / its parts", speed["cpu_s"] / short.figures["speed"]["cpu_s"], "about 1", detail)
            show(f"{name}: peak memory, MB", long.peak_mb, "", f"its parts: {short.peak_mb:.0f}")

    def vocabulary(self) -> None:
        """Titles of two dictionary words each, none of which is said: the beam stays wide."""
        entries = next(model_folder().glob("*.dict")).read_text(encoding="utf-8").splitlines()
        words = random.Random(0).sample(
            [word for line in entries if (word := line.split()[0]).isalpha()], 2 * GROWTH * SMALL_VOCABULARY
        )
        titles = [f"{first} {second}" for first, second in zip(words[::2], words[1::2], strict=True)]
        manifest = self.manifest(
            "untitled", ({"audio": row["audio"], "slots": {}} for row in self.rows[:GROWTH_RECORDINGS])
        )
        task = self.write(
            "titles.yaml",
            "name: titles\nslots: {title: {values_file: titles.txt}}\n"
            "subtasks: {which: {prompt: Which one, phrases: ['{title}']}}\n",
        )
        runs = []
        for size in (SMALL_VOCABULARY, len(titles)):
            self.write("titles.txt", "\n".join(titles[:size]))
            runs.append(self.evaluate(manifest, task=task))
        few, many = runs
        detail = f"real-time factor {many.figures['speed']['real_time_factor']:.3f} with {len(titles):,} titles"
        show("ten times the vocabulary: CPU", many.cpu_s / few.cpu_s, "at most 10", detail)
        show(
            "ten times the vocabulary: peak memory", many.peak_mb / few.peak_mb, "at most 10", f"{many.peak_mb:.0f} MB"
        )

    def first_prompt_s(self) -> float:
        prompt = next(iter(load_task("car").subtasks.values())).prompt[:16].encode()
        screen, terminal = pty.openpty()
        command = [*map(str, PHRASEWISE), "talk", "car", "--db", str(self.scratch / "forms.db")]
        started = time.perf_counter()
        with subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while prompt not in shown:
                shown += os.read(screen, 4096) or sys.exit(f"no prompt in {shown!r}")
            waited_s = time.perf_counter() - started
            process.kill()
            os.close(screen)
        return waited_s

    def evaluate(self, manifest: Path, *flags: object, task: Path | None = None) -> Run:
        return run(*PHRASEWISE, "evaluate", task or self.task, manifest, "--json", *flags)

    def manifest(self, name: str, rows: Iterable[Row]) -> Path:
        return write_rows(self.scratch / f"{name}.jsonl", rows)

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text, encoding="utf-8")
        return self.scratch / name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--rows", type=int, help=f"use only the first so many recordings, {GROWTH} at least")
    args = parser.parse_intermixed_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(args.corpora.resolve(), Path(scratch), args.rows)
        for part in args.parts or PARTS:
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
