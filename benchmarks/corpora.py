"""The sets that accuracy is measured and the verifier is fitted on: the corpora, and copies that they render."""

import argparse
import io
import json
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from recognizer.base.cache import cache_dir

CHECKOUT = Path(__file__).resolve().parent.parent
PHRASEWISE = (sys.executable, str(CHECKOUT / "app.py"))

Row = dict[str, Any]


class Corpus(NamedTuple):
    """Paths are relative to the corpora's folder. `source` names the recordings: its sets are never split apart."""

    source: str
    task: str
    manifest: str
    rendering: tuple[str, ...] = ()  # flags for the corpora's render.py
    talker: bool = False  # whether a second talker is mixed in before that
    edit: tuple[str, str] | None = None  # words of the task file, and those that take their place


ROUTES = ("routes-auto", "routes-travel", "routes-work")
_PHONE = ("--speak", "--telephone")
_ORDER = Corpus("coffee", "coffee/order.yaml", "coffee/order.jsonl")
_CENSUS = Corpus("census", "census/census.yaml", "census/census.jsonl")
SETS = {
    "order": _ORDER,
    "order-24dB": _ORDER._replace(rendering=("--snr", "24")),
    "order-12dB": _ORDER._replace(rendering=("--snr", "12")),
    "order-6dB": _ORDER._replace(rendering=("--snr", "6")),
    "order-telephone": _ORDER._replace(rendering=("--telephone",)),
    "order-room": _ORDER._replace(rendering=("--room", "0")),
    "order-babble": _ORDER._replace(rendering=("--snr", "15", "--noise", "babble.flac")),
    "order-talker": _ORDER._replace(rendering=("--snr", "6"), talker=True),
    "spot": Corpus("coffee", "coffee/spot.yaml", "coffee/spot.jsonl"),
    "census": _CENSUS,
    "census-telephone": _CENSUS._replace(rendering=("--telephone",)),
    "words": Corpus("words", "words/words.yaml", "words/words.jsonl"),
    "accents": Corpus("accents", "words/words.yaml", "words/accents.jsonl"),
    "chatter": Corpus("chatter", "car", "chatter/chatter.jsonl"),
    "passage": Corpus("passage", "passage/task.yaml", "passage/manifest.jsonl"),
    "names": Corpus("names", "names/task.yaml", "names/manifest.jsonl"),
    "rental-spoken": Corpus("synthetic", "car", "rental/rental.jsonl", ("--speak",)),
    "cinema-spoken": Corpus("synthetic", "cinema/cinema.yaml", "cinema/cinema.jsonl", ("--speak",)),
    "replies-spoken": Corpus("synthetic", "words/words.yaml", "replies/replies.jsonl", ("--speak",)),
    "replies-typed": Corpus("text", "words/words.yaml", "replies/replies.jsonl"),
    "suites": Corpus("text", "suites/task.yaml", "suites/cases.jsonl"),
    "rental-typed": Corpus("text", "car", "rental/rental.jsonl"),
    "cinema-typed": Corpus("text", "cinema/cinema.yaml", "cinema/cinema.jsonl"),
    **{
        name: Corpus("text", f"requests/{name}/task.yaml", f"requests/{name}/manifest.jsonl")
        for name in ("bank", "finder", "restaurant", "pizza", *ROUTES)
    },
    **{
        f"{name}-spoken": Corpus("synthetic", f"requests/{name}/task.yaml", f"requests/{name}/manifest.jsonl", _PHONE)
        for name in ROUTES
    },
    "restaurant-names": Corpus(
        "text", "requests/restaurant/task.yaml", "requests/restaurant/manifest.jsonl", edit=("type: text", "type: name")
    ),
}

# With errors enough for the verifier to learn from.
HARDER = {
    "spot-0dB": SETS["spot"]._replace(rendering=("--snr", "0")),
    "spot-talker": SETS["spot"]._replace(rendering=("--snr", "12", "--noise", "babble.flac"), talker=True),
    "census-talker": _CENSUS._replace(rendering=("--snr", "18"), talker=True),
    "names-12dB": SETS["names"]._replace(rendering=("--snr", "12", "--telephone")),
    "census-3dB": _CENSUS._replace(rendering=("--snr", "3")),
    "words-3dB": SETS["words"]._replace(rendering=("--snr", "3")),
}
EVERY_SET = SETS | HARDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--corpora", type=Path, default=os.environ.get("CORPORA"), required="CORPORA" not in os.environ)
    parser.add_argument("--work", type=Path, default=cache_dir() / "corpora", help="where rendered copies are kept")


def prepare(name: str, corpora: Path, work: Path) -> tuple[str, Path]:
    """A set's task and manifest, rendered if it has not been yet."""
    corpus, corpora, work = EVERY_SET[name], corpora.resolve(), work.resolve()
    task = str(corpora / corpus.task) if corpus.task.endswith(".yaml") else corpus.task
    if corpus.edit:
        work.mkdir(parents=True, exist_ok=True)
        text, task = Path(task).read_text(encoding="utf-8"), str(work / f"{name}.yaml")
        Path(task).write_text(text.replace(*corpus.edit), encoding="utf-8")
    if not corpus.rendering:
        return task, corpora / corpus.manifest
    manifest = work / name / "manifest.jsonl"
    if not manifest.exists():
        source = corpora / corpus.manifest
        if corpus.talker:
            from benchmarks.talker import with_talker

            folder, talk = manifest.parent / "talker", read_rows(corpora / SETS["chatter"].manifest)
            source = write_rows(
                folder / "manifest.jsonl", with_talker(read_rows(source), talk, corpora / "render.py", folder)
            )
        render = [sys.executable, "render.py", str(source), str(manifest.parent), *corpus.rendering]
        subprocess.run(render, cwd=corpora, check=True)
    return task, manifest


def read_rows(path: Path) -> list[Row]:
    """A manifest or a results file. Paths of audio are made absolute."""
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [row | {"audio": str((path.parent / row["audio"]).resolve())} if "audio" in row else row for row in rows]


def write_rows(path: Path, rows: Iterable[Row]) -> Path:
    path.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    return path


def phrasewise(*arguments: object, checkout: Path = CHECKOUT) -> str:
    """What a command prints."""
    command = [sys.executable, *map(str, (checkout / "app.py", *arguments))]
    return subprocess.run(command, check=True, capture_output=True, text=True, cwd=checkout).stdout


def release(revision: str, work: Path) -> Path:
    """A checkout of an earlier commit, which runs on the packages that are installed now."""
    git = ["git", "-C", str(CHECKOUT)]
    commit = subprocess.run([*git, "rev-parse", "--short", revision], check=True, capture_output=True, text=True)
    folder = work / "releases" / commit.stdout.strip()
    if not folder.exists():
        archive = subprocess.run([*git, "archive", "--format=zip", revision], check=True, capture_output=True).stdout
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder.with_suffix(".part"))
        folder.with_suffix(".part").rename(folder)
    return folder
