"""Parses a turn's words, once: the sentence decoder picks the best phrases, and unknown words are the filler."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from dialogue.slots import addresses, emails
from dialogue.slots.strings import characters, may_be_a_phone
from dialogue.slots.value import FRAGMENT, Flaw, flaw
from dialogue.task.model import Slot
from dialogue.understanding.parsing.cues import CueFinder
from dialogue.understanding.parsing.fills import COMMAND, meaning_of
from dialogue.understanding.parsing.free_text import FREE_TEXT, Part, Placed, TextFinder, as_typed
from dialogue.understanding.parsing.mentions import Mention, ParsedTurn
from dialogue.understanding.parsing.phrases import Phrases
from dialogue.understanding.parsing.semantics import FEWEST_LOOSE_LETTERS, TurnSemantics
from dialogue.understanding.words.names import NAME_WORDS, capitalized, name_starts, possible_names, with_letters
from dialogue.understanding.words.normalization import ANY, PLAIN, Form, Vocabulary, ascii_letters, normalize
from dialogue.understanding.words.open_words import FILLED_IN, OpenWord, mail_words, street_name, street_words
from dialogue.understanding.words.tokens import Token, written
from recognizer.grammar.network import Network
from recognizer.grammar.parses import Tags
from recognizer.interface.meaning import Fill, Reading
from recognizer.search.lattice import Candidate, PhraseLattice, Word
from recognizer.search.lattice_parser import WordEdge, parse_lattice
from recognizer.sentence import Said, Sentence, decode

# Natural-log scores.
PHRASE = -1.2  # of each phrase, so that one long phrase beats its parts
SKIP = -6.0  # of an unknown word: more than a second value for a slot costs, so that every value is found
SKIP_LATER = -1e-4  # more for each word before it, so that of two overlapping phrases the later wins
PASS_OVER = -2.5  # of leaving out a vague value such as "next week", which is not to replace an exact one
MOST_CANDIDATES = 2000  # phrases in one turn; the longest are kept
LONGEST_NAME = 5  # words, when it is written and not spelled
LONGEST_ASIDE = 5  # words between a lead-in and its value: "return it (before my flight) on Monday"

_PARTS_A_PHRASE = ("break", "contrast", "both", "refusal", "exclusion", "question", "condition", "aside")
_VAGUE = ("missing-date", "missing-hour", "missing-day")


def accepts(tokens: Sequence[Token], network: Network) -> bool:
    """Whether all the words are one sentence of the network."""
    _, vertices, edges, _ = normalize(tokens, Vocabulary())
    words = [n for n, token in enumerate(tokens) if not token.is_punctuation]
    found = parse_lattice(network, edges, vertices[-1], 0.0) if words else []
    return any(phrase.source <= vertices[words[0]] and phrase.target >= vertices[words[-1] + 1] for phrase in found)


class Parser:
    def __init__(self, tokens: Sequence[Token], phrases: Phrases, finder: CueFinder, semantics: TurnSemantics) -> None:
        self._semantics, self._slots, self._network = semantics, semantics.task.slots, phrases.network
        lattice = normalize(tokens, phrases.vocabulary)
        self._tokens, self._vertices, self._edges, self._forms = lattice
        self._cues, self._words = finder.find(lattice), phrases.vocabulary.words
        self._starts = {(cue.kind, cue.span.start) for cue in self._cues}
        self._ends = {("amendment" if "or_repair" in c.tags else c.kind, c.span.stop) for c in self._cues}
        self._quantities = {n: cue for cue in reversed(self._cues) if cue.kind == "quantity" for n in cue.span}
        self._is_text_sure = False
        self._readings: dict[Candidate, list[Reading]] = {}

    def parse(self) -> ParsedTurn:
        final, found = self._vertices[-1], self._with_free_text(self._phrases())
        found += list(self._over_asides(found))
        candidates = [replace(p, skip_score=p.score + PASS_OVER) if self._is_vague(p) else p for p in found]
        for n, token in enumerate(self._tokens):
            score = 0 if token.is_punctuation else SKIP + SKIP_LATER * n
            candidates.append(Candidate(self._vertices[n], self._vertices[n + 1], (), score))
        best = decode(PhraseLattice(candidates, final), self._semantics, 1, readings=self.readings) or [Sentence(0.0)]
        mentions = sorted(map(self._mention, best[0].said), key=lambda each: each.span.start)
        phrases = [[n for word in phrase.words for n in self._span([word])] for phrase in best[0].phrases]
        wild = (self._span([w])[0] for phrase in best[0].phrases for w in phrase.words if w.text == "someword")
        return ParsedTurn(self._tokens, mentions, phrases, self._cues, wild)

    def readings(self, phrase: Candidate) -> list[Reading]:
        """What a phrase can mean where it stands, likeliest first."""
        if phrase not in self._readings:
            self._readings[phrase] = [r for r in self._semantics.readings(phrase.text) if self._suits(phrase, r)]
        return self._readings[phrase]

    def _span(self, words: Sequence[Word]) -> range:
        return range(bisect_right(self._vertices, words[0].start) - 1, bisect_right(self._vertices, words[-1].end - 1))

    def _mention(self, said: Said) -> Mention:
        fill, meaning, span = said.fill, meaning_of(said.fill), self._span(said.words)
        tokens, slot = self._tokens[span.start : span.stop], self._slots.get(str(fill.slot))
        probability = min(token.probability for token in tokens)
        phrase = self._span(said.phrase.words)
        mention = Mention(str(fill.slot), slot, meaning, meaning.value, meaning.tags, span, phrase, probability)
        if slot and slot.type == "text" and (free := [word for word in said.words if word.text == FREE_TEXT]):
            mention.settle(as_typed([self._tokens[n] for n in self._span(free)]))
            if not self._is_text_sure:
                mention.note("free-text")
        elif slot and ("said", "") in meaning.tags:
            mention.tags = self._filled_in(meaning.tags, said.words)
            mention.value = self._semantics.value(mention.name, mention.tags, {}) or flaw("unclear")
        elif slot and "written" in dict(meaning.tags):
            name = self._span([word for word in said.words if word.text in NAME_WORDS])
            hint = characters(meaning.tags)
            mention.settle(with_letters(capitalized(written([self._tokens[n] for n in name])), hint))
        elif said.words[0].text == "anyname":
            mention.tags = (("l", ascii_letters(written(tokens))),)
            mention.value = self._semantics.value(mention.name, mention.tags, {}) or ""
        if any(self._forms[word.start, word.end, word.text].doubtful for word in said.words):
            mention.note("inferred")
        readings = self.readings(said.phrase) if slot and not (fill.several or ("said", "") in meaning.tags) else []
        tied = [f for r in readings if r.log_prior == readings[0].log_prior for f in r.fills if f.slot == fill.slot]
        mention.rivals = [(meaning_of(f).value, probability) for f in tied if f.value != meaning and fill in tied]
        return mention

    def _filled_in(self, tags: Tags, words: Sequence[Word]) -> Tags:
        """Each empty {said=} gets the text of its open word."""
        stretches = ((w.text, [self._tokens[n] for n in self._span([w])]) for w in words if w.text in FILLED_IN)
        texts = (street_name(tokens) if "street" in word else written(tokens) for word, tokens in stretches)
        return tuple(("said", next(texts)) if tag == ("said", "") else tag for tag in tags)

    def _open_words(self) -> Iterator[OpenWord]:
        types = {slot.type for slot in self._slots.values()}
        if "name" in types:
            is_asked = any(self._slots[name].type == "name" for name in self._semantics.asked)
            yield from possible_names(
                self._tokens, self._words, name_starts(self._tokens, (cue[:2] for cue in self._cues), is_asked)
            )
        if "address" in types:
            yield from street_words(self._tokens)
        if "email" in types:
            yield from mail_words(self._tokens)

    def _as_edges(self, words: Iterable[OpenWord]) -> Iterator[WordEdge]:
        for tokens, word, score in words:
            source, target = self._vertices[tokens.start], self._vertices[tokens.stop]
            known = self._forms.get((source, target, word), Form((), frozenset()))
            self._forms[source, target, word] = known._replace(serves=ANY)
            yield WordEdge(source, target, word, score)

    def _with_free_text(self, found: list[Candidate]) -> list[Candidate]:
        """Adds the one phrase with free text, if the turn has any, in place of the phrases that it overlaps."""
        if not any(slot.type == "text" for slot in self._slots.values()):
            return found
        finder = TextFinder(self._tokens, self._cues, map(self._placed, found), self._semantics)
        edges = [*self._edges, *self._as_edges(finder.open_words())]
        parsed = parse_lattice(self._network, edges, self._vertices[-1], PHRASE, set(self._vertices))
        texts = [each for each in parsed if FREE_TEXT in each.text and each.target in self._vertices]
        if not (best := finder.best({self._placed(each): each for each in texts if self.readings(each)})):
            return found
        phrase, self._is_text_sure = best
        apart = (each for each in found if each.target <= phrase.source or each.source >= phrase.target)
        return [*apart, replace(phrase, score=0.0)]

    def _placed(self, phrase: Candidate) -> Placed:
        fills = [(str(f.slot), meaning_of(f), phrase.words[f.first : f.end]) for f in self.readings(phrase)[0].fills]
        said = tuple(Part(slot, meaning, self._span(words or phrase.words)) for slot, meaning, words in fills)
        return Placed(self._span(phrase.words), said, phrase.text)

    def _phrases(self) -> list[Candidate]:
        """The phrases that are made of whole tokens, and that no likelier use of their words rules out."""
        boundaries = set(self._vertices)
        edges = [*self._edges, *self._as_edges(self._open_words())]
        found = parse_lattice(self._network, edges, self._vertices[-1], PHRASE, boundaries)
        found = [phrase for phrase in found if phrase.target in boundaries]
        found.sort(key=lambda phrase: (phrase.source - phrase.target, -phrase.score))
        found = [phrase for phrase in found[:MOST_CANDIDATES] if self.readings(phrase) and not self._is_stray(phrase)]
        listed, timed, asked = set[int](), set[int](), set[int]()
        for phrase in found:
            days = (fill for fill in self._fills(phrase, "date") if "." in str(fill.slot))  # "the Friday one"
            for fill in (*self._fills(phrase, "list", "time"), *days):
                span = self._span(phrase.words[fill.first : fill.end] or phrase.words) if fill.complete else ()
                (listed if self._slots[str(fill.slot)].type == "list" else timed).update(span)
                asked.update(span if fill.slot in self._semantics.asked and self._fills(phrase, "list") else ())
        names = self._possible_names(found)

        def stands(phrase: Candidate) -> bool:
            fills, span = self.readings(phrase)[0].fills, self._span(phrase.words)
            if "anyname" in phrase.text:
                return all(self._span([word])[0] in names for word in phrase.words if word.text == "anyname")
            if len(span) == 1 and span[0] in names and self._fills(phrase, "spelling"):  # Mike is no M
                return False
            if fills:  # at its own question, a value such as "cancel" wins over every command that holds the word
                return fills[0].slot != COMMAND or asked.isdisjoint(span)
            wild = [self._span([word])[0] for word in phrase.words if word.text == "someword"]
            return listed.isdisjoint(wild) and timed.isdisjoint(wild)  # "a big one" has a size, and "with 1 pm" a time

        return list(filter(stands, found))

    def _fills(self, phrase: Candidate, *types: str) -> list[Fill]:
        """The fills of a phrase's likeliest reading that are for slots of these types."""
        fills = self.readings(phrase)[0].fills
        return [fill for fill in fills if (slot := self._slots.get(str(fill.slot))) and slot.type in types]

    def _suits(self, phrase: Candidate, reading: Reading) -> bool:
        """Whether each word is read in a way that suits the slot it fills, and the words around the value allow it."""
        uses = [PLAIN] * len(phrase.words)
        for fill in reading.fills:
            if not (slot := self._slots.get(str(fill.slot))) or fill.end == fill.first:
                continue
            words, meaning = phrase.words[fill.first : fill.end], meaning_of(fill)
            span, uses[fill.first : fill.end] = self._span(words), [slot.type] * len(words)
            around = self._quantities.get(span.start)
            if (words[0].start, words[-1].end) != (self._vertices[span.start], self._vertices[span.stop]):
                return False
            in_quantity = around and span.stop <= around.span.stop and slot.type in ("date", "time", "number", "money")
            if around and in_quantity and (slot.type == "date" or around.tags["type"] not in (slot.type, "number")):
                return False
            if meaning.value == FRAGMENT and not (self._follows_amendment(span) or self._opens_range(fill, span)):
                return False
            if slot.type in ("digits", "phone") and self._drops_a_plus(slot, span):
                return False
            if slot.type in ("address", "email") and self._is_stray_part(slot, meaning.tags, span, fill.first > 0):
                return False
            if ("or_range", "yes") in meaning.tags and ("range_start", span.start) in self._ends:  # "from ten to two"
                return False
        return all(use in self._forms[w.start, w.end, w.text].serves for w, use in zip(phrase.words, uses, strict=True))

    def _drops_a_plus(self, slot: Slot, span: range) -> bool:
        """The "+" of "+1 415" is a part of a phone number."""
        has_plus = span.start > 0 and self._tokens[span.start - 1].text == "+" and self._tokens[span.start - 1].spaced
        return has_plus and (slot.type == "phone" or may_be_a_phone(slot))

    def _is_stray_part(self, slot: Slot, tags: Tags, span: range, is_led: bool) -> bool:
        """Unless it is asked for, a number or a few letters are a part of an address only in a correction."""
        if slot.name in self._semantics.asked or (addresses if slot.type == "address" else emails).is_whole(tags):
            return False
        parts, is_vague = {value for key, value in tags if key == "part"}, {"short", "suffix"} & dict(tags).keys()
        if (
            not parts
            or (parts & {"street", "unit", "domain"} and not is_vague)
            or ({"number", "street"} <= parts and is_led)
        ):
            return False
        context = self._semantics.context
        follows_a_no = self._follows_amendment(span) or (
            ("mending", span.start) in self._ends and any(("amendment", n) in self._ends for n in range(span.start + 1))
        )
        return not (follows_a_no and (slot.name in context.just_taken or not context.subtask))

    def _follows_amendment(self, span: range) -> bool:
        return (
            "amendment",
            span.start - (span.start > 0 and self._tokens[span.start - 1].is_punctuation),
        ) in self._ends

    def _opens_range(self, fill: Fill, span: range) -> bool:
        """A bare 20 is a day in "20 to 23 October"."""
        return fill.slot in self._semantics.follows.values() and ("range", span.stop) in self._starts

    def _is_stray(self, phrase: Candidate) -> bool:
        """Whether letters are no name: the "I" of "I won't", or any that were not asked for and correct nothing."""
        fills, span = self._fills(phrase, "spelling", "code"), self._span(phrase.words)
        if not fills or fills[0].end - fills[0].first < len(phrase.words):
            return False
        if fills[0].slot in self._semantics.own:
            return phrase.text in (("i.",), ("a.",)) and not all(t.is_punctuation for t in self._tokens[span.stop :])
        letters = sum(len(self._tokens[n].text) == 1 and not self._tokens[n].is_punctuation for n in span)
        is_filled = fills[0].slot in self._semantics.context.filled
        return not is_filled or letters < max(FEWEST_LOOSE_LETTERS, len(str(fills[0].value)))

    def _possible_names(self, found: Sequence[Candidate]) -> set[int]:
        """The tokens that may be a name written as a word. Where one is spelled, the other words are not the name."""
        taken, names = set[int](), set[int]()
        for phrase in (phrase for phrase in found if "anyname" not in phrase.text):
            if any(fill.end - fill.first > 1 for fill in self._fills(phrase, "spelling")):
                return set()
            sizes = [fill.end - fill.first for fill in self.readings(phrase)[0].fills if fill.slot in self._slots]
            if len(phrase.words) not in sizes:  # a filler, a command, or a phrase such as "in Austin"
                taken.update(self._span(phrase.words))
        for is_taken, run in groupby(range(len(self._tokens)), taken.__contains__):
            words = [n for n in run if len(self._tokens[n].text) > 1]
            names.update(words if not is_taken and len(words) <= LONGEST_NAME else ())
        return names

    def _over_asides(self, found: Sequence[Candidate]) -> Iterator[Candidate]:
        """Phrases with other words in their middle. The part before those must be a filler in its own right."""
        filling: dict[int, list[Candidate]] = {}
        for phrase in found:
            if any(fill.complete and fill.slot in self._slots for fill in self.readings(phrase)[0].fills):
                filling.setdefault(self._span(phrase.words).start, []).append(phrase)
        known = {n for phrase in found for n in self._span(phrase.words)}
        ends = {cue.span.start for cue in self._cues if cue.kind in _PARTS_A_PHRASE}
        ends |= {n for n, token in enumerate(self._tokens) if token.text in ".?!;"}
        for lead in (phrase for phrase in found if not self.readings(phrase)[0].fills):
            span = self._span(lead.words)
            resumes = next((n for n in range(span.stop, span.stop + LONGEST_ASIDE + 1) if n in filling), span.stop)
            if resumes > span.stop and ends.isdisjoint(range(span.start, resumes)):
                unknown = sum(not self._tokens[n].is_punctuation and n not in known for n in range(span.stop, resumes))
                for rest in filling[resumes]:
                    score = lead.score + rest.score - PHRASE + SKIP * unknown
                    if self.readings(joined := Candidate(lead.source, rest.target, lead.words + rest.words, score)):
                        yield joined

    def _is_vague(self, phrase: Candidate) -> bool:
        values = [meaning_of(fill).value for fill in self.readings(phrase)[0].fills]
        is_vague = bool(values) and all(isinstance(value, Flaw) and value.problem in _VAGUE for value in values)
        return is_vague and not self._follows_amendment(self._span(phrase.words))
