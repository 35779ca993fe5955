"""How long a task with a long list of titles takes to get ready, and to decode synthetic speech. Needs flite.

    python -m benchmarks.large_list [--titles 10000]

The titles are random dictionary words, and one in ten has an invented word whose pronunciation must be guessed.
Times are CPU time on one thread. Nothing about the list is cached beforehand; the search kernels are.
"""

import argparse
import os
import random
import subprocess
import tempfile
import time
from datetime import date
from pathlib import Path

READY_S, REAL_TIME_FACTOR = 10.0, 0.1  # targets
UTTERANCES = 30
VOICES = ("slt", "rms", "awb")
SHAPES = ("{}", "The {}", "{} {}", "The {} {}", "{} of {}", "{} and the {}", "A {} in {}", "{} {} {}", "{} 2")
REQUESTS = ("{}", "I would like to see {} please", "um, do you have {} tonight")
TASK = """\
slots:
  title: {values_file: titles.txt}
subtasks:
  title:
    prompt: Which movie?
    phrases: ["[see | watch] {title}"]
"""


def invent_titles(count: int, rng: random.Random) -> list[str]:
    from recognizer.lexicon.dictionary import cmudict

    words = sorted({word for word, _ in cmudict().entries() if word.isalpha() and len(word) > 3})
    titles: dict[str, None] = {}
    while len(titles) < count:
        chosen = rng.sample(words, 3)
        if rng.random() < 0.1:
            chosen[0] = chosen[0][:4] + rng.choice(words)[-4:]
        titles[rng.choice(SHAPES).format(*map(str.title, chosen))] = None
    return list(titles)


def measure(count: int, folder: Path) -> bool:
    from dialogue.task.loader import load_task
    from dialogue.understanding.context import Context
    from dialogue.understanding.understander import Understander
    from recognizer.audio.files import read_audio
    from recognizer.audio.samples import RATE

    rng = random.Random(0)
    titles = invent_titles(count, rng)
    wanted = rng.choices(titles, k=UTTERANCES + 1)
    clips = []
    for number, title in enumerate(wanted):
        text, voice = rng.choice(REQUESTS).format(title), VOICES[number % len(VOICES)]
        subprocess.run(["flite", "-voice", voice, "-t", text, "-o", folder / "clip.wav"], check=True)
        clips.append(read_audio(folder / "clip.wav"))
    (folder / "titles.txt").write_text("\n".join(titles), encoding="utf-8")
    (folder / "task.yaml").write_text(TASK, encoding="utf-8")
    context = Context("title", date.today(), in_dialogue=True)

    start = time.process_time()
    understander = Understander(load_task(folder))
    understander.audio(clips[0], context)
    ready = time.process_time()
    heard = [understander.audio(clip, context).slots.get("title") for clip in clips[1:]]
    factor = (time.process_time() - ready) / (sum(map(len, clips[1:])) / RATE)

    right = sum(title == said for title, said in zip(heard, wanted[1:], strict=True))
    print(f"{count:,} titles, synthetic voices")
    print(f"from the task file to the first answer: {ready - start:.1f} s (target: under {READY_S:g})")
    print(f"real-time factor after that: {factor:.3f} (target: under {REAL_TIME_FACTOR:g})")
    print(f"titles right: {right} of {UTTERANCES}")
    return ready - start < READY_S and factor < REAL_TIME_FACTOR


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--titles", type=int, default=10_000)
    count = parser.parse_args().titles
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # before numpy is imported
    with tempfile.TemporaryDirectory() as folder:
        return 0 if measure(count, Path(folder)) else 1


if __name__ == "__main__":
    raise SystemExit(main())
