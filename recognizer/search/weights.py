"""The priors of the search graph, as natural-log probabilities, and their scale against the acoustics."""

import math

GRAMMAR_SCALE = 8.0  # acoustic nats that one nat of prior is worth: neighbouring frames are far from independent

WORD = 0.0  # of any word, beyond an equal share among those that may follow
ENDING = math.log(0.5)  # of ending a phrase that could go on
GOING_ON = math.log(0.5)
PHRASE = -2.0  # of another phrase; this is what makes a typical sentence likelier than its phrases in a row
SILENCE = -1.0
NOISE = -6.0
SINK = -2.0  # of a stretch of other speech


def skip_score(sink: float, best: float) -> float:
    """A lattice's score for passing over a stretch, from the sink's and the best path's acoustic nats on it."""
    return min(sink + SINK * GRAMMAR_SCALE, best) / GRAMMAR_SCALE
