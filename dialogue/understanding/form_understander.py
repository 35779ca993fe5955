"""Understands a turn as an answer to one form: that of a task with `subtasks`, or that of one flow."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.slots.value import Flaw
from dialogue.task.builtin import Medium
from dialogue.task.loader import load_task
from dialogue.task.model import Slots, SlotValue, Subtask, Task
from dialogue.understanding.acts import KeyPhrase
from dialogue.understanding.context import Context
from dialogue.understanding.interpreting import dictation
from dialogue.understanding.interpreting.drafts import DRAFTED, Drafts, misspelled
from dialogue.understanding.interpreting.interpreter import Interpreter
from dialogue.understanding.interpreting.spoken_names import decode_together
from dialogue.understanding.parsing.cues import CueFinder
from dialogue.understanding.parsing.fills import COMMAND, meaning_of
from dialogue.understanding.parsing.keypad import check_keys, parse_keys
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.parser import Parser, accepts
from dialogue.understanding.parsing.phrases import Phrases, Scope
from dialogue.understanding.parsing.reach import Reach
from dialogue.understanding.parsing.semantics import DICTATED, TurnSemantics
from dialogue.understanding.requests.stretches import WHOLE, Heard, Window
from dialogue.understanding.result import Understanding
from dialogue.understanding.rules.examples import Examples
from dialogue.understanding.words.figures import in_figures
from dialogue.understanding.words.normalization import Vocabulary, normalize
from dialogue.understanding.words.tokens import Token, spoken_tokens, typed_tokens
from recognizer.base import limits
from recognizer.grammar.network import Network
from recognizer.interface.language import Language
from recognizer.interface.recognition import Recognition
from recognizer.interface.settings import METHODS, Settings

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.lexicon.lexicon import Lexicon
    from recognizer.pipeline import Recognizer

PASSING_NETWORKS_KEPT = 16  # for turns that name a subtask far from the present one


@dataclass(eq=False)
class Resources:
    """What all the flows of a task share."""

    task: Task
    model: Path | None
    dictionary: Path | None
    cues: CueFinder

    @cached_property
    def lexicon(self) -> "Lexicon":
        from recognizer.lexicon.lexicon import Lexicon

        return Lexicon(self.dictionary, self.task.pronunciations)

    @cached_property
    def speller(self) -> "FormUnderstander":
        task = load_task(dictation.RESPELLING)
        return FormUnderstander(task, Resources(task, self.model, self.dictionary, CueFinder(task)))


class FormUnderstander:
    def __init__(self, task: Task, resources: Resources) -> None:
        """`task` has a slot for each field of its records."""
        self.task, self._resources, self._cues = task, resources, resources.cues
        self._reach, self._examples = Reach(task), Examples(task)
        self._networks: dict[tuple[Scope, Medium], Phrases] = {}
        self._passing_networks = lru_cache(PASSING_NETWORKS_KEPT)(self._built)
        self._languages: dict[Scope, Language] = {}
        self._prompts: dict[str, tuple[bool, tuple[str, ...]]] = {}

    def read(self, tokens: Sequence[Token], context: Context, typed: bool) -> Heard:
        """Words that were typed, or that have been recognized already."""
        semantics = self._semantics(context, "typed", tokens=tokens)
        turn = self._parse(tokens, semantics)
        return Heard(Interpreter(turn, semantics, self.task.settings, typed).understanding(self._examples), turn)

    def keys(self, keys: str, context: Context) -> Understanding:
        check_keys(keys)
        if not keys:
            return Understanding("silence", typed=True)
        semantics = self._semantics(context, "typed")
        return Interpreter(parse_keys(keys, semantics), semantics, self.task.settings, True).understanding(
            self._examples
        )

    def recognize(
        self, utterance: "Utterance", context: Context, settings: Settings, explain: bool = False
    ) -> Recognition:
        # A search that only approximates the rigid grammar may return loose phrases.
        media: list[Medium] = ["spoken"] if METHODS[settings.method].search == "phrases" else ["rigid", "spoken"]
        language, heard = self.language(context), self._semantics(context, *media)
        return self._recognizer.recognize(utterance, language, heard, settings, explain)

    def interpret(
        self,
        recognition: Recognition,
        utterance: "Utterance",
        context: Context,
        settings: Settings,
        window: Window = WHOLE,
    ) -> Heard:
        tokens = window.of(list(spoken_tokens(recognition.words)))
        semantics = self._semantics(context, "typed", tokens=tokens)
        turn = self._parse(tokens, semantics)
        if window == WHOLE:
            turn = self._with_dictation(turn, semantics, recognition, utterance, settings)
        turn.rival_tokens = window.of(list(spoken_tokens(recognition.rival_words)))
        for mention in (each for each in turn.mentions if each.slot and not each.takes_several):
            if mention.type == "text" and not isinstance(mention.value, Flaw):
                mention.settle(in_figures(mention.value))
            is_dictated = mention.type in DICTATED and not (mention.slot and mention.slot.streets)
            if is_dictated and isinstance(mention.value, str):
                mention.note("free-text")
            else:
                mention.rivals += _rivals(mention, recognition) if window == WHOLE else []
        decode_together(turn, recognition, partial(self._recognizer.fit, utterance, self.language(context)))
        understood = Interpreter(turn, semantics, settings, False).understanding(self._examples)
        faint = [
            KeyPhrase(str(heard.fill.slot), " ".join(heard.words), heard.confidence, "set aside", ("not-heard-well",))
            for hypothesis in recognition.hypotheses[:1]
            for heard in hypothesis.dropped
            if heard.fill.slot in self.task.slots and heard.fill.slot not in understood.slots
        ]
        n_best = self._n_best(understood.slots, recognition)
        return Heard(
            replace(understood, phrases=[*understood.phrases, *faint], n_best=n_best, recognition=recognition), turn
        )

    @property
    def _recognizer(self) -> "Recognizer":
        return recognizer_of(self._resources.model)

    def language(self, context: Context) -> Language:
        spoken = self._phrases(context, "spoken")
        if spoken.scope not in self._languages:
            rigid = self._phrases(context, "rigid")
            language = Language(
                spoken.network,
                lambda: rigid.whole_network,
                self._resources.lexicon,
                spoken.hints,
                spoken.answers,
                spoken.names,
            )
            self._languages.setdefault(spoken.scope, language)
        return self._languages[spoken.scope]

    def spoken_network(self, context: Context) -> Network:
        """The network of the key-phrases, for analysis."""
        return self._phrases(context, "spoken").whole_network

    def in_grammar(self, text: str, context: Context) -> bool:
        """Whether a transcript is a sentence of the subtask's rigid grammar."""
        return accepts(typed_tokens(text), self._phrases(context, "rigid").whole_network)

    def _parse(self, tokens: Sequence[Token], semantics: TurnSemantics) -> ParsedTurn:
        return Parser(tokens, semantics.phrases[0], self._cues, semantics).parse()

    def _semantics(self, context: Context, *media: Medium, tokens: Sequence[Token] = ()) -> TurnSemantics:
        phrases, task = [self._phrases(context, medium, tokens) for medium in media], self.task
        subtask = phrases[0].subtask
        if not subtask or (context.confirming and not (subtask.is_query or context.between_requests)):
            return TurnSemantics(context, *phrases)
        is_open, listed = self.reading_of(subtask, context.today)
        if listed and context.in_dialogue and subtask.required == (context.asking,) and not context.offered:
            context = replace(context, offered=listed)
        if subtask.is_open is None and not is_open:  # it is open while the caller has yet to say what the call is about
            steering = (name for when in task.conditions for name in when if name in subtask.slots)
            is_first = subtask is task.subtask() and len(subtask.required) != 1 and not context.asking
            is_open = is_first or any(name not in context.filled and not task.has_flows for name in steering)
        return TurnSemantics(context, *phrases, is_open=is_open)

    def reading_of(self, subtask: Subtask, today: date) -> tuple[bool, tuple[str, ...]]:
        """Whether a subtask's prompt is an open question, and the values that it reads out, in order."""
        if subtask.name not in self._prompts:
            tokens, asked = typed_tokens(subtask.prompt[: limits.TYPED_CHARACTERS]), subtask.required
            asks_openly = any(cue.kind == "open_question" for cue in self._cues.find(normalize(tokens, Vocabulary())))
            listed: dict[str, None] = {}
            if tokens and len(asked) == 1 and self.task.slots[asked[0]].values:
                plain = Context(subtask.name, today)
                mentions = self._parse(
                    tokens, TurnSemantics(plain, self._phrases(replace(plain, asking=asked[0]), "typed"))
                ).values
                listed = dict.fromkeys(str(mention.value) for mention in mentions if mention.name == asked[0])
            is_open = (asks_openly or subtask.is_query) if subtask.is_open is None else subtask.is_open
            self._prompts[subtask.name] = is_open, tuple(listed) if len(listed) > 1 else ()
        return self._prompts[subtask.name]

    def _n_best(self, slots: Slots, recognition: Recognition) -> list[Slots]:
        """The turn's slots, and then those of the search's other sentences."""
        found = [slots]
        for hypothesis in recognition.hypotheses:
            fills = [each.fill for each in hypothesis.heard if each.fill.complete and each.fill.slot in self.task.slots]
            other: dict[str, SlotValue] = {name: value for name, value in slots.items() if not isinstance(value, str)}
            other |= {str(fill.slot): str(fill.value) for fill in fills if not fill.several}
            if other not in found:
                found.append(other)
        return found[: len(recognition.hypotheses)]

    def _with_dictation(
        self,
        turn: ParsedTurn,
        semantics: TurnSemantics,
        recognition: Recognition,
        utterance: "Utterance",
        settings: Settings,
    ) -> ParsedTurn:
        """Free text and addresses as a transcriber writes them; or the text from before, with a word respelled."""
        context = semantics.context
        write = partial(self._recognizer.dictation, utterance, self.language(context))
        drafts = Drafts(turn, context, write, lambda tokens: self._parse(tokens, semantics))
        asked = [self.task.slots[name] for name in sorted(semantics.asked) if self.task.slots[name].type in DRAFTED]
        for slot in asked[:1]:
            is_command = any(each.name == COMMAND for each in turn.mentions)
            wrong = misspelled(slot, context)
            if wrong and not is_command and (word := self._spelled(utterance, context, settings)):
                return drafts.with_value(slot, dictation.mended(wrong, word, self._resources.lexicon.pronunciations))
            turn = drafts.with_an_answer(slot)
        mailed = [each.slot for each in turn.values if each.slot] + (asked if not turn.mentions else [])
        if email := next((slot for slot in mailed if slot.type == "email"), None):
            fit = partial(self._recognizer.fit_whole, utterance, self.language(context))
            turn = drafts.with_an_email(email, _searched(recognition, email.name), fit)
        for mention in turn.values:
            if mention.type == "text":
                drafts.settle_text(mention)
            elif mention.type == "address":
                drafts.settle_address(mention)
        return turn

    def _spelled(self, utterance: "Utterance", context: Context, settings: Settings) -> str | None:
        speller, asked = self._resources.speller, Context("respelling", context.today)
        letters = speller.interpret(speller.recognize(utterance, asked, settings), utterance, asked, settings)
        return dictation.spelled(letters.understanding)

    def _phrases(self, context: Context, medium: Medium, tokens: Sequence[Token] = ()) -> Phrases:
        self.task.subtask(context.subtask)  # refuses an unknown name
        key = (Scope.of(self.task, context, self._reach.of(context.subtask)), medium)
        if key[0].reach and (wider := self._reach.of(context.subtask, (each.text for each in tokens))) != key[0].reach:
            return self._passing_networks(key[0]._replace(reach=wider), medium)
        return self._networks.get(key) or self._networks.setdefault(key, self._built(*key))

    def _built(self, scope: Scope, medium: Medium) -> Phrases:
        return Phrases(self.task, scope, medium)


