"""Synthetic speech for what the recordings lack. Needs flite, espeak-ng and festival.

Most wanted are letters, digits and dates. The same voices also say words at random: these bring rare sounds, and
without them the network would learn that such a voice says nothing but numbers.
"""

import calendar
import random
import subprocess
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from pathlib import Path
from string import ascii_lowercase

from recognizer.lexicon.dictionary import cmudict, model_folder
from recognizer.lexicon.numbers import cardinal, digit_by_digit, in_pairs, ordinal
from training.sink import unigrams

# Spelled so that each synthesizer says the letter's name.
_SOUNDED = "eigh bee see dee ee eff gee aitch eye jay kay el em en oh pee cue are ess tee you vee W ex why zee"
_LETTERS = {f"{letter}.": sounded for letter, sounded in zip(ascii_lowercase, _SOUNDED.split(), strict=True)}
_FLITE = ("kal16", "awb", "rms", "slt")
_FESTIVAL = ("ked_diphone", "cmu_us_slt_arctic_hts")
_ACCENTS = ("en-us", "en-us", "en-us", "en-us-nyc", "en-gb", "en-029")
_VARIANTS = "m1 m2 m3 m4 m6 m7 f1 f2 f3 f4 f5 klatt klatt2 klatt3 Andy Annie Lee Michael adam linda steph quincy"


def synthesize(number: int, text_of: Callable[[random.Random], list[str]], path: Path) -> tuple[str, str]:
    """Writes one utterance, always the same for a number, unless it is there. Returns its words and its voice."""
    chance = random.Random(number)
    words = text_of(chance)
    pauses = chance.choice([0, 0, 0.2, 1]) if words[0] in _LETTERS else chance.choice([0, 0, 0.15])
    text = " ".join(_LETTERS.get(word, word) + "," * (chance.random() < pauses) for word in words).rstrip(",")
    text += chance.choice("..?")
    pace, engine, partial = chance.uniform(0.9, 1.5), chance.random(), path.with_suffix(".part")
    if engine < 0.5:
        voice = chance.choice(_FLITE)
        pitch = f"int_f0_target_mean={chance.randint(85, 135) * (1.7 if voice == 'slt' else 1)}"
        command = ["flite", "-voice", voice, "--setf", f"duration_stretch={pace}", "--setf", pitch, "-o", str(partial)]
    elif engine < 0.7:
        voice = chance.choice(_FESTIVAL)
        command = ["text2wave", "-eval", f"(voice_{voice})", "-o", str(partial)]
    else:
        voice = f"{chance.choice(_ACCENTS)}+{chance.choice(_VARIANTS.split())}"
        manner = ["-s", str(round(165 / pace)), "-p", str(chance.randint(30, 65))]
        command = ["espeak-ng", "-v", voice, *manner, "-w", str(partial)]
    if not path.exists():
        subprocess.run(command, input=text.encode(), check=True, capture_output=True)
        partial.replace(path)
    return " ".join(words), voice


def letters_or_numbers(chance: random.Random) -> list[str]:
    return chance.choice([_letters, _letters, _letters, _digits, _digits, _date, _time])(chance)


def any_words(chance: random.Random) -> list[str]:
    """Some are drawn as often as English has them, and most with far more weight on the rare ones."""
    drawn: list[str] = []
    for _ in range(chance.choice([1, 1, 2, 2, 3, 4, 5, 7, 9, 12])):
        words, weights = _vocabulary(1.0 if drawn and chance.random() < 0.45 else 0.5)
        drawn += chance.choices(words, cum_weights=weights)
    return drawn


def _letters(chance: random.Random) -> list[str]:
    if chance.random() < 0.35:
        return [f"{letter}." for letter in chance.choice(_plain_words())]
    return chance.choices(list(_LETTERS), k=chance.choice([1, 2, 3, 4, 5, 6, 7, 8]))


def _digits(chance: random.Random) -> list[str]:
    words: list[str] = []
    for _ in range(chance.choice([1, 1, 2, 3, 4, 5, 7, 10])):
        if chance.random() < 0.8:
            words += digit_by_digit(str(chance.randrange(10)), chance.choice(["oh", "zero"]))
        else:
            words += cardinal(chance.choice([chance.randrange(10, 20), chance.randrange(20, 100), 100, 2000]))
    return words


def _date(chance: random.Random) -> list[str]:
    month, day = chance.choice(calendar.month_name[1:]).lower(), ordinal(chance.randint(1, 31))
    weekday, year = chance.choice(calendar.day_name[:]).lower(), in_pairs(chance.randint(1930, 2039))
    ways = [[month, *day], ["the", *day, "of", month], [weekday, "the", *day], [month, *day, *year], ["the", *day]]
    return chance.choice(ways)


def _time(chance: random.Random) -> list[str]:
    minutes = chance.choice([("o'clock",), (), cardinal(chance.choice([15, 30, 45])), cardinal(chance.randint(10, 59))])
    return [*cardinal(chance.randint(1, 12)), *minutes, *chance.choice([("a.", "m."), ("p.", "m."), ()])]


@cache
def _vocabulary(power: float) -> tuple[list[str], list[float]]:
    """Words, and the running sum of that power of their shares. Those without a vowel would be spelled out."""
    shares = unigrams((model_folder() / "en-us.lm.bin").read_bytes())
    words = sorted(w for w in shares if w.isalpha() and len(w) > 1 and set(w) & set("aeiouy") and cmudict().lookup(w))
    return words, list(accumulate(shares[word] ** power for word in words))


@cache
def _plain_words() -> list[str]:
    return [word for word, _ in cmudict().entries() if word.isalpha() and word.isascii() and 2 < len(word) < 9]
