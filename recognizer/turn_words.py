"""The words of a turn: those of its verified phrases, and around them the transcript's, each with its probability."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from recognizer.acoustics.utterance import LIKELY_THE_CALLER
from recognizer.interface.recognition import Heard, Hypothesis, SpokenWord
from recognizer.interface.settings import LIKELY, Settings
from recognizer.lexicon.common import is_common
from recognizer.search.lattice import Word
from recognizer.sentence import Said, Sentence
from recognizer.transcript import Transcript, are_rivals
from recognizer.verification.verifier import Verifier

WORD_FRAMES = 8  # of speech, which may be a word such as "no"
SURE = Settings.confirm_below
SENTENCE_WORDS = 3  # from which the transcriber has context enough to choose a spelling


def words_of(
    sentence: Sentence, hypothesis: Hypothesis, verifier: Verifier, transcript: Transcript | None, least: float
) -> list[SpokenWord]:
    """The transcript takes the place of a doubtful phrase only if that is its own word misspelled, or is a yes.

    Its words under the `least` probability are left out, unless the semantics needs them. Of two spellings of the same
    sounds, that of a longer phrase is kept: "I guess", and not "eye guess".
    """
    utterance, searched = verifier.utterance, [word for phrase in sentence.phrases for word in phrase.words]
    verified = {(heard.fill, heard.start_s): heard for heard in hypothesis.heard}
    probabilities: dict[Word, float] = {}
    failed, reworded = set[Word](), list[Word]()
    for said in sentence.said:
        words = verifier.key_words(said)
        heard = verified.get((said.fill, utterance.seconds(words[0].start, words[-1].end)[0]))
        if not heard or (transcript and heard.confidence < SURE and _is_a_homophone(said.words, transcript)):
            failed.update(said.words)
        elif transcript and _is_better_written(said, heard, searched, verifier, transcript):
            failed.update(said.words)
            reworded += [each.word for each in transcript.rivals(said.words)]
        else:
            probabilities |= {w: heard.confidence for w in words if w in said.words or w not in probabilities}
    found = {
        word: SpokenWord(word.text, *utterance.seconds(word.start, word.end), probabilities.get(word, 1.0))
        for word in searched
        if word in probabilities or not (transcript or word in failed)
    }
    in_phrases = [word for phrase in sentence.phrases for word in phrase.words if len(phrase.words) > 1]
    values = [said.words for said in sentence.said if said.words[0] in probabilities]
    if transcript:
        for placed in transcript.placed:
            word, style = placed.word, {"mark": placed.mark, "capital": placed.written.text[:1].isupper()}
            if rivals := [own for own in probabilities if are_rivals(own, word)]:
                is_inside = any(rivals[-1] in value[:-1] for value in values) and rivals[-1].text != word.text
                found[rivals[-1]] = found[rivals[-1]]._replace(
                    mark="" if is_inside else placed.mark, capital=style["capital"] is True
                )
            elif not any(value[0].start < word.start and word.end < value[-1].end for value in values):
                probability, evidence = verifier.written_word(word, transcript.word_evidence(placed, searched))
                is_needed = verifier.semantics.needs_faint_words and is_common(word.text)
                if probability >= least or is_needed or word in reworded:
                    same = (own for own in in_phrases if are_rivals(own, word) and own.phones == word.phones)
                    word = next((own for own in same if own not in failed), word)
                    times = utterance.seconds(word.start, word.end)
                    found[word] = SpokenWord(
                        word.text, *times, probability, placed.mark, style["capital"] is True, evidence
                    )
    if transcript:
        for word in _fillers_in_a_gap(sentence, transcript, list(found)):
            found[word] = SpokenWord(word.text, *utterance.seconds(word.start, word.end), LIKELY)
        found |= {
            word: SpokenWord("", *utterance.seconds(word.start, word.end), 0.0)
            for word in unexplained([*found, *searched], verifier, 2 * WORD_FRAMES)
        }
    return [found[word] for word in sorted(found, key=lambda word: word.start + word.end)]


def _fillers_in_a_gap(sentence: Sentence, transcript: Transcript, kept: Sequence[Word]) -> Iterator[Word]:
    """The search's words between two values of one slot, such as "I mean", if the transcript's there were left out."""
    for before, after in pairwise(sentence.said):
        start, end = before.phrase.words[-1].end, after.phrase.words[0].start
        between = [w for phrase in sentence.phrases for w in phrase.words if start <= w.start and w.end <= end]
        is_a_gap = between and not any(are_rivals(word, own) for word in between for own in kept)
        if is_a_gap and before.fill.slot == after.fill.slot and transcript.rivals(between):
            yield from between


def _is_a_homophone(words: Sequence[Word], transcript: Transcript) -> bool:
    """Whether a one-word value is an everyday word of the transcript in another spelling: "bye", for "buy"."""
    theirs = [each.word for each in transcript.rivals(words)]
    if len(words) > 1 or len(theirs) != 1 or len(transcript.placed) < SENTENCE_WORDS or "." in words[0].text:
        return False
    return theirs[0].phones == words[0].phones and theirs[0].text != words[0].text and is_common(theirs[0].text)


def _is_better_written(
    said: Said, heard: Heard, searched: Sequence[Word], verifier: Verifier, transcript: Transcript
) -> bool:
    """Whether it is a doubtful yes, and the transcript's word for the start of that speech is likelier.

    A yes has endless wordings, so the search often finds one that is only near what was said. One that may be a no
    keeps its doubt.
    """
    if heard.confidence >= SURE or not verifier.semantics.is_a_yes(said.fill) or heard.evidence["near_a_no"]:
        return False
    first = transcript.rivals(said.words)[:1]
    return any(
        verifier.written_word(w.word, transcript.word_evidence(w, searched))[0] > heard.confidence for w in first
    )


def rival_words(
    sentence: Sentence, words: Sequence[SpokenWord], verifier: Verifier, transcript: Transcript
) -> list[SpokenWord]:
    """Other hearings of the same speech: the search's words and the transcript's that are not in `words`."""
    both = [*(word for phrase in sentence.phrases for word in phrase.words), *(each.word for each in transcript.placed)]
    timed = (SpokenWord(word.text, *verifier.utterance.seconds(word.start, word.end)) for word in both)
    return [
        word
        for word in timed
        if not any(own.text == word.text and own.start_s < word.end_s and word.start_s < own.end_s for own in words)
    ]


def unexplained(words: list[Word], verifier: Verifier, frames: int = 1) -> Iterator[Word]:
    """The stretches of the caller's own speech that none of the words covers, and that are so long at least."""
    edges = np.flatnonzero(np.diff(verifier.utterance.speech_beside(words), prepend=False, append=False)).tolist()
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        if end - start >= frames and verifier.utterance.caller_log_odds(start, end) >= LIKELY_THE_CALLER:
            yield Word("", start, end)
