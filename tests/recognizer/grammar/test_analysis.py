import shutil
import subprocess

import pytest

from recognizer.grammar.analysis import Size, graphviz, perplexity, sample_sentences, size, vocabulary


def test_size_leaves_out_what_cannot_be_said(network):
    net = network("go <where> | stay <never>", where="up | down", never="here <never>")
    assert vocabulary(net) == ["down", "go", "up"]
    assert size(net) == Size(rules=2, productions=3, words=3)


def test_perplexity_is_the_mean_number_of_choices(network):
    assert perplexity(network("(a | b | c | d) (e | f)")) == pytest.approx((4 * 2 * 1) ** (1 / 3))
    assert perplexity(network("<x>", x="<x>")) == 1


def test_samples_are_seeded_distinct_sentences(network):
    net = network("<x>", x="<x> <x> <x> | a | b [c]")
    samples = sample_sentences(net, 10, seed=3)
    assert len(set(samples)) == 10 and all(map(net.accepts, samples))
    assert samples == sample_sentences(net, 10, seed=3) != sample_sentences(net, 10, seed=4)


def test_drawing_of_an_endless_network_is_bounded(network):
    drawing = graphviz(network("<x>", x="a <x> b | c"), most_nodes=5)
    assert drawing.count("shape=") == 5 and '"..."' in drawing


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_reads_the_drawing(network):
    drawing = graphviz(network(r"back\ (a | b | c | d | e | f | g)"))
    assert "and 3 more" in subprocess.run(["dot", "-Tsvg"], input=drawing, text=True, capture_output=True).stdout
