"""Chooses a spoken text, address or email address among the transcriber's rival drafts.

Each draft is parsed as typed text is, so the same words around the value count in it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from dialogue.slots import addresses, emails
from dialogue.slots.addresses import Address, checked_address
from dialogue.task.model import Slot
from dialogue.understanding.acts import MISSPELLED
from dialogue.understanding.context import Context
from dialogue.understanding.interpreting import dictation
from dialogue.understanding.parsing.fills import Meaning
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.policy import LIKELY
from dialogue.understanding.words.figures import in_figures
from dialogue.understanding.words.tokens import Token, typed_tokens
from recognizer.base import limits

DRAFTED = ("text", "address", "email")


class Drafts:
    """`write` gives the drafts of the turn's speech, best first; it is called only if they are needed."""

    def __init__(
        self,
        turn: ParsedTurn,
        context: Context,
        write: Callable[[], Sequence[str]],
        parse: Callable[[Sequence[Token]], ParsedTurn],
    ) -> None:
        self._turn, self._context, self._write, self._parse = turn, context, write, parse

    @cached_property
    def _parsed(self) -> list[ParsedTurn]:
        return [self._parse_draft(text) for text in self._write()]

    def _parse_draft(self, text: str) -> ParsedTurn:
        """Its words are spread evenly over the time of the turn, and none of them is sure."""
        tokens, heard = typed_tokens(text[: limits.TYPED_CHARACTERS]), self._turn.tokens
        start, end = (heard[0].start_s, heard[-1].end_s) if heard else (0.0, 0.0)
        step = (end - start) / max(len(tokens), 1)
        timed = (
            token._replace(probability=LIKELY, start_s=start + n * step, end_s=start + (n + 1) * step)
            for n, token in enumerate(tokens)
        )
        return self._parse(list(timed))

    def mentions(self, slot: Slot) -> Iterator[tuple[Mention, ParsedTurn]]:
        """The slot's value in each draft that has one, and only one."""
        for turn in self._parsed:
            found = [each for each in turn.values if each.name == slot.name]
            if len(found) == 1 and isinstance(found[0].value, str):
                yield found[0], turn

    def with_an_answer(self, slot: Slot) -> ParsedTurn:
        """The turn; or, if it has nothing of the address that is asked for, a draft that has all of it."""
        turn = self._turn
        is_other_talk = any(each.name != slot.name and each.probability >= LIKELY for each in turn.mentions)
        if slot.type == "text" or any(each.name == slot.name and is_whole(each) for each in turn.values):
            return turn
        if is_other_talk and not any(each.name == slot.name for each in turn.values):
            return turn
        return next((draft for mention, draft in self.mentions(slot) if is_whole(mention)), turn)

    def with_value(self, slot: Slot, text: str) -> ParsedTurn:
        """The turn, with all of its words standing for this value."""
        tokens = self._turn.tokens or typed_tokens(text)
        value, span = text if slot.type == "text" else checked_address(slot, Address.of(text)), range(len(tokens))
        mention = Mention(slot.name, slot, Meaning(value), value, (), span, span, LIKELY, settled=True)
        return ParsedTurn(tokens, [mention], [span], [])

    def settle_text(self, mention: Mention) -> None:
        assert mention.slot
        texts = [*(str(each.value) for each, _ in self.mentions(mention.slot)), str(mention.value)]
        self._settle(mention, list(map(in_figures, texts)))

    def settle_address(self, mention: Mention) -> None:
        """After a refusal, a draft with another street comes before those that only have another number."""
        assert mention.slot
        if not is_whole(mention) or (mention.slot.streets and isinstance(mention.value, str)):
            return
        found = [each.value for each, _ in self.mentions(mention.slot) if is_whole(each)]
        texts = [value for value in (*found, mention.value) if isinstance(value, str)]
        refused = {Address.of(each).street for each in self._context.refused.get(mention.name, ())}
        if texts:
            self._settle(mention, [texts[0], *sorted(texts, key=lambda text: Address.of(text).street in refused)])

    def _settle(self, mention: Mention, texts: Sequence[str]) -> None:
        offer = dictation.first_offer(filter(None, texts), self._context.refused.get(mention.name, ()))
        mention.settle(offer or "")
        mention.note("free-text")
        if not offer:
            mention.note("turned-down", True)


def is_whole(mention: Mention) -> bool:
    if mention.type == "email":
        return emails.is_whole(mention.tags)
    return {"number", "street"} <= {name for name, _ in addresses.parts_of(mention.tags)}


def misspelled(slot: Slot, context: Context) -> str | None:
    """The value of which the caller has been asked to spell a word."""
    wrong = context.unfinished.get(slot.name)
    return wrong.parts.get("said", "") if wrong and wrong.problem == MISSPELLED else None
