"""The choices that a user can make about recognition."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

LIKELY = 0.5  # below this probability, a command is not acted on, a cue only raises a doubt, and a value may be dropped

Measure = Literal["cm1", "cm2", "cm3", "cm4"]
Search = Literal["phrases", "one-pass", "hmm-lr", "fsa", "lattice"]


class Method(NamedTuple):
    """A search and the verification after it. `phrases` walks the phrase network; the rest, the sentence grammar."""

    search: Search
    verify_phrases: bool = False
    verify_sentence: bool = False
    whole_turn: bool = False  # whether the words around the phrases are read too, which the papers do not do


METHODS = {
    "decoding": Method("one-pass"),
    "decoding+phrase": Method("one-pass", True),
    "decoding+sentence": Method("one-pass", True, True),
    "detection": Method("phrases"),
    "detection+phrase": Method("phrases", True),
    "detection+sentence": Method("phrases", True, True),
    "full": Method("phrases", True, True, True),
    "hmm-lr": Method("hmm-lr"),
    "fsa": Method("fsa"),
    "lattice": Method("lattice"),
}


@dataclass(frozen=True)
class Settings:
    method: str = "full"
    measure: Measure = "cm3"
    phrase_threshold: float | None = None  # on `measure`; None is that measure's default
    reject_below: float = 0.1  # sentence verification drops a value with a lower confidence
    confirm_below: float = 0.95  # the dialogue asks before it takes a value with a lower confidence
    beam: float = 1.0  # width of the search's beam, as a multiple of its default
    n_best: int = 5
    transcribe_below: float = 0.95  # a value with a lower confidence is weighed against a transcript
