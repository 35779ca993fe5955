"""The sets that accuracy is measured and the verifier is fitted on: the corpora, and copies that they render."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from recognizer.cache import cache_dir


class Corpus(NamedTuple):
    """Paths are relative to the corpora's folder. `source` names the recordings: its sets are never split apart."""

    source: str
    task: str
    manifest: str
    rendering: tuple[str, ...] = ()  # flags for the corpora's render.py


_ORDER = Corpus("coffee", "coffee/order.yaml", "coffee/order.jsonl")
_CENSUS = Corpus("census", "census/census.yaml", "census/census.jsonl")
SETS = {
    "order": _ORDER,
    "order-24dB": _ORDER._replace(rendering=("--snr", "24")),
    "order-12dB": _ORDER._replace(rendering=("--snr", "12")),
    "order-6dB": _ORDER._replace(rendering=("--snr", "6")),
    "order-telephone": _ORDER._replace(rendering=("--telephone",)),
    "spot": Corpus("coffee", "coffee/spot.yaml", "coffee/spot.jsonl"),
    "census": _CENSUS,
    "census-telephone": _CENSUS._replace(rendering=("--telephone",)),
    "rental-spoken": Corpus("synthetic", "car", "rental/rental.jsonl", ("--speak",)),
    "cinema-spoken": Corpus("synthetic", "cinema/cinema.yaml", "cinema/cinema.jsonl", ("--speak",)),
    "rental-typed": Corpus("text", "car", "rental/rental.jsonl"),
    "cinema-typed": Corpus("text", "cinema/cinema.yaml", "cinema/cinema.jsonl"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--corpora", type=Path, default=os.environ.get("CORPORA"), required="CORPORA" not in os.environ)
    parser.add_argument("--work", type=Path, default=cache_dir() / "corpora", help="where rendered copies are kept")


def prepare(name: str, corpora: Path, work: Path) -> tuple[str, Path]:
    """A set's task and manifest, rendered if it has not been yet."""
    corpus = SETS[name]
    task = str(corpora / corpus.task) if corpus.task.endswith(".yaml") else corpus.task
    if not corpus.rendering:
        return task, corpora / corpus.manifest
    manifest = work / name / "manifest.jsonl"
    if not manifest.exists():
        render = [sys.executable, corpora / "render.py", corpora / corpus.manifest, manifest.parent, *corpus.rendering]
        subprocess.run([str(part) for part in render], check=True)
    return task, manifest
