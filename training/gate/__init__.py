"""Trains the gate, which finds the caller's speech."""
