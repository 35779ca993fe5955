"""Fits the models that guess how a word is said, and which letters follow each other."""
