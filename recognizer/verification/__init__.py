"""Phrase and sentence verification (Kawahara 1998, IV and V-B)."""
