"""Sentences as vectors, so that two can be compared by what they mean."""
