"""The compiled search against a plain Viterbi search that has no trees, no shared HMMs and no beam."""

import math
from functools import cache

import numpy as np
import pytest

from recognizer.acoustics.hmm import word_senones
from recognizer.search import methods, one_pass, weights
from recognizer.search.graph import Graph
from recognizer.search.methods import Searcher, pronouncer

END = "end"


def reference_score(network, pronounce, topology, scores, recurrent):
    """A token is a word in its contexts, the node after it, and a state of its chain."""
    silence, unknown, context = topology.silence, topology.unknown, topology.context
    pauses = [(p,) for p in range(unknown) if context[p] == silence]
    merging = network.start if recurrent else END
    chain = cache(lambda phones, left, right: word_senones(topology, phones, left, right).ravel())

    @cache
    def words(node):
        """Phones, log prior and next node."""
        found = [(p, weights.SILENCE if p == (silence,) else weights.NOISE, node) for p in pauses]
        if node == END:
            return found
        if node == merging:
            found.append(((unknown,), weights.SINK, node))
        arcs = network.arcs(node)
        for word, target in arcs.items():
            prior = weights.WORD - math.log(len(arcs)) + (weights.GOING_ON if network.is_final(node) else 0)
            for phones in pronounce(word):
                if network.arcs(target):
                    found.append((phones, prior, target))
                if network.is_final(target):
                    ending = weights.PHRASE + (weights.ENDING if network.arcs(target) else 0)
                    found.append((phones, prior + ending, merging))
        return found

    def offer(tokens, token, score):
        tokens[token] = max(tokens.get(token, -math.inf), score)

    tokens, between = {}, {(network.start, silence, first): 0.0 for first in range(unknown + 1)}
    for row in scores.tolist():
        for (node, left, first), score in between.items():
            for phones, prior, target in words(node):
                for right in {context[p[0]] for p, _, _ in words(target)} if context[phones[0]] == first else ():
                    offer(tokens, (phones, left, right, target, 0), score + weights.GRAMMAR_SCALE * prior)
        scored, tokens, between = tokens, {}, {}
        for (phones, left, right, target, state), score in scored.items():
            score += row[chain(phones, left, right)[state]]
            stay, leave = topology.moves[phones[state // 3], state % 3].tolist()
            offer(tokens, (phones, left, right, target, state), score + stay)
            if state + 1 < 3 * len(phones):
                offer(tokens, (phones, left, right, target, state + 1), score + leave)
            else:
                offer(between, (target, context[phones[-1]], right), score + leave)
    return max(score for (node, _, right), score in between.items() if (node, right) == (merging, silence))


def random_scores(hmms, frames, seed):
    scores = np.random.default_rng(seed).normal(0, 12, (frames, hmms.n_senones + 1)).astype(np.float32)
    scores[:, -1] = -8
    return scores


def best_score(graph, scores):
    ends = one_pass.search(graph, scores, width=100).ends
    at_end = (ends["frame"] == len(scores)) & (ends["node"] == graph.arrays.end)
    return ends["score"][at_end & (ends["rights"] >> np.uint64(graph.topology.silence) & np.uint64(1) > 0)].max()


@pytest.mark.parametrize("recurrent", [False, True])
@pytest.mark.parametrize("template", ["[to] (the | a) sea", "(oh | eight)+ [two]", "see | seat | seas | c."])
def test_the_kernel_finds_the_best_path(hmms, make_language, template, recurrent):
    language, _ = make_language(template)
    pronounce = pronouncer(language.lexicon, hmms)
    graph = Graph(language.phrases, pronounce, hmms.topology, recurrent)
    for seed in range(2):
        scores = random_scores(hmms, 45, seed)
        expected = reference_score(language.phrases, pronounce, hmms.topology, scores, recurrent)
        assert best_score(graph, scores) == pytest.approx(expected, abs=0.01)


def test_the_graph_grows_on_demand_and_is_kept(hmms, make_language):
    language, _ = make_language("one two three four five six seven eight nine ten")
    graph = Graph(language.phrases, pronouncer(language.lexicon, hmms), hmms.topology, recurrent=False)
    sizes = []
    for frames in (15, 15, 120):
        one_pass.search(graph, random_scores(hmms, frames, 0), width=100)
        sizes.append(graph.arrays.used[0])
    assert 0 < sizes[0] == sizes[1] < sizes[2]


def test_a_graph_that_has_grown_too_large_is_begun_again(hmms, make_language, monkeypatch):
    language, _ = make_language("(oh | eight)+ [two]")
    scores = random_scores(hmms, 60, 0)
    searcher = Searcher(hmms)
    before, _ = searcher.find_phrases("phrases", scores, language)
    assert len(searcher.graphs) == 1
    monkeypatch.setattr(methods, "GRAPH_BYTES", 0)
    searcher.find_phrases("one-pass", scores, language)
    assert not searcher.graphs
    after, _ = searcher.find_phrases("phrases", scores, language)
    assert [(c.text, c.score) for c in after.candidates] == [(c.text, c.score) for c in before.candidates]
