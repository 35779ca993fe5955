"""Finds the model that a user names, and reads and writes adapted models."""
