from concurrent.futures import ThreadPoolExecutor

import pytest

from recognizer.base import limits
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.analysis import size
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import Alt, Seq, SlotRef, Tag, Word
from recognizer.grammar.network import Network
from recognizer.grammar.parses import MOST_PARSES, Parse, Span
from recognizer.grammar.template import parse_template
from recognizer.lexicon.numbers import cardinal

KITA_FIGURE_1 = {
    "np": "<det> <noun> | <det> <adj> <noun>",
    "vp": "<verb> <np>",
    "det": "a",
    "adj": "young",
    "noun": "man | woman",
    "verb": "loves",
}


def after(network, text):
    node = network.start
    for word in text.split():
        node = network.arcs(node)[word]
    return node


def all_nodes(network):
    nodes = [network.start]
    for node in nodes:
        nodes += set(network.arcs(node).values()) - set(nodes)
    return nodes


def test_language_of_kita_figure_1(network, sentences):
    people = ["a man", "a woman", "a young man", "a young woman"]
    assert sentences(network("<np> <vp>", **KITA_FIGURE_1), 12) == {f"{a} loves {b}" for a in people for b in people}


def test_paths_merge_as_in_kita_figure_3(network):
    net = network("<np> <vp>", **KITA_FIGURE_1)
    assert after(net, "a man") == after(net, "a young man") == after(net, "a woman")
    assert after(net, "a man") != after(net, "a man loves a man")
    assert len(all_nodes(net)) == 8


@pytest.mark.parametrize(
    ("template", "one", "other"),
    [
        ("a (b | c d) e f", "a b", "a c d"),
        ("a [b] c d", "a c", "a b c"),
        ("[a] b c", "b", "a b"),
        ("a (b | c d)+ e", "a b", "a c d b c d"),
        ("a b* c d", "a c", "a b b b c"),
    ],
)
def test_groups_merge_where_they_end(network, template, one, other):
    net = network(template)
    assert after(net, one) == after(net, other)
    assert len(all_nodes(net)) <= 6


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        (
            "help | (one | two)+ days",
            "help, one days, two days, one one days, one two days, two one days, two two days",
        ),
        ("a <x> | b", "b, a b, a a b"),
        ("<x> a | b", "b, b a, b a a"),
        ("[a] <x> b | c", "c, c b, c b b, a c b"),
        ("a <x> b |", ", a b"),
        ("<x> <x> | a", "a, a a, a a a"),
        ("<x> | <x> <x> | [a]", ", a, a a, a a a"),
        ("", ""),
        ("([a]*)+ b", "b, a b, a a b"),
    ],
)
def test_recursive_empty_and_cyclic_rules(network, sentences, rule, expected):
    assert sentences(network("<x>", x=rule), 3) == set(expected.split(", "))


def test_a_rule_that_never_ends_gives_no_arcs(network):
    assert not network("<x>", x="<x>").arcs(0)
    assert list(network("a <x> | b", x="c <x>").arcs(0)) == ["b"]


def test_ambiguous_right_recursion_does_not_double_the_stacks(network):
    net = network("<x>", x="<y> {by=y} <x> | <z> {by=z} <x> | end", y="a", z="a")
    assert len(net.parses(["a"] * 60 + ["end"])) == MOST_PARSES


def test_endless_ambiguity_still_gives_a_whole_meaning(network):
    [parse, *_] = network("<x>", x="<x> <x> | a {n=1} | a {n=2}").parses(["a"] * 30)
    assert len(parse.tags) == 30


def test_a_cycle_of_tags_ends(network):
    net = network("<x> {c=d}*", x="<x> {a=b} | one")
    assert net.parses(["one"])
    assert len(net.parses(["one"])) <= MOST_PARSES


def test_a_long_chain_of_rules_needs_no_recursion(network):
    net = network("<r0>", **{f"r{n}": f"<r{n + 1}>" for n in range(3000)}, r3000="[a] {b=c}")
    assert net.parses(["a"]) == net.parses([]) == [Parse((), (("b", "c"),))]


def test_25_optional_words_are_not_listed(network):
    words = [f"w{n}" for n in range(25)]
    net = network(" ".join(f"[{word}]" for word in words))
    assert size(net).productions < 120
    assert len(all_nodes(net)) == 26
    assert net.accepts(words) and net.accepts(words[::7]) and not net.accepts(words[::-1])


def test_numbers_to_1500_with_400_titles():
    numbers = Alt(tuple(Seq((Word(" ".join(cardinal(n))), Tag("value", str(n)))) for n in range(1, 1501)))
    titles = Alt(tuple(Word(f"the t{n} story") for n in range(400)))
    net = Network(Grammar(parse_template("{count} for {title}"), slots={"count": numbers, "title": titles}))
    said = cardinal(1234)
    [parse] = net.parses((*said, "for", "the", "t7", "story"))
    assert parse.spans[0] == Span("count", 0, len(said), (("value", "1234"),))
    assert after(net, " ".join((*said, "for"))) == after(net, "two for")


def test_slots_and_tags_come_in_spoken_order(network):
    city = "new york {city=NYC} {state=NY} | boston {city=BOS}"
    net = network("{ask=trip} [from] {origin} to {goal} {end=yes}", slots={"origin": city, "goal": city})
    assert net.parses(("from", "new", "york", "to", "boston")) == [
        Parse(
            (Span("origin", 1, 3, (("city", "NYC"), ("state", "NY"))), Span("goal", 4, 5, (("city", "BOS"),))),
            (("ask", "trip"), ("end", "yes")),
        )
    ]
    assert net.parses(("from", "boston")) == []


def test_each_meaning_is_given_once(network):
    net = network("{day} | {hour} | [at] {hour}", slots={"day": "five", "hour": "five | five [sharp]"})
    assert [parse.spans[0].slot for parse in net.parses(["five"])] == ["day", "hour"]


def test_a_skipped_part_keeps_its_tags(network):
    net = network("five (pm {half=pm} | {half=unknown})")
    assert net.parses(["five"]) == [Parse((), (("half", "unknown"),))]


def test_a_value_has_every_spoken_form(sentences):
    forms = {"11": [("eleven",), ("one", "one")], "?": []}
    grammar = Grammar(SlotRef("n"), slots={"n": Alt((Word("11"), Word("?")))}, spell=forms.__getitem__)
    assert sentences(Network(grammar)) == {"eleven", "one one"}


def test_only_what_the_start_reaches_is_compiled(network):
    assert network("a", broken="<missing>").accepts(["a"])
    with pytest.raises(PhrasewiseError, match="no rule named 'missing'"):
        network("<broken>", broken="<missing>")


def test_threads_share_a_network(network):
    net = network("<x>", x="a <x> b | c")
    texts = [["a"] * n + ["c"] + ["b"] * n for n in range(100)]
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(net.parses, texts))


def test_limits_are_refused_by_name(network, monkeypatch):
    doubling = {f"r{n}": f"<r{n + 1}> <r{n + 1}>" for n in range(40)}
    with pytest.raises(PhrasewiseError, match="tags without saying a word"):
        network("<r0>", **doubling, r40="{a=b}")
    monkeypatch.setattr(limits, "GRAMMAR_PRODUCTIONS", 5)
    with pytest.raises(PhrasewiseError, match="more than 5 productions"):
        network("a | b | c | d | e | f")
    monkeypatch.setattr(limits, "NETWORK_STACK_NODES", 20)
    with pytest.raises(PhrasewiseError, match="20 stack nodes"):
        network("<x>", x="a <x> b | c").accepts(["a"] * 30)
