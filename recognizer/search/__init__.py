"""The searches: from state scores, or a word lattice, to a phrase lattice."""
