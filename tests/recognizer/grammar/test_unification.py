import pytest

from recognizer.base.errors import PhrasewiseError

TICKETS = {
    "count": "one <num=one> | (two | three) <num=many>",
    "ticket": "ticket <num=one> | tickets <num=many> | admission",
    "order": "<count num=?n> [child] <ticket num=?n> <num=?n>",
}


def test_a_word_that_disagrees_is_never_an_arc(network):
    net = network("<order>", **TICKETS)
    first = net.arcs(net.start)
    assert list(net.arcs(first["one"])) == ["admission", "child", "ticket"]
    assert list(net.arcs(net.arcs(first["two"])["child"])) == ["admission", "tickets"]


def test_a_value_is_handed_up(network):
    net = network("<order num=?n> <be num=?n>", be="is <num=one> | are <num=many>", **TICKETS)
    assert net.accepts(("one", "ticket", "is")) and net.accepts(("two", "admission", "are"))
    assert not net.accepts(("one", "admission", "are"))


def test_a_constant_selects_alternatives(network, sentences):
    assert sentences(network("<ticket num=many>", **TICKETS)) == {"tickets", "admission"}
    assert sentences(network("<count num=none>", **TICKETS)) == set()


def test_a_city_agrees_with_its_state_under_another_feature_name(network, sentences):
    net = network(
        "<city in=?s> [<state name=?s>]",
        city="austin <in=tx> | portland (<in=or> | <in=me>)",
        state="texas <name=tx> | oregon <name=or> | maine <name=me>",
    )
    assert sentences(net) == {"austin", "portland", "austin texas", "portland oregon", "portland maine"}
    assert len(net.parses(["portland"])) == 1


def test_a_variable_is_fresh_in_each_round_unless_it_is_used_outside(network):
    mixed = ("one", "ticket", "two", "tickets")
    assert network("(<count num=?n> <ticket num=?n>)+", **TICKETS).accepts(mixed)
    net = network("<count num=?n> <ticket num=?n>+", **TICKETS)
    assert net.accepts(("two", "tickets", "tickets")) and not net.accepts(("two", "tickets", "ticket"))


def test_agreement_passes_through_recursion(network, sentences):
    net = network("<list v=?v> <end v=?v>", list="a <v=1> | b <v=2> | x <list v=?v> <v=?v>", end="p <v=1> | q <v=2>")
    assert sentences(net, 3) == {"a p", "b q", "x a p", "x b q"}


def test_one_variable_for_two_features(network, sentences):
    assert sentences(network("<r a=?x b=?x>", r="same <a=1 b=1> | other <a=1 b=2>")) == {"same"}


def test_too_many_combinations_are_refused(network):
    with pytest.raises(PhrasewiseError, match="features combine"):
        network(" ".join(f"<count num=?n{n % 20}>" for n in range(40)), **TICKETS)
