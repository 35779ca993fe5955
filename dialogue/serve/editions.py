"""Gets a task ready to be served: at the start, and again each time that it is reloaded."""

import os
import sys
import threading
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from dialogue.api import Service
from dialogue.live.recordings import check_recordings
from dialogue.live.synthesizers import INSTALL_HINT
from dialogue.live.voice import Voice
from dialogue.serve import logs
from dialogue.serve.settings import Settings
from dialogue.task.model import Task
from dialogue.understanding.context import Context
from recognizer.base.errors import PhrasewiseError

_FIRST_QUESTIONS = 20  # whose sound is made before any call is taken


class Edition(NamedTuple):
    """A task as it was loaded once. A call keeps the one that it began with."""

    service: Service
    voice: Voice


def first_edition(task: Task, settings: Settings) -> tuple[Edition, list[str]]:
    """Loads the task and its voice, and returns them with the warnings for the operator."""
    edition, warnings = _edition(task, settings, settings.hooks, Voice(settings.voice, shared=True)), []
    try:
        _prepare_questions(edition)
    except PhrasewiseError as error:
        if settings.voice:
            raise
        warnings.append(error.cause)
        edition.voice.synthesizers = []
    if not edition.voice.synthesizers:
        warnings.append(f"there is no speech synthesizer, so callers hear only recorded prompts: {INSTALL_HINT}")
    return edition, warnings


def next_edition(task: Task, settings: Settings, before: Edition) -> Edition:
    """Loads a changed task, with the same hooks and the same synthesizer."""
    edition = _edition(task, settings, before.service.hooks, before.voice)
    _prepare_questions(edition)
    return edition


def fill_voice_cache(edition: Edition) -> None:
    """Makes the prompts in the background, at a low priority where a thread can have one of its own."""

    def fill() -> None:
        if sys.platform == "linux":
            os.nice(19)
        with suppress(PhrasewiseError):  # the call that needs the prompt will report it
            edition.voice.fill_cache()
            logs.event("voice-ready")

    threading.Thread(target=fill, daemon=True).start()


def _edition(task: Task, settings: Settings, hooks: object, voice: Voice) -> Edition:
    check_recordings(task)
    service = Service(task, settings.model, settings.dictionary, hooks)
    voice = voice.for_task(service.script)
    for flow in task.flows:
        for subtask in (*service.script.view(flow).subtasks, None):
            service.understander.warm_up(Context(subtask, task.now().date(), in_dialogue=True, flow=flow or None))
    return Edition(service, voice)


def _prepare_questions(edition: Edition) -> None:
    task = edition.service.task
    prompts = (subtask.prompt for subtask in task.subtasks.values() if subtask.prompt)
    edition.voice.prepare(["OK,", task.greeting or "", *islice(prompts, _FIRST_QUESTIONS)])
