"""Draws what a caller says: sentences, but also the short answers and spelled words that audio books lack."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from string import ascii_lowercase
from typing import TypeVar

import numpy as np

from recognizer.acoustics.hmm import PhoneModels
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.numbers import cardinal, ordinal
from recognizer.search.methods import pronouncer
from training.acoustic.alignment import read_alignments
from training.acoustic.recordings import Library
from training.acoustic.speech import Speech, SpokenWord, in_a_row, pause

T = TypeVar("T")
LONGEST_FRAMES = 800
LEAST_LETTER_FRAMES = 13  # a shorter syllable is unstressed, which a letter's name never is
USUAL_LETTER_FRAMES = 38
_READ = ("librispeech", "speechocean")
_NUMBERS = {word for n in (*range(101), 1000) for word in (*cardinal(n), *ordinal(n))} | {"oh"}


class Turns:
    """Each kind of turn is a method. Its share is of the turns; sentences are longer, so they hold most of the time."""

    def __init__(
        self, library: Library, alignments: Path, hmms: PhoneModels, chance: np.random.Generator, hard: bool
    ) -> None:
        self._library, self._chance, self._hard = library, chance, hard
        self._words = dict(read_alignments(alignments))
        self._by_source: dict[str, list[int]] = defaultdict(list)
        self._by_speaker: dict[str, list[int]] = defaultdict(list)
        self._numbers: dict[str, list[tuple[int, int]]] = defaultdict(list)  # recording and word
        self._letters: dict[str, dict[str, list[tuple[int, SpokenWord]]]] = defaultdict(lambda: defaultdict(list))
        pronounce = pronouncer(Lexicon(), hmms)
        names = {pronounce(f"{letter}.")[0]: f"{letter}." for letter in ascii_lowercase}
        for index, words in self._words.items():
            recording = library.recordings[index]
            self._by_source[recording.source].append(index)
            if recording.source in _READ:
                self._by_speaker[recording.speaker].append(index)
            for place, word in enumerate(words if recording.source in _READ else ()):
                if word.text in _NUMBERS:
                    self._numbers[word.text].append((index, place))
                for letter in _letters_in(word, names):
                    self._letters[recording.speaker][letter.text].append((index, letter))
        self._spellers = [letters for letters in self._letters.values() if len(letters) >= 12]
        kinds: list[tuple[Callable[..., Speech], str | None, float, float]] = [  # shares in an easy round, a hard one
            (self.sentence, "librispeech", 0.21, 0.17),
            (self.sentence, "speechocean", 0.13, 0.105),
            (self.sentence, "commands", 0.08, 0.07),
            (self.sentence, "asterisk", 0.025, 0.02),
            (self.sentence, "synthetic", 0.11, 0.06),
            (self.few_words, "librispeech", 0.15, 0.15),
            (self.few_words, "speechocean", 0.11, 0.11),
            (self.few_words, "synthetic", 0.025, 0.025),
            (self.number, None, 0.08, 0.09),
            (self.spelling, None, 0.04, 0.035),
            (lambda: pause(int(chance.integers(40, 300))), None, 0.04, 0.035),
            (self.sentence, "synthetic words", 0, 0.13),
        ]
        self._kinds = {
            partial(kind, source) if source else kind: shares[hard]
            for kind, source, *shares in kinds
            if source is None or source in self._by_source
        }

    def draw(self) -> Speech:
        shares = np.array(list(self._kinds.values()))
        speech = list(self._kinds)[self._chance.choice(len(shares), p=shares / shares.sum())]()
        if self._hard and speech.words and speech.frames > 80 and self._chance.random() < 0.3:
            speech = speech.trailing_off(int(self._chance.integers(20, 90)), self._chance.uniform(3, 12))
        if speech.words and self._chance.random() < 0.25:
            speech = speech.stretched(self._chance.uniform(0.75, 1.4))
        return speech.slowed(self._chance.uniform(0.87, 1.15)) if self._chance.random() < 0.75 else speech

    def sentence(self, source: str) -> Speech:
        """A recording, or as much of it as is not too long."""
        index = self._pick(self._by_source[source])
        words, longest = self._words[index], self._chance.integers(LONGEST_FRAMES // 3, LONGEST_FRAMES)
        first = self._pick([n for n, word in enumerate(words) if not n or words[-1].end - word.start > 0.7 * longest])
        count = len([word for word in words[first:] if word.end - words[first].start <= longest])
        return self._excerpt(index, first, max(count, 1))

    def of_one_speaker(self, count: int, whole: bool = False) -> list[Speech]:
        """Some words from each of so many recordings, or the `whole` of them."""
        parts = []
        for index in self._chance.choice(self._pick(list(self._by_speaker.values())), count).tolist():
            words = len(self._words[index])
            first, size = (0, words) if whole else (int(self._chance.integers(words)), self._pick([1, 2, 3, 5, 8, 12]))
            parts.append(self._excerpt(index, first, size))
        return parts

    def few_words(self, source: str) -> Speech:
        """Long words, and those beside a pause, sound most like an answer on their own."""
        index = self._pick(self._by_source[source])
        words = self._words[index]
        edges = {word.start for word in words} ^ {word.end for word in words}
        odds = np.array([len(w.states) ** 1.5 * (1 + 2 * (w.start in edges) + 2 * (w.end in edges)) for w in words])
        first = int(self._chance.choice(len(words), p=odds / odds.sum()))
        return self._drawn_out(self._excerpt(index, first, self._pick([1, 1, 1, 2, 2, 3, 4])))

    def number(self) -> Speech:
        odds = np.sqrt([len(found) for found in self._numbers.values()])
        found = list(self._numbers.values())[self._chance.choice(len(odds), p=odds / odds.sum())]
        index, place = max(self._pick(found), self._pick(found), key=lambda at: len(self._words[at[0]][at[1]].states))
        return self._drawn_out(self._excerpt(index, place, 1))

    def spelling(self) -> Speech:
        """The names of letters, cut out of one person's words: "tea" gives T, and "effort" gives F."""
        letters, gap = self._pick(self._spellers), self._chance.integers(1, 30)
        parts = []
        for _ in range(self._chance.integers(2, 8)):
            index, letter = self._pick(self._pick(list(letters.values())))
            sound = Speech(self._library.samples(self._library.recordings[index]), [letter])
            sound = sound.cut(letter.start, letter.end).stretched(
                self._chance.uniform(1, max(1, USUAL_LETTER_FRAMES / len(letter.states)))
            )
            level = np.float32(self._chance.uniform(0.07, 0.13) / (sound.samples.std() + 1e-6))
            parts += [sound._replace(samples=sound.samples * level), pause(int(self._chance.integers(gap)))]
        return in_a_row(parts)

    def _excerpt(self, index: int, first: int, count: int) -> Speech:
        """With some of the pauses beside the words, or with none."""
        words = self._words[index]
        whole = Speech(self._library.samples(self._library.recordings[index]), words)
        end = min(first + count, len(words))
        earliest, latest = words[first - 1].end if first else 0, words[end].start if end < len(words) else whole.frames
        before, after = self._chance.integers(0, self._pick([4, 40, 40]), 2)
        return whole.cut(max(earliest, words[first].start - before), min(latest, words[end - 1].end + after))

    def _drawn_out(self, speech: Speech) -> Speech:
        return speech.stretched(self._chance.uniform(1, 1.5)) if self._chance.random() < 0.4 else speech

    def _pick(self, items: Sequence[T]) -> T:
        return items[int(self._chance.integers(len(items)))]


def _letters_in(word: SpokenWord, names: dict[tuple[int, ...], str]) -> list[SpokenWord]:
    """The names of letters with which a word starts or ends."""
    found = []
    for size in range(1, min(len(word.phones), 3) + 1):
        for first in {0, len(word.phones) - size}:
            if name := names.get(phones := word.phones[first : first + size]):
                start, end = np.searchsorted(word.states, [3 * first, 3 * (first + size)]).tolist()
                if end - start >= LEAST_LETTER_FRAMES:
                    found.append(SpokenWord(name, phones, word.start + start, word.states[start:end] - 3 * first))
    return found
