"""Understands the turns of one task, spoken or typed."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.task.builtin import Medium
from dialogue.task.loader import load_task
from dialogue.task.model import Task
from dialogue.understanding.candidates import accepts_text
from dialogue.understanding.context import Context
from dialogue.understanding.cues import CueFinder
from dialogue.understanding.dictation import RESPELLING, first_offer, mended, spelled
from dialogue.understanding.interpretation import interpret
from dialogue.understanding.phrases import Phrases, Scope
from dialogue.understanding.reading import Read, read_turn
from dialogue.understanding.result import MISSPELLED, Understanding
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.spoken import SpokenLine, against_the_odds, verified, with_rivals
from recognizer.base import limits
from recognizer.interface.language import Language
from recognizer.interface.recognition import Recognition, Spoken
from recognizer.interface.settings import METHODS, Settings

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.audio.samples import Samples
    from recognizer.lexicon.lexicon import Lexicon
    from recognizer.pipeline import Recognizer

VARIANTS_KEPT = 16  # of a task, with the lists that its hooks gave to recent calls
DRAFTS_READ = 6  # of the rival transcripts of free text


class Understander:
    """Networks are built when a turn first needs them, and the acoustic model is loaded when audio first comes.

    It keeps no state of a dialogue, so any number of dialogues and threads may share one.
    """

    def __init__(self, task: Task, model: Path | None = None, dictionary: Path | None = None) -> None:
        self.task = task
        self._model = model
        self._dictionary = dictionary
        self._networks: dict[tuple[Scope, Medium], Phrases] = {}
        self._cues = CueFinder(task)
        self._free = {name for name, slot in task.slots.items() if slot.type == "text"}
        self._variants = lru_cache(VARIANTS_KEPT)(self._variant)
        self._languages: dict[Scope, Language] = {}

    def for_call(self, context: Context) -> "Understander":
        """This one or, if the call has lists of its own, one for the task with those."""
        if not context.lists:
            return self
        return self._variants(tuple((slot, tuple(values)) for slot, values in context.lists.items()))

    def _variant(self, lists: tuple[tuple[str, tuple[str, ...]], ...]) -> "Understander":
        task = self.task
        for slot, values in lists:
            task = task.with_values(slot, {value: self.task.slots[slot].values.get(value, ()) for value in values})
        variant = Understander(task, self._model, self._dictionary)
        variant._cues = self._cues
        return variant

    def text(self, text: str, context: Context) -> Understanding:
        if not text.strip():
            return Understanding("silence", typed=True)
        return replace(interpret(*self._read(text, context), from_text=True), typed=True)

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
        if recognition.silent:
            return Understanding("silence", recognition=recognition)
        understood = interpret(Read(recognition.hypotheses), semantics, from_text=False)
        if recognition.words is not None:
            understood = with_rivals(self._whole_turn(recognition, recognition.words, context, settings), understood)
        if recognition.written:
            understood = self._with_free_text(understood, recognition.written, utterance, context, settings)
        return replace(understood, recognition=recognition)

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
        _recognizer(self._model).warm_up(self.language(context), transcriber=context.in_dialogue)
        self.text("well", context)

    def _read(self, text: str, context: Context, source: SpokenLine | None = None) -> tuple[Read, TurnSemantics]:
        phrases = self._phrases(context, "typed")
        semantics = TurnSemantics(context, phrases)
        return read_turn(text, phrases, self._cues, semantics, source), semantics

    def _whole_turn(
        self, recognition: Recognition, words: Sequence[Spoken], context: Context, settings: Settings
    ) -> Understanding:
        line = SpokenLine(recognition, words)
        if not line.text:
            return Understanding("rejected")
        read, semantics = self._read(line.text, context, line)
        read = against_the_odds(read, self.task, semantics.own)
        read = verified(read, settings.reject_below, context.refused, self._free)
        understood = interpret(read, semantics, from_text=True)
        understood = replace(understood, transcript=tuple(line.pieces(read)))
        if recognition.unread and understood.command:
            understood = replace(understood, remarks=understood.remarks | {"hedged"})
        return understood

    def _with_free_text(
        self, understood: Understanding, written: str, utterance: "Utterance", context: Context, settings: Settings
    ) -> Understanding:
        """As a transcriber wrote it, with its figures and capitals; or the text from before, with a word respelled."""
        slots = dict(understood.slots)
        for name in self._free.intersection(slots):
            wrong = context.unfinished.get(name)
            if wrong and wrong.problem == MISSPELLED and (word := self._spelled(utterance, context, settings)):
                texts = [mended(wrong.parts.get("said", ""), word, self._lexicon.pronunciations)]
            else:
                drafts = _recognizer(self._model).dictation(utterance, self.language(context))[:DRAFTS_READ]
                read = [self.text(text[: limits.TYPED_CHARACTERS], context).slots for text in (*drafts, written)]
                texts = [str(each[name]) for each in (*read, slots) if name in each]
            if offer := first_offer(texts, context.refused.get(name, ())):
                slots[name] = offer
            else:
                del slots[name]
        return replace(understood, slots=slots) if slots or not understood.slots else Understanding("rejected")

    def _spelled(self, utterance: "Utterance", context: Context, settings: Settings) -> str | None:
        return spelled(self._speller.utterance(utterance, Context("respelling", context.today), settings))

    @cached_property
    def _speller(self) -> "Understander":
        return Understander(load_task(RESPELLING), self._model, self._dictionary)

    def _phrases(self, context: Context, medium: Medium) -> Phrases:
        self.task.subtask(context.subtask)  # refuses an unknown name
        key = (Scope.of(self.task, context), medium)
        return self._networks.get(key) or self._networks.setdefault(key, Phrases(self.task, *key))

    @cached_property
    def _lexicon(self) -> "Lexicon":
        from recognizer.lexicon.lexicon import Lexicon

        return Lexicon(self._dictionary, self.task.pronunciations)


_recognizers: "dict[Path | None, Recognizer]" = {}
_loading = threading.Lock()


def _recognizer(model: Path | None) -> "Recognizer":
    """Each model is loaded once, however many threads ask for it at the same time."""
    with _loading:
        if model not in _recognizers:
            from recognizer.pipeline import Recognizer

            _recognizers[model] = Recognizer(model)
        return _recognizers[model]
