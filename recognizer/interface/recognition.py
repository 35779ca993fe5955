"""What the recognizer returns for one utterance. Times are in seconds from the start of the audio."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from recognizer.interface.meaning import Fill


class PhoneScore(NamedTuple):
    phone: str
    start_s: float
    end_s: float
    llr: float  # per frame, against the anti-phone
    normalized: float  # in standard deviations from this phone's mean


@dataclass(frozen=True)
class Verdict:
    """One phrase candidate and what became of it, for explanations and reports."""

    words: tuple[str, ...]
    start_s: float
    end_s: float
    shortfall: float  # of the best path through it, against the best path of all
    fills: tuple[Fill, ...]  # of its likeliest reading
    phones: tuple[PhoneScore, ...]
    measures: Mapping[str, float]  # cm1 to cm4
    kept: bool
    reason: str


@dataclass(frozen=True)
class Heard:
    """A fill with the words that said it and the probability that it is right."""

    fill: Fill
    words: tuple[str, ...]
    confidence: float
    start_s: float = 0.0
    end_s: float = 0.0
    evidence: Mapping[str, float] = field(default_factory=dict, repr=False)  # what the confidence rests on


@dataclass(frozen=True)
class Hypothesis:
    """One set of slots, in spoken order. `dropped` holds values that were heard but failed verification."""

    heard: tuple[Heard, ...]
    score: float
    dropped: tuple[Heard, ...] = ()


class SpokenWord(NamedTuple):
    """One word of the whole turn. With no `text`, it is speech that nobody could make out."""

    text: str
    start_s: float
    end_s: float
    probability: float = 1.0  # for a word of a value, that of the whole value
    mark: str = ""  # the punctuation after it
    capital: bool = False
    evidence: Mapping[str, float] | None = None  # of a word that only the transcript has


@dataclass(frozen=True)
class Recognition:
    """`hypotheses` is best first, with distinct slot sets; the first is the answer, and may fill nothing.

    `words` has the first one's phrases and, if the method reads the whole turn, the words around them.
    """

    hypotheses: Sequence[Hypothesis] = ()
    silent: bool = False
    verdicts: Sequence[Verdict] = ()
    effort: Mapping[str, float] = field(default_factory=dict)  # `active_per_frame`, `search_cpu_s`
    words: Sequence[SpokenWord] = ()
    rival_words: Sequence[SpokenWord] = ()  # other hearings of some of them, where the turn is taken as dictation
    spotted: Sequence[Heard] = ()  # listed names that a second look has weighed; the likely ones are in `words`
    transcribed: bool = False  # whether the pretrained decoder was run
