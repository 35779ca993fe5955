"""Understands the turns of one task: spoken, typed or keyed."""

from copy import copy
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from dialogue.task.model import Task
from dialogue.task.views import view_of
from dialogue.understanding.context import Context
from dialogue.understanding.form_understander import FormUnderstander, Resources, recognizer_of
from dialogue.understanding.own_understander import OwnUnderstander, SharedUnderstander
from dialogue.understanding.parsing.cues import CueFinder
from dialogue.understanding.parsing.fields import with_field_slots
from dialogue.understanding.requests.finding import with_requests
from dialogue.understanding.requests.stretches import WHOLE, Heard, Hearing, Window, numbered
from dialogue.understanding.result import Understanding
from dialogue.understanding.rules.examples import Examples
from dialogue.understanding.words.tokens import typed_tokens
from recognizer.interface.language import Language
from recognizer.interface.recognition import Recognition
from recognizer.interface.settings import Settings

if TYPE_CHECKING:
    from recognizer.acoustics.utterance import Utterance
    from recognizer.audio.samples import Samples


class Understander:
    """Networks are built when a turn first needs them, and the acoustic model is loaded when audio first comes.

    It keeps no state of a dialogue, so any number of dialogues and threads may share one.
    """

    def __init__(self, task: Task, model: Path | None = None, dictionary: Path | None = None) -> None:
        self.task, self._resources = task, Resources(task, model, dictionary, CueFinder(task))
        self._of_flows: dict[str | None, SharedUnderstander] = {}
        self._with_own_lists: dict[str | None, OwnUnderstander] = {}  # the latest for each flow

    def for_call(self) -> "Understander":
        """One that shares all that has been built, and keeps to itself what a caller's own lists add."""
        own = copy(self)
        own._with_own_lists = {}
        return own

    def part_for(self, context: Context) -> FormUnderstander:
        """The one for the context's flow, and for its lists."""
        flow = context.flow or (self.task.subtask(context.subtask).flow if context.subtask else None)
        view = view_of(self.task, flow)
        if view.flow not in self._of_flows:
            self._of_flows.setdefault(view.flow, SharedUnderstander(with_field_slots(view), self._resources))
        shared = self._of_flows[view.flow]
        if not (lists := shared.lists_it_lacks(context)):
            return shared
        own = self._with_own_lists.get(view.flow)
        if not own or own.lists != lists:
            own = self._with_own_lists[view.flow] = shared.with_lists(lists)
        return own

    @cached_property
    def examples(self) -> Examples:
        """The examples of the whole task."""
        return Examples(self.task)

    def text(self, text: str, context: Context) -> Understanding:
        if not text.strip():
            return Understanding("silence", typed=True)
        tokens = numbered(typed_tokens(text))

        def hear(context: Context, window: Window) -> Heard:
            return self.part_for(context).read(window.of(tokens), context, typed=True)

        return self._understood(hear, context)

    def keys(self, keys: str, context: Context) -> Understanding:
        return self.part_for(context).keys(keys, context)

    def audio(
        self, samples: "Samples", context: Context, settings: Settings | None = None, explain: bool = False
    ) -> Understanding:
        return self.utterance(self.listen(samples), context, settings, explain)

    def listen(self, samples: "Samples", earlier: "Utterance | None" = None) -> "Utterance":
        """The acoustic scores of a turn, which serve any context and method. `earlier` has those of its first part."""
        return recognizer_of(self._resources.model).listen(samples, earlier)

    def utterance(
        self, utterance: "Utterance", context: Context, settings: Settings | None = None, explain: bool = False
    ) -> Understanding:
        chosen, contexts = settings or self.task.settings, dict[tuple[str | None, str | None], Context]()

        @cache
        def recognized(flow: str | None, subtask: str | None) -> Recognition:
            context = contexts[flow, subtask]
            return self.part_for(context).recognize(utterance, context, chosen, explain)

        def hear(context: Context, window: Window) -> Heard:
            contexts[context.flow, context.subtask] = context
            recognition = recognized(context.flow, context.subtask)
            return self.part_for(context).interpret(recognition, utterance, context, chosen, window)

        contexts[context.flow, context.subtask] = context
        if (recognition := recognized(context.flow, context.subtask)).silent:
            return Understanding("silence", recognition=recognition)
        return self._understood(hear, context)

    def language(self, context: Context) -> Language:
        return self.part_for(context).language(context)

    def in_grammar(self, text: str, context: Context) -> bool:
        """Whether a transcript is a sentence of the subtask's rigid grammar."""
        return self.part_for(context).in_grammar(text, context)

    def warm_up(self, context: Context) -> None:
        """Does ahead of a spoken turn what does not depend on its audio."""
        recognizer_of(self._resources.model).warm_up(self.language(context), transcriber=context.in_dialogue)
        self.text("well then, anyhow", context)

    def _understood(self, hear: Hearing, context: Context) -> Understanding:
        if not (self.task.has_flows and context.in_dialogue):
            return hear(context, WHOLE).understanding
        return with_requests(hear, self.part_for, context)
