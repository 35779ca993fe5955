"""From audio and a grammar to verified slot values. Internal: the public API is the `dialogue` package."""
