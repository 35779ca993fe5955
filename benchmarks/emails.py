"""Gives seeded email addresses as synthetic speech over a telephone's band, and counts those right within three turns.

    python -m benchmarks.emails --corpora FOLDER [--voice VOICE] [--count 100] [--seed 0] [-v]

The caller first says the address as words. If that is read back wrongly, the caller spells it, and then spells it with
the words of the spelling alphabet. A turn is one giving of the address; a bare yes or no is not counted.
"""

import argparse
import random
import re
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.answers import telephone_voice
from dialogue import Dialogue, Listen, Service
from dialogue.live.voice_files import DEFAULT_VOICE
from recognizer.lexicon.numbers import cardinal

TASK = """
slots: {email: {type: email}}
subtasks: {email: {prompt: "What is your email address?", phrases: ["[it's] {email}"]}}
"""
FIRST = """
james mary robert linda michael susan david karen daniel nancy kevin laura brian emily jason sarah eric megan carlos
maria priya wei omar fatima yuki ivan nina tom anna greg dana alex sofia ahmed chloe raj hannah luis grace tyler
""".split()  # noqa: SIM905
LAST = """
smith johnson brown garcia miller davis lopez wilson taylor moore lee perez white clark lewis walker young nguyen hill
patel kim chen okafor kowalski schmidt rossi cohen murphy singh tanaka reed bennett fischer novak larsen haddad
""".split()  # noqa: SIM905
DOMAINS = {
    **{"gmail.com": 8, "yahoo.com": 3, "hotmail.com": 2, "outlook.com": 2, "icloud.com": 1, "aol.com": 1},
    **{"comcast.net": 1, "riverside.org": 1, "northwind.com": 1},
}
SHAPES = (
    "{first} . {last}",
    "{first} {last}",
    "{first} {last} {n}",
    "{f} {last}",
    "{first} _ {last}",
    "{first} {year}",
)
ALPHABET = """
alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec romeo sierra
tango uniform victor whiskey x-ray yankee zulu
""".split()  # noqa: SIM905
SIGNS = {".": "dot", "_": "underscore"}
SAID = {"aol": "A O L", "icloud": "I cloud", "gmail": "G mail"}
TURNS = 3


def address(seeded: random.Random) -> tuple[list[str], str]:
    """The pieces of its mailbox, and its domain."""
    first, last = seeded.choice(FIRST), seeded.choice(LAST)
    numbers = {"n": seeded.randrange(1, 100), "year": seeded.randrange(1960, 2000)}
    pieces = seeded.choice(SHAPES).format(first=first, last=last, f=first[0], **numbers).split()
    return pieces, seeded.choices(list(DOMAINS), list(DOMAINS.values()))[0]


def wording(pieces: list[str], domain: str, turn: int) -> str:
    def said(piece: str) -> str:
        if piece.isdigit():
            return " ".join(word for pair in re.findall("..?", piece) for word in cardinal(int(pair)))
        if piece in SIGNS or (turn == 0 and len(piece) > 1):
            return SIGNS.get(piece, piece)
        return ", ".join(ALPHABET[ord(letter) - ord("a")] if turn == 2 else letter.upper() for letter in piece)

    name, ending = domain.split(".")
    return (
        f"{(', ' if turn else ' ').join(map(said, pieces))}{',' * bool(turn)} at {SAID.get(name, name)} dot {ending}."
    )


def turns_needed(service: Service, speak: Callable[[str], Any], pieces: list[str], domain: str, log: list[str]) -> int:
    """0 if the address was never right, and -1 if a wrong one was taken without a question."""
    dialogue, goal = Dialogue(service, db=":memory:"), f"{''.join(pieces)}@{domain}"
    dialogue.start()
    for turn in range(TURNS):
        last = dialogue.clip(speak(text := wording(pieces, domain, turn)), 8000)[-1]
        if not isinstance(last, Listen):
            break
        heard = {**last.doubtful, **last.slots}.get("email")
        log.append(f"  {text} -> {heard}")
        if heard == goal:
            return turn + 1
        if last.slots:
            return -1
        if last.doubtful:
            dialogue.text("no")
    return 0


def measure(speak: Callable[[str], Any], count: int, seed: int, verbose: bool) -> Counter[int]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "email.yaml").write_text(TASK, encoding="utf-8")
        service, seeded, needed = Service(path), random.Random(seed), Counter[int]()
        for _ in range(count):
            log: list[str] = []
            needed[turns_needed(service, speak, *address(seeded), log)] += 1
            if verbose:
                print("\n".join(log), end="\n\n", flush=True)
    return needed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--corpora", type=Path, required=True, help="its play.py makes the telephone's speech")
    parser.add_argument("--voice", default=DEFAULT_VOICE, help="the name or the file of a Piper voice")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-v", action="store_true", help="print every turn")
    args = parser.parse_args()
    speak = telephone_voice(args.corpora, args.voice)
    needed = measure(speak, args.count, args.seed, args.v)
    right = ", ".join(f"{sum(needed[n + 1] for n in range(turns))} within {turns}" for turns in range(1, TURNS + 1))
    print(f"of {args.count} addresses, right: {right}; wrong and unconfirmed: {needed[-1]}")


if __name__ == "__main__":
    main()
