"""Templates, the context-free grammar and LR table made from them, and the word network that the searches walk."""
