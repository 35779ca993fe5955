"""What may be said in one turn, as the searches see it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from recognizer.grammar.network import Network
    from recognizer.grammar.spliced import AnyNetwork
    from recognizer.lexicon.lexicon import Lexicon


class WordNetwork(Protocol):
    """A deterministic automaton over words, whose nodes may be made only when `arcs` first reaches them."""

    @property
    def start(self) -> int: ...

    def arcs(self, node: int) -> Mapping[str, int]: ...

    def is_final(self, node: int) -> bool: ...


class Name(NamedTuple):
    """A way to say a listed value, whose pronunciation cannot be foreseen."""

    words: tuple[str, ...]
    slot: str
    value: str
    is_asked_for: bool


@dataclass(frozen=True, eq=False)
class Language:
    """`phrases` accepts one key-phrase, filler or typical sentence; `sentences` is the rigid grammar.

    Keep a language for as long as it is in use: the searches keep what they have built for it.
    """

    phrases: "AnyNetwork"
    rigid: "Callable[[], Network]"  # builds `sentences`, which only the rigid methods need
    lexicon: "Lexicon"
    hints: frozenset[str] = frozenset()  # words that the transcriber should expect
    answers: frozenset[str] = frozenset()  # and further ones, for speech in which the search has found no answer
    names: tuple[Name, ...] = ()  # looked for once more, in speech that is in doubt

    @cached_property
    def sentences(self) -> "Network":
        return self.rigid()
