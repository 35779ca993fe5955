"""How the CPU of `talk`, `check` and the server's start grows with the number of questions in a task.

    python -m benchmarks.large_task [8 20]

Each number is set against ten times as many questions, which may cost at most fifteen times as much.
"""

import argparse
import resource
import tempfile
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

import yaml

from benchmarks.corpora import phrasewise
from benchmarks.phones import Server
from recognizer.lexicon.common import COMMON_WORDS

KINDS: tuple[tuple[dict[str, object], str, str], ...] = (  # the slot, a phrase for it, and an answer
    ({"values": ["red", "green", "blue"]}, "[it is] {}", "green"),
    ({"type": "number", "min": 0, "max": 100}, "[about] {}", "twelve"),
    ({"type": "yes_no"}, "{}", "yes"),
    ({"type": "date"}, "[on] {}", "next Friday"),
    ({"type": "time"}, "[at] {}", "ten am"),
    ({"type": "digits", "length": 5}, "{}", "02142"),
    ({"type": "money"}, "{}", "ten dollars"),
)


def write_task(folder: Path, questions: int) -> tuple[Path, Path]:
    """The task, and a script that fills it in."""
    names = [word for word in COMMON_WORDS.read_text(encoding="ascii").split() if len(word) > 7 and word.isalpha()]
    kinds = dict(zip(names, islice(cycle(KINDS), questions), strict=False))
    task = {
        "slots": {name: dict(slot) for name, (slot, _, _) in kinds.items()},
        "subtasks": {
            n: {"prompt": f"And {n}?", "phrases": [way.format(f"{{{n}}}")]} for n, (_, way, _) in kinds.items()
        },
    }
    path, script = folder / f"{questions}.yaml", folder / f"{questions}.txt"
    path.write_text(yaml.safe_dump(task, sort_keys=False))
    script.write_text("".join(f"{answer}\n" for *_, answer in kinds.values()) + "yes\n")
    return path, script


def cpu_s(work: Callable[[], object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def costs(folder: Path, questions: int) -> dict[str, float]:
    (task, script), db = write_task(folder, questions), folder / "forms.db"

    def talk() -> None:
        assert '"complete"' in phrasewise("talk", task, "--script", script, "--db", db, "--json")

    def serve() -> None:
        with Server(task, "--workers", 1, "--db", db, "--voice", "system"):
            pass

    return {"talk": cpu_s(talk), "check": cpu_s(lambda: phrasewise("check", task)), "serve": cpu_s(serve)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("questions", type=int, nargs="*", default=[8, 20])
    with tempfile.TemporaryDirectory() as folder:
        for count in parser.parse_args().questions:
            few, many = (costs(Path(folder), each) for each in (count, 10 * count))
            for name in few:
                ratio = many[name] / few[name]
                print(f"{name}: {few[name]:.1f} s for {count}, {many[name]:.1f} s for {10 * count}: {ratio:.1f} times")


if __name__ == "__main__":
    main()
