"""Which of the other subtasks are listened for at a question.

In a long task it is those nearby, and those whose own words the turn has. So a turn costs the same in any task.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from dialogue.base.english import english
from dialogue.task.model import Subtask, Task
from recognizer.grammar.expression import Seq, Word, walk

NEARBY = 6  # subtasks on each side
MOST_NAMED = 6  # that a turn's words add; a word that more of them have names none


class Reach:
    def __init__(self, task: Task) -> None:
        self._names, self._by_word = list(task.subtasks), defaultdict[str, list[str]](list)
        self._is_long = len(self._names) > 2 * NEARBY + 1
        if self._is_long:
            for subtask in task.subtasks.values():
                for word in set(_words(subtask, task)).difference(english()["function_words"].split()):
                    self._by_word[word].append(subtask.name)

    def of(self, subtask: str | None, words: Iterable[str] = ()) -> frozenset[str] | None:
        """The slots within reach, or None for all of them, as at the read-back."""
        if not (subtask and self._is_long):
            return None
        place, having = self._names.index(subtask), [self._by_word.get(word.lower(), []) for word in words]
        named = [name for names in sorted(having, key=len) if len(names) <= MOST_NAMED for name in names]
        return frozenset([*self._names[max(place - NEARBY, 0) : place + NEARBY + 1], *named[:MOST_NAMED]])


def _words(subtask: Subtask, task: Task) -> Iterator[str]:
    texts = [part.text for part in walk(Seq(subtask.phrases)) if isinstance(part, Word)]
    for slot in map(task.slots.__getitem__, subtask.slots):
        texts += [
            slot.label,
            slot.name.replace("_", " "),
            *slot.values,
            *(a for each in slot.values.values() for a in each),
        ]
    return (word for text in texts for word in text.lower().split())
