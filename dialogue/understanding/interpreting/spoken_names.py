"""A name that is both said and spelled: the letters are chosen that suit the sound of both."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from dialogue.slots.strings import letters_log_prior
from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.words.names import spelled_part
from dialogue.understanding.words.normalization import ascii_letters
from recognizer.interface.recognition import Recognition
from recognizer.lexicon.normalize import letter_names

SAID_WEIGHT = 0.5  # of the word's fit beside that of its letters; it is lower, since its pronunciation is a guess

Fit = Callable[[Sequence[str], float, float], float]  # in nats, of words from a start to an end in seconds


def decode_together(turn: ParsedTurn, recognition: Recognition, fit: Fit) -> None:
    """Letters that come with words, as in "T as in Tom", are heard well enough by themselves."""
    for said, spelled in pairwise(mention for mention in turn.values if mention.type == "name"):
        letters, tokens = ascii_letters(str(spelled.value)), turn.words(spelled.span)
        if "written" not in dict(said.tags) or len(letters) != len(tokens) or "written" in dict(spelled.tags):
            continue
        words = [turn.tokens[n] for n in turn.words(said.span)]
        if not (part := [words[n] for n in spelled_part([word.text for word in words], letters)]):
            continue
        heard = [each.fill for one in recognition.hypotheses for each in (*one.heard, *one.dropped)]
        candidates = {letters, ascii_letters("".join(word.text for word in part))}
        candidates |= {ascii_letters(str(fill.value)) for fill in heard if fill.slot == spelled.name}
        scores = {
            each: fit(letter_names(each), turn.tokens[tokens[0]].start_s, turn.tokens[tokens[-1]].end_s)
            + SAID_WEIGHT * fit([each.lower()], part[0].start_s, part[-1].end_s)
            + letters_log_prior(each)
            for each in sorted(filter(None, candidates), key=lambda each: (each != letters, each))
        }
        spelled.settle(max(scores, key=scores.__getitem__).capitalize())
