"""Understands the turns of one task, spoken or typed."""

from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.slots.grammars import Medium
from dialogue.task.model import Task
from dialogue.understanding.context import Context
from dialogue.understanding.interpretation import interpret
from dialogue.understanding.phrases import Phrases, Scope
from dialogue.understanding.result import Understanding
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.typed import accepts_text, recognize_text
from recognizer.interface.language import Language
from recognizer.interface.settings import METHODS, Settings

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.audio.samples import Samples
    from recognizer.lexicon.lexicon import Lexicon
    from recognizer.pipeline import Recognizer


class Understander:
    """Networks are built when a turn first needs them, and the acoustic model is loaded when audio first comes.

    It keeps no state of a dialogue, so any number of dialogues and threads may share one.
    """

    def __init__(self, task: Task, model: Path | None = None, dictionary: Path | None = None) -> None:
        self.task = task
        self._model = model
        self._dictionary = dictionary
        self._networks: dict[tuple[Scope, Medium], Phrases] = {}
        self._languages: dict[Scope, Language] = {}

    def text(self, text: str, context: Context) -> Understanding:
        phrases = self._phrases(context, "typed")
        semantics = TurnSemantics(context, phrases)
        return interpret(recognize_text(text, phrases, semantics, self.task.settings.n_best), semantics, True)

    def audio(
        self, samples: "Samples", context: Context, settings: Settings | None = None, explain: bool = False
    ) -> Understanding:
        return self.utterance(self.listen(samples), context, settings, explain)

    def listen(self, samples: "Samples", earlier: "Utterance | None" = None) -> "Utterance":
        """The acoustic scores of a turn, which serve any context and method. `earlier` has those of its first part."""
        return _recognizer(self._model).listen(samples, earlier)

    def utterance(
        self, utterance: "Utterance", context: Context, settings: Settings | None = None, explain: bool = False
    ) -> Understanding:
        settings = settings or self.task.settings
        # A search that only approximates the rigid grammar may return loose phrases.
        media: list[Medium] = ["spoken"] if METHODS[settings.method].search == "phrases" else ["rigid", "spoken"]
        semantics = TurnSemantics(context, *(self._phrases(context, medium) for medium in media))
        recognition = _recognizer(self._model).recognize(
            utterance, self.language(context), semantics, settings, explain
        )
        return interpret(recognition, semantics, False)

    def language(self, context: Context) -> Language:
        spoken = self._phrases(context, "spoken")
        if spoken.scope not in self._languages:
            language = Language(spoken.network, self._phrases(context, "rigid").network, self._lexicon)
            self._languages.setdefault(spoken.scope, language)
        return self._languages[spoken.scope]

    def in_grammar(self, text: str, context: Context) -> bool:
        """Whether a transcript is a sentence of the subtask's rigid grammar."""
        return accepts_text(text, self._phrases(context, "rigid").network)

    def warm_up(self, context: Context) -> None:
        """Does ahead of a spoken turn what does not depend on its audio."""
        _recognizer(self._model).warm_up(self.language(context))

    def _phrases(self, context: Context, medium: Medium) -> Phrases:
        self.task.subtask(context.subtask)  # refuses an unknown name
        key = (Scope.of(self.task, context), medium)
        return self._networks.get(key) or self._networks.setdefault(key, Phrases(self.task, *key))

    @cached_property
    def _lexicon(self) -> "Lexicon":
        from recognizer.lexicon.lexicon import Lexicon

        return Lexicon(self._dictionary, self.task.pronunciations)


@cache
def _recognizer(model: Path | None) -> "Recognizer":
    from recognizer.pipeline import Recognizer

    return Recognizer(model)
