"""The Gaussian acoustic model: a Sphinx model, with each utterance fitted to it."""
