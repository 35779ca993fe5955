"""The dialogue manager: a state machine with no I/O. Events go in, actions come out."""
