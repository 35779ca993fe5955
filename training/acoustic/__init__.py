"""Trains the networks of the neural acoustic model."""
