"""From text or speech to tokens, with the ways to read each."""
