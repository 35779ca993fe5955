"""Finds the cues of tasks/grammars/stance.yaml and joints.yaml among a turn's words, with those that a task adds."""

from bisect import bisect_right
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from dialogue.task.builtin import builtin, builtin_rules, for_medium, written_rules
from dialogue.task.model import Task
from dialogue.understanding.parsing.phrases import PARSES_KEPT, typed_forms
from dialogue.understanding.words.normalization import TextLattice
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Expr, Seq, Tag, choice
from recognizer.grammar.network import Network
from recognizer.search.lattice_parser import parse_lattice

# Of these kinds, the longest cue hides those that it overlaps. Of two with the same words, the earlier kind counts.
STANCES = (
    *("fixed_answer", "neutral", "request", "removal", "rejection", "refusal", "exclusion", "enquiry", "question"),
    *("hedge", "condition", "aside", "introduction", "contrast", "query", "bound"),
)
_OTHERS = (
    *("limit", "limit_after_value", "limit_by_reference", "engaged", "limiting_reason", "wish", "not_a_wish", "browse"),
    *("part_of_a_span", "liking", "closing", "field_question", "new_value", "vague_thing", "pronoun_one"),
    *("unwanted", "subject", "any_longer", "naming", "mending", "digression"),
    *("in_its_place", "in_addition", "undoing", "second_thoughts", "pointer", "cannot_keep", "diary_word"),
    "polite_request",
    *("text_lead", "text_edge", "infinitive", "as_to", "no_text", "courtesy"),
    *("break", "amendment", "retraction", "replacement", "address", "thanks", "both", "either", "range", "range_start"),
    *("another", "goes_on", "quantity", "unit_sign", "small_word", "name_particle", "hesitation", "state"),
    *("place_prefix", "definite", "new_thought", "open_question", "list_link", "indefinite"),
    *("relative_clause", "substitution", "change_request", "information_question", "neutral_yes", "thanks_for"),
    *("at_once", "partly", "approval", "misheard_yes", "addition", "another_one", "anaphor", "progressive"),
    *("determiner", "role_of", "veiled_request", "one_of_them"),
)
REFUSING = ("refusal", "exclusion", "removal")
ASKING = ("question", "query", "enquiry", "fixed_answer")
_KIND, TOPIC = "(kind)", "(topic)"


class Cue(NamedTuple):
    kind: str
    span: range  # of tokens
    tags: Mapping[str, str]  # a fixed answer's name is under `TOPIC`
    wild: frozenset[int] = frozenset()  # its tokens for which any word would have done


class CueFinder:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._tags = lru_cache(PARSES_KEPT)(lambda words: [dict(p.tags) for p in self._network.parses(words)])

    def find(self, lattice: TextLattice) -> list[Cue]:
        """The cues, in order. None runs over a sentence's end, and only a joint runs over a comma or into a numeral."""
        tokens, vertices, cues = lattice.tokens, lattice.vertices, {}
        for found in parse_lattice(self._network, lattice.edges, vertices[-1], 0.0):
            first, end = bisect_right(vertices, found.source) - 1, bisect_right(vertices, found.target - 1)
            whole_tokens = (found.source, found.target) == (vertices[first], vertices[end])
            in_a_word = found.source != vertices[first] and tokens[first].kind == "word"
            stops = {tokens[n].text for n in range(first, end - 1) if tokens[n].is_punctuation and tokens[n + 1].spaced}
            wild = frozenset(bisect_right(vertices, word.start) - 1 for word in found.words if word.text == "anyword")
            for tags in self._tags(found.text):
                is_joint = tags[_KIND].endswith("_joint")
                counts = end > first + 1 and not in_a_word if is_joint else whole_tokens and "," not in stops
                if counts and stops.isdisjoint(".?!;"):
                    cues[first, end, wild, tuple(tags.items())] = Cue(tags[_KIND], range(first, end), tags, wild)
        return sorted(cues.values(), key=lambda cue: (cue.span.start, -cue.span.stop))

    @cached_property
    def _network(self) -> Network:
        task = self._task
        joints = {f"{slot.type}_joint" for slot in task.slots.values()} & written_rules().keys()
        kinds: dict[str, Expr] = {kind: builtin(kind) for kind in (*STANCES[1:], *_OTHERS, *sorted(joints))}
        for kind, own in task.cues.items():
            kinds[kind] = Alt((kinds[kind], *own))
        questions = [
            Seq((choice(fixed.phrases), Tag(TOPIC, name))) for name, fixed in task.questions.items() if fixed.phrases
        ]
        kinds["fixed_answer"] = Alt(tuple(questions))
        start = for_medium(Alt(tuple(Seq((said, Tag(_KIND, kind))) for kind, said in kinds.items())), "typed")
        rules = {name: for_medium(rule, "typed") for name, rule in task.rules.items()}
        return Network(Grammar(start, rules | builtin_rules(start, "typed"), {}, typed_forms))
