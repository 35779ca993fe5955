"""Attention rescoring, as in WeNet: the pretrained decoder scores the search's best sentences.

A sentence is forced through the decoder with the transcript's words in its gaps. So it differs from the transcript only
where a value does, and only those stretches are run: each once, however many sentences share it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from recognizer.interface.language import WordNetwork
from recognizer.search.lattice import Candidate, Word
from recognizer.sentence import Said, Sentence
from recognizer.transcript import Transcript

DECODER_WEIGHT = 0.25  # of the decoder's log-probability, beside the search's
RESCORED = 8  # sentences


def second_opinions(sentence: Sentence, transcript: Transcript, network: WordNetwork) -> Iterator[Candidate]:
    """For each value, its phrase with the transcript's words in its place. The search may have pruned that phrase."""
    for said in sentence.said:
        phrase, theirs = said.phrase, tuple(each.word for each in transcript.rivals(said.words))
        as_letters = tuple(word._replace(text=f"{word.text}.") if len(word.text) == 1 else word for word in theirs)
        for words in dict.fromkeys((theirs, as_letters)):
            other = replace(phrase, words=(*phrase.words[: said.fill.first], *words, *phrase.words[said.fill.end :]))
            if words and other.text != phrase.text and (prior := _log_prior(other.text, network)) > -math.inf:
                gain = transcript.lead(words, said.words) + prior - max(_log_prior(phrase.text, network), prior - 50)
                yield replace(other, score=phrase.score + gain)


def rescored(
    sentences: Sequence[Sentence], transcript: Transcript, key_words: Callable[[Said], Sequence[Word]]
) -> list[Sentence]:
    """The best of them, in their new order.

    The decoder always likes its own transcript best. So a value pays only for what it costs beyond the cheapest for the
    same speech; whether there is a value at all is left to the verifier.
    """
    stretches = {said: tuple(key_words(said)) for sentence in sentences[:RESCORED] for said in sentence.said}
    distances = {
        words: transcript.distance(words) for words in sorted(stretches.values(), key=lambda each: each[0].start)
    }
    costs = {
        words: distance
        - min(d for other, d in distances.items() if other[0].start < words[-1].end and words[0].start < other[-1].end)
        for words, distance in distances.items()
    }

    def score(sentence: Sentence) -> float:
        return sentence.score - DECODER_WEIGHT * sum(
            costs[words] for words in {stretches[said] for said in sentence.said}
        )

    return sorted((each._replace(score=score(each)) for each in sentences[:RESCORED]), key=lambda each: -each.score)


def _log_prior(words: Sequence[str], network: WordNetwork) -> float:
    """What the search charges for a phrase: each word has an equal share among those that may stand there."""
    node, total = network.start, 0.0
    for word in words:
        arcs = network.arcs(node)
        if word not in arcs:
            return -math.inf
        node, total = arcs[word], total - math.log(len(arcs))
    return total if network.is_final(node) else -math.inf