def _searched(recognition: Recognition, slot: str) -> list[str]:
    """The words that each of the search's sentences has for a slot, whether or not they were verified."""
    each = (sorted((*one.heard, *one.dropped), key=lambda heard: heard.start_s) for one in recognition.hypotheses)
    words = ([word for heard in found if heard.fill.slot == slot for word in heard.words] for found in each)
    return [" ".join(word.rstrip(".").upper() if word.endswith(".") else word for word in text) for text in words]


def _rivals(mention: Mention, recognition: Recognition) -> list[tuple[str, float]]:
    """The other values that the search heard for a slot, if its best is this mention."""
    heard = [each for hypothesis in recognition.hypotheses for each in (*hypothesis.heard, *hypothesis.dropped)]
    own = [each for each in heard if each.fill.slot == mention.name and each.fill.complete]
    agrees = own and meaning_of(own[0].fill).value == mention.value
    values = {str(each.fill.value): min(each.confidence, 1 - mention.probability) for each in reversed(own) if agrees}
    return sorted(values.items(), key=lambda rival: -rival[1])


_recognizers: "dict[Path | None, Recognizer]" = {}
_loading = threading.Lock()


def recognizer_of(model: Path | None) -> "Recognizer":
    """Each model is loaded once, however many threads ask for it at the same time."""
    with _loading:
        if model not in _recognizers:
            from recognizer.pipeline import Recognizer

            _recognizers[model] = Recognizer(model)
        return _recognizers[model]
