"""Completion of the values and commands that fit the question, and of a clip's name after `@`."""

import re
from collections.abc import Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

_MOST_WORDS = 6  # of a value that has been typed in part
_MOST_OFFERS = 200


class AnswerCompleter(Completer):
    def __init__(self, suggestions: Iterable[str]) -> None:
        self._suggestions = [(suggestion.casefold(), suggestion) for suggestion in suggestions]

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        """Completes the longest run of last words that starts a suggestion: "to san f" gives San Francisco."""
        text = document.text_before_cursor
        if text.startswith("@"):
            yield from PathCompleter(expanduser=True).get_completions(Document(text[1:]), complete_event)
            return
        tails = [text[word.start() :] for word in re.finditer(r"\S+", text)][-_MOST_WORDS:]
        asked = complete_event.completion_requested
        for tail in [*tails, *([""] if asked and not text[-1:].strip() else [])]:
            start = tail.casefold()
            offers = [shown for folded, shown in self._suggestions if folded.startswith(start) and shown != tail]
            if offers and (asked or len(tail) > 2 or tail == text):
                yield from (Completion(offer, -len(tail)) for offer in offers[:_MOST_OFFERS])
                return
