"""What the sentence decoder needs to know about meaning. The application supplies it; values are opaque here."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple, Protocol


class Fill(NamedTuple):
    """A value for a slot, said by the words `first` to `end` (exclusive) of its phrase.

    Values that compare equal are the same answer. `complete` is false for a partial or impossible one. A second value
    for a slot is unlikely, unless the slot takes `several`.
    """

    slot: Hashable
    value: Hashable
    first: int
    end: int
    complete: bool = True
    several: bool = False


class Reading(NamedTuple):
    """One meaning of a phrase; a filler has no fills. `log_prior` is at most 0, which is the usual reading."""

    fills: tuple[Fill, ...] = ()
    log_prior: float = 0.0


class Semantics(Protocol):
    takes_dictation: bool = False  # any words may be the answer, so other hearings of them are wanted too
    needs_faint_words: bool = False  # no everyday word of the transcript is left out, however unlikely
    has_missed: bool = False  # the question is being asked again, so a long shot is better than no answer

    def readings(self, words: tuple[str, ...]) -> Sequence[Reading]:
        """Every meaning of a word string; none if it is no phrase."""

    def log_prior(self, fills: Sequence[Fill]) -> float:
        """The semantic constraints on a whole sentence's fills, in spoken order: 0 down to -inf."""

    def wants_transcript(self, fills: Sequence[Fill]) -> bool:
        """Whether these fills need the words around them, however sure they are."""

    def worth_a_question(self, fill: Fill, may_be_other_speech: bool) -> bool:
        """Whether a fill is of use even if it is more likely wrong than right."""

    def is_a_yes(self, fill: Fill) -> bool: ...

    def is_ruled_out(self, slot: Hashable, value: str) -> bool:
        """Whether the caller has turned this value down, or cannot have it."""

    def evidence(self, fill: Fill) -> dict[str, float]:
        """What the verifier should know of a fill beside its sound, such as whether it was asked for."""
