"""Chooses a spoken text, address or email address among the transcriber's rival drafts.

Each draft is parsed as typed text is, so the same words around the value count in it.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from itertools import zip_longest

from dialogue.slots import addresses, emails
from dialogue.slots.addresses import Address, checked_address
from dialogue.task.model import Slot
from dialogue.understanding.acts import MISSPELLED
from dialogue.understanding.context import Context
from dialogue.understanding.interpreting import dictation, spoken_emails
from dialogue.understanding.parsing.fills import Meaning
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.words.figures import in_figures
from dialogue.understanding.words.tokens import Token, typed_tokens
from recognizer.base import limits
from recognizer.interface.settings import LIKELY
from recognizer.lexicon.dictionary import cmudict

DRAFTED = ("text", "address", "email")
# The places by which a draft of an address falls back among the others.
ODD_WORD = 5  # for a word that no dictionary has, a missing suffix, or a street that was turned down
FURTHER_WORD = 1.5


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

    def mentions(self, slot: Slot, turns: Sequence[ParsedTurn] = ()) -> Iterator[tuple[Mention, ParsedTurn]]:
        """The slot's value in each of the turns, or else of the drafts, that has one and only one."""
        for turn in turns or self._parsed:
            found = [each for each in turn.values if each.name == slot.name]
            if len(found) == 1 and isinstance(found[0].value, str):
                yield found[0], turn

    def with_an_answer(self, slot: Slot) -> ParsedTurn:
        """The turn; or, if it has nothing of the address that is asked for, a draft that has all of it."""
        turn = self._turn
        is_other_talk = any(each.name != slot.name and each.probability >= LIKELY for each in turn.mentions)
        if slot.type != "address" or any(each.name == slot.name and is_whole(each) for each in turn.values):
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
        _offer(mention, dictation.first_offer(filter(None, map(in_figures, texts)), self._refused(mention)))

    def settle_address(self, mention: Mention) -> None:
        """The search's hearing of a listed street stands, unless the caller has turned that address down."""
        assert mention.slot
        refused, is_heard = self._refused(mention), isinstance(mention.value, str)
        if not is_whole(mention) or (mention.slot.streets and is_heard and mention.value not in refused):
            return
        found = [each for each, _ in self.mentions(mention.slot) if is_whole(each)] + ([mention] if is_heard else [])
        streets = [Address.of(each).street for each in refused]

        def oddness(rank: int) -> float:
            street = Address.of(found[rank].value).street
            odd = sum(not _is_a_word(word) for word in street.split()) + (("suffix", "none") in found[rank].tags)
            return rank + ODD_WORD * (odd + streets.count(street)) + FURTHER_WORD * len(street.split())

        ranked = (str(found[rank].value) for rank in sorted(range(len(found)), key=oddness))
        if offer := next((each for each in ranked if each not in refused), None):
            _offer(mention, offer)

    def with_an_email(self, slot: Slot, searched: Sequence[str], fit: spoken_emails.Fit) -> ParsedTurn:
        """`searched` are the search's best sentences. Letters that came with "as in" are heard well as they are."""
        turn = self._turn
        own = [each for each in turn.values if each.name == slot.name]
        if len(own) > 1 or any(("undo", "yes") in each.tags for each in own):
            return turn
        coded = map(spoken_emails.by_initials, [turn.written(turn.whole), *self._write()[:2]])
        searched = [*filter(None, coded), *searched]
        heard = [pair for pair in self.mentions(slot, [turn, *map(self._parse_draft, searched)]) if is_whole(pair[0])]
        drafted = [pair for pair in self.mentions(slot) if is_whole(pair[0])]
        rivals = [str(pair[0].value) for pairs in zip_longest(drafted, heard) for pair in pairs if pair]
        if not rivals:
            return turn
        mention, turn = (drafted or heard)[0]
        around = turn.written(range(mention.span.start)), turn.written(turn.whole[mention.span.stop :])
        if own and is_whole(own[0]) and not self._turn.unexplained(self._turn.whole):
            mention, turn = own[0], self._turn
        _offer(mention, spoken_emails.likeliest(rivals, around, self._refused(mention), fit))
        return turn

    def _refused(self, mention: Mention) -> Collection[str]:
        """A "no" before the value that the slot has already means that it was misheard."""
        turn, held = self._turn, self._context.filled.get(mention.name)
        is_correction = len(turn.values) == 1 and turn.is_amendment(range(mention.span.start))
        return [*self._context.refused.get(mention.name, ()), *([str(held)] if held and is_correction else [])]


def _offer(mention: Mention, value: str | None) -> None:
    mention.settle(value or "")
    mention.note("free-text")
    if not value:
        mention.note("turned-down", True)


def _is_a_word(word: str) -> bool:
    return word[0].isdigit() or ("-" not in word and bool(cmudict().lookup(word.lower())))


def is_whole(mention: Mention) -> bool:
    if mention.type == "email":
        return emails.is_whole(mention.tags)
    return {"number", "street"} <= {name for name, _ in addresses.parts_of(mention.tags)}


def misspelled(slot: Slot, context: Context) -> str | None:
    """The value of which the caller has been asked to spell a word."""
    wrong = context.unfinished.get(slot.name)
    return wrong.parts.get("said", "") if wrong and wrong.problem == MISSPELLED else None
