"""Understands the turns of one task: spoken, typed or keyed."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.task.builtin import Medium
from dialogue.task.loader import load_task
from dialogue.task.model import Slots, SlotValue, Subtask, Task
from dialogue.understanding import dictation
from dialogue.understanding.acts import MISSPELLED
from dialogue.understanding.context import Context
from dialogue.understanding.cues import CueFinder
from dialogue.understanding.examples import Examples
from dialogue.understanding.fills import meaning_of
from dialogue.understanding.interpreter import Interpreter
from dialogue.understanding.keypad import check_keys, parse_keys
from dialogue.understanding.mentions import Mention, ParsedTurn
from dialogue.understanding.normalization import Vocabulary, normalize
from dialogue.understanding.parser import Parser, accepts
from dialogue.understanding.phrases import Phrases, Scope
from dialogue.understanding.reach import Reach
from dialogue.understanding.result import KeyPhrase, Understanding
from dialogue.understanding.semantics import TurnSemantics
from dialogue.understanding.spoken_names import decode_together
from dialogue.understanding.words import Token, spoken_tokens, typed_tokens
from recognizer.base import limits
from recognizer.interface.language import Language
from recognizer.interface.recognition import Recognition
from recognizer.interface.settings import METHODS, Settings

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.audio.samples import Samples
    from recognizer.lexicon.lexicon import Lexicon
    from recognizer.pipeline import Recognizer

VARIANTS_KEPT = 16  # of a task, with the lists that its hooks gave to recent calls


class Understander:
    """Networks are built when a turn first needs them, and the acoustic model is loaded when audio first comes.

    It keeps no state of a dialogue, so any number of dialogues and threads may share one.
    """

    def __init__(self, task: Task, model: Path | None = None, dictionary: Path | None = None) -> None:
        self.task, self._model, self._dictionary = task, model, dictionary
        self._reach = Reach(task)
        self._networks: dict[tuple[Scope, Medium], Phrases] = {}
        self._passing_networks = lru_cache(VARIANTS_KEPT)(partial(Phrases, task))  # for turns that name far subtasks
        self._cues, self.examples = CueFinder(task), Examples(task)
        self._variants = lru_cache(VARIANTS_KEPT)(self._variant)
        self._languages: dict[Scope, Language] = {}
        self._prompts: dict[str, tuple[bool, tuple[str, ...]]] = {}

    def for_call(self, context: Context) -> "Understander":
        """This one or, if the call has lists of its own, one for the task with those."""
        lists = tuple((name, tuple(values)) for name, values in context.lists.items())
        return self._variants(lists) if lists else self

    def _variant(self, lists: tuple[tuple[str, tuple[str, ...]], ...]) -> "Understander":
        task = self.task
        for slot, values in lists:
            task = task.with_values(slot, {value: self.task.slots[slot].values.get(value, ()) for value in values})
        variant = Understander(task, self._model, self._dictionary)
        variant._cues = self._cues
        return variant

    def text(self, text: str, context: Context) -> Understanding:
        tokens = typed_tokens(text)
        semantics = self._semantics(context, "typed", tokens=tokens)
        return self._written(self._parse(tokens, semantics) if text.strip() else None, semantics)

    def keys(self, keys: str, context: Context) -> Understanding:
        check_keys(keys)
        semantics = self._semantics(context, "typed")
        return self._written(parse_keys(keys, semantics) if keys else None, semantics)

    def _written(self, turn: ParsedTurn | None, semantics: TurnSemantics) -> Understanding:
        if turn is None:
            return Understanding("silence", typed=True)
        return Interpreter(turn, semantics, self.task.settings, typed=True).understanding(self.examples)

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
        language, heard = self.language(context), self._semantics(context, *media)
        recognition = _recognizer(self._model).recognize(utterance, language, heard, settings, explain)
        if recognition.silent:
            return Understanding("silence", recognition=recognition)
        tokens = list(spoken_tokens(recognition.words))
        semantics = self._semantics(context, "typed", tokens=tokens)
        turn = self._parse(tokens, semantics)
        turn.rival_tokens = list(spoken_tokens(recognition.rival_words))
        for mention in (each for each in turn.mentions if each.slot and not each.takes_several):
            if mention.type == "text":
                self._take_dictation(mention, turn, utterance, context, settings)
            elif mention.type == "name":
                mention.note("free-text")
            else:
                mention.rivals += _rivals(mention, recognition)
        decode_together(turn, recognition, partial(_recognizer(self._model).fit, utterance, language))
        understood = Interpreter(turn, semantics, settings, False).understanding(self.examples)
        faint = [
            KeyPhrase(str(heard.fill.slot), " ".join(heard.words), heard.confidence, "set aside", ("not-heard-well",))
            for heard in recognition.hypotheses[0].dropped
            if heard.fill.slot in self.task.slots and heard.fill.slot not in understood.slots
        ]
        n_best = self._n_best(understood.slots, recognition)
        return replace(understood, phrases=[*understood.phrases, *faint], n_best=n_best, recognition=recognition)

    def language(self, context: Context) -> Language:
        spoken = self._phrases(context, "spoken")
        if spoken.scope not in self._languages:
            rigid = self._phrases(context, "rigid")
            language = Language(spoken.network, rigid.network, self._lexicon, spoken.hints, spoken.answers)
            self._languages.setdefault(spoken.scope, language)
        return self._languages[spoken.scope]

    def in_grammar(self, text: str, context: Context) -> bool:
        """Whether a transcript is a sentence of the subtask's rigid grammar."""
        return accepts(typed_tokens(text), self._phrases(context, "rigid").network)

    def warm_up(self, context: Context) -> None:
        """Does ahead of a spoken turn what does not depend on its audio."""
        _recognizer(self._model).warm_up(self.language(context), transcriber=context.in_dialogue)
        self.text("well then, anyhow", context)

    def _parse(self, tokens: Sequence[Token], semantics: TurnSemantics) -> ParsedTurn:
        return Parser(tokens, semantics.phrases[0], self._cues, semantics).parse()

    def _semantics(self, context: Context, *media: Medium, tokens: Sequence[Token] = ()) -> TurnSemantics:
        phrases, task = [self._phrases(context, medium, tokens) for medium in media], self.task
        subtask = phrases[0].subtask
        if not subtask or (context.confirming and not task.looks_up(context.filled)):
            return TurnSemantics(context, *phrases)
        asks_openly, listed = self._prompt(subtask, context)
        if listed and not context.offered and subtask.required == (context.asking,):
            context = replace(context, offered=listed)
        is_menu = any(name in subtask.slots and name not in context.filled for when in task.conditions for name in when)
        is_first = subtask is task.subtask() and len(subtask.required) != 1 and not context.asking
        is_open = asks_openly or is_menu or is_first or task.looks_up(context.filled)
        return TurnSemantics(context, *phrases, is_open=is_open)

    def _prompt(self, subtask: Subtask, context: Context) -> tuple[bool, tuple[str, ...]]:
        """Whether a subtask's prompt is an open question, and the values that it reads out, in order."""
        if subtask.name not in self._prompts:
            tokens, asked = typed_tokens(subtask.prompt[: limits.TYPED_CHARACTERS]), subtask.required
            is_open = any(cue.kind == "open_question" for cue in self._cues.find(normalize(tokens, Vocabulary())))
            listed: dict[str, None] = {}
            if len(asked) == 1 and self.task.slots[asked[0]].type == "list" and context.in_dialogue:
                plain = Context(subtask.name, context.today, in_dialogue=True)
                mentions = self._parse(tokens, TurnSemantics(plain, self._phrases(plain, "typed"))).values
                listed = dict.fromkeys(str(mention.value) for mention in mentions if mention.name == asked[0])
            elif not context.in_dialogue:
                return is_open, ()
            self._prompts[subtask.name] = is_open, tuple(listed) if len(listed) > 1 else ()
        return self._prompts[subtask.name]

    def _n_best(self, slots: Slots, recognition: Recognition) -> list[Slots]:
        """The turn's slots, and then those of the search's other sentences."""
        found = [slots]
        for hypothesis in recognition.hypotheses:
            fills = [each.fill for each in hypothesis.heard if each.fill.complete and each.fill.slot in self.task.slots]
            other: dict[str, SlotValue] = {name: value for name, value in slots.items() if not isinstance(value, str)}
            other |= {str(fill.slot): str(fill.value) for fill in fills if not fill.several}
            found += [other] * (other not in found)
        return found[: len(recognition.hypotheses)]

    def _take_dictation(
        self, mention: Mention, turn: ParsedTurn, utterance: "Utterance", context: Context, settings: Settings
    ) -> None:
        """Free text as a transcriber writes it; or the text from before, with a word respelled."""
        wrong, word = context.unfinished.get(mention.name), None
        if wrong and wrong.problem == MISSPELLED:
            word = dictation.spelled(self._speller.utterance(utterance, Context("respelling", context.today), settings))
        if wrong and word:
            texts = [dictation.mended(wrong.parts.get("said", ""), word, self._lexicon.pronunciations)]
        else:
            around = len(turn.words(turn.whole[: mention.span.start])), len(turn.words(turn.whole[mention.span.stop :]))
            drafts = _recognizer(self._model).dictation(utterance, self.language(context))
            texts = [*(dictation.without_lead_in(draft, *around) for draft in drafts), str(mention.value)]
        mention.settle(dictation.first_offer(filter(None, texts), context.refused.get(mention.name, ())) or "")
        if not mention.value:
            mention.note("turned-down", True)

    @cached_property
    def _speller(self) -> "Understander":
        return Understander(load_task(dictation.RESPELLING), self._model, self._dictionary)

    def _phrases(self, context: Context, medium: Medium, tokens: Sequence[Token] = ()) -> Phrases:
        self.task.subtask(context.subtask)  # refuses an unknown name
        key = (Scope.of(self.task, context, self._reach.of(context.subtask)), medium)
        if key[0].reach and (wider := self._reach.of(context.subtask, (each.text for each in tokens))) != key[0].reach:
            return self._passing_networks(key[0]._replace(reach=wider), medium)
        return self._networks.get(key) or self._networks.setdefault(key, Phrases(self.task, *key))

    @cached_property
    def _lexicon(self) -> "Lexicon":
        from recognizer.lexicon.lexicon import Lexicon

        return Lexicon(self._dictionary, self.task.pronunciations)


def _rivals(mention: Mention, recognition: Recognition) -> list[tuple[str, float]]:
    """The other values that the search heard for a slot, if its best is this mention."""
    heard = [each for hypothesis in recognition.hypotheses for each in (*hypothesis.heard, *hypothesis.dropped)]
    own = [each for each in heard if each.fill.slot == mention.name and each.fill.complete]
    agrees = own and meaning_of(own[0].fill).value == mention.value
    values = {str(each.fill.value): each.confidence for each in reversed(own) if agrees}
    return sorted(values.items(), key=lambda rival: -rival[1])


_recognizers: "dict[Path | None, Recognizer]" = {}
_loading = threading.Lock()


def _recognizer(model: Path | None) -> "Recognizer":
    """Each model is loaded once, however many threads ask for it at the same time."""
    with _loading:
        if model not in _recognizers:
            from recognizer.pipeline import Recognizer

            _recognizers[model] = Recognizer(model)
        return _recognizers[model]
