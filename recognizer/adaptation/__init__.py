"""Fits the acoustic model and the verifier to a speaker or a channel, from transcribed speech."""
