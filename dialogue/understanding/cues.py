"""Finds the cues of tasks/grammars/stance.yaml and joints.yaml in a line of text, with those that a task adds."""

from bisect import bisect_right
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from dialogue.task.builtin import builtin, builtin_rules, for_medium, written_rules
from dialogue.task.model import Task
from dialogue.understanding.phrases import PARSES_KEPT, typed_forms
from dialogue.understanding.spelling_out import TextLattice
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Expr, Seq, Tag, choice
from recognizer.grammar.network import Network
from recognizer.search.lattice_parser import parse_lattice

# Of these kinds, the longest cue hides those that it overlaps. Of two with the same words, the earlier kind counts.
STANCES = (
    *("fixed_answer", "neutral", "request", "removal", "rejection", "refusal", "exclusion", "enquiry", "question"),
    *("hedge", "condition", "aside", "introduction", "contrast", "query", "bound"),
)
SIGNS = (
    *("break", "amendment", "address", "thanks", "both", "either", "range", "range_start", "sequel", "another"),
    *(
        "goes_on",
        "quantity",
        "unit_sign",
        "small_word",
        "name_particle",
        "hesitation",
        "state",
        "place_prefix",
        "partly",
        "polite",
        "definite",
    ),
)
_KIND, _TOPIC = "(kind)", "(topic)"


class Cue(NamedTuple):
    kind: str
    first: int  # token
    end: int
    tags: Mapping[str, str]
    wild: frozenset[int] = frozenset()  # its tokens for which any word would have done

    @property
    def tokens(self) -> range:
        return range(self.first, self.end)

    @property
    def topic(self) -> str:
        """Of a question that the task has a fixed answer to."""
        return self.tags[_TOPIC]


class CueFinder:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._tags = lru_cache(PARSES_KEPT)(lambda words: [dict(p.tags) for p in self._network.parses(words)])

    def find(self, lattice: TextLattice) -> list[Cue]:
        """In order. None runs over the end of a sentence, and only a joint runs over a comma or into a numeral."""
        sources = [token.source for token in lattice.tokens]
        edges = [edge for edge in lattice.edges if edge.text != "anytext"]
        cues = {}
        for found in parse_lattice(self._network, edges, lattice.final, 0.0):
            first, end = bisect_right(sources, found.source) - 1, bisect_right(sources, found.target - 1)
            whole_tokens = (found.source, found.target) == (sources[first], lattice.tokens[end - 1].target)
            in_a_word = found.source != sources[first] and lattice.tokens[first].text.isalpha()
            inside = [token for token in lattice.tokens[first:end] if not token.matters]
            stops = {token.text for token in inside if lattice.text[token.at + 1 : token.at + 2] == " "}
            wild = frozenset(sources.index(word.start) for word in found.words if word.text == "anyword")
            for tags in self._tags(found.text):
                is_joint = tags[_KIND].endswith("_joint")
                counts = end > first + 1 and not in_a_word if is_joint else whole_tokens and "," not in stops
                if counts and stops.isdisjoint(".?!;"):
                    cues[first, end, wild, tuple(tags.items())] = Cue(tags[_KIND], first, end, tags, wild)
        return sorted(cues.values(), key=lambda cue: (cue.first, -cue.end))

    @cached_property
    def _network(self) -> Network:
        task = self._task
        joints = {f"{slot.type}_joint" for slot in task.slots.values()} & written_rules().keys()
        kinds: dict[str, Expr] = {kind: builtin(kind) for kind in (*STANCES[1:], *SIGNS, *sorted(joints))}
        for kind, own in task.cues.items():
            kinds[kind] = Alt((kinds[kind], *own))
        questions = [Seq((choice(fixed.phrases), Tag(_TOPIC, name))) for name, fixed in task.questions.items()]
        kinds["fixed_answer"] = Alt(tuple(questions))
        start = for_medium(Alt(tuple(Seq((said, Tag(_KIND, kind))) for kind, said in kinds.items())), "typed")
        rules = {name: for_medium(rule, "typed") for name, rule in task.rules.items()}
        return Network(Grammar(start, rules | builtin_rules(start, "typed"), {}, typed_forms))
