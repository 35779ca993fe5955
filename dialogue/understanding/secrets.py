"""The one place that knows what a secret looks like. Every turn, and every text from a hook, passes through it.

A secret is a value that was given for a `secret` slot, a number with the label of one, or a card's number.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from dialogue.base.english import english
from dialogue.slots.strings import checked_string
from dialogue.slots.types import as_text
from dialogue.task.model import Slots, Task, as_list
from dialogue.understanding.acts import (
    Act,
    Command,
    Deny,
    Inform,
    InformPartly,
    Opening,
    Prefer,
    Remark,
    Reopen,
    Unlisted,
    is_understood,
)
from dialogue.understanding.context import Context
from dialogue.understanding.result import HIDDEN, Status, Understanding
from dialogue.understanding.words.figures import figures
from dialogue.understanding.words.finding import places_of

SHORTEST = 3  # characters; a shorter value would be found in all kinds of talk
FEWEST_CARD_DIGITS = 13
_IN_PARTS = ("email", "address")  # whose first part gives the secret away
_REACH = 60  # characters around a number, in which its label stands


class Secrets:
    """The secrets of one call. `form` may hold some already."""

    def __init__(self, task: Task, form: Slots | None = None) -> None:
        self._task, self._held = task, set[str]()
        own = {
            name for slot in task.slots.values() if slot.secret for name in (slot.label, slot.name.replace("_", " "))
        }
        public = {slot.label.lower() for slot in task.slots.values() if not slot.secret}
        self._labels = "|".join(
            re.escape(label) for label in (*own, *english()["secret_labels"]) if label not in public
        )
        self._lengths = {length for slot in task.slots.values() if slot.secret for length in slot.length}
        self._held.update(self._secret_values(form or {}))
        self._is_awaited = False  # the last turn named a secret, or was asked for one, and gave none

    def masked(self, text: str) -> str:
        """Text from the owner's system."""
        return self.masked_if_held(text, self._unasked(text))

    def masked_if_held(self, text: str, others: Iterable[str] = ()) -> str:
        """A fact may well be a long number of the owner's, so only the secrets that were given are looked for."""
        suspects = {*self._held, *others}
        for start, end in sorted(_joined(places_of(text, suspects)), reverse=True):
            text = text[:start] + HIDDEN + text[end:]
        return text

    def remember(self, heard: Understanding, asked: Collection[str]) -> None:
        inner = {act.slot: act.value for each in heard.all(Opening) for act in each.acts if isinstance(act, Inform)}
        given = {*self._secret_values(heard.slots | inner), *self._unasked(heard.words, heard)}
        self._held.update(given)
        is_named = re.search(rf"(?i)\b({self._labels})\b", heard.words) or any(
            self._task.slots[n].secret for n in asked
        )
        self._is_awaited = bool(is_named) and not given

    def screened(self, heard: Understanding, context: Context, asked: Collection[str]) -> Understanding:
        """The turn for the manager, with no secret as another slot's value. It is `hidden` if it may hold one."""
        slots, heard = self._task.slots, self._corrected(heard, context)
        if openings := heard.all(Opening):
            return self._with_openings(heard, openings, context, asked)
        texts = [heard.words, *(as_text(value) for value in self._task.public(heard.slots).values())]
        suspects = {*self._held, *self._secret_values(heard.slots)}
        suspects.update(found for text in texts for found in self._unasked(text, heard))
        kept = [act for act in heard.acts if not self._exposes(act, heard, suspects)]
        about = {*asked, *(phrase.slot for phrase in heard.phrases)}.union(*heard.n_best)
        about |= {act.slot for act in heard.acts if isinstance(act, Inform | InformPartly | Deny | Reopen)}
        hidden = any(name in slots and slots[name].secret for name in about) or any(places_of(heard.words, suspects))
        if len(kept) == len(heard.acts):
            return replace(heard, hidden=hidden or (not heard.typed and _nearly_holds(heard.words, suspects)))
        status: Status = "understood" if any(map(is_understood, kept)) else "rejected"
        return replace(heard, status=status, acts=(*kept, Remark("secret")), hidden=True)

    def _with_openings(
        self, heard: Understanding, openings: list[Opening], context: Context, asked: Collection[str]
    ) -> Understanding:
        """The values of each request are screened as those of a turn are."""
        outer = self.screened(
            replace(heard, acts=tuple(act for act in heard.acts if act not in openings)), context, asked
        )
        hidden = outer.hidden

        def screened(opening: Opening) -> Opening:
            nonlocal hidden
            inner = self.screened(replace(heard, acts=opening.acts, phrases=opening.phrases, n_best=()), context, ())
            hidden |= inner.hidden
            return replace(opening, acts=inner.acts, rivals=tuple(map(screened, opening.rivals)), phrases=())

        return replace(outer, status="understood", acts=(*outer.acts, *map(screened, openings)), hidden=hidden)

    def shown(self, screened: Understanding) -> Understanding:
        """The turn for a screen, a log or a recording. A hidden one keeps only its public values and its command."""
        if not screened.hidden:
            return screened
        public = [act for act in screened.all(Inform) if not self._task.slots[act.slot].secret]
        return Understanding(screened.status, (*public, *screened.all(Command)), screened.typed, hidden=True)

    def _secret_values(self, form: Slots) -> Iterator[str]:
        for name, value in form.items():
            if (slot := self._task.slots[name]).secret and slot.type != "yes_no":
                ways = [way for each in as_list(value) for way in (each, *slot.values.get(each, ()))]
                ways += [way.removeprefix("+1") for way in ways if slot.type == "phone"]
                ways += [
                    way.partition("@" if slot.type == "email" else ",")[0] for way in ways if slot.type in _IN_PARTS
                ]
                yield from (way for way in ways if len(way) >= SHORTEST)

    def _unasked(self, text: str, heard: Understanding | None = None) -> Iterator[str]:
        """What is labelled as a secret, or is a card's number, unless the designer has a public slot that takes it.

        Any words may stand between the label and a number that is as long as one of the task's secrets.
        """
        gap, public = english()["secret_gap"], self._task.public(heard.slots) if heard else {}
        wanted = [value for name, value in public.items() if self._task.slots[name].type in ("digits", "code")]
        wanted += [str(value)[1:] for name, value in public.items() if self._task.slots[name].type == "phone"]
        for start, end, readings in figures(text):
            fits = bool(self._lengths & set(map(len, readings)))
            between = r"\D*" if fits else rf"(\W|\b({gap})\b)*"
            before = re.search(rf"(?i)\b({self._labels})\b{between}$", text[max(start - _REACH, 0) : start])
            after = re.match(rf"(?i)\W*({english()['secret_tail']}) ({self._labels})\b", text[end : end + _REACH])
            is_late = self._is_awaited and fits and not text[end:].strip(" .")
            found = (each for each in readings if before or after or is_late or _is_card(each))
            yield from (each for each in found if len(each) >= SHORTEST and each not in wanted)
        yield from (found[1] for found in re.finditer(english()["password"], text))

    def _exposes(self, act: Act, heard: Understanding, suspects: Collection[str]) -> bool:
        """An amount that only happens to equal a PIN stands if it comes with its unit: "4217 dollars"."""
        if isinstance(act, Unlisted):
            return any(places_of(act.said, suspects))
        if isinstance(act, Prefer):
            return any(
                any(places_of(phrase.text, suspects)) for phrase in heard.phrases if phrase.slot == act.wish.about
            )
        if not isinstance(act, Inform | InformPartly | Deny) or (slot := self._task.slots[act.slot]).secret:
            return False
        said = [phrase.text for phrase in heard.phrases if phrase.slot == act.slot]
        stretches = [heard.words[start:end] for start, end in places_of(heard.words, suspects)]
        if slot.type in ("date", "month", "time") and any(text in each for text in said for each in stretches):
            return any(secret.isdigit() for secret in suspects if any(places_of(heard.words, [secret])))
        if isinstance(act, InformPartly):
            return any(any(places_of(text, suspects)) for text in said)
        if slot.type in ("text", "name", "email", "address"):
            return any(places_of(as_text(act.value), suspects))
        bare = {each for text in said for run in figures(text) if run[:2] == (0, len(text)) for each in run.readings}
        return not bare.isdisjoint(suspects) or (slot.type != "number" and any(act.value == s for s in suspects))

    def _corrected(self, heard: Understanding, context: Context) -> Understanding:
        """In "4218 / no, 4217", the second turn corrects the secret, whatever the question is by then."""
        secrets = [slot for name in context.just_taken if (slot := self._task.slots[name]).secret]
        runs = list(figures(heard.words))
        if not (secrets and len(runs) == 1 and re.fullmatch(english()["correction"], heard.words[: runs[0].start])):
            return heard
        values = [checked_string(secrets[0], each) for each in sorted(runs[0].readings) if secrets[0].type == "digits"]
        if not (whole := [value for value in values if isinstance(value, str)]) or heard.words[runs[0].end :].strip(
            " ."
        ):
            return heard
        act = Inform(secrets[0].name, whole[0], 1.0 if heard.typed else 0.5, () if heard.typed else ("inferred",))
        return replace(heard, status="understood", acts=(act,))


def _joined(places: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    joined: list[tuple[int, int]] = []
    for start, end in sorted(places):
        if joined and start <= joined[-1][1]:
            start, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((start, end))
    return joined


def _nearly_holds(text: str, secrets: Collection[str]) -> bool:
    """Whether a secret may have been said, and one of its digits misheard."""
    pairs = ((each, secret) for run in figures(text) for each in run.readings for secret in secrets)
    return any(len(one) == len(other) and sum(map(str.__ne__, one, other)) == 1 for one, other in pairs)


def _is_card(digits: str) -> bool:
    """Whether digits may be a card's, by the first and the length alone: one may be wrong, or a date may follow."""
    return len(digits) >= FEWEST_CARD_DIGITS and digits[0] in "23456"
